"""How two revisions of a project differ, and who made it so."""

from collections.abc import Collection
from datetime import datetime
from typing import Any, Literal

from msgspec import Struct

from accounts.payloads import Person
from hazardtree.model.base import fields_of
from hazardtree.model.project import Model
from trees.access import require_revision
from trees.changes.history_wording import capitalised, describe_edit
from trees.models import Project
from trees.net_change import NetChange, following, phrase_of
from trees.storage.entries import HEADER, PART_TYPES, Edit, changed_fields, part_of

_MOST_LISTED = 2000


class FieldDifference(Struct):
    field: str
    before: Any
    after: Any


class Difference(Struct):
    """`id` is the part's id at the end, and `renamed_from` the one at the start, if that was another.

    With `wording`, only words and ids differ, which change no figure. `revisions` are those that made it so.
    """

    kind: str
    id: str
    label: str
    change: Literal["added", "removed", "changed"]
    renamed_from: str | None
    fields: list[FieldDifference]
    words: list[str]
    wording: bool
    revisions: list[int]


class Signature(Struct):
    revision: int
    author: Person
    time: datetime


class Comparison(Struct):
    """`total` counts all parts that differ; the first 2,000 are listed. `edits` signs their revisions."""

    total: int
    differences: list[Difference]
    edits: list[Signature]


def net_change(project: Project, start: int, end: int) -> NetChange:
    require_revision(project, start)
    require_revision(project, end)
    return NetChange(project, start, end)


def compare(project: Project, start: int, end: int) -> Comparison:
    """`start` may be the later of the two."""
    net = net_change(project, start, end)
    differing = sorted(net.edits, key=lambda edit: (edit.kind == "event", edit.kind, edit.key))
    listed = [_difference(edit, net) for edit in differing[:_MOST_LISTED]]
    revisions = {revision for each in listed for revision in each.revisions}
    return Comparison(len(differing), listed, signatures(project, revisions))


def signatures(project: Project, revisions: Collection[int]) -> list[Signature]:
    span = min(revisions, default=0), max(revisions, default=0)
    changes = project.changes.filter(revision__range=span).select_related("author").defer("summary")
    return [
        Signature(each.revision, Person.of(each.author), each.time)
        for each in changes.order_by("revision")
        if each.revision in revisions
    ]


def _difference(edit: Edit, net: NetChange) -> Difference:
    before, after = part_of(edit.before), part_of(edit.after)
    old = (edit.kind, edit.renamed_from or edit.key) if before else None
    new = edit.address if after else None
    names = changed_fields(before, after) if old and new else []
    notes = fields_of(Model if edit.address == HEADER else PART_TYPES[edit.kind])
    is_wording = bool(names) and all(
        name == "id" or notes[name].wording for name in changed_fields(following(before, net.renames), after)
    )
    return Difference(
        kind=edit.kind,
        id=edit.key,
        label=phrase_of(after or before),
        change="added" if before is None else "removed" if after is None else "changed",
        renamed_from=edit.renamed_from or None,
        fields=[FieldDifference(name, getattr(before, name), getattr(after, name)) for name in names],
        words=[capitalised(deed) for deed in describe_edit(edit, {})],
        wording=is_wording,
        revisions=net.revisions(old, new, names or None),
    )
