"""Many rows at once. Going through model instances would take ten times as long."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from typing import Any, TypeVar

import msgspec
from django.db import connection, models

T = TypeVar("T")

_BATCH = 5000


def batches(items: Iterable[T]) -> Iterator[list[T]]:
    """Lists that are short enough for one statement."""
    rest = iter(items)
    while batch := list(islice(rest, _BATCH)):
        yield batch


def insert(
    table: type[models.Model],
    owner: models.Model,
    fields: Sequence[str],
    rows: Sequence[tuple[Any, ...]],
    *,
    replace_by: str = "",
) -> None:
    """Add rows that all point at `owner`. One whose `replace_by` the owner has already is overwritten."""
    if not rows:
        return
    quote = connection.ops.quote_name
    link = next(field for field in table._meta.fields if field.related_model is type(owner))
    owner_id = link.get_db_prep_value(owner.pk, connection)
    columns = {field.name: str(field.column) for field in table._meta.fields}
    names = [columns[field] for field in fields]
    listed = ", ".join(map(quote, names))
    target = quote(table._meta.db_table)
    start = f"INSERT INTO {target} ({quote(str(link.column))}, {listed})"
    end = ""
    if replace_by:
        assignments = ", ".join(
            f"{quote(name)} = excluded.{quote(name)}" for name in names if name != replace_by
        )
        end = f"ON CONFLICT ({quote(str(link.column))}, {quote(replace_by)}) DO UPDATE SET {assignments}"
    with connection.cursor() as cursor:
        if connection.vendor == "sqlite":
            cursor.executemany(
                f"{start} VALUES (%s{', %s' * len(names)}) {end}", [(owner_id, *row) for row in rows]
            )
            return
        for batch in batches(rows):
            records = msgspec.json.encode([dict(zip(names, row, strict=True)) for row in batch]).decode()
            source = f"SELECT %s, {listed} FROM json_populate_recordset(NULL::{target}, %s)"
            cursor.execute(f"{start} {source} {end}", [owner_id, records])
        if len(rows) >= _BATCH:
            # Plans that were made for a small table would scan all of it to check each foreign key.
            cursor.execute(f"ANALYZE {target}")
