"""The edits of past changes."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from typing import Any, NamedTuple

import msgspec
from django.db.models import QuerySet

from api.compiled_queries import CompiledQuery, Slot
from trees.models import Change, EditRow, LongText, Project
from trees.storage import long_texts
from trees.storage.bulk import Among, Rows, Statements, insert
from trees.storage.entries import PART_TYPES, Address, Edit, Entry
from trees.storage.writing import json_text

_FIELDS = ("kind", "key", "before", "position_before", "after", "position_after", "renamed_from", "place")
_DECODERS = {kind: msgspec.json.Decoder(part_type) for kind, part_type in PART_TYPES.items()}


class Prepared(NamedTuple):
    rows: Rows
    texts: list[LongText]


def prepare(project: Project, edits: Sequence[Edit]) -> Prepared:
    whole = [(_text(edit.before), _text(edit.after)) for edit in edits]
    pairs, texts = long_texts.shorten(project, whole)
    rows = [
        (e.kind, e.key, before, _position(e.before), after, _position(e.after), e.renamed_from, e.place)
        for e, (before, after) in zip(edits, pairs, strict=True)
    ]
    return Prepared(rows, texts)


def record(change: Change, prepared: Prepared) -> Statements:
    yield from long_texts.store(prepared.texts)
    yield from insert(EditRow, change, _FIELDS, prepared.rows)


def _text(entry: Entry | None) -> str | None:
    return json_text(entry.part) if entry else None


def _position(entry: Entry | None) -> int | None:
    return entry.position if entry else None


def is_overtaken(project: Project) -> bool:
    """Whether its tables may have been written to since `project` was read."""
    return project.changes.filter(revision__gt=project.revision).exists() or was_taken_back(project)


def was_taken_back(project: Project) -> bool:
    """Whether a large write has vanished from the log since this was last asked, or `project` was read."""
    known = project.abandoned_writes
    for count in Project.objects.filter(pk=project.pk).values_list("abandoned_writes", flat=True):
        project.abandoned_writes = count
    return project.abandoned_writes != known


def edits_after(project: Project, revision: int, until: int | None = None) -> QuerySet[EditRow]:
    rows = EditRow.objects.filter(change__project=project, change__revision__gt=revision)
    return rows if until is None else rows.filter(change__revision__lte=until)


def read(rows: QuerySet[EditRow]) -> Iterator[tuple[int, Edit]]:
    """Each edit with its revision, the oldest first."""
    return _decoded(_values(rows))


def read_of(
    project: Project, since: int, kinds: Collection[str], keys: Collection[str]
) -> list[tuple[int, Edit]]:
    """As `read`, for the edits after a revision that have one of these kinds and one of these keys."""
    return list(_decoded(_of_parts(project.pk, since, list(kinds), list(keys)))) if keys else []


@CompiledQuery
def _of_parts(project: Slot, since: Slot, kinds: Slot, keys: Slot) -> QuerySet[Any, Any]:
    return _values(edits_after(project, since).filter(Among("kind", kinds), Among("key", keys)))


def _values(rows: QuerySet[EditRow]) -> QuerySet[Any, Any]:
    return rows.values_list("change__revision", "pk", *_FIELDS)


def _decoded(rows: Iterable[Any]) -> Iterator[tuple[int, Edit]]:
    def entry(kind: str, text: str | None, position: Any) -> Entry | None:
        return Entry(_DECODERS[kind].decode(expanded.get(text, text)), position) if text else None

    found = sorted(rows)
    expanded = long_texts.expand(
        text for _, _, _, _, before, _, after, *_ in found for text in (before, after)
    )
    for revision, _, kind, key, before, position_before, after, position_after, *rest in found:
        yield (
            revision,
            Edit(kind, key, entry(kind, before, position_before), entry(kind, after, position_after), *rest),
        )


def net_edits(edits: Iterable[tuple[int, Edit]]) -> dict[Address, Edit]:
    """Each part before the first of these edits and after the last, with the id that it had at first."""
    net: dict[Address, Edit] = {}
    origins: dict[Address, str] = {}
    # The renames of one change happen at once: two parts may swap their ids. This has what it displaced.
    earlier: dict[Address, str] = {}
    current = None
    for revision, edit in edits:
        if revision != current:
            current, earlier = revision, {}
        if edit.renamed_from or edit.after is None:
            earlier[edit.address] = origins.pop(edit.address, edit.key)
        if edit.renamed_from:
            source = edit.kind, edit.renamed_from
            origins[edit.address] = earlier.get(source) or origins.get(source, edit.renamed_from)
        origin = origins.get(edit.address, edit.key)
        before = net.get(edit.address, edit).before
        net[edit.address] = Edit(
            edit.kind, edit.key, before, edit.after, "" if origin == edit.key else origin
        )
    return net
