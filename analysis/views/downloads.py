from typing import Literal
from uuid import UUID

from django.http import HttpResponse
from msgspec import Struct

from accounts.models import User
from analysis.payloads import ReportState, Revision, Wait
from api.views import endpoint

_XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"


class AtRevision(Struct):
    revision: Revision | None = None


class ReportQuery(AtRevision):
    sections: str | None = None
    paper: Literal["a4", "letter"] = "a4"
    wait: Wait = 0


@endpoint(produces=["application/pdf"], answers={202: ReportState})
def download_report(user: User, run_id: UUID, query: ReportQuery) -> HttpResponse:
    """The run's report, or 202 while the run or the report is still being made.

    `sections` is a list with commas, and by default all of them.
    """
    raise NotImplementedError


@endpoint()
def get_report_state(user: User, run_id: UUID, query: ReportQuery) -> ReportState:
    """Order a report as `report.pdf` does, and learn how far it is and what its warnings are."""
    raise NotImplementedError


@endpoint()
def list_tables(user: User, run_id: UUID) -> list[str]:
    """The names of the tables that the run's result has."""
    raise NotImplementedError


@endpoint(produces=[_XLSX])
def download_workbook(user: User, run_id: UUID, query: AtRevision) -> HttpResponse:
    """All tables of the run's result, one on each sheet."""
    raise NotImplementedError


@endpoint(produces=["text/csv"])
def download_table(user: User, run_id: UUID, name: str, query: AtRevision) -> HttpResponse:
    """One table of the run's result."""
    raise NotImplementedError
