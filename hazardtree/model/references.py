"""Which other parts a part refers to, and what becomes of it when one of them is renamed or deleted.

All of it follows from the notes on the fields, also in the parts that a part holds.
"""

from collections.abc import Iterator, Mapping
from functools import cache
from typing import Any, NamedTuple, get_args

import msgspec
from msgspec.structs import replace

from hazardtree.model import formula
from hazardtree.model.base import MISSION_TIME, About, Part, fields_of

MEANINGS = {"physics": ("variable", "definition")}
"""A name in a formula may stand for more than one kind of part."""


class Reference(NamedTuple):
    """`field` is the part's own field that holds the reference, at any depth."""

    kind: str
    id: str
    field: str

    @property
    def meanings(self) -> list[tuple[str, str]]:
        """The kind and id of each part that it may mean."""
        return [(kind, self.id) for kind in MEANINGS.get(self.kind, (self.kind,))]


def references(part: Part, within: str = "", kind: str = "") -> Iterator[Reference]:
    """All, or those of one `kind`. A formula that cannot be parsed refers to nothing."""
    required = _required(type(part))
    for name, about in _referring_fields(type(part), kind):
        value = getattr(part, name)
        if type(value) is float or (not value and (value != "" or name not in required)):
            continue
        for item in value if isinstance(value, (tuple, dict)) else (value,):
            if type(item) is not str and isinstance(item, Part):
                yield from references(item, within or name, kind)
            elif about.formula:
                yield from (Reference(about.formula, each, within or name) for each in _names(item))
            elif about.refers:
                yield Reference(about.refers, item, within or name)


def refers_alike(one: Part, other: Part) -> bool:
    """Whether two states of a part have the same references. A field that they share is not gone through."""
    fields = _referring_fields(type(one))
    return all(getattr(one, name) is getattr(other, name) for name, _ in fields) or list(
        references(one)
    ) == list(references(other))


@cache
def can_go_with(part_type: type[Part], kind: str) -> bool:
    """Whether deleting a part of this kind can take one of this type along."""
    return any(
        about.refers == kind and about.deleted == "drop-holder" for about in fields_of(part_type).values()
    )


@cache
def can_refer(part_type: type[Part], kind: str) -> bool:
    """Whether any of its fields, at any depth, holds ids of this kind."""
    inner = (each for field in msgspec.structs.fields(part_type) for each in parts_in(field.type))
    own = (about.refers for about in fields_of(part_type).values())
    return kind in own or any(can_refer(each, kind) for each in inner)


def after_renames(part: Part, new_ids: Mapping[tuple[str, str], str]) -> Any:
    """Each is given by its kind and old id. They happen at once, so two parts can swap their ids."""

    def renamed(item: Any, about: About) -> Any:
        if isinstance(item, Part):
            return after_renames(item, new_ids)
        if about.refers:
            return new_ids.get((about.refers, item), item)
        if about.formula:
            meant = (each for name in _names(item) for each in Reference(about.formula, name, "").meanings)
            if used := {each[1]: new_ids[each] for each in meant if each in new_ids}:
                return formula.rename(item, used)
        return item

    changes: dict[str, Any] = {}
    for name, about in _referring_fields(type(part)):
        value = getattr(part, name)
        if isinstance(value, dict):
            changes[name] = {renamed(key, about): each for key, each in value.items()}
        elif isinstance(value, tuple):
            changes[name] = tuple(renamed(item, about) for item in value)
        else:
            changes[name] = renamed(value, about)
    return replace(part, **changes)


def after_deletion(part: Part, kind: str, *gone: str) -> Any:
    """None if the part goes too. A reference that must not be dropped stays, for the checks to refuse."""
    return _after_deletion(part, kind, frozenset(gone))


def _after_deletion(part: Part, kind: str, gone: frozenset[str]) -> Any:
    changes: dict[str, Any] = {}
    for name, about in _referring_fields(type(part)):
        value = getattr(part, name)
        if about.refers == kind and not gone.isdisjoint(
            value if isinstance(value, tuple | dict) else (value,)
        ):
            if about.deleted == "drop-holder":
                return None
            if about.deleted == "drop":
                changes[name] = _without(value, gone)
        elif isinstance(value, Part):
            changes[name] = _after_deletion(value, kind, gone)
        elif isinstance(value, tuple) and value and isinstance(value[0], Part):
            changes[name] = tuple(filter(None, (_after_deletion(item, kind, gone) for item in value)))
    return replace(part, **changes)


def _without(value: Any, gone: frozenset[str]) -> Any:
    if isinstance(value, dict):
        return {key: each for key, each in value.items() if key not in gone}
    return tuple(each for each in value if each not in gone) if isinstance(value, tuple) else ""


@cache
def _referring_fields(part_type: type[Part], kind: str = "") -> list[tuple[str, About]]:
    types = {field.name: field.type for field in msgspec.structs.fields(part_type)}
    return [
        (name, about)
        for name, about in fields_of(part_type).items()
        if ((meant := about.formula or about.refers) and kind in ("", meant))
        or (name != "uncertainty" and any(_referring_fields(each, kind) for each in parts_in(types[name])))
    ]


@cache
def _required(part_type: type[Part]) -> frozenset[str]:
    return frozenset(field.name for field in msgspec.structs.fields(part_type) if field.required)


def parts_in(annotation: Any) -> Iterator[type[Part]]:
    """The types of part that a field of this type can hold."""
    if isinstance(annotation, type) and issubclass(annotation, Part):
        yield annotation
    for argument in get_args(annotation):
        yield from parts_in(argument)


def _names(value: object) -> list[str]:
    try:
        names = formula.parse(value).names if value and isinstance(value, str) else ()
    except formula.FormulaError:
        return []
    return sorted(name for name in names if name != MISSION_TIME)
