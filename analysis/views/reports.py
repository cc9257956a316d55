from typing import Literal, get_args
from uuid import UUID

import msgspec
from django.http import HttpResponse

from accounts.models import User
from analysis.models import ACTIVE, Report, Run
from analysis.payloads import AtRevision, Failure, ReportState, Wait
from analysis.reports import order_report
from analysis.runs import lookup
from analysis.runs.keys import download_name
from analysis.workers import claims
from api.downloads import attachment
from api.errors import Refusal, invalid, json_response
from api.views import endpoint
from audit.acts import Act
from audit.log import record
from hazardtree.report.options import MEDIA_TYPES, Format, ReportOptions, Section


class ReportQuery(AtRevision):
    sections: str | None = None
    paper: Literal["a4", "letter"] = "a4"
    wait: Wait = 0


class ReportStateQuery(ReportQuery):
    format: Format = "pdf"


@endpoint(produces=[MEDIA_TYPES["pdf"]], answers={202: ReportState})
def download_report(user: User, run_id: UUID, query: ReportQuery) -> HttpResponse:
    """The run's report, or 202 while a worker is still making it.

    `sections` is a list with commas, and by default all of them. The header `X-Report-Warnings`
    counts the warnings, which `report/` lists.
    """
    return _download(user, run_id, query, "pdf")


@endpoint(produces=[MEDIA_TYPES["docx"]], answers={202: ReportState})
def download_word_report(user: User, run_id: UUID, query: ReportQuery) -> HttpResponse:
    """As `report.pdf`, but for Word."""
    return _download(user, run_id, query, "docx")


@endpoint()
def get_report_state(user: User, run_id: UUID, query: ReportStateQuery) -> ReportState:
    """Order a report as its download does, and learn how far it is and what its warnings are."""
    return _state(_report(user, lookup.get_run(user, run_id), query, query.format))


def _download(user: User, run_id: UUID, query: ReportQuery, kind: Format) -> HttpResponse:
    run = lookup.get_run(user, run_id)
    report = _report(user, run, query, kind)
    if report is None or report.status in ACTIVE:
        waiting = json_response(_state(report), 202)
        waiting["Retry-After"] = "1"
        return waiting
    if report.pdf is None:
        failure = msgspec.convert(report.error, Failure)
        raise Refusal(409, "report-failed", failure.message, failure.faults)
    detail = f"Draft as {kind.upper()}, of revision {report.edition.revision}"
    record(Act.REPORT_DOWNLOADED, user, project=run.project, detail=detail)
    response = attachment(bytes(report.pdf), MEDIA_TYPES[kind], download_name(report.edition, "report"), kind)
    response["X-Report-Warnings"] = len(report.warnings)
    return response


def _report(user: User, run: Run, query: ReportQuery, kind: Format) -> Report | None:
    """There is none while the run itself is unfinished."""
    options = _options(query, kind)
    edition = lookup.get_edition(run, query.revision)
    if run.status in ACTIVE:
        claims.wait_for(run, query.wait)
        return None
    lookup.require_result(run)
    report = order_report(user, edition, options)
    if claims.wait_for(report, query.wait):
        report.refresh_from_db()
    return report


def _options(query: ReportQuery, kind: Format) -> ReportOptions:
    known = get_args(Section)
    chosen = set(known if query.sections is None else filter(None, query.sections.split(",")))
    if unknown := chosen.difference(known):
        raise invalid("sections", f"sections: there is no “{min(unknown)}”. Choose from {', '.join(known)}.")
    return ReportOptions(tuple(section for section in known if section in chosen), query.paper, kind)


def _state(report: Report | None) -> ReportState:
    found = (
        {"status": str(report.status), "warnings": report.warnings, "error": report.error} if report else {}
    )
    return msgspec.convert({"status": "queued", "warnings": [], "error": None} | found, ReportState)
