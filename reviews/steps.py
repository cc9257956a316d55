"""What people do in a review: comment, accept a reservation, decide, withdraw, and have work done again."""

from uuid import UUID

from django.db import transaction
from django.utils import timezone

from accounts.models import User
from analysis.models import Queue, Status
from analysis.payloads import Failure
from analysis.workers import broker, claims
from api.errors import Refusal, invalid
from audit.acts import Act
from audit.log import record
from hazardtree.model.numbers import counted
from reviews import telling
from reviews.issuing import settle
from reviews.lookup import get_review, lock_review
from reviews.models import UNDER_WAY, Figures, Review, Step
from reviews.payloads import NewAcceptance, NewDecision
from reviews.tally import COMPUTING, Tally, figures_of

MOST_OF_A_KIND = 1000
"""Comments in one review; likewise one reviewer's decisions, and reasons that replace earlier ones."""

_AFRESH = {"status": Status.QUEUED, "error": None, "finished": None, "deaths": 0}


@transaction.atomic
def comment(user: User, review_id: UUID, text: str) -> None:
    review = lock_review(user, review_id, "reviewer")
    if not text.strip():
        raise invalid("text", "A comment cannot be empty.")
    _check_room(review.steps.filter(kind="comment").count(), "comments")
    telling.of_step(review.steps.create(kind="comment", author=user, text=text.strip()))


@transaction.atomic
def accept(user: User, review_id: UUID, acceptance: NewAcceptance) -> None:
    review = lock_review(user, review_id, "reviewer")
    if not (review.author_id == user.pk or review.reviewers.filter(user=user).exists()):
        message = "Only the one who asked for this review, or one of its reviewers, can accept a reservation."
        raise Refusal(403, "not-named", message)
    _require_under_way(review)
    if not (reason := acceptance.reason.strip()):
        raise invalid("reason", "Give the reason. It goes into the report.")
    tally, keys = Tally(review), dict.fromkeys(acceptance.reservations)
    if unknown := keys.keys() - {each.key for each in tally.reservations}:
        raise invalid("reservations", f'This review has no reservation "{min(unknown)}".')
    if not keys.keys().isdisjoint(tally.accepted):
        _check_room(
            sum(each.kind == "accept" for each in tally.steps) - len(tally.accepted), "changed reasons"
        )
    now = timezone.now()
    added = Step.objects.bulk_create(
        Step(review=review, kind="accept", author=user, time=now, text=reason, reservation=key)
        for key in keys
    )
    detail = f"Revision {review.revision}: {counted(len(keys), 'reservation')}"
    record(Act.RESERVATION_ACCEPTED, user, project=review.project, detail=detail)
    telling.of_step(added[-1])


def decide(user: User, review_id: UUID, given: NewDecision, patience: float) -> None:
    """An approval waits for the figures, which may hold a reservation that refuses it.

    If they take longer, it is recorded, and counts only if they turn out to hold none.
    """
    review = get_review(user, review_id, "reviewer")
    _require_a_say(user, review)
    if given.decision == "approve":
        claims.wait_for(figures_of(review), patience)
    _record_decision(user, review_id, given)


@transaction.atomic
def _record_decision(user: User, review_id: UUID, given: NewDecision) -> None:
    review = lock_review(user, review_id, "reviewer")
    _require_a_say(user, review)
    if (decision := given.decision) == "approve":
        _require_approvable(Tally(review), given.seen)
    _check_room(review.steps.filter(author=user, kind=decision).count(), "such decisions of yours")
    step = review.steps.create(kind=decision, author=user, text=given.comment.strip())
    act = Act.REVIEW_APPROVED if decision == "approve" else Act.CHANGES_REQUESTED
    record(act, user, project=review.project, detail=f"Revision {review.revision}")
    settle(review)
    telling.of_step(step)


@transaction.atomic
def withdraw(user: User, review_id: UUID, reason: str) -> None:
    """An issue that is withdrawn keeps its number and its files, and no longer counts as approved."""
    review = lock_review(user, review_id, "editor")
    if review.project.role != "owner" and (review.author_id != user.pk or review.status == "approved"):
        who = "an owner" if review.status == "approved" else "the one who asked for it, or an owner,"
        raise Refusal(403, "not-yours", f"Only {who} can withdraw this review.")
    if review.status != "approved":
        _require_under_way(review)
    elif not reason.strip():
        raise invalid("reason", "Say why the issued report is withdrawn.")
    detail = f"Revision {review.revision}{', which was issued' * (review.status == 'approved')}"
    review.status = "withdrawn"
    review.save(update_fields=["status"])
    ending = Failure("cancelled", "The review was withdrawn.")
    claims.end(Figures.objects.filter(review=review), Status.CANCELLED, ending)
    review.printings.exclude(form="issue").only("pk").delete()
    record(Act.REVIEW_WITHDRAWN, user, project=review.project, detail=detail)
    telling.of_step(review.steps.create(kind="withdraw", author=user, text=reason.strip()))


@transaction.atomic
def try_again(user: User, review_id: UUID) -> None:
    """Queue the issued report or the figures that failed, or figures that are outdated. Else do nothing."""
    review = lock_review(user, review_id, "reviewer")
    if review.printings.filter(form="issue", status=Status.FAILED).update(**_AFRESH):
        broker.wake(Queue.REPORTS)
    tally = Tally(review)
    if review.status in UNDER_WAY and (tally.figures.status == Status.FAILED or tally.is_outdated):
        Figures.objects.filter(review=review).update(**_AFRESH, results=None, findings="", progress={})
        broker.wake(tally.figures.queue)
        telling.of_step(review.steps.create(kind="recompute", author=user))


def _require_a_say(user: User, review: Review) -> None:
    if review.author_id == user.pk:
        raise Refusal(403, "own-request", "You asked for this review, so you cannot decide on it.")
    if not review.reviewers.filter(user=user).exists():
        raise Refusal(
            403, "not-named", "Only those who were named as its reviewers can decide on this review."
        )
    _require_under_way(review)


def _require_approvable(tally: Tally, seen: int | None) -> None:
    if (hindrance := tally.hindrance) and hindrance.code != COMPUTING:
        raise Refusal(409, hindrance.code, f"It cannot be approved. {hindrance.message}")
    if seen is not None and seen < tally.last_news:
        message = "A reason, or the figures, changed while you were deciding. Look at the checklist again."
        raise Refusal(409, "unseen", message)


def _require_under_way(review: Review) -> None:
    if review.status not in UNDER_WAY:
        raise Refusal(409, "review-over", f"This review is {review.status} already. Ask for a new one.")


def _check_room(count: int, what: str) -> None:
    if count >= MOST_OF_A_KIND:
        raise Refusal(
            429, "too-many-steps", f"This review has {MOST_OF_A_KIND:,} {what}, which is the limit."
        )
