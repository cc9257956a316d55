"""What can be shown of the physics while it is being edited, with no sampling."""

from collections.abc import Iterator

import numpy as np
from msgspec.structs import replace
from scipy.special import ndtri

from hazardtree.methods.limit_states.copula import copula_root, with_correlated
from hazardtree.methods.limit_states.marginals import marginal, normal_density
from hazardtree.methods.limit_states.nominal import check_combinations, nominal_values
from hazardtree.methods.results.base import Record, finite
from hazardtree.methods.results.limit_states import CombinationCheck
from hazardtree.model.base import MISSION_TIME
from hazardtree.model.faults import Fault, InputError
from hazardtree.model.formula import Formula, FormulaError, parse
from hazardtree.model.ids import suggest
from hazardtree.model.physics_checks import check_physics
from hazardtree.model.project import Model
from hazardtree.model.variables import Definition, Variable

_SCORES = np.linspace(-3, 3, 61)
_DIFFERENCE = 1e-4
_MOST_FAULTS = 5


class VariablePreview(Record):
    """`density` holds (value, density) over the middle 99.7% of the distribution; none for a constant."""

    id: str
    mean: float
    p05: float
    p95: float
    density: list[tuple[float, float]]


class PhysicsPreview(Record):
    """`nominal` gives each variable and definition at nominal values. `faults` would stop an analysis."""

    variables: list[VariablePreview]
    nominal: dict[str, float | None]
    combinations: list[CombinationCheck]
    faults: list[Fault]


class FormulaFault(Record):
    """`position` counts the characters before the fault. `unknown` is a name that the model lacks."""

    message: str
    position: int | None
    unknown: str | None


class FormulaCheck(Record):
    """`value` is that at nominal values, where the formula has no fault and gives a number."""

    faults: list[FormulaFault]
    value: float | None


def preview_physics(model: Model) -> PhysicsPreview:
    faults: list[Fault] = []
    try:
        copula_root(
            model, with_correlated(model, {name for each in model.correlations for name in each.variables})
        )
    except InputError as error:
        faults += error.faults
    return PhysicsPreview(
        [_preview_variable(variable) for variable in model.variables],
        {name: finite(value) for name, value in nominal_values(model).items() if name != MISSION_TIME},
        check_combinations(model, model.events),
        faults,
    )


def check_formula(model: Model, text: str, definition: str | None = None) -> FormulaCheck:
    """Check a formula before it is stored. `definition` is the id of the one that it is meant for."""
    try:
        formula = parse(text)
    except FormulaError as error:
        return FormulaCheck([FormulaFault(_sentence(error.message), error.position, None)], None)
    if definition is not None and _is_usable(definition):
        others = (each for each in model.definitions if each.id != definition)
        model = replace(model, definitions=(Definition(definition, text), *others))
    faults = list(_unknown_names(model, formula)) or [
        FormulaFault(fault.message, fault.position if fault.id == definition else None, None)
        for fault in check_physics(model)[:_MOST_FAULTS]
    ]
    return FormulaCheck(faults, None if faults else finite(formula.evaluate(nominal_values(model))))


def _is_usable(name: str) -> bool:
    """No formula can refer to any other, so such a name changes no value."""
    try:
        return parse(name).names == {name}
    except FormulaError:
        return False


def _unknown_names(model: Model, formula: Formula) -> Iterator[FormulaFault]:
    known = {each.id for each in model.variables} | {each.id for each in model.definitions} | {MISSION_TIME}
    for name in sorted(formula.names - known, key=formula.text.index)[:_MOST_FAULTS]:
        message = f'"{name}" is not a variable or an intermediate value. {suggest(name, known)}'
        yield FormulaFault(message.strip(), formula.position_of(name), name)


def _preview_variable(variable: Variable) -> VariablePreview:
    """The density is φ(z) over the slope of the very transform that trials use."""
    mean, from_score = marginal(variable.distribution)
    with np.errstate(all="ignore"):
        slopes = (from_score(_SCORES + _DIFFERENCE) - from_score(_SCORES - _DIFFERENCE)) / (2 * _DIFFERENCE)
        curve = np.column_stack([from_score(_SCORES), normal_density(_SCORES) / slopes])
    low, high = from_score(ndtri([0.05, 0.95])).tolist()
    density = [(x, y) for x, y in curve[np.isfinite(curve).all(axis=1)].tolist()]
    return VariablePreview(variable.id, mean, low, high, density)


def _sentence(text: str) -> str:
    """A message that begins with a function's name keeps its case."""
    return text if "(" in text.split()[0] else text[0].upper() + text[1:]
