"""The numbers in leaf models and parameters: their allowed ranges, and the values of their formulas."""

import math
import sys
from collections.abc import Iterable, Iterator, Mapping
from typing import Any, NamedTuple

from hazardtree.model.base import Quantity
from hazardtree.model.formula import parse
from hazardtree.model.leaves import LeafModel
from hazardtree.model.ordering import dependencies_first
from hazardtree.model.project import Model, Parameter

MISSION_TIME = "mission_time"


class Range(NamedTuple):
    low: float
    high: float
    words: str

    def holds(self, value: float) -> bool:
        return self.low <= value <= self.high


UNIT = Range(0.0, 1.0, "from 0 to 1")
NOT_NEGATIVE = Range(0.0, sys.float_info.max, "zero or more")
POSITIVE = Range(sys.float_info.min, sys.float_info.max, "above zero")
FINITE = Range(-sys.float_info.max, sys.float_info.max, "a finite number")

FIELDS: dict[str, tuple[str, Range]] = {
    "value": ("probability", UNIT),
    "rate": ("failure rate", NOT_NEGATIVE),
    "repair_rate": ("repair rate", NOT_NEGATIVE),
    "on_demand": ("probability on demand", UNIT),
    "scale": ("scale", POSITIVE),
    "shape": ("shape", POSITIVE),
    "location": ("location", NOT_NEGATIVE),
    "interval": ("test interval", POSITIVE),
    "first_test": ("time of the first test", NOT_NEGATIVE),
    "time": ("exposure time", NOT_NEGATIVE),
}
"""Each field of a leaf model that holds a `Quantity` → its name in words, and its range."""


def quantities(leaf: LeafModel) -> Iterator[tuple[str, Quantity]]:
    """The leaf's quantities by field, its main one first."""
    for field in leaf.__struct_fields__:
        if field in FIELDS and (value := getattr(leaf, field)) is not None:
            yield field, value


def names_in(quantity: Quantity) -> frozenset[str]:
    return parse(quantity).names if isinstance(quantity, str) else frozenset()


def evaluate(quantity: Quantity, values: Mapping[str, Any]) -> Any:
    """A number, or an array where the formula names values that are arrays."""
    return parse(quantity).evaluate(values) if isinstance(quantity, str) else quantity


def needed_parameters(model: Model, names: Iterable[str]) -> list[Parameter]:
    """The named parameters and those that they use, each after the ones it uses."""
    by_id = {parameter.id: parameter for parameter in model.parameters}
    order = dependencies_first(
        names, lambda name: sorted(names_in(by_id[name].value)) if name in by_id else ()
    )
    return [by_id[name] for name in order if name in by_id]


def parameter_values(model: Model) -> dict[str, float]:
    """The stated value of every parameter, and of `mission_time`."""
    values = {MISSION_TIME: model.mission_time}
    for parameter in needed_parameters(model, (each.id for each in model.parameters)):
        values[parameter.id] = float(evaluate(parameter.value, values))
    return values


def range_complaint(words: str, value: float, allowed: Range) -> str:
    """Why `value` is not allowed, or ""."""
    if allowed.holds(value):
        return ""
    shown = "not a number" if math.isnan(value) else f"{value:.15g}"
    return f"the {words} is {shown}, but must be {allowed.words}"
