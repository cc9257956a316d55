"""Finding the failure regions, and sharing the trials out among them.

Each limit state, and each gate that needs several at once, is searched for alone: so a likely region
cannot hide a rare one, and every figure of the result gets trials of its own.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from hazardtree.engine.graph import Floats
from hazardtree.engine.monitor import Monitor, Progress
from hazardtree.methods.limit_states.form import DesignPoint, find_design_point
from hazardtree.methods.limit_states.gate_margins import GateMargins, opposite
from hazardtree.methods.limit_states.joint_states import Logic, distinct
from hazardtree.methods.limit_states.mixture import EVERYWHERE, Mixture, Region
from hazardtree.methods.limit_states.particles import RAREST, Field, descend, quench
from hazardtree.methods.limit_states.physics import Physics
from hazardtree.methods.limit_states.pilot import Pilot
from hazardtree.methods.limit_states.regions import cover
from hazardtree.methods.limit_states.survey import Survey

PLAIN_SHARE = 0.2
"""At least this share of the trials is drawn plainly, which bounds their weights."""

_TOP_SHARE = 0.45
_COMMON = 0.02
_MOST_JUNCTIONS = 24
_ALL_POINTS, _FEWEST_POINTS, _MOST_POINTS = 6000, 400, 2500
_MOST_NUMBERS = 10**6
_TRIALS_PER_POINT = 4
_REFITS, _EFFICIENT = 3, 0.02
_FORM_STARTS, _FORM_TRIALS = 3, 4096
_FURTHEST_INDEX = 14


@dataclass(frozen=True)
class Part:
    """Some of the limit states, on those rows (`axes`) of a point that they depend on."""

    physics: Physics
    axes: np.ndarray


class Search:
    """`rough[n]` is what the search itself made of the probability that limit state n is not as usual."""

    def __init__(
        self,
        physics: Physics,
        gates: GateMargins,
        logic: Logic,
        pilot: Pilot,
        random: np.random.Generator,
        monitor: Monitor,
    ) -> None:
        self._physics, self._gates, self._logic, self._pilot = physics, gates, logic, pilot
        self._random, self._monitor = random, monitor
        self._progress = Progress("Finding the design points")
        self._rows = {name: row for row, name in enumerate(physics.names)}
        self._usual_top = logic.top(pilot.usually[: gates.state_count, None])[0]
        self._starts: dict[int, list[Floats]] = {}
        self._designs: dict[int, DesignPoint | None] = {}
        self.rough: dict[int, float] = {}
        junctions = [n for n in gates.junctions if not gates.is_union(n, pilot.usually[n])]
        self._has_joint_regions = bool(junctions)
        self.targets = [n for n in (*range(gates.state_count), *junctions) if self.part(n).physics.dimension]

    def part(self, number: int) -> Part:
        events = [self._physics.events[n] for n in self._gates.below(number) if n < self._gates.state_count]
        physics = Physics(self._physics.model, events)
        return Part(physics, np.array([self._rows[name] for name in physics.names], np.intp))

    def design_point(self, state: int) -> DesignPoint | None:
        if state not in self._designs:
            physics = self.part(state).physics
            starts = self._starts.get(state) or self._scattered_starts(state, physics)
            self._designs[state] = find_design_point(physics, starts, self._report)
        return self._designs[state]

    def mixture(self) -> Mixture:
        pilot, states = self._pilot, self._gates.state_count
        rare = [number for number in self.targets if pilot.surprises[number] < _COMMON * pilot.trials]
        rare = [n for n in rare if n < states] + [n for n in rare if n >= states][-_MOST_JUNCTIONS:]
        regions, fair = [EVERYWHERE], [0.0]
        for done, number in enumerate(rare):
            self._progress = Progress("Searching for failure regions", done / (len(rare) + 1))
            count = _ALL_POINTS // (len(rare) if number < states else sum(n >= states for n in rare))
            found = self._cover_target(number, count)
            regions += [region for region, _ in found]
            # The root gives a minor region more trials than its probability alone would.
            roots = np.sqrt([share for _, share in found])
            fair += (roots / roots.sum()).tolist()
        self._progress = Progress("Searching for failure regions", len(rare) / (len(rare) + 1))
        return self._favour_top(regions, np.array(fair) / sum(fair) if any(fair) else np.ones(1))

    def _cover_target(self, number: int, count: int) -> list[tuple[Region, float]]:
        """Regions, each with its share of the target's probability."""
        part, random = self.part(number), self._random
        margin, dimension = self._margin(number, part.physics), len(part.axes)
        count = _affordable(count, dimension)

        def worth(points: Floats) -> Floats:
            return (margin(points) < 0).astype(np.float64)

        clouds = descend(margin, dimension, count, random), quench(worth, dimension, count // 2, random)
        regions = [region for cloud in clouds if cloud is not None for region in cover(cloud)]
        if number < self._gates.state_count:
            means = sorted((region.mean for region in regions), key=lambda mean: float(mean @ mean))
            self._starts[number] = means[:_FORM_STARTS]
            # A design point is free of sampling noise, which counts in many dimensions.
            if (design := self.design_point(number)) and abs(design.beta) < _FURTHEST_INDEX:
                regions.append(Region.around(np.arange(dimension), design.point))
        if not regions:
            return []
        evenly = Mixture(regions, np.full(len(regions), 1 / len(regions)))
        survey = Survey(evenly, worth, dimension, _TRIALS_PER_POINT * count, random)
        if 0 < survey.total < RAREST:
            return []
        self.rough[number] = survey.total
        shares = zip(regions, survey.shares(regions) if survey.total else evenly.shares, strict=True)
        return [(replace(region, axes=part.axes), share) for region, share in shares if share]

    def _margin(self, number: int, physics: Physics) -> Field:
        """Below zero where the target is not as usual, and where it has no value: trials must meet that."""
        numbers = self._gates.below(number)
        states = numbers[: len(physics.events)]

        def margin(points: Floats) -> Floats:
            self._report()
            with np.errstate(over="ignore"):
                own = physics.margins_at(physics.scores(points)) / self._pilot.scales[states, None]
            margins = dict(zip(states, own, strict=True))
            self._gates.extend(margins, numbers)
            turned = opposite(margins[number]) if self._pilot.usually[number] else margins[number]
            return np.where(np.isfinite(own).all(axis=0), turned, -np.inf)

        return margin

    def _top_worth(self, points: Floats) -> Floats:
        """How far each point moves the top probability from its usual value."""
        self._report()
        states, places = distinct(self._physics.margins_at(self._physics.scores(points)) < 0)
        return np.abs(self._logic.top(states) - self._usual_top)[places]

    def _favour_top(self, regions: list[Region], fair: Floats) -> Mixture:
        """Add the regions that only the whole tree shows, and weight all by their part in the top event."""
        dimension, random = self._physics.dimension, self._random
        count = _affordable(_MOST_POINTS, dimension)
        shares, trials = fair, _TRIALS_PER_POINT * count
        if self._has_joint_regions:
            cloud = quench(self._top_worth, dimension, count // 2, random)
            if cloud is not None:
                fresh = cover(cloud)
                regions, fair = regions + fresh, np.append(fair, np.zeros(len(fresh)))
                shares = np.append(shares, np.full(len(fresh), 1 / len(fresh))) / 2
        survey = Survey(_blend(regions, fair, shares), self._top_worth, dimension, trials, random)
        for _ in range(_REFITS if survey.total else 0):
            shares, fresh = survey.shares(regions), cover(survey.points(random))
            regions, fair = regions + fresh, np.append(fair, np.zeros(len(fresh)))
            shares = np.append(shares, np.full(len(fresh), 1 / len(fresh))) / 2
            survey = Survey(_blend(regions, fair, shares), self._top_worth, dimension, trials, random)
            if survey.support > _EFFICIENT * trials:
                break
        return _blend(regions, fair, survey.shares(regions) if survey.total else shares)

    def _scattered_starts(self, state: int, physics: Physics) -> Iterator[Floats]:
        """The nearest points past the limit in a wide scatter, since the origin may have no slope."""
        points = 2 * self._random.standard_normal((physics.dimension, _FORM_TRIALS))
        past = points[:, self._margin(state, physics)(points) < 0]
        return iter(past.T[np.argsort(np.square(past).sum(axis=0))[:_FORM_STARTS]])

    def _report(self) -> None:
        self._monitor.report(self._progress)


def _affordable(count: int, dimension: int) -> int:
    return max(_FEWEST_POINTS, min(count, _MOST_POINTS, _MOST_NUMBERS // max(dimension, 1)))


def _blend(regions: list[Region], fair: Floats, for_top: Floats) -> Mixture:
    shares = _TOP_SHARE * for_top + (1 - PLAIN_SHARE - _TOP_SHARE) * fair
    shares[0] += PLAIN_SHARE
    kept = np.flatnonzero(shares)
    return Mixture([regions[index] for index in kept], shares[kept] / shares.sum())
