"""Who changed what and when, and how two revisions differ."""

from collections import defaultdict
from datetime import datetime
from typing import Annotated
from uuid import UUID

from msgspec import Meta, Struct, field

from accounts.models import User
from accounts.payloads import Person
from api.views import endpoint
from trees.access import get_project
from trees.comparison import Comparison, compare


class HistoryEntry(Struct):
    """`size` counts the parts that the change touched. `versions` are the names of this revision."""

    revision: int
    author: Person
    time: datetime
    summary: str
    size: int
    undoes: int | None
    versions: list[str]


class History(Struct):
    """Pass `next` as `before` to get the older entries."""

    entries: list[HistoryEntry]
    next: int | None


class HistoryFilter(Struct):
    before: int | None = None
    limit: Annotated[int, Meta(ge=1, le=500)] = 50
    event: str | None = None


class Span(Struct):
    start: int = field(name="from")
    end: int | None = field(name="to", default=None)


@endpoint()
def list_history(user: User, project_id: UUID, query: HistoryFilter) -> History:
    """The changes in words, the newest first. With `event`, only those that touched it."""
    project = get_project(user, project_id)
    changes = (
        project.changes.filter(revision__lte=project.revision).select_related("author").order_by("-revision")
    )
    if query.before is not None:
        changes = changes.filter(revision__lt=query.before)
    if query.event is not None:
        changes = changes.filter(edits__kind="event", edits__key=query.event)
    found = list(changes[: query.limit + 1])
    names = defaultdict(list)
    for revision, name in project.versions.order_by("pk").values_list("revision", "name"):
        names[revision].append(name)
    entries = [
        HistoryEntry(
            each.revision,
            Person.of(each.author),
            each.time,
            each.summary,
            each.size,
            each.undoes,
            names[each.revision],
        )
        for each in found[: query.limit]
    ]
    return History(entries, entries[-1].revision if len(found) > query.limit else None)


@endpoint()
def compare_revisions(user: User, project_id: UUID, query: Span) -> Comparison:
    """What differs between two revisions; `to` is by default the latest.

    For the change in a top event's probability, start a run at each of the two.
    """
    project = get_project(user, project_id)
    return compare(project, query.start, project.revision if query.end is None else query.end)
