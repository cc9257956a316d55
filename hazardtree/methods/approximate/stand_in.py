"""What stands in for a diagram that is too large: the part that is proved, plus a sample of the rest."""

from contextlib import suppress
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from hazardtree.engine.allowance import Allowance
from hazardtree.engine.blocks import BlockSweep
from hazardtree.engine.construction import FALLING, RISING, Levels
from hazardtree.engine.diagram import Diagram
from hazardtree.engine.flows import FlowSweep
from hazardtree.engine.graph import Floats, Graph
from hazardtree.engine.graph_builder import RAISES, senses
from hazardtree.engine.monitor import Monitor, OverBudget, Progress
from hazardtree.engine.nodes import Nodes
from hazardtree.engine.set_trials import suffice
from hazardtree.methods.approximate.descent import Descent, Rung
from hazardtree.methods.approximate.leading_sets import LeadingSets, Union
from hazardtree.methods.approximate.open_states import SAMPLING, OpenStates
from hazardtree.methods.approximate.remainder import Remainder
from hazardtree.methods.results.base import Interval
from hazardtree.methods.settings import Settings

_LOWERING = "Lowering the cut-off"
_CHEAP_STEPS = 300_000
_CHEAP_GAP, _DEAR_GAP = 1e-6, 1e-2
_NEGLIGIBLE_GAP = 1e-4
_KEEN = 0.05
_PILOT_HITS = 512
_FEWEST_HITS_KEPT = 256
_MOST_NUMBERS_KEPT = 2**22


class Effort(NamedTuple):
    """The most `steps` for one cut-off, the `sets` to keep, and the most `nanoseconds` of trials, as counted.

    Sampling stops once the interval reaches no further than `width` times the estimate.
    """

    steps: int
    sets: int
    nanoseconds: float
    width: float


GLANCE = Effort(1_500_000, 200, 5e8, 0.02)
LIGHT = Effort(3_000_000, 500, 1e9, 0.01)
FULL = Effort(16_000_000, 2000, 1e10, 0.001)


