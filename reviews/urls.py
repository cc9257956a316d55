from django.urls import include, path

from api.views import methods
from reviews.views import control, reports, reviews

_in_project = [
    path("reviews/", methods(get=reviews.list_reviews, post=reviews.create_review)),
    path("approval/", methods(get=reviews.get_approval)),
    path(
        "document-control/", methods(get=control.get_document_control, patch=control.update_document_control)
    ),
    path("document-control/logo/", methods(post=control.set_logo, delete=control.remove_logo)),
]

_in_review = [
    path("", methods(get=reviews.get_review)),
    path("decisions/", methods(post=reviews.create_decision)),
    path("comments/", methods(post=reviews.comment_on_review)),
    path("acceptances/", methods(post=reviews.accept_reservations)),
    path("withdraw/", methods(post=reviews.withdraw_review)),
    path("retry/", methods(post=reviews.retry_review)),
    path("report.pdf", methods(get=reports.download_issued_report)),
    path("issue.zip", methods(get=reports.download_issue)),
    path("draft.pdf", methods(get=reports.download_review_draft)),
    path("report.docx", methods(get=reports.download_review_for_word)),
]

urlpatterns = [
    path("approvals/", methods(get=reviews.list_approvals)),
    path("projects/<uuid:project_id>/", include(_in_project)),
    path("reviews/<uuid:review_id>/", include(_in_review)),
]
