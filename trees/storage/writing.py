"""Writes edits, which have been checked, into the tables."""

from collections import defaultdict
from collections.abc import Sequence
from functools import partial
from itertools import chain
from typing import Any

import msgspec

from hazardtree.model.references import references
from trees.models import TABLES, Input, Mention, Project
from trees.storage.bulk import Among, Rows, Statements, batches, delete, insert
from trees.storage.entries import PART_TYPES, Edit, Entry
from trees.storage.reading import json_fields, row_ids, rows_of


class Writing:
    """All rows are worked out here, which needs no lock. Nothing is written until `statements` is run.

    Every foreign key holds after each statement. With `from_any_state`, the tables may hold any mixture
    of what was before the edits and what is after them.
    """

    def __init__(self, project: Project, edits: Sequence[Edit], *, from_any_state: bool = False) -> None:
        self.size = len(edits)
        """Roughly how many rows are written or deleted."""
        self._project, self._from_any_state = project, from_any_state
        self._steps: list[Statements] = []
        by_kind = _by_kind(edits)
        for kind, of_kind in by_kind.items():
            self._write_rows(kind, [edit.after for edit in of_kind if edit.after])
            self._write_mentions(kind, of_kind)
        self._write_inputs(by_kind.get("event", []))
        for kind, of_kind in reversed(by_kind.items()):
            for keys in batches([edit.key for edit in of_kind if edit.after is None]):
                self._steps.append(delete(rows_of(project, kind).filter(Among("key", keys))))

    def statements(self) -> Statements:
        return chain.from_iterable(self._steps)

    def _write_rows(self, kind: str, entries: list[Entry]) -> None:
        columns: dict[str, list[Any]] = {"position": [entry.position for entry in entries]}
        for name in PART_TYPES[kind].__struct_fields__:
            columns["key" if name == "id" else name] = [getattr(entry.part, name) for entry in entries]
        columns.pop("inputs", None)
        for name in json_fields(kind):
            columns[name] = list(map(json_text, columns[name]))
        if "top" in columns:
            columns = {"top": columns["top"], **columns}
        rows = list(zip(*columns.values(), strict=True))
        completed = partial(self._with_row_ids, int("top" in columns))
        self._steps.append(
            insert(TABLES[kind], self._project, list(columns), rows, replace_by="key", completed=completed)
        )

    def _write_inputs(self, edits: list[Edit]) -> None:
        links, rewritten = [], []
        for edit in edits:
            old, new = (entry.part.inputs if entry else () for entry in (edit.before, edit.after))
            if old == new:
                continue
            # Appending is the usual edit. It leaves the rows of a wide gate alone.
            kept = len(old)
            if self._from_any_state or new[:kept] != old:
                rewritten.append(edit.key)
                self.size += kept
                kept = 0
            links += [(edit.key, new[index], index) for index in range(kept, len(new))]
        self.size += len(links)
        self._steps += map(self._clear_inputs, batches(rewritten))
        completed = partial(self._with_row_ids, 2)
        self._steps.append(
            insert(Input, self._project, ["gate", "event", "position"], links, completed=completed)
        )

    def _clear_inputs(self, gates: Sequence[str]) -> Statements:
        yield from delete(Input.objects.filter(Among("gate", row_ids(self._project, gates).values())))

    def _with_row_ids(self, count: int, rows: Rows) -> Rows:
        """The first `count` columns name events."""
        if not count:
            return rows
        ids = row_ids(self._project, {key for row in rows for key in row[:count]})
        return [(*map(ids.__getitem__, row[:count]), *row[count:]) for row in rows]

    def _write_mentions(self, kind: str, edits: list[Edit]) -> None:
        def names(entry: Entry | None) -> set[str]:
            if entry is None or getattr(entry.part, "gate", None):
                return set()
            return {reference.id for reference in references(entry.part)}

        changed = {
            edit.key: (old, new)
            for edit in edits
            if (old := names(edit.before)) != (new := names(edit.after))
        }
        for keys in batches([key for key, (old, _) in changed.items() if old or self._from_any_state]):
            stale = Mention.objects.filter(Among("key", keys), project=self._project, kind=kind)
            self._steps.append(delete(stale))
        rows = [(kind, key, name) for key, (_, new) in changed.items() for name in new]
        self._steps.append(insert(Mention, self._project, ["kind", "key", "name"], rows))
        self.size += sum(len(old) + len(new) for old, new in changed.values())


def erasing(project: Project) -> Statements:
    """Deletes all parts of a project."""
    yield from delete(Mention.objects.filter(project=project))
    yield from delete(Input.objects.filter(project=project))
    for kind in reversed(TABLES):
        yield from delete(rows_of(project, kind))


def json_text(value: object) -> str | None:
    return None if value is None else msgspec.json.encode(value).decode()


def with_places(project: Project, edits: Sequence[Edit]) -> list[Edit]:
    """The edits, which are not yet written, kind by kind and with their places."""
    placed = [edit for edit in edits if edit.kind not in TABLES]
    for kind, of_kind in _by_kind(edits).items():
        placed += _with_places(project, kind, of_kind)
    return placed


def _by_kind(edits: Sequence[Edit]) -> dict[str, list[Edit]]:
    by_kind = defaultdict(list)
    for edit in edits:
        by_kind[edit.kind].append(edit)
    return {kind: by_kind[kind] for kind in TABLES if kind in by_kind}


def _with_places(project: Project, kind: str, edits: list[Edit]) -> list[Edit]:
    moved = {
        edit.key: edit.after.position
        for edit in edits
        if edit.after
        and (
            edit.before.position != edit.after.position
            if edit.before
            else edit.after.position < project.next_position
        )
    }
    if not moved:
        return edits
    low, high = min(moved.values()), max(moved.values())
    rows = rows_of(project, kind)
    below = rows.filter(position__lt=low).count()
    between = dict(rows.filter(position__range=(low, high)).values_list("key", "position"))
    for edit in edits:
        between.pop(edit.key, None)
        below -= bool(edit.before and edit.before.position < low)
        if edit.after and edit.after.position < low:
            below += 1
        elif edit.after and edit.after.position <= high:
            between[edit.key] = edit.after.position
    ordered = sorted((position, key) for key, position in between.items())
    places = {key: index for index, (_, key) in enumerate(ordered, below)}
    return [edit._replace(place=places[edit.key]) if edit.key in moved else edit for edit in edits]
