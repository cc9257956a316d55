from typing import Literal
from uuid import UUID

from django.http import HttpResponse

from accounts.models import User
from analysis.models import Edition
from analysis.payloads import AtRevision
from analysis.runs import lookup
from analysis.runs.keys import download_name, model_and_result
from api.downloads import attachment
from api.errors import not_found
from api.views import endpoint
from audit.acts import Act
from audit.log import record
from hazardtree.formats import sheets
from hazardtree.formats.files import MEDIA_TYPES
from hazardtree.report.table import Table
from hazardtree.report.tables import result_tables


@endpoint()
def list_tables(user: User, run_id: UUID) -> list[str]:
    """The names of the tables that the run's result has."""
    return list(_tables(user, run_id, None)[1])


@endpoint(produces=[MEDIA_TYPES["xlsx"]])
def download_workbook(user: User, run_id: UUID, query: AtRevision) -> HttpResponse:
    """All tables of the run's result, one on each sheet."""
    edition, tables = _tables(user, run_id, query.revision)
    data = sheets.write_xlsx({name: _sheet(table) for name, table in tables.items()})
    return _sent(user, edition, data, "results", "xlsx")


@endpoint(produces=[MEDIA_TYPES["csv"]])
def download_table(user: User, run_id: UUID, name: str, query: AtRevision) -> HttpResponse:
    """One table of the run's result. A note on what it leaves out or estimates follows an empty row."""
    edition, tables = _tables(user, run_id, query.revision)
    if name not in tables:
        raise not_found("table in this run's result")
    data = sheets.write_csv(_sheet(tables[name]))
    return _sent(user, edition, data, name, "csv")


def _sent(user: User, edition: Edition, data: bytes, name: str, kind: Literal["xlsx", "csv"]) -> HttpResponse:
    detail = f"{name}.{kind}, of revision {edition.revision}"
    record(Act.RESULTS_DOWNLOADED, user, project=edition.run.project, detail=detail)
    return attachment(data, MEDIA_TYPES[kind], download_name(edition, name), kind)


def _tables(user: User, run_id: UUID, revision: int | None) -> tuple[Edition, dict[str, Table]]:
    run = lookup.get_run(user, run_id)
    lookup.require_result(run)
    edition = lookup.get_edition(run, revision)
    return edition, result_tables(*model_and_result(edition))


def _sheet(table: Table) -> sheets.Table:
    header = table.header if any(table.header) else [table.title, *table.header[1:]]
    blank = [""] * len(header)
    note = [blank, [table.note, *blank[1:]]] if table.note else []
    return sheets.Table(header, [*table.rows, *note])
