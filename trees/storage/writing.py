"""Writes edits, which have been checked, into the tables."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any

import msgspec

from hazardtree.model.references import references
from trees.models import TABLES, Input, Mention, Project
from trees.storage.bulk import Among, insert
from trees.storage.entries import HEADER, PART_TYPES, Edit, Entry
from trees.storage.reading import json_fields, row_ids, rows_of


def write(project: Project, edits: Sequence[Edit]) -> list[Edit]:
    """Returns the edits with their places. The project's own fields are set, for the caller to save."""
    by_kind = defaultdict(list)
    for edit in edits:
        by_kind[edit.kind].append(edit)
    written = by_kind.pop(HEADER[0], [])
    for edit in written:
        assert edit.after
        for name, value in msgspec.structs.asdict(edit.after.part).items():
            setattr(project, name, value)
    for kind in filter(by_kind.__contains__, TABLES):
        _write_rows(project, kind, [edit.after for edit in by_kind[kind] if edit.after])
        if kind == "event":
            _write_inputs(project, by_kind[kind])
            project.event_count += sum(bool(edit.after) - bool(edit.before) for edit in by_kind[kind])
        _write_mentions(project, kind, by_kind[kind])
        if removed := [edit.key for edit in by_kind[kind] if edit.after is None]:
            rows_of(project, kind).filter(Among("key", removed)).delete()
        written += _with_places(project, kind, by_kind[kind])
    project.next_position = max(
        [project.next_position, *(edit.after.position + 1 for edit in edits if edit.after)]
    )
    return written


def json_text(value: object) -> str | None:
    return None if value is None else msgspec.json.encode(value).decode()


def _write_rows(project: Project, kind: str, entries: list[Entry]) -> None:
    columns: dict[str, list[Any]] = {"position": [entry.position for entry in entries]}
    for name in PART_TYPES[kind].__struct_fields__:
        columns["key" if name == "id" else name] = [getattr(entry.part, name) for entry in entries]
    columns.pop("inputs", None)
    for name in json_fields(kind):
        columns[name] = list(map(json_text, columns[name]))
    if "top" in columns:
        columns["top"] = list(map(row_ids(project, columns["top"]).__getitem__, columns["top"]))
    insert(TABLES[kind], project, list(columns), list(zip(*columns.values(), strict=True)), replace_by="key")


def _write_inputs(project: Project, edits: list[Edit]) -> None:
    def inputs(entry: Entry | None) -> tuple[str, ...]:
        return entry.part.inputs if entry else ()

    changed = {
        edit.key: (old, new) for edit in edits if (old := inputs(edit.before)) != (new := inputs(edit.after))
    }
    if not changed:
        return
    # Appending is the usual edit. It leaves the rows of a wide gate alone.
    kept = {key: len(old) if new[: len(old)] == old else 0 for key, (old, new) in changed.items()}
    links = [
        (key, new[index], index) for key, (_, new) in changed.items() for index in range(kept[key], len(new))
    ]
    ids = row_ids(project, {*changed, *(name for _, name, _ in links)})
    if rewritten := [ids[key] for key, (old, _) in changed.items() if old and not kept[key]]:
        Input.objects.filter(Among("gate", rewritten)).delete()
    insert(
        Input,
        project,
        ["gate", "event", "position"],
        [(ids[gate], ids[name], at) for gate, name, at in links],
    )


def _write_mentions(project: Project, kind: str, edits: list[Edit]) -> None:
    def names(entry: Entry | None) -> set[str]:
        if entry is None or getattr(entry.part, "gate", None):
            return set()
        return {reference.id for reference in references(entry.part)}

    changed = {
        edit.key: (old, new) for edit in edits if (old := names(edit.before)) != (new := names(edit.after))
    }
    if rewritten := [key for key, (old, _) in changed.items() if old]:
        Mention.objects.filter(Among("key", rewritten), project=project, kind=kind).delete()
    rows = [(kind, key, name) for key, (_, new) in changed.items() for name in new]
    insert(Mention, project, ["kind", "key", "name"], rows)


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
    between = sorted(rows.filter(position__range=(low, high)).values_list("position", "key"))
    places = {key: index for index, (_, key) in enumerate(between, rows.filter(position__lt=low).count())}
    return [edit._replace(place=places[edit.key]) if edit.key in moved else edit for edit in edits]
