"""Reads a project's parts as they are now: all of a kind, or a few at a cost that the others do not raise."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator
from functools import cache
from typing import Any, Literal

import msgspec
from django.db import connection
from django.db.models import Aggregate, Q, QuerySet, TextField

from api.compiled_queries import CompiledQuery
from trees.models import TABLES, EventRow, Input, Mention, Project
from trees.models.parts import JsonText
from trees.storage.bulk import Among
from trees.storage.entries import HEADER, PART_TYPES, Address, Entry, Header

_WALK = """
    WITH RECURSIVE reached(id) AS (
        SELECT id FROM trees_eventrow WHERE id IN ({seeds})
        UNION
        SELECT link.{far} FROM reached JOIN trees_input link ON link.{near} = reached.id
    )
    SELECT id FROM reached
"""


class _AsObject(Aggregate):
    """Pairs as one JSON text. After each row of an answer, SQLite waits for any busy Python thread."""

    function = "json_group_object"
    output_field = TextField()
    empty_result_set_value = None

    def as_postgresql(self, compiler: Any, connection: Any) -> Any:
        return self.as_sql(compiler, connection, template="json_object_agg(%(expressions)s)::text")


def rows_of(project: Project, kind: str) -> QuerySet[Any]:
    return TABLES[kind]._default_manager.filter(project=project)


@cache
def json_fields(kind: str) -> frozenset[str]:
    return frozenset(field.name for field in TABLES[kind]._meta.fields if isinstance(field, JsonText))


def read_all(project: Project, kinds: Iterable[str] = PART_TYPES) -> dict[Address, Entry]:
    entries: dict[Address, Entry] = {}
    for kind in kinds:
        if kind == "project":
            entries[HEADER] = Entry(Header.of(project), 0)
        else:
            entries |= _read(kind, _all_of(kind)(project.pk), whole=project)
    return entries


@cache
def _all_of(kind: str) -> CompiledQuery:
    return CompiledQuery(lambda project: _values(kind, rows_of(project, kind)), is_small=False)


def read_some(project: Project, kind: str, keys: Iterable[str]) -> dict[Address, Entry]:
    if kind == "project":
        return read_all(project, [kind])
    keys = list(keys)
    return _read(kind, _by_keys(kind)(project.pk, keys) if keys else [])


@cache
def _by_keys(kind: str) -> CompiledQuery:
    return CompiledQuery(
        lambda project, keys: _values(kind, rows_of(project, kind).filter(Among("key", keys)))
    )


def read_below(project: Project, keys: Iterable[str]) -> dict[Address, Entry]:
    """These events and all their causes."""
    below = EventRow.objects.filter(Among("pk", _walk(project, keys, "gate_id", "event_id")))
    return _read("event", _values("event", below))


def links_above(project: Project, keys: Iterable[str]) -> dict[str, list[str]]:
    """Each gate above these events → those of its inputs that lead down to one of them."""
    links = defaultdict(list)
    for event, gate in _links_into(_walk(project, keys, "event_id", "gate_id")):
        links[gate].append(event)
    return links


def read_users(project: Project, addresses: Collection[Address]) -> Iterator[tuple[str, Address]]:
    """(id, part that refers to it). The part may mean another kind's part of the same id."""
    if not addresses:
        return
    mentions = Mention.objects.filter(Among("name", (key for _, key in addresses)), project=project)
    yield from ((name, (kind, key)) for name, kind, key in mentions.values_list("name", "kind", "key"))
    events = row_ids(project, (key for kind, key in addresses if kind == "event"))
    yield from ((name, ("event", gate)) for name, gate in _links_into(events.values()))


def row_ids(project: Project, keys: Iterable[str]) -> dict[str, int]:
    """The primary keys of those events that exist."""
    found = rows_of(project, "event").filter(Among("key", keys)).aggregate(ids=_AsObject("key", "pk"))
    return msgspec.json.decode(found["ids"] or "{}", type=dict[str, int])


def _links_into(events: Iterable[int]) -> Iterable[tuple[str, str]]:
    return Input.objects.filter(Among("event", events)).values_list("event__key", "gate__key")


def _walk(project: Project, keys: Iterable[str], near: Literal["gate_id", "event_id"], far: str) -> list[int]:
    seeds = row_ids(project, keys).values()
    if not seeds:
        return []
    with connection.cursor() as cursor:
        # Primary keys go in as text, since there may be more of them than a statement takes parameters.
        cursor.execute(_WALK.format(seeds=",".join(map(str, seeds)), near=near, far=far))
        return [row[0] for row in cursor.fetchall()]


def _stored_fields(kind: str) -> list[str]:
    return [name for name in PART_TYPES[kind].__struct_fields__ if name != "inputs"]


def _values(kind: str, rows: QuerySet[Any]) -> QuerySet[Any, Any]:
    columns = ({"id": "key", "top": "top__key"}.get(name, name) for name in _stored_fields(kind))
    return rows.values_list("pk", "position", *columns)


def _read(kind: str, rows: Iterable[Any], whole: Project | None = None) -> dict[Address, Entry]:
    part_type, found = PART_TYPES[kind], list(rows)
    if not found:
        return {}
    ids, positions, *values = zip(*found, strict=True)
    columns: dict[str, Any] = dict(zip(_stored_fields(kind), values, strict=True))
    for name in json_fields(kind):
        columns[name] = _decoder(kind, name).decode(f"[{','.join(text or 'null' for text in columns[name])}]")
    if kind == "event":
        gates = [pk for pk, gate in zip(ids, columns["gate"], strict=True) if gate]
        inputs = {}
        if gates:
            inputs = _inputs(Input.objects.filter(Q(project=whole) if whole else Among("gate", gates)))
        columns["inputs"] = [tuple(inputs.get(pk, ())) for pk in ids]
    parts = map(part_type, *(columns[name] for name in part_type.__struct_fields__))
    return {
        (kind, key): Entry(part, position)
        for key, part, position in zip(columns["id"], parts, positions, strict=True)
    }


def _inputs(links: QuerySet[Input]) -> dict[int, list[str]]:
    inputs = defaultdict(list)
    for gate, _, key in sorted(links.values_list("gate_id", "position", "event__key")):
        inputs[gate].append(key)
    return inputs


@cache
def _decoder(kind: str, name: str) -> msgspec.json.Decoder[Any]:
    """Decodes a whole column in one call."""
    shape = next(field.type for field in msgspec.structs.fields(PART_TYPES[kind]) if field.name == name)
    return msgspec.json.Decoder(list[shape])  # type: ignore[valid-type]
