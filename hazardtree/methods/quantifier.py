"""Every leaf's probability: as stated, at other times, or with uncertain inputs drawn at random."""

from collections.abc import Callable, Mapping, Sequence
from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np

from hazardtree.engine.graph import Floats
from hazardtree.methods.common_cause import JointFailure, fraction
from hazardtree.methods.leaf_models import Chance, Numbers, chance
from hazardtree.model.faults import InputError
from hazardtree.model.leaves import House, Inspection, LimitState, Probability
from hazardtree.model.messages import fault_in
from hazardtree.model.project import Event, Model
from hazardtree.model.quantities import (
    FIELDS,
    MISSION_TIME,
    UNIT,
    Range,
    evaluate,
    names_in,
    needed_parameters,
    quantities,
)
from hazardtree.model.uncertainty import Beta, Uncertainty


class Source(NamedTuple):
    """An uncertain input. The members of a common-cause group are one, under the first one's id."""

    kind: Literal["event", "parameter"]
    id: str


Draw = Callable[[Source, Uncertainty, Numbers], Floats]
"""Gives a block of values for a source, from its uncertainty and its stated value."""


class Quantifier:
    """`clipped` counts the values so far that lay outside their range and were moved to its end."""

    def __init__(self, model: Model, leaves: Sequence[Event], failures: Mapping[str, JointFailure]) -> None:
        self._mission_time = model.mission_time
        self._leaves = leaves
        self._failures = failures
        # Most leaves of a large tree are plain numbers, and are filled in all at once.
        self._plain = np.array([np.nan if leaf.id in failures else _plain_value(leaf) for leaf in leaves])
        self._computed = np.flatnonzero(np.isnan(self._plain)).tolist()
        used = [factor for failure in failures.values() for factor in failure.group.factors]
        for n in self._computed:
            if stated := leaves[n].model:
                used += (quantity for _, quantity in quantities(stated))
        self._parameters = needed_parameters(model, sorted(set().union(*map(names_in, set(used)))))
        self._arrays = np.empty((2, len(leaves), 0))
        self.clipped = 0

    def stated(self) -> tuple[Floats, Floats]:
        p, q = self.block(1)
        return p[:, 0].copy(), q[:, 0].copy()

    def block(
        self, size: int, times: Floats | None = None, draw: Draw | None = None
    ) -> tuple[Floats, Floats]:
        """p and q, of shape [leaves, size]. They are NaN for a leaf with no probability of its own.

        The next call overwrites them: fresh memory for each block would cost as much as filling it.
        """
        values = self.values(times, draw)
        if self._arrays.shape[2] != size:
            self._arrays = np.empty((2, len(self._leaves), size))
        p, q = self._arrays
        rows = self._computed_or_drawn if draw else self._computed
        if len(rows) < len(p):
            p[:], q[:] = self._plain[:, None], 1 - self._plain[:, None]
        groups: dict[str, tuple[Chance, list[Numbers]]] = {}
        for n in rows:
            leaf = self._leaves[n]
            if failure := self._failures.get(leaf.id):
                group = failure.group
                if group.id not in groups:
                    factors = [self._within(UNIT, evaluate(each, values), leaf) for each in group.factors]
                    groups[group.id] = self._chance(leaf, group.members[0], values, draw), factors
                (total, complement), factors = groups[group.id]
                share = fraction(failure, factors)
                p[n], q[n] = share * total, complement + (1 - share) * total
            else:
                p[n], q[n] = self._chance(leaf, leaf.id, values, draw)
        return p, q

    def values(self, times: Floats | None = None, draw: Draw | None = None) -> dict[str, Numbers]:
        """What the names in the leaves' formulas stand for."""
        values: dict[str, Numbers] = {MISSION_TIME: self._mission_time if times is None else times}
        for parameter in self._parameters:
            value = evaluate(parameter.value, values)
            if draw and parameter.uncertainty:
                value = draw(Source("parameter", parameter.id), parameter.uncertainty, value)
            values[parameter.id] = value
        return values

    @cached_property
    def _computed_or_drawn(self) -> list[int]:
        drawn = (n for n, leaf in enumerate(self._leaves) if getattr(leaf.model, "uncertainty", None))
        return sorted({*self._computed, *drawn})

    def _chance(self, leaf: Event, source: str, values: Mapping[str, Numbers], draw: Draw | None) -> Chance:
        model = leaf.model
        if model is None or isinstance(model, House | LimitState):
            return np.nan, np.nan
        if isinstance(model, Inspection):
            found, missed = model.found, model.examined - model.found
            if not draw:
                return found / model.examined, missed / model.examined
            drawn = draw(Source("event", source), Beta(found + 0.5, missed + 0.5), None)
            return drawn, 1 - drawn
        fields = {"time": values[MISSION_TIME]}
        spread = model.uncertainty
        for name, quantity in quantities(model):
            value = evaluate(quantity, values)
            if draw and spread:
                value, spread = draw(Source("event", source), spread, value), None
            fields[name] = value if value is quantity else self._within(FIELDS[name][1], value, leaf)
        return chance(str(model.__struct_config__.tag), fields)

    def _within(self, allowed: Range, value: Numbers, leaf: Event) -> Numbers:
        lowest, highest = np.min(value), np.max(value)
        if allowed.low <= lowest and highest <= allowed.high:
            return value
        if np.isnan(lowest):
            complaint = "its formula gives no number for some of the times or draws of its parameters"
            raise InputError(fault_in(leaf, "not-a-number", complaint, "model"))
        self.clipped += int(np.count_nonzero((value < allowed.low) | (value > allowed.high)))
        return np.clip(value, allowed.low, allowed.high)


def _plain_value(leaf: Event) -> float:
    """The leaf's probability if it is given as a number, and otherwise NaN."""
    model = leaf.model
    return model.value if isinstance(model, Probability) and not isinstance(model.value, str) else np.nan
