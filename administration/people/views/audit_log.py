"""Reading the audit log."""

import re
from collections.abc import Iterable
from datetime import datetime
from functools import cache
from typing import Annotated
from uuid import UUID

import msgspec
from django.http import HttpResponse
from django.utils import timezone
from msgspec import Meta, Struct

from accounts.models import User
from accounts.payloads import Person
from accounts.users import require_admin
from api.downloads import attachment
from api.errors import invalid
from api.paging import RowNumber, page_of
from api.views import endpoint
from audit.acts import BY_CODE, Act, Kind
from audit.log import record
from audit.models import Entry
from audit.reading import AuditFilter, find_entries
from hazardtree.formats.files import MEDIA_TYPES, table_bytes
from hazardtree.formats.sheets import Cell, Table

MOST_IN_A_FILE = 100_000

_COLUMNS = (
    *("id", "time", "kind", "act", "wording", "actor_id", "actor", "actor_name", "person_id", "person"),
    *("person_name", "project_id", "project", "detail", "note", "address", "by_token"),
)
# Where a comma is the decimal sign, a spreadsheet splits at semicolons, and so starts cells within our text.
_FORMULA_WITHIN = re.compile(r"(?<=[;\t\r\n])(?=[ \"]*[=+\-@＝＋－＠])")


class AuditEntry(Struct):
    """`actor` did `act`, to `person` or in a project, which is named as it was then.

    Without an actor it was a stranger, the server, or a command on it. `note` and the network `address`
    are empty once their person is erased.
    """

    id: int
    time: datetime
    kind: Kind
    act: str
    wording: str
    actor: Person | None
    person: Person | None
    project: UUID | None
    project_name: str
    detail: str
    note: str
    address: str
    by_token: bool


class AuditPage(Struct):
    """`next` is the value of `before` that gives the following page."""

    entries: list[AuditEntry]
    next: int | None


class AuditQuery(AuditFilter):
    before: RowNumber | None = None
    limit: Annotated[int, Meta(ge=1, le=1000)] = 100


@endpoint()
def list_audit_entries(user: User, query: AuditQuery) -> AuditPage:
    """The audit log, the latest first. For administrators."""
    require_admin(user)
    rows, following = page_of(find_entries(query).select_related("trace"), query.before, query.limit)
    return AuditPage(list(_described(rows)), following)


@endpoint(produces=[MEDIA_TYPES["csv"]])
def download_audit_log(user: User, query: AuditFilter) -> HttpResponse:
    """The entries that match, at most 100,000, the oldest first. For administrators."""
    require_admin(user)
    found = find_entries(query)
    if (count := found.count()) > MOST_IN_A_FILE:
        message = f"{count:,} entries match, and a file holds {MOST_IN_A_FILE:,}. Choose a shorter time."
        raise invalid("since", message)
    entries = _described(found.select_related("trace").order_by("pk").iterator())
    rows = [[_cell(each) for each in _row(entry)] for entry in entries]
    chosen = ", ".join(f"{name} {each}" for name, each in msgspec.structs.asdict(query).items() if each)
    record(Act.LOG_DOWNLOADED, user, detail=f"Entries: {len(rows):,}. Filter: {chosen or 'none'}")
    data = table_bytes(Table(_COLUMNS, rows), "csv")
    return attachment(data, MEDIA_TYPES["csv"], f"audit log {timezone.now():%Y %m %d}", "csv")


def _described(rows: Iterable[Entry]) -> Iterable[AuditEntry]:
    @cache
    def person(user_id: int | None) -> Person | None:
        return Person.of(User.objects.get(pk=user_id)) if user_id else None

    for row in rows:
        act, trace = BY_CODE[row.act], getattr(row, "trace", None)
        yield AuditEntry(
            *(row.pk, row.time, act.kind, act.code, act.wording),
            *(person(row.actor_id), person(row.person_id), row.project_id, row.project_name, row.detail),
            note=trace.note if trace else "",
            address=trace.address if trace else "",
            by_token=row.by_token,
        )


def _row(entry: AuditEntry) -> list[Cell]:
    def person(each: Person | None) -> list[Cell]:
        return [each.id, each.username, each.name] if each else [None] * 3

    return [
        *(entry.id, entry.time.isoformat(timespec="seconds"), entry.kind, entry.act, entry.wording),
        *person(entry.actor),
        *person(entry.person),
        *(str(entry.project or ""), entry.project_name, entry.detail, entry.note, entry.address),
        entry.by_token,
    ]


def _cell(cell: Cell) -> Cell:
    return _FORMULA_WITHIN.sub("'", cell) if isinstance(cell, str) else cell
