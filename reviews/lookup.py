"""Fetching a review for a user, and a project's issues."""

from uuid import UUID

from django.db.models import QuerySet

from accounts.models import User
from api.errors import not_found
from reviews.models import DocumentControl, Issue, Review
from trees.access import get_project, visible_projects, wait_for_writers
from trees.models import Project, Role


def get_review(user: User, review_id: UUID, role: Role = "viewer") -> Review:
    """Its `project` has the user's role."""
    found = Review.objects.filter(pk=review_id, project__in=visible_projects(user).values("pk"))
    if (review := found.select_related("author").first()) is None:
        raise not_found("review")
    review.project = get_project(user, review.project_id, role)
    return review


def lock_review(user: User, review_id: UUID, role: Role) -> Review:
    """As `get_review`, after all other writers of the project, and so also after any change of members."""
    wait_for_writers(get_review(user, review_id).project_id)
    return get_review(user, review_id, role)


def issues() -> QuerySet[Issue]:
    """Oldest first, without their files."""
    return Issue.objects.defer("record", "logo", "download").select_related("review").order_by("number")


def issue_of(review: Review) -> Issue | None:
    return issues().filter(review=review).first()


def control_of(project: Project) -> DocumentControl:
    return DocumentControl.objects.filter(project=project).first() or DocumentControl(project=project)
