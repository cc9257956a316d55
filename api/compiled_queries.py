"""Queries that every edit makes. Django takes several times longer to build one than the database to answer.

@CompiledQuery
def _names(project: Slot) -> QuerySet[Any]:
    return Version.objects.filter(project=project).values_list("name")

_names(project.pk)
"""

from collections.abc import Callable, Sequence
from functools import cache
from typing import Any, TypeVar
from uuid import UUID

import msgspec
from django.db import DEFAULT_DB_ALIAS, connection, models

from api.statements import execute

_Model = TypeVar("_Model", bound=models.Model)


class _Argument(models.Expression):
    def __init__(self, number: int) -> None:
        super().__init__(models.Field())
        self.number = number

    def as_sql(self, compiler: Any, connection: Any) -> tuple[str, Any]:
        return "%s", [self]


class OnlyItem(_Argument):
    """Stands for a list of one. Asked for by equality, it has the same best plan in every project."""


Slot = Any
"""Stands for a number, a text or a UUID in a filter, or for the texts of an `Among`."""


class CompiledQuery:
    """The function is called once for each shape of the arguments, and must return a `values_list`."""

    def __init__(self, build: Callable[..., models.QuerySet[Any, Any]], *, is_small: bool = True) -> None:
        self._build, self._is_small = build, is_small
        self._compiled = cache(self._compile)

    def _compile(self, singles: tuple[bool, ...]) -> tuple[Any, str, Sequence[Any], Any]:
        slots = ((OnlyItem if single else _Argument)(number) for number, single in enumerate(singles))
        compiler = self._build(*slots).query.get_compiler(connection.alias)
        sql, parameters = compiler.as_sql()
        return compiler, sql, parameters, compiler.get_converters([each[0] for each in compiler.select])

    def __call__(self, *values: Any) -> list[Any]:
        singles = tuple(isinstance(each, list) and len(each) == 1 for each in values)
        compiler, sql, parameters, converters = self._compiled(singles)
        plain = [each[0] if single else each for each, single in zip(values, singles, strict=True)]
        given = [as_parameter(plain[p.number]) if isinstance(p, _Argument) else p for p in parameters]
        is_small = self._is_small and not any(isinstance(each, list) for each in plain)
        rows = execute(sql, given, is_small=is_small)
        return list(map(tuple, compiler.apply_converters(rows, converters))) if converters else rows


def as_parameter(value: object) -> Any:
    """SQLite has no type for a UUID or a list."""
    if not isinstance(value, list | UUID) or connection.vendor != "sqlite":
        return value
    return value.hex if isinstance(value, UUID) else msgspec.json.encode(value).decode()


@cache
def columns_of(model: type[models.Model], prefix: str = "") -> tuple[str, ...]:
    """What to ask for, so that `instance_of` can make a whole instance."""
    return tuple(prefix + field.attname for field in model._meta.concrete_fields)


def instance_of(model: type[_Model], row: Sequence[Any]) -> _Model:
    """From the first columns of a row."""
    names = columns_of(model)
    return model.from_db(DEFAULT_DB_ALIAS, names, row[: len(names)])
