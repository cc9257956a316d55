"""The margins of some limit states as a function of independent standard normal numbers.

A *point* is a column of such numbers. The copula turns it into correlated *scores*, and each
variable's distribution turns its score into a value.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np

from hazardtree.engine.graph import Floats
from hazardtree.methods.limit_states.copula import copula_root, with_correlated
from hazardtree.methods.limit_states.definitions import needed_definitions
from hazardtree.methods.limit_states.fast_marginals import fast_marginal
from hazardtree.model.faults import Fault, InputError
from hazardtree.model.formula import parse
from hazardtree.model.leaves import LimitState
from hazardtree.model.messages import fault_in
from hazardtree.model.project import Event, Model
from hazardtree.model.variables import ConstantVariable

_LARGEST_BLOCK, _BLOCK_NUMBERS = 2**13, 2**21
_MOST_NAMED = 40


class Physics:
    """`names[i]` is the random variable of a point's row i. A block of points fits the processor's cache."""

    def __init__(self, model: Model, events: Sequence[Event]) -> None:
        self.model = model
        self.events = tuple(events)
        self._margins = [parse(event.model.margin) for event in events if isinstance(event.model, LimitState)]
        self._definitions, self.used = needed_definitions(model, self._margins)
        # With whole groups of correlated variables, a row means the same in every Physics of the model.
        self.names = with_correlated(model, self.used)
        distributions = {variable.id: variable.distribution for variable in model.variables}
        self._marginals = {name: fast_marginal(distributions[name]) for name in self.names}
        self._constants = {
            name: each.value for name, each in distributions.items() if isinstance(each, ConstantVariable)
        }
        self.copula = copula_root(model, self.names)
        self.dimension = len(self.names)
        arrays = self.dimension + len(self._definitions) + len(self._margins)
        self.block = max(256, min(_LARGEST_BLOCK, _BLOCK_NUMBERS // arrays))
        self.nanoseconds = (
            sum(each.nanoseconds for each in self._marginals.values())
            + sum(len(formula) + 2 for formula in (*self._margins, *self._definitions.values()))
            + (0 if self.copula is None else self.dimension**2 / 10)
        )

    def scores(self, points: Floats) -> Floats:
        return points if self.copula is None else self.copula @ points

    def values(self, scores: Floats) -> dict[str, Any]:
        """Every variable and definition that the margins use."""
        values: dict[str, Any] = dict(self._constants)
        with np.errstate(over="ignore"):
            for (name, each), row in zip(self._marginals.items(), scores, strict=True):
                values[name] = each.from_score(row)
        for name, formula in self._definitions.items():
            values[name] = formula.evaluate(values)
        return values

    def margins_at(self, scores: Floats) -> Floats:
        """A row for each limit state. It may hold NaN or infinity."""
        values = self.values(scores)
        margins = np.empty((len(self._margins), scores.shape[1]))
        for row, formula in zip(margins, self._margins, strict=True):
            row[:] = formula.evaluate(values)
        return margins

    def trial_margins(self, points: Floats) -> Floats:
        """The margins of trials. Raises `InputError`, with the draw, if one of them is not a number."""
        scores = self.scores(points)
        margins = self.margins_at(scores)
        if not np.isfinite(margins).all():
            state, trial = np.argwhere(~np.isfinite(margins))[0]
            raise InputError(self._undefined(state, margins[state, trial], scores[:, [trial]]))
        return margins

    def _undefined(self, state: int, margin: float, scores: Floats) -> Fault:
        values = {name: float(np.ravel(value)[0]) for name, value in self.values(scores).items()}
        definitions, used = needed_definitions(self.model, [self._margins[state]])
        names = [name for name in self.names if name in used]
        draw = ", ".join(f"{name} = {values[name]:.6g}" for name in names[:_MOST_NAMED])
        draw += f" and {len(names) - _MOST_NAMED} more" * (len(names) > _MOST_NAMED)
        complaint = "its margin gives no number" if np.isnan(margin) else "its margin is infinite"
        complaint += f" for the draw {draw}." if draw else "."
        if first := next((name for name in definitions if not np.isfinite(values[name])), None):
            complaint += f' The first definition without a finite value is "{first}".'
        complaint += (
            " Such a trial cannot be counted as safe, so the run stopped. Bound the variable "
            "(lognormal or truncated normal), or cover the case with if() or max()."
        )
        return fault_in(self.events[state], "not-a-number", complaint, "model")
