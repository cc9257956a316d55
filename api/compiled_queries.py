"""Queries that every edit makes. Django takes several times longer to build one than the database to answer.

@CompiledQuery
def _names(project: Slot) -> QuerySet[Any]:
    return Version.objects.filter(project=project).values_list("name")

_names(project.pk)
"""

from collections.abc import Callable, Sequence
from functools import cached_property
from inspect import signature
from typing import Any, TypeVar
from uuid import UUID

import msgspec
from django.db import connection, models

_Model = TypeVar("_Model", bound=models.Model)


class _Argument(models.Expression):
    def __init__(self, number: int) -> None:
        super().__init__(models.Field())
        self.number = number

    def as_sql(self, compiler: Any, connection: Any) -> tuple[str, Any]:
        return "%s", [self]


Slot = Any
"""Stands for a number, a text or a UUID in a filter, or for the texts of an `Among`."""


class CompiledQuery:
    """The function is called once, and must return a `values_list`."""

    def __init__(self, build: Callable[..., models.QuerySet[Any, Any]]) -> None:
        self._build = build

    @cached_property
    def _compiled(self) -> tuple[Any, str, Sequence[Any], Any]:
        slots = map(_Argument, range(len(signature(self._build).parameters)))
        compiler = self._build(*slots).query.get_compiler(connection.alias)
        sql, parameters = compiler.as_sql()
        return compiler, sql, parameters, compiler.get_converters([each[0] for each in compiler.select])

    def __call__(self, *values: object) -> list[Any]:
        compiler, sql, parameters, converters = self._compiled
        given = [as_parameter(values[p.number]) if isinstance(p, _Argument) else p for p in parameters]
        with connection.cursor() as cursor:
            cursor.execute(sql, given)
            rows = cursor.fetchall()
        return list(map(tuple, compiler.apply_converters(rows, converters))) if converters else rows


def as_parameter(value: object) -> Any:
    """SQLite has no type for a UUID or a list."""
    if connection.vendor != "sqlite":
        return value
    if isinstance(value, list):
        return msgspec.json.encode(value).decode()
    return value.hex if isinstance(value, UUID) else value


def columns_of(model: type[models.Model], prefix: str = "") -> list[str]:
    """What to ask for, so that `instance_of` can make a whole instance."""
    return [prefix + field.attname for field in model._meta.concrete_fields]


def instance_of(model: type[_Model], row: Sequence[Any]) -> _Model:
    """From the first columns of a row."""
    names = columns_of(model)
    return model.from_db(connection.alias, names, row[: len(names)])
