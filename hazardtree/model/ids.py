"""Ids: filling in those that a file may leave out, and helping with those that are mistyped."""

import difflib
import itertools
import unicodedata
from collections.abc import Collection

from msgspec.structs import replace

from hazardtree.model.project import COLLECTIONS, Model

MAX_ID_LENGTH = 200

_TWINS = str.maketrans("АВЕІЈКМНОРЅСТУХаеіјорѕсух", "ABEIJKMHOPSCTYXaeijopscyx")
_MOST_COMPARED = 2000


def with_ids(model: Model) -> Model:
    """Give an id to each numbered part that has none."""
    filled = {}
    for kind, (field, part_type) in COLLECTIONS.items():
        parts, prefix = getattr(model, field), kind.rpartition("_")[2]
        if not part_type.kind.numbered or all(part.id for part in parts):
            continue
        taken = {part.id for part in parts}
        free = itertools.filterfalse(taken.__contains__, (f"{prefix}-{n}" for n in itertools.count(1)))
        filled[field] = tuple(part if part.id else replace(part, id=next(free)) for part in parts)
    return replace(model, **filled) if filled else model


def suggest(unknown: str, known: Collection[str]) -> str:
    """A sentence that names the id that was probably meant, or "" if none is near."""
    latin = unknown.translate(_TWINS)
    alike = [name for name in known if abs(len(name) - len(unknown)) <= 2]
    for name in alike:
        if name != unknown and name.translate(_TWINS) == latin:
            typed, meant = next((a, b) for a, b in zip(unknown, name, strict=True) if a != b)
            return (
                f'It has the {_script(typed)} letter "{typed}" where "{name}" has the {_script(meant)} one.'
            )
    nearest = [name for name in alike if name.casefold() == unknown.casefold()]
    if len(alike) > _MOST_COMPARED:
        alike = [name for name in alike if name[:3] == unknown[:3]][:_MOST_COMPARED]
    nearest = nearest or difflib.get_close_matches(unknown, alike, n=1, cutoff=0.5)
    return f'Did you mean "{nearest[0]}"?' if nearest else ""


def _script(letter: str) -> str:
    return unicodedata.name(letter).split()[0].capitalize()
