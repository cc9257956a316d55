"""The study of a tree whose diagram is a stand-in."""

from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import ClassVar

import numpy as np

from hazardtree.engine.graph import Floats
from hazardtree.engine.graph_builder import same_logic
from hazardtree.engine.monitor import Chunk, Monitor, OverBudget, Progress, Tally
from hazardtree.engine.simulation import count_occurrences, nanoseconds_per_trial
from hazardtree.methods.approximate.intervals import interval_of, peaks, probability_at
from hazardtree.methods.approximate.stand_in import FULL, LIGHT, Effort, StandIn
from hazardtree.methods.problem import Problem, build_problem
from hazardtree.methods.results.base import Interval
from hazardtree.methods.results.result import Result
from hazardtree.methods.sampling.chunking import generator
from hazardtree.methods.settings import Settings
from hazardtree.methods.study import Study
from hazardtree.methods.time.course import Course
from hazardtree.methods.time.states import Leaves, Rule, States
from hazardtree.methods.time.sweeps import Withheld
from hazardtree.methods.verdict.judge import Judge
from hazardtree.methods.verdict.rule import recurring
from hazardtree.model.project import Model, Tree
from hazardtree.model.vocabulary import JudgedBy

NARROW_GATE = 0.02
FEWEST_GATE_HITS = 100
_GATE_NANOSECONDS = 2e8
_MOST_GATE_TRIALS = 2**20
_NARROW_VARIANT, _WIDEST_VARIANT = 0.02, 0.1


class _Alone(Monitor):
    """No other process has the stand-in, so no work is shared out. Estimates are passed on if `shown`."""

    def __init__(self, monitor: Monitor, shown: bool = True) -> None:
        self._monitor, self._shown, self.shelf = monitor, shown, monitor.shelf

    def report(self, progress: Progress) -> None:
        self._monitor.report(progress if self._shown else Progress(progress.stage, progress.fraction))

    def recall(self, name: str) -> Tally | None:
        return self._monitor.recall(name) if self._shown else None

    def note(self, name: str, state: Callable[[], Tally]) -> None:
        if self._shown:
            self._monitor.note(name, state)


@dataclass
class ApproximateStudy(Study):
    is_approximated: ClassVar[bool] = True

    diagram: StandIn

    @cached_property
    def course(self) -> Course:
        course = self._course(self.problem, self.diagram, self.judge.judged_by)
        if course.judged_by == "frequency" and not course.sweep.needs_repairs:
            value = course.integral.value
            high = self.interval_of(course, value, course.blocks(course.integral.rule))[1]
            asked = 1.96 * self.settings.precision if self.settings.precision else FULL.width
            if high > value * (1 + 2 * asked):
                # What is missed may come about far more often than what is kept, for the same probability.
                low, high_at_peaks = self.diagram.interval
                self.diagram.refine((1 - low / high_at_peaks) / 2 * value / (high - value))
                course = self._course(self.problem, self.diagram, "frequency")
        return course

    def event_probabilities(self) -> tuple[Floats, Interval]:
        """For each node of the graph, and the top's interval. A gate that is too little known has NaN."""
        problem, stand_in = self.problem, self.diagram
        graph, p, q = problem.graph, problem.p, problem.q
        assert stand_in.gates
        proved, gap = (stand_in.gates.masses(p, q, each)[stand_in.gates.roots] for each in (False, True))
        found = np.where(gap <= NARROW_GATE * proved, proved + gap / 2, np.nan)
        if np.isnan(found[:-1]).any():
            trials = min(int(_GATE_NANOSECONDS / nanoseconds_per_trial(graph, p, q)) + 1, _MOST_GATE_TRIALS)
            random = generator(self.settings.seed, Chunk("gates", 0, trials))
            counts = count_occurrences(graph, p, q, np.zeros((0, trials), np.bool_), trials, random)
            simulated = np.isnan(found) & (counts >= FEWEST_GATE_HITS)
            found[simulated] = np.clip(counts / trials, proved, proved + gap)[simulated]
        found[: len(p)] = p
        found[-1], interval = probability_at(stand_in, p, q)
        return np.minimum(found, 1), interval

    def interval_of(self, course: Course, value: float, blocks: Iterable[tuple[States, Rule]]) -> Interval:
        if course.sweep.needs_repairs:  # That sweep has an exact diagram of its own.
            return value, value
        assert isinstance(course.diagram, StandIn)
        low, high = interval_of(course.diagram, value, blocks, course.judged_by == "frequency")
        return low, high if course.judged_by == "frequency" else min(high, 1)

    def course_of(self, problem: Problem) -> Course:
        """The house events that measures switch are leaves here, and are drawn either way."""
        known = {leaf.id for leaf in self.problem.leaves}
        switches = [n for n, leaf in enumerate(problem.leaves) if leaf.id not in known]
        monitor = _Alone(self.monitor, False)
        stand_in = _stand_in(problem, self.judge.judged_by, FULL, self.settings, monitor, switches)
        return self._course(problem, stand_in, self.judge.judged_by)

    def figure_of(
        self, model: Model, judged_by: JudgedBy | None = None, renewed: Collection[int] = ()
    ) -> float | None:
        """A variant that is too far from the tree gets a stand-in of its own."""
        problem = build_problem(model, self.problem.top)
        judge = replace(self.judge, model=model, judged_by=judged_by or self.judge.judged_by)
        if problem.gaps:
            return None

        def within(stand_in: StandIn, width: float) -> float | None:
            course = self._course(problem, stand_in, judge.judged_by, renewed)
            value = course.integral.value
            high = self.interval_of(course, value, course.blocks(course.integral.rule))[1]
            return judge.figure(value) if high <= value * (1 + width) else None

        try:
            found = (
                within(self.diagram, _NARROW_VARIANT)
                if same_logic(problem.graph, self.problem.graph)
                else None
            )
            if found is None:
                own = _stand_in(problem, judge.judged_by, LIGHT, self.settings, _Alone(self.monitor, False))
                found = within(own, _WIDEST_VARIANT)
        except (OverBudget, Withheld):
            return None
        return found

    def _course(
        self, problem: Problem, stand_in: StandIn, judged_by: JudgedBy, renewed: Collection[int] = ()
    ) -> Course:
        course = Course(problem, stand_in, stand_in, judged_by, self.settings.memory, self.monitor, renewed)
        if course.sweep.needs_repairs and not self.settings.approximate:
            raise Withheld(
                "the tree is too large for an exact diagram, and has causes that change with time under a "
                "negation"
            )
        return course


def approximate_study(
    problem: Problem, tree: Tree, judge: Judge, settings: Settings, monitor: Monitor, result: Result
) -> ApproximateStudy:
    stand_in = _stand_in(problem, judge.judged_by, FULL, settings, monitor)
    return ApproximateStudy(problem, tree, judge, settings, _Alone(monitor), result, stand_in)


def _stand_in(
    problem: Problem,
    judged_by: JudgedBy,
    effort: Effort,
    settings: Settings,
    monitor: Monitor,
    switches: list[int] | None = None,
) -> StandIn:
    quantifier = problem.quantifier()
    leaves = Leaves(quantifier.plain, dict(quantifier.quantified()), np.ones(len(problem.p), np.bool_))
    starts = judged_by == "frequency" or bool(recurring(problem.leaves))
    p, q = peaks(leaves.at, problem.p, problem.q, problem.model.mission_time, starts)
    for leaf in switches or ():
        p[leaf] = q[leaf] = 0.5
    return StandIn(problem.graph, p, q, effort, settings, _Alone(monitor, bool((p == problem.p).all())))
