from collections.abc import Callable
from typing import Literal
from uuid import UUID

import msgspec
from django.http import HttpResponse

from accounts.models import User
from analysis.models import ACTIVE, Job, Status
from analysis.payloads import Failure, Wait
from analysis.workers import claims
from api.downloads import attachment
from api.errors import Refusal, json_response
from api.views import endpoint
from audit.acts import Act
from audit.log import record
from hazardtree.issued.download import report_in
from hazardtree.report.options import MEDIA_TYPES
from reviews.lookup import get_review, issue_of
from reviews.models import UNDER_WAY, Form, Issue, Printing, Review
from reviews.payloads import JobState
from reviews.printing import order
from reviews.reading import job_state
from reviews.tally import Tally, figures_of

_ZIP = "application/zip"


class PrintQuery(msgspec.Struct):
    wait: Wait = 0


@endpoint(produces=[MEDIA_TYPES["pdf"]], answers={202: JobState})
def download_issued_report(user: User, review_id: UUID, query: PrintQuery) -> HttpResponse:
    """The issued report, always the same bytes, or 202 while it is being made. 409 if none was issued."""
    return _issued(user, review_id, query.wait, report_in, MEDIA_TYPES["pdf"], "pdf")


@endpoint(produces=[_ZIP], answers={202: JobState})
def download_issue(user: User, review_id: UUID, query: PrintQuery) -> HttpResponse:
    """The issued report with the model, the results and the record, for `hazardtree verify`; 202 likewise."""
    return _issued(user, review_id, query.wait, bytes, _ZIP, "zip")


@endpoint(produces=[MEDIA_TYPES["pdf"]], answers={202: JobState})
def download_review_draft(user: User, review_id: UUID, query: PrintQuery) -> HttpResponse:
    """The report that an approval would issue, marked as a draft, or 202 while it is being made."""
    return _unissued(user, review_id, query.wait, "pdf")


@endpoint(produces=[MEDIA_TYPES["docx"]], answers={202: JobState})
def download_review_for_word(user: User, review_id: UUID, query: PrintQuery) -> HttpResponse:
    """The draft, or once approved a copy of the issued report, for Word; 202 likewise."""
    return _unissued(user, review_id, query.wait, "docx")


def _issued(
    user: User, review_id: UUID, wait: float, take: Callable[[bytes], bytes], media_type: str, extension: str
) -> HttpResponse:
    review = get_review(user, review_id)
    # The figures are read before the issue: a worker stores both at once.
    figures = figures_of(review)
    if (issue := issue_of(review)) is None:
        if review.status in UNDER_WAY and figures.status in ACTIVE and Tally(review).all_approve:
            claims.wait_for(figures, wait)
            return _not_yet(figures)
        raise Refusal(409, "not-issued", "This review has not been approved, so it has no issued report.")
    if not issue.pdf_digest and (printing := _printed(user, review, "issue", wait)).status in ACTIVE:
        return _not_yet(printing)
    download = Issue.objects.values_list("download", flat=True).get(pk=issue.pk)
    assert download
    detail = f"Issue {issue.number}, as {extension.upper()}"
    record(Act.ISSUE_DOWNLOADED, user, project=review.project, detail=detail)
    name = f"{review.project.name[:60]} issue {issue.number}{' withdrawn' * (review.status == 'withdrawn')}"
    return attachment(take(bytes(download)), media_type, name, extension)


def _unissued(user: User, review_id: UUID, wait: float, form: Literal["pdf", "docx"]) -> HttpResponse:
    review = get_review(user, review_id)
    if (figures := figures_of(review)).status in ACTIVE:
        claims.wait_for(figures, wait)
        return _not_yet(figures)
    printing = _printed(user, review, form, wait)
    if printing.data is None:
        return _not_yet(printing)
    what = f"revision {review.revision} {'draft' if printing.order else 'copy'}"
    record(Act.REPORT_DOWNLOADED, user, project=review.project, detail=f"A review: {what}, as {form.upper()}")
    return attachment(bytes(printing.data), MEDIA_TYPES[form], f"{review.project.name[:60]} {what}", form)


def _printed(user: User, review: Review, form: Form, wait: float) -> Printing:
    """Still active if it was not done in time, or gave way to a newer order."""
    printing = order(user, review.pk, form)
    if claims.wait_for(printing, wait):
        printing = Printing.objects.filter(pk=printing.pk).first() or printing
    if printing.status not in (*ACTIVE, Status.DONE):
        failure = msgspec.convert(printing.error, Failure)
        raise Refusal(409, "report-failed", failure.message, failure.faults)
    return printing


def _not_yet(job: Job) -> HttpResponse:
    waiting = json_response(job_state(job), 202)
    waiting["Retry-After"] = "1"
    return waiting
