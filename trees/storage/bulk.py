"""Many rows at once. Going through model instances would take ten times as long.

A write is a generator that stops after each statement, so that its caller can choose where to commit.
"""

import sqlite3
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache
from typing import Any, TypeVar

import msgspec
from django.core.exceptions import EmptyResultSet
from django.db import connection, models, transaction

from api.compiled_queries import OnlyItem, Slot, as_parameter
from api.statements import execute

Statements = Iterator[None]
Rows = Sequence[tuple[Any, ...]]
_Item = TypeVar("_Item")

BATCH = 2000
SLICE_SECONDS = 0.2
# A writer that waits for SQLite looks again every tenth of a second.
PAUSE_SECONDS = 0.12
_WORTH_ANALYSING = 5000
_SHORT_TEXT = 10_000


class Among(models.Expression):
    """A filter like `field__in`, with the values as one parameter, so that any number of them fits."""

    def __init__(self, field: str, values: Iterable[str] | Iterable[int] | Slot) -> None:
        super().__init__(models.BooleanField())
        self.column: Any = models.F(field)
        self.values: Any = list(values) if isinstance(values, Iterable) else values

    def get_source_expressions(self) -> list[Any]:
        return [self.column]

    def set_source_expressions(self, exprs: Sequence[Any]) -> None:
        (self.column,) = exprs

    def as_sql(self, compiler: Any, connection: Any) -> tuple[str, Any]:
        if not self.values:
            raise EmptyResultSet
        column, _ = compiler.compile(self.column)
        if isinstance(self.values, OnlyItem):
            return f"{column} = %s", [self.values]
        if connection.vendor == "sqlite":
            return f"{column} IN (SELECT value FROM json_each(%s))", [as_parameter(self.values)]
        are_numbers = isinstance(self.values, list) and isinstance(self.values[0], int)
        return f"{column} = ANY(%s::{'bigint' if are_numbers else 'text'}[])", [self.values]


def has_one_writer() -> bool:
    return connection.vendor == "sqlite"


def run_in_slices(statements: Statements) -> None:
    """Where one writer holds up all others, this commits now and then and lets them in."""
    is_done = False
    while not is_done:
        with transaction.atomic():
            end = time.monotonic() + SLICE_SECONDS
            is_done = not any(has_one_writer() and time.monotonic() >= end for _ in statements)
        if has_one_writer():
            time.sleep(PAUSE_SECONDS)


def batches(items: Sequence[_Item], size: int = 0) -> Iterator[Sequence[_Item]]:
    size = size or BATCH
    return (items[first : first + size] for first in range(0, len(items), size))


def delete(rows: models.QuerySet[Any]) -> Statements:
    """For rows that take no others with them."""
    if has_one_writer():
        some = rows.model._base_manager.filter(pk__in=rows.values("pk")[: BATCH + 1])
        while some.delete()[0] > BATCH:
            yield
    else:
        rows.delete()
    yield


def insert(
    table: type[models.Model],
    owner: models.Model,
    fields: Sequence[str],
    rows: Rows,
    *,
    replace_by: str = "",
    completed: Callable[[Rows], Rows] = list,
) -> Statements:
    """Add rows that all point at `owner`. One whose `replace_by` the owner has already is overwritten.

    `completed` gives a batch what only earlier statements can have settled.
    """
    if not rows:
        return
    link, names, start, source, end = _inserting(table, type(owner), tuple(fields), replace_by)
    owner_id = link.get_db_prep_value(owner.pk, connection)
    if connection.vendor == "sqlite":
        with connection.cursor() as cursor:
            # Not `executemany`: after each row it would wait for a busy thread to give Python back.
            most = connection.connection.getlimit(sqlite3.SQLITE_LIMIT_VARIABLE_NUMBER) // (len(names) + 1)
            for batch in map(completed, batches(rows, min(BATCH, most))):
                slots = ", ".join([f"(%s{', %s' * len(names)})"] * len(batch))
                values = [value for row in batch for value in (owner_id, *row)]
                cursor.execute(f"{start} VALUES {slots} {end}", values)
                yield
        return
    for batch in map(completed, batches(rows)):
        records = msgspec.json.encode([dict(zip(names, row, strict=True)) for row in batch]).decode()
        execute(f"{start} {source} {end}", [owner_id, records], is_small=len(records) < _SHORT_TEXT)
        yield
    if len(rows) >= _WORTH_ANALYSING:
        # Plans that were made for a small table would scan all of it to check each foreign key.
        execute(
            f"ANALYZE (SKIP_LOCKED) {connection.ops.quote_name(table._meta.db_table)}", [], is_small=False
        )


@cache
def _inserting(
    table: type[models.Model], owner: type[models.Model], fields: tuple[str, ...], replace_by: str
) -> tuple[Any, list[str], str, str, str]:
    """The field that points at the owner, the other columns, and the parts of the statement."""
    quote = connection.ops.quote_name
    link = next(field for field in table._meta.fields if field.related_model is owner)
    columns = {field.name: str(field.column) for field in table._meta.fields}
    names = [columns[field] for field in fields]
    listed = ", ".join(map(quote, names))
    target = quote(table._meta.db_table)
    start = f"INSERT INTO {target} ({quote(str(link.column))}, {listed})"
    source = f"SELECT %s, {listed} FROM json_populate_recordset(NULL::{target}, %s)"
    end = ""
    if replace_by:
        assignments = ", ".join(
            f"{quote(name)} = excluded.{quote(name)}" for name in names if name != replace_by
        )
        end = f"ON CONFLICT ({quote(str(link.column))}, {quote(replace_by)}) DO UPDATE SET {assignments}"
    return link, names, start, source, end
