"""Finding entries of the log."""

from contextlib import suppress
from datetime import UTC, datetime
from typing import Annotated
from uuid import UUID

from django.contrib.auth.base_user import AbstractBaseUser
from django.db.models import Q, QuerySet
from msgspec import Meta, Struct

from api.errors import invalid
from api.paging import RowNumber
from audit.acts import Act, Kind
from audit.models import Entry


class AuditFilter(Struct):
    """`user` is the id of an account that acted or was acted on. `project` is an id, or a part of a name.

    `since` counts as within, and `until` does not. A time without a zone is in UTC.
    """

    kind: Kind | None = None
    user: RowNumber | None = None
    project: Annotated[str, Meta(max_length=200)] = ""
    since: datetime | None = None
    until: datetime | None = None


def find_entries(wanted: AuditFilter) -> QuerySet[Entry]:
    found = Entry.objects.all()
    if wanted.kind:
        found = found.filter(act__in=[act.code for act in Act if act.kind == wanted.kind])
    if wanted.user:
        found = found.filter(Q(actor=wanted.user) | Q(person=wanted.user))
    if project := wanted.project.strip():
        found = found.filter(_in_project(project))
    if wanted.since:
        found = found.filter(time__gte=_in_utc("since", wanted.since))
    if wanted.until:
        found = found.filter(time__lt=_in_utc("until", wanted.until))
    return found


def times_done(act: Act, actor: AbstractBaseUser, since: datetime) -> int:
    return Entry.objects.filter(act=act.code, actor=actor.pk, time__gte=since).count()


def _in_project(text: str) -> Q:
    """A project that has once had the name matches under its other names too."""
    with suppress(ValueError):
        return Q(project_id=UUID(text))
    # SQLite ignores case in ASCII only, so the names are compared here.
    names = Entry.objects.exclude(project_id=None).values_list("project_id", "project_name").distinct()
    return Q(project_id__in={key for key, name in names if text.casefold() in name.casefold()})


def _in_utc(field: str, time: datetime) -> datetime:
    try:
        return time.astimezone(UTC) if time.tzinfo else time.replace(tzinfo=UTC)
    except OverflowError:
        raise invalid(field, f"{field}: the year must be between 1 and 9999.") from None
