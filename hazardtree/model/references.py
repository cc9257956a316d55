"""Which other parts a part of a model refers to."""

from collections.abc import Iterator
from typing import Literal, NamedTuple

from hazardtree.model.base import Part
from hazardtree.model.formula import FormulaError, parse
from hazardtree.model.leaves import LimitState
from hazardtree.model.project import CommonCauseGroup, Event, Measure, Parameter, Tree
from hazardtree.model.quantities import MISSION_TIME, quantities
from hazardtree.model.variables import Correlation, Definition, LoadCombination


class Reference(NamedTuple):
    """`field` holds the reference. A "physics" name is a variable or a definition."""

    kind: Literal["event", "parameter", "variable", "physics"]
    id: str
    field: str


def references(part: Part) -> Iterator[Reference]:
    """A formula that cannot be parsed refers to nothing."""
    match part:
        case Event(model=LimitState() as state):
            for text in (state.margin, state.resistance, state.load):
                yield from (Reference("physics", name, "model") for name in _names(text))
        case Event(model=None):
            yield from (Reference("event", name, "inputs") for name in part.inputs)
        case Event(model=leaf) if leaf is not None:
            for _, value in quantities(leaf):
                if isinstance(value, str):
                    yield from _parameters(value, "model")
        case Tree():
            yield Reference("event", part.top, "top")
        case Parameter():
            yield from _parameters(part.value, "value")
        case CommonCauseGroup():
            yield from (Reference("event", name, "members") for name in part.members)
            for factor in part.factors:
                yield from _parameters(factor, "factors")
        case Measure():
            yield from (Reference("event", effect.event, "effects") for effect in part.effects)
        case Definition():
            yield from (Reference("physics", name, "formula") for name in _names(part.formula))
        case Correlation():
            yield from (Reference("variable", name, "variables") for name in part.variables)
        case LoadCombination():
            yield from (Reference("variable", name, "values") for name in part.values)


def _parameters(value: float | str, field: str) -> list[Reference]:
    return [Reference("parameter", name, field) for name in _names(value) if name != MISSION_TIME]


def _names(value: float | str) -> list[str]:
    try:
        return sorted(parse(value).names) if value and isinstance(value, str) else []
    except FormulaError:
        return []