class StandIn(Diagram):
    """It is made for the probabilities `p` and `q`, and is less precise the further others are from them.

    It has figures only for the top event. `kept` is the truncated diagram, and `top` its part that is
    true. `sample` has the trials for `p`. Raises `OverBudget` if not even the highest cut-off fits.
    """

    def __init__(
        self, graph: Graph, p: Floats, q: Floats, effort: Effort, settings: Settings, monitor: Monitor
    ) -> None:
        self.graph, self.p, self.q, self.effort = graph, p, q, effort
        self._settings, self._monitor, self._held = settings, monitor, 0
        self._budget = settings.memory, graph.node_count
        self.is_coherent = all(sense == RAISES for sense in senses(graph)[: graph.leaf_count])
        self.rungs: list[Rung] = []
        self.unions: list[Union] = []
        self.sets: LeadingSets | None = None
        self._descend()
        self.kept = self.rungs[-1].diagram
        if self.sets and self.is_coherent:
            with suppress(OverBudget):
                self._unite(self.sets)
        self.proved = self.kept.proved(p, q)
        self.sample = self._open_states("open states", _MOST_NUMBERS_KEPT // (len(p) + 1))
        self.refine(1.0)

    @property
    def is_whole(self) -> bool:
        """Whether nothing is left open, so that it is the exact diagram after all."""
        return not self.rungs[-1].cut_off

    @property
    def interval(self) -> Interval:
        return self.sample.whole_interval(self.proved)

    def refine(self, narrowing: float) -> None:
        """Sample on, until the interval is that much narrower than the effort or the settings ask."""
        sample, settings = self.sample, self._settings
        asked = self.effort is FULL
        width = narrowing * (1.96 * settings.precision if asked and settings.precision else self.effort.width)
        most = (asked and settings.trials) or int(self.effort.nanoseconds / sample.nanoseconds) + 1
        fixed = asked and settings.trials and not settings.precision
        while sample.gap and sample.trials < most:
            low, high = sample.interval
            reach = max(high - sample.probability, sample.probability - low)
            # The first tenth of the work is worth spending on the shares of minor causes.
            keen = asked and not settings.precision and sample.trials < most / 10
            narrow = reach <= width * (_KEEN if keen else 1) * (self.proved + sample.probability)
            if sample.trials and narrow and not fixed:
                break
            sample.draw(most - sample.trials)
            self._monitor.report(sample.progress(self.proved))
        share = sample.probability / ((self.proved + sample.probability) or 1)
        self.remainder = Remainder(sample, self.p, self.q, _FEWEST_HITS_KEPT + int((2 * share / width) ** 2))

    def allowance(self, stage: str, monitor: Monitor | None = None) -> Allowance:
        return Allowance.of(*self._budget, monitor or self._monitor, stage).less(self._held)

    @cached_property
    def top(self) -> tuple[Nodes, int]:
        return self.kept.settled(False, self.allowance("Computing probabilities"))

    @property
    def size(self) -> int:
        return len(self.top[0].rows) + self.remainder.size

    @property
    def levels(self) -> Levels:  # type: ignore[override]
        """Whoever asks for these wants all minimal cut sets."""
        if not self.is_whole:
            raise self.allowance("Finding all minimal cut sets").exceeded()
        count = self.graph.leaf_count
        return Levels(np.full(count, RISING | FALLING, np.int8), np.full(count, -1, np.int32))

    def probabilities(self, p: Floats, q: Floats) -> tuple[Floats, Floats]:
        if ((p == 0) | (q == 0)).all():
            top = float(suffice(self.graph, [np.flatnonzero(p).tolist()], self.allowance(SAMPLING))[0])
        else:
            top = float(self.top_block(p[:, None], q[:, None])[0])
        gates = np.full(len(self.graph.operators) - 1, np.nan)
        return np.concatenate([p, gates, [top]]), np.concatenate([q, gates, [1 - top]])

    def top_block(self, p: Floats, q: Floats) -> Floats:
        return np.minimum(self._proved_block(p, q) + self.remainder.flows(p, q)[0], 1.0)

    @cached_property
    def top_flows(self) -> Any:
        nodes, root = self.top
        return _Flows(
            FlowSweep(nodes, np.array([root], np.int32), self.allowance("Following the mission")), self
        )

    @cached_property
    def node_flows(self) -> Any:
        def flows(p: Floats, q: Floats, w: Floats) -> tuple[Floats, Floats]:
            gates = np.full((len(self.graph.operators) - 1, p.shape[1]), np.nan)
            present, rate = self.top_flows(p, q, w)
            return np.vstack([p, gates, present]), np.vstack([w, gates, rate])

        return flows

    @cached_property
    def _proved_block(self) -> BlockSweep:
        return BlockSweep(*self.top, self.allowance("Computing probabilities"))

    def _descend(self) -> None:
        """While it is cheap it goes deep, so that the sets and the effects of measures are well known."""
        allowance, listed = self.allowance(_LOWERING), self._settings.cut_sets or 0
        wanted = listed if self.effort is FULL else 0
        descent = Descent(self.graph, self.p, self.q, self.effort.steps, allowance)
        for rung in descent:
            self.rungs.append(rung)
            self.sets = None
            if rung.gap <= rung.proved * (_CHEAP_GAP if rung.steps < _CHEAP_STEPS else _DEAR_GAP):
                self._find_sets(wanted)
                if not self.sets or len(self.sets.found) >= wanted:
                    break
        if not self.rungs:
            raise allowance.exceeded()
        self.gates = descent.gates
        self._held = sum(rung.diagram.rows.nbytes for rung in self.rungs)
        if not self.sets:
            self._find_sets(wanted)

    def _find_sets(self, wanted: int) -> None:
        count = max(self.effort.sets, 2 * wanted)
        with suppress(OverBudget):
            self.sets = LeadingSets(
                self.rungs[-1], self.p, count, self.allowance("Finding the likeliest cut sets")
            )

    def _unite(self, sets: LeadingSets) -> None:
        """Hits show sets that lie below the cut-off. These trials are no part of the estimate."""
        rung = self.rungs[-1]
        matters = rung.gap > _NEGLIGIBLE_GAP * rung.proved
        pilot = self._open_states("pilot", _PILOT_HITS)
        while (
            pilot.interval[1] > _NEGLIGIBLE_GAP * rung.proved
            and pilot.hits < _PILOT_HITS
            and pilot.trials * pilot.nanoseconds < self.effort.nanoseconds / 8
        ):
            pilot.draw(self.effort.steps)
            self._monitor.report(Progress(SAMPLING))
        sets.extend(self.graph, [np.flatnonzero(state).tolist() for state in pilot.kept])
        self.unions, self.kept = sets.united(rung, self.effort.steps // (8 if matters else 64), matters)

    def _open_states(self, kind: str, most_kept: int) -> OpenStates:
        return OpenStates(self.graph, self.kept, self.p, self.q, self._settings.seed, kind, most_kept)


class _Flows:
    """As a `FlowSweep` of the top event."""

    def __init__(self, proved: FlowSweep, stand_in: StandIn) -> None:
        self._proved, self._stand_in = proved, stand_in

    def __call__(self, p: Floats, q: Floats, w: Floats) -> tuple[Floats, Floats]:
        (present, rate), rest = self._proved(p, q, w), self._stand_in.remainder.flows(p, q, w)
        return present + rest[0], rate + rest[1]

    def slopes(self, *arguments: Floats) -> Floats:
        return self._proved.slopes(*arguments) + self._stand_in.remainder.slopes(*arguments)
