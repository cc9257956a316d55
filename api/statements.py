"""Small statements that come again and again. PostgreSQL keeps them prepared, which halves their cost."""

from collections.abc import Sequence
from functools import cache
from typing import Any

from django.db import DEFAULT_DB_ALIAS, connections, models


def execute(sql: str, parameters: Sequence[Any], *, is_small: bool = True) -> list[Any]:
    """The rows of the answer. A prepared statement's plan would not suit long lists or answers."""
    database: Any = connections[DEFAULT_DB_ALIAS]
    if not (is_small and _prepares(database)):
        with database.cursor() as cursor:
            cursor.execute(sql, parameters)
            return list(cursor.fetchall()) if cursor.description else []
    database.close_if_health_check_failed()
    database.ensure_connection()
    # A cursor that stays with its statement need not look up how to convert each column.
    kept = vars(database.connection).setdefault("kept_cursors", {})
    cursor = kept.get(sql) or kept.setdefault(sql, database.Database.Cursor(database.connection))
    watched = database.make_debug_cursor if database.queries_logged else database.make_cursor
    watched(cursor).execute(sql, parameters)
    return list(cursor.fetchall()) if cursor.pgresult.ntuples else []


def add(row: models.Model) -> None:
    """As `save`, for a new row with a counted key and no signals."""
    database = connections[DEFAULT_DB_ALIAS]
    if not _prepares(database):
        row.save()
        return
    fields, sql = _insert(type(row))
    ((row.pk,),) = execute(
        sql, [each.get_db_prep_save(getattr(row, each.attname), database) for each in fields]
    )
    row._state.adding, row._state.db = False, database.alias


def update(row: models.Model, names: Sequence[str]) -> None:
    """As `save` with `update_fields`, for a row with no signals."""
    database = connections[DEFAULT_DB_ALIAS]
    if not (names and _prepares(database)):
        row.save(update_fields=names)
        return
    fields, sql = _update(type(row), tuple(names))
    execute(sql, [each.get_db_prep_save(getattr(row, each.attname), database) for each in fields])


def _prepares(database: Any) -> bool:
    return database.settings_dict["OPTIONS"].get("prepare_threshold") is not None


@cache
def _insert(model: Any) -> tuple[list[Any], str]:
    table = model._meta
    fields = [each for each in table.concrete_fields if each is not table.pk]
    columns, slots = ", ".join(f'"{each.column}"' for each in fields), ", ".join(["%s"] * len(fields))
    return (
        fields,
        f'INSERT INTO "{table.db_table}" ({columns}) VALUES ({slots}) RETURNING "{table.pk.column}"',
    )


@cache
def _update(model: Any, names: tuple[str, ...]) -> tuple[list[Any], str]:
    table = model._meta
    fields = [table.get_field(name) for name in names]
    assignments = ", ".join(f'"{each.column}" = %s' for each in fields)
    return [*fields, table.pk], f'UPDATE "{table.db_table}" SET {assignments} WHERE "{table.pk.column}" = %s'
