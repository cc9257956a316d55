from django.urls import path

from administration.people.views import audit_log, deleted_projects, leavers, mail
from api.views import methods

urlpatterns = [
    path("audit/", methods(get=audit_log.list_audit_entries)),
    path("audit.csv", methods(get=audit_log.download_audit_log)),
    path("outbox/", methods(get=mail.get_outbox)),
    path("outbox/test/", methods(post=mail.send_test_mail)),
    path("users/<int:user_id>/shut-out/", methods(post=leavers.shut_leaver_out)),
    path("users/<int:user_id>/handover/", methods(get=leavers.get_leaver, post=leavers.hand_over)),
    path("users/<int:user_id>/erasure/", methods(post=leavers.erase_leaver)),
    path("deleted-projects/", methods(get=deleted_projects.list_deleted_projects)),
    path("deleted-projects/<uuid:project_id>/", methods(delete=deleted_projects.purge_project)),
]
