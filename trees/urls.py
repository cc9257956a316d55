from django.urls import include, path

from api.views import methods
from trees.views import (
    changes,
    comments,
    exchange,
    formulas,
    history,
    invitations,
    members,
    newcomers,
    projects,
    safety_functions,
    versions,
)

_in_project = [
    path("", methods(get=projects.get_project, delete=projects.delete_project)),
    path("undelete/", methods(post=projects.undelete_project)),
    path("problems/", methods(get=projects.list_problems)),
    path("physics/", methods(get=formulas.preview_physics)),
    path("physics/formula/", methods(post=formulas.check_formula)),
    path("safety-function/", methods(post=safety_functions.draft_safety_function)),
    path("changes/", methods(get=changes.list_changes, post=changes.submit_change)),
    path("changes/<int:revision>/undo/", methods(post=changes.undo_change)),
    path("restore/", methods(post=changes.restore_revision)),
    path("import/", methods(post=exchange.import_into_project)),
    path("import/preview/", methods(post=exchange.preview_project_import)),
    path("export/", methods(get=exchange.export_project)),
    path("export/warnings/", methods(get=exchange.list_export_warnings)),
    path("history/", methods(get=history.list_history)),
    path("comparison/", methods(get=history.compare_revisions)),
    path("versions/", methods(get=versions.list_versions, post=versions.create_version)),
    path("versions/<int:version_id>/", methods(delete=versions.delete_version)),
    path("members/", methods(get=members.list_members)),
    path("members/<int:user_id>/", methods(patch=members.update_member, delete=members.remove_member)),
    path("invitations/", methods(get=invitations.list_invitations, post=invitations.create_invitation)),
    path("invitations/<int:invitation_id>/", methods(delete=invitations.revoke_invitation)),
    path("threads/", methods(get=comments.list_threads, post=comments.create_thread)),
    path("threads/<int:thread_id>/", methods(patch=comments.update_thread)),
    path("threads/<int:thread_id>/comments/", methods(post=comments.create_comment)),
    path(
        "comments/<int:comment_id>/", methods(patch=comments.update_comment, delete=comments.delete_comment)
    ),
]

urlpatterns = [
    path("examples/", methods(get=projects.list_examples)),
    path("invitation/preview/", methods(post=invitations.preview_invitation)),
    path("invitation/accept/", methods(post=invitations.accept_invitation)),
    path("invitation/register/", methods(post=invitations.register)),
    path("invitation/sign-on/", methods(post=newcomers.register_signed_on)),
    path("projects/", methods(get=projects.list_projects, post=projects.create_project)),
    path("projects/import/", methods(post=exchange.import_project)),
    path("projects/import/preview/", methods(post=exchange.preview_import)),
    path("projects/import/template/", methods(get=exchange.download_template)),
    path("projects/<uuid:project_id>/", include(_in_project)),
]
