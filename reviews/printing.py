"""Ordering a review's draft, or its copy for Word. Only the latest of each is stored."""

from datetime import timedelta
from uuid import UUID

from django.db import transaction
from django.utils import timezone

from accounts.models import User
from analysis.models import Queue, Status
from analysis.workers import broker
from api.errors import Refusal
from hazardtree.issued.record import write_record
from reviews.issuing import record_of
from reviews.lookup import control_of, issue_of, lock_review
from reviews.models import Form, Printing, Review
from reviews.tally import Tally

# Long enough for whoever is waiting to see the failure, before asking again means trying again.
_FAILURE_STANDS = timedelta(seconds=30)


@transaction.atomic
def order(user: User, review_id: UUID, form: Form) -> Printing:
    review, now = lock_review(user, review_id, "viewer"), timezone.now()
    wanted = _wanted(review, form)
    alike = review.printings.filter(form=form)
    standing = alike.filter(order=wanted).exclude(status=Status.FAILED, finished__lt=now - _FAILURE_STANDS)
    if printing := standing.first():
        return printing
    alike.only("pk").delete()
    broker.wake(Queue.REPORTS)
    return review.printings.create(author=user, queue=Queue.REPORTS, form=form, order=wanted)


def _wanted(review: Review, form: Form) -> str:
    """The record of a draft; nothing for what is printed from the issue's own."""
    if form == "issue":
        return ""
    if review.status == "withdrawn":
        raise Refusal(409, "review-over", "This review is withdrawn, so no draft or copy is made of it.")
    if issue_of(review):
        if form == "pdf":
            raise Refusal(409, "review-over", "This review is approved. Ask for its issued report.")
        return ""
    tally = Tally(review)
    if hindrance := None if tally.findings and not tally.is_outdated else tally.hindrance:
        raise Refusal(409, hindrance.code, hindrance.message)
    today = timezone.now().replace(hour=0, minute=0, second=0, microsecond=0)
    return write_record(record_of(tally, control_of(review.project), None, today)).decode()
