"""Pages of a list that grows at its head. They are cut by row number, so a new row shifts none."""

from typing import Annotated, TypeVar

from django.db.models import Model, QuerySet
from msgspec import Meta

RowNumber = Annotated[int, Meta(ge=1, le=2**53 - 1)]

Row = TypeVar("Row", bound=Model)


def page_of(rows: QuerySet[Row], before: int | None, limit: int) -> tuple[list[Row], int | None]:
    """The latest rows before a number, and the number that gives the next page, if there is one."""
    found = list((rows.filter(pk__lt=before) if before else rows).order_by("-pk")[: limit + 1])
    return found[:limit], found[limit - 1].pk if len(found) > limit else None
