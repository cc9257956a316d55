"""Reports on runs, as PDF or for Word: ordered by a request, made by a worker."""

import logging
from datetime import timedelta
from typing import cast

import msgspec
from django.conf import settings
from django.db import transaction
from django.dispatch import Signal
from django.utils import timezone

from accounts.models import User
from analysis.models import ACTIVE, Edition, Queue, Report, Status
from analysis.runs.keys import model_and_result
from analysis.workers import broker
from analysis.workers.claims import Claim
from api.errors import Refusal
from hazardtree.model.faults import Fault
from hazardtree.report.options import ReportOptions, Stamp

logger = logging.getLogger(__name__)

# Long enough for whoever is waiting to see the failure, before asking again means trying again.
_FAILURE_STANDS = timedelta(seconds=30)


report_ordered = Signal()
"""Sent with the `user` and the `edition`. Each receiver returns warnings for the report to print."""


class _Order(msgspec.Struct):
    options: ReportOptions
    author: str
    date: str
    notices: list[Fault] = []


def order_report(user: User, edition: Edition, options: ReportOptions) -> Report:
    """Return today's report of this user with these options, which is queued if it is new."""
    now = timezone.now()
    answers = report_ordered.send(Report, user=user, edition=edition)
    notices = [each for _, some in answers for each in cast(list[Fault], some)]
    order = msgspec.json.encode(_Order(options, user.display_name, now.date().isoformat(), notices)).decode()
    same = edition.reports.filter(order=order).exclude(
        status=Status.FAILED, finished__lt=now - _FAILURE_STANDS
    )
    if report := same.first():
        return report
    with transaction.atomic():
        User.objects.select_for_update(no_key=True).only("pk").get(pk=user.pk)
        if report := same.first():
            return report
        if Report.objects.filter(author=user, status__in=ACTIVE).count() >= settings.RUNS_PER_USER:
            message = (
                f"You have {settings.RUNS_PER_USER} reports in the making, which is the limit. Wait for one."
            )
            raise Refusal(429, "too-many-reports", message)
        broker.wake(Queue.REPORTS)
        return Report.objects.create(author=user, queue=Queue.REPORTS, edition=edition, order=order)


def make_report(claim: Claim) -> None:
    from hazardtree.report.rendering import render  # The web server can do without the typesetter.

    report = Report.objects.select_related("edition__run").get(pk=claim.job_id)
    order = msgspec.json.decode(report.order, type=_Order)
    model, result = model_and_result(report.edition)
    stamp = Stamp(model.name, report.edition.revision, order.author, order.date)
    made = render(model, result, order.options, stamp, order.notices)
    if claim.finish(pdf=made.data, warnings=msgspec.to_builtins(made.warnings)):
        logger.info("Done", extra={"fields": {"run_id": report.edition.run_id}})
