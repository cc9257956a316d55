"""What safety measures achieve: each alone, a chosen set, and the best plan."""

import math

import numpy as np
from msgspec.structs import asdict

from hazardtree.engine.monitor import Monitor
from hazardtree.methods.judge import Judge
from hazardtree.methods.measure_effects import Choices, MeasureEffects
from hazardtree.methods.plan_search import Front, Goal, search
from hazardtree.methods.problem import Problem
from hazardtree.methods.results.measures import MeasuresResult, Outcome, Plan
from hazardtree.methods.results.result import Result
from hazardtree.methods.settings import Settings
from hazardtree.methods.top_function import TopFunction
from hazardtree.model.faults import Fault
from hazardtree.model.gaps import measure_gaps

MOST_PROVED = 25

# Limits in steps rather than seconds, so that every machine finds the same plan.
_PROOF_WORK = 4e11
_SEARCH_WORK = 1e10
_CURVE_WORK = 1e9
_MOST_CURVE_POINTS = 200


def add_measures(
    problem: Problem,
    function: TopFunction,
    judge: Judge,
    settings: Settings,
    monitor: Monitor,
    result: Result,
) -> None:
    effects = MeasureEffects(problem, function, monitor)
    planner = _Planner(effects, judge, result)
    events = {event.id: event for event in problem.model.events}
    result.warnings += (gap for measure in effects.measures for gap in measure_gaps(measure, events))
    for n in effects.capped_leaves():
        name = problem.leaves[n].id
        message = f'Measures can raise the probability of "{name}" beyond its highest value; it stops there.'
        result.warnings.append(Fault("measure-capped", message, "event", name))
    if result.method == "sampled":
        message = "The effects of measures are estimates from the same sample as the top probability."
        result.warnings.append(Fault("measures-sampled", message))
    if settings.apply:
        chosen = [m for m, measure in enumerate(effects.measures) if measure.id in settings.apply]
        result.applied = planner.outcomes(effects.choices(chosen))[0]
    if settings.measures:
        result.measures = planner.survey()
    if settings.budget is not None or settings.meet_target:
        result.plan = planner.plan(
            math.inf if settings.budget is None else settings.budget, settings.meet_target
        )
        if not result.plan.optimal:
            message = "The plan is the best one found. It is not proved to be the best possible."
            result.warnings.append(Fault("plan-not-proved", message))


class _Planner:
    def __init__(self, effects: MeasureEffects, judge: Judge, result: Result) -> None:
        self._effects = effects
        self._judge = judge
        self._before = float(effects.probabilities(effects.choices([]))[0])
        self._sampled = result.method == "sampled"
        # A sampled figure is judged with the relative width of the top probability's interval.
        self._reach = (1.0, 1.0)
        if result.interval:
            self._reach = (result.interval[0] / self._before, result.interval[1] / self._before)

    def outcomes(self, chosen: Choices) -> list[Outcome]:
        probabilities = self._effects.probabilities(chosen).tolist()
        return [self._outcome(column, p) for column, p in zip(chosen.T, probabilities, strict=True)]

    def survey(self) -> MeasuresResult:
        each = self.outcomes(np.eye(len(self._effects.measures), dtype=np.bool_))
        front, finished = search(self._effects, Goal(lambda _: math.inf, lambda _: 1.0), _CURVE_WORK)
        shown = np.unique(np.linspace(0, len(front.costs) - 1, _MOST_CURVE_POINTS).round().astype(int))
        return MeasuresResult(
            each=sorted(each, key=lambda outcome: (outcome.probability, outcome.cost)),
            curve=self.outcomes(front.chosen[:, shown]),
            curve_optimal=finished and not self._sampled,
        )

    def plan(self, budget: float, meet_target: bool) -> Plan:
        provable = len(self._effects.relevant) <= MOST_PROVED
        work = _PROOF_WORK if provable else _SEARCH_WORK
        best: int | None = None
        finished = True
        if meet_target:
            allowed = self._judge.highest_allowed() / self._reach[1]

            def cheapest(front: Front) -> float:
                return min([budget, *front.costs[front.probabilities <= allowed][:1]])

            front, finished = search(self._effects, Goal(cheapest, lambda _: allowed), work)
            best = next(iter(np.flatnonzero(front.probabilities <= allowed).tolist()), None)
        feasible = best is not None or not meet_target
        if best is None:
            goal = Goal(lambda _: budget, lambda front: front.probabilities[-1])
            front, complete = search(self._effects, goal, work)
            best, finished = -1, finished and complete
        return Plan(
            **asdict(self.outcomes(front.chosen[:, [best]])[0]),
            goal="target" if meet_target else "budget",
            optimal=finished and provable and not self._sampled,
            feasible=feasible,
        )

    def _outcome(self, chosen: Choices, probability: float) -> Outcome:
        measures = [self._effects.measures[m] for m in np.flatnonzero(chosen)]
        annual = self._judge.annual(probability)
        low, high = self._reach
        return Outcome(
            measures=[measure.id for measure in measures],
            cost=math.fsum(measure.cost for measure in measures),
            probability=probability,
            annual_probability=annual,
            frequency_class=self._judge.class_name(annual),
            verdict=self._judge.verdict((probability * low, min(1.0, probability * high))),
            reduction=1 - probability / self._before if self._before else None,
        )
