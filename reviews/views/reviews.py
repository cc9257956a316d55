from typing import Annotated
from uuid import UUID

from msgspec import Meta, Struct

from accounts.models import User
from analysis.payloads import Wait
from api.views import endpoint
from reviews import lookup, reading, steps
from reviews.payloads import (
    Approval,
    NewAcceptance,
    NewDecision,
    NewRemark,
    NewReview,
    ReviewDetail,
    ReviewEntry,
    Withdrawal,
)
from reviews.requesting import request_review
from trees.access import get_project, visible_projects
from trees.models import Project


class ReviewFilter(Struct):
    offset: Annotated[int, Meta(ge=0, le=10**9)] = 0
    limit: Annotated[int, Meta(ge=1, le=100)] = 50


class ReviewPage(Struct):
    count: int
    reviews: list[ReviewEntry]


class Patience(Struct):
    wait: Wait = 20


@endpoint()
def list_reviews(user: User, project_id: UUID, query: ReviewFilter) -> ReviewPage:
    """A project's reviews, newest first."""
    found = get_project(user, project_id).reviews.select_related("author").order_by("-created")
    return ReviewPage(
        found.count(), [reading.entry_of(each) for each in found[query.offset :][: query.limit]]
    )


@endpoint(status=201)
def create_review(user: User, project_id: UUID, body: NewReview) -> ReviewDetail:
    """Ask members to review a revision. A worker then computes the figures of the whole project."""
    return _detail(user, request_review(user, project_id, body).pk)


@endpoint()
def get_review(user: User, review_id: UUID) -> ReviewDetail:
    """A review with its figures, its checklist and all that was said in it."""
    return _detail(user, review_id)


@endpoint(status=201)
def create_decision(user: User, review_id: UUID, body: NewDecision, query: Patience) -> ReviewDetail:
    """Approve, or ask for changes, as one of the named reviewers. Your latest decision stands.

    An approval waits up to `wait` seconds for the figures. It is refused (409) while one is missing, or a
    reservation is not accepted. If they take longer it is recorded, and counts only if they need neither.
    """
    steps.decide(user, review_id, body, query.wait)
    return _detail(user, review_id)


@endpoint(status=201)
def comment_on_review(user: User, review_id: UUID, body: NewRemark) -> ReviewDetail:
    """Add a comment, which cannot be edited or deleted. `@username` tells that member."""
    steps.comment(user, review_id, body.text)
    return _detail(user, review_id)


@endpoint(status=201)
def accept_reservations(user: User, review_id: UUID, body: NewAcceptance) -> ReviewDetail:
    """Accept reservations with a reason, or give a new reason. Earlier approvals must be given again."""
    steps.accept(user, review_id, body)
    return _detail(user, review_id)


@endpoint()
def withdraw_review(user: User, review_id: UUID, body: Withdrawal) -> ReviewDetail:
    """Withdraw a review of your own. An owner can withdraw any, also one that was issued."""
    steps.withdraw(user, review_id, body.reason)
    return _detail(user, review_id)


@endpoint()
def retry_review(user: User, review_id: UUID) -> ReviewDetail:
    """Queue again the figures or the issued report, if that failed, or figures that an upgrade outdated."""
    steps.try_again(user, review_id)
    return _detail(user, review_id)


@endpoint()
def get_approval(user: User, project_id: UUID) -> Approval:
    """Whether the project stands at its approved revision, or has changed since."""
    return reading.approvals(Project.objects.filter(pk=get_project(user, project_id).pk))[0]


@endpoint()
def list_approvals(user: User) -> list[Approval]:
    """For each of your projects, whether it stands at its approved revision."""
    return reading.approvals(visible_projects(user).filter(is_library=False))


def _detail(user: User, review_id: UUID) -> ReviewDetail:
    return reading.detail_of(lookup.get_review(user, review_id))
