"""Many rows at once. Going through model instances would take ten times as long."""

from collections.abc import Iterable, Sequence
from typing import Any

import msgspec
from django.core.exceptions import EmptyResultSet
from django.db import connection, models

_BATCH = 5000


class Among(models.Expression):
    """A filter like `field__in`, with the values as one parameter, so that any number of them fits."""

    def __init__(self, field: str, values: Iterable[str] | Iterable[int]) -> None:
        super().__init__(models.BooleanField())
        self.column: Any = models.F(field)
        self.values: list[Any] = list(values)

    def get_source_expressions(self) -> list[Any]:
        return [self.column]

    def set_source_expressions(self, exprs: Sequence[Any]) -> None:
        (self.column,) = exprs

    def as_sql(self, compiler: Any, connection: Any) -> tuple[str, Any]:
        if not self.values:
            raise EmptyResultSet
        column, _ = compiler.compile(self.column)
        if connection.vendor == "sqlite":
            return f"{column} IN (SELECT value FROM json_each(%s))", [
                msgspec.json.encode(self.values).decode()
            ]
        return f"{column} = ANY(%s::{'text' if isinstance(self.values[0], str) else 'bigint'}[])", [
            self.values
        ]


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
        for first in range(0, len(rows), _BATCH):
            batch = rows[first : first + _BATCH]
            records = msgspec.json.encode([dict(zip(names, row, strict=True)) for row in batch]).decode()
            source = f"SELECT %s, {listed} FROM json_populate_recordset(NULL::{target}, %s)"
            cursor.execute(f"{start} {source} {end}", [owner_id, records])
        if len(rows) >= _BATCH:
            # Plans that were made for a small table would scan all of it to check each foreign key.
            cursor.execute(f"ANALYZE {target}")
