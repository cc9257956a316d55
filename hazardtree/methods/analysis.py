"""The one analysis that the command line, the workers and notebooks all call."""

import math
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import cache
from typing import TYPE_CHECKING

import numpy as np

from hazardtree.engine.diagram import build
from hazardtree.engine.graph import Floats
from hazardtree.engine.monitor import Chunk, Monitor, OverBudget, Progress, Tally
from hazardtree.methods import steps
from hazardtree.methods.analyses import ANALYSES, Analysis
from hazardtree.methods.approximate.first_answer import FirstAnswer
from hazardtree.methods.problem import Problem, build_problem
from hazardtree.methods.request import aims_of, check_settings, judge_for, select_tree
from hazardtree.methods.results.base import Interval, finite
from hazardtree.methods.results.logic import EventResult
from hazardtree.methods.results.result import Result
from hazardtree.methods.sampling import simulation
from hazardtree.methods.settings import Settings
from hazardtree.methods.study import Study
from hazardtree.methods.time.aim import sampling_aim
from hazardtree.methods.time.course import Course
from hazardtree.methods.time.event_figures import add_event_figures
from hazardtree.methods.verdict.cautions import cautions, needs_checks, underflow
from hazardtree.methods.verdict.doubts import add_doubts
from hazardtree.methods.verdict.dropped_units import dropped_units
from hazardtree.methods.verdict.figures import record_figure, record_integral
from hazardtree.methods.verdict.reservations import reservations
from hazardtree.methods.verdict.rule import recurring
from hazardtree.methods.withholding import Withholding, blank_result
from hazardtree.model.faults import Fault, InputError
from hazardtree.model.ids import with_ids
from hazardtree.model.leaves import House
from hazardtree.model.project import Model
from hazardtree.model.validation import validate
from hazardtree.model.vocabulary import FIGURES

if TYPE_CHECKING:
    from hazardtree.methods.sequences.analysis import SequenceAnalysis

_DEFAULT_PRECISION = 0.04
_FEWEST_GATE_HITS = 10


def analyze(model: Model, settings: Settings | None = None, monitor: Monitor | None = None) -> Result:
    """Find the top event's figure and its verdict, and whatever else the settings ask for.

    Raises `InputError` for an invalid model or settings. An unfinished tree is refused too, unless
    weights or sets are asked for, which need no probabilities.
    """
    started = time.perf_counter()
    model, settings, monitor = with_ids(model), settings or Settings(), monitor or Monitor()
    validate(model)
    check_settings(model, settings)
    monitor.report(Progress("Preparing the tree"))
    aims = aims_of(model, settings)
    result = _Analysis(model, settings, monitor).run() if aims.tree else None
    if aims.event_trees:
        result = _of_sequences(model, settings, monitor).run(result)
    assert result
    result.seconds = time.perf_counter() - started
    return result


def chunk_computer(model: Model, settings: Settings) -> Callable[[Chunk], Tally]:
    """For a worker that helps with an analysis that runs elsewhere."""
    if settings.consequence is not None:
        [propagation] = steps.propagations_of(_of_sequences(model, settings, Monitor()).study)
        return propagation.compute
    analysis = _Analysis(with_ids(model), settings, Monitor())

    @cache
    def computer(kind: str) -> Callable[[Chunk], Tally]:
        if kind == simulation.KIND:
            return simulation.Simulator(analysis.problem, settings.seed).compute
        study = analysis.new_study()
        if kind.startswith("uncertainty"):
            return next(each for each in steps.propagations_of(study) if each.kind == kind).compute
        from hazardtree.methods.limit_states import estimate

        return estimate.chunk_computer(study.problem, study.diagram, settings, _aim(study))

    return lambda chunk: computer(chunk.kind)(chunk)


def _of_sequences(model: Model, settings: Settings, monitor: Monitor) -> "SequenceAnalysis":
    from hazardtree.methods.sequences.analysis import (
        SequenceAnalysis,
    )  # A plain tree does not wait for these.

    return SequenceAnalysis(model, settings, aims_of(model, settings), monitor)


def _step(study: Study, analysis: Analysis) -> Callable[[Study], None]:
    if study.is_approximated:
        from hazardtree.methods.approximate.steps import step

        return step(analysis.key)
    return getattr(steps, analysis.key)


def _aim(study: Study) -> Problem | None:
    if study.judge.judged_by == "probability":
        return None
    diagram, memory = study.diagram, study.settings.memory
    return sampling_aim(Course(study.problem, diagram, diagram, "probability", memory, study.monitor))


class _Analysis:
    def __init__(self, model: Model, settings: Settings, monitor: Monitor) -> None:
        self.settings = settings
        self.monitor = monitor
        self.tree = select_tree(model, settings)
        self.judge = judge_for(model, self.tree)
        self.problem = build_problem(model, self.tree.top)
        self.result = blank_result(model, settings, self.tree.top, self.judge)
        self.result.warnings += [*self.problem.gaps, *cautions(self.problem)]
        self._withholding = Withholding(self.result)

    @property
    def asked(self) -> list[Analysis]:
        asked = (each for each in ANALYSES if each.of_a_top and each.is_asked(self.settings))
        return [each for each in asked if each not in self._withholding.withheld]

    def new_study(self, building: Monitor | None = None) -> Study:
        memory, trials = self.settings.memory, self.settings.uncertainty or 0
        diagram = build(self.problem.graph, memory, building or self.monitor, trials)
        return Study(self.problem, self.tree, self.judge, self.settings, self.monitor, self.result, diagram)

    def run(self) -> Result:
        if self.problem.gaps:
            if all(each.numbers for each in self.asked):
                raise InputError(self.problem.gaps)
            self._warn(
                "unfinished", "The tree is unfinished. Weights and sets are those of the tree as it stands."
            )
            self._withholding.withhold(
                [each for each in self.asked if each.numbers], "the tree is unfinished"
            )
        on_diagram, study = [each for each in self.asked if each.key != "simulate"], None
        with self._withholding.during(*on_diagram, also="the exact probability"):
            study = self._study()
        if study:
            self._judge(study)
            for analysis in on_diagram:
                with self._withholding.during(analysis):
                    _step(study, analysis)(study)
            if self.result.figure is not None and not self.problem.gaps:
                with self._withholding.during(also="the checks that give reservations", grave=True):
                    self.result.warnings += reservations(study)
        else:
            self._sample()
            self.result.warnings += dropped_units(self.problem.model, self.problem.stated_events)
        if any(each.key == "simulate" for each in self.asked):
            simulator = simulation.Simulator(self.problem, self.settings.seed)
            self.result.simulation = simulator.run(self.monitor, self.settings.simulate).top
        self._record_limit()
        return self.result

    def _study(self) -> Study:
        """On the exact diagram, or else on the likeliest cut sets."""
        if self.problem.gaps or self.problem.limit_states:
            if self.settings.approximate and self.problem.limit_states:
                self._warn("not-approximated", "A tree with limit states is not estimated from its cut sets.")
            return self._quantify(self.new_study())
        if not self.settings.approximate:
            with suppress(OverBudget, MemoryError):
                first_answer = FirstAnswer(self.monitor, self.problem, self.settings)
                return self._quantify(self.new_study(first_answer))
        from hazardtree.methods.approximate.study import approximate_study  # Loads further kernels.

        study = approximate_study(
            self.problem, self.tree, self.judge, self.settings, self.monitor, self.result
        )
        probabilities, interval = study.event_probabilities()
        self._record_events(probabilities)
        self._record_estimate(float(probabilities[-1]), interval, study.diagram.remainder.trials)
        return study

    def _quantify(self, study: Study) -> Study:
        """Record every event's probability. Nothing is recorded if the budget runs out."""
        problem, result = self.problem, self.result
        if problem.gaps or not problem.limit_states:
            probabilities, complements = study.diagram.probabilities(problem.p, problem.q)
            result.warnings += underflow(problem, study.diagram, probabilities[-1])
            self._record_events(probabilities)
            if not math.isnan(probabilities[-1]):
                self._record_top(float(probabilities[-1]), float(complements[-1]))
            return study
        arguments = problem, study.diagram, self.settings, self.monitor, _aim(study)
        if self.settings.limit_state_method == "form":
            from hazardtree.methods.limit_states.first_order import approximate  # Loads SciPy.

            study.joint = approximation = approximate(*arguments)
            result.method, result.first_order = "approximate", approximation.first_order
            self._record_top(approximation.probability)
        else:
            from hazardtree.methods.limit_states.estimate import estimate

            study.joint = found = estimate(*arguments)
            result.reliability = found.reliability
            self._record_estimate(found.probability, found.interval, found.trials)
        self._record_events(study.joint.node_probabilities)
        result.warnings += study.joint.warnings
        return study

    def _judge(self, study: Study) -> None:
        """Record a figure that is an integral, and take "meets" back where it leaves something out."""
        result, judged_by = self.result, self.judge.judged_by
        if judged_by != "probability" and not self.problem.gaps:
            with self._withholding.during(also=f"the {FIGURES[judged_by].name.lower()}", grave=True):
                record_integral(study)
            if result.figure is not None:
                with self._withholding.during(also="the figures of the events below the top"):
                    add_event_figures(study.course, result)
        if study.is_approximated:
            from hazardtree.methods.approximate.account import add_account

            with self._withholding.during(also="the table of cut-offs"):
                add_account(study)
        if result.figure is not None and not self.problem.gaps:
            in_doubt = True
            with self._withholding.during(also="the checks of the verdict", grave=True):
                in_doubt = add_doubts(study)
            study.judge = replace(study.judge, in_doubt=in_doubt)
            if in_doubt and result.verdict == "meets":
                result.verdict = "undecided"

    def _sample(self) -> None:
        problem, settings = self.problem, self.settings
        if problem.gaps:
            self._record_events(np.append(problem.p, np.full(len(problem.graph.operators), np.nan)))
            return
        precision = settings.precision or (None if settings.trials else _DEFAULT_PRECISION)
        found = simulation.Simulator(problem, settings.seed).run(self.monitor, settings.trials, precision)
        top = found.top
        probabilities = np.where(found.counts >= _FEWEST_GATE_HITS, found.counts / top.trials, np.nan)
        probabilities[-1] = top.probability
        np.copyto(probabilities[: len(problem.p)], problem.p, where=~np.isnan(problem.p))
        self._record_events(probabilities)
        self._record_estimate(top.probability, top.interval, top.trials)
        self._warn(
            "sampled",
            f"The probabilities of the gates are estimates from {top.trials:,} simulated trials. "
            f"A gate that occurred in fewer than {_FEWEST_GATE_HITS} of them has no figure.",
        )
        if precision and not simulation.is_precise(top, precision):
            message = f"{top.hits:,} hits are too few for the precision asked. Rely on the interval."
            self._warn("precision-not-reached", message)
        self._qualify_sample()

    def _qualify_sample(self) -> None:
        """Without a diagram there is no integral over the mission, and no check of the verdict."""
        name, reason = FIGURES[self.judge.judged_by].name.lower(), self._withholding.over_budget
        if self.judge.judged_by != "probability":
            self._withholding.withhold([], reason, f"the {name}", grave=True)
        elif self.result.verdict == "meets" and needs_checks(self.problem):
            self._withholding.withhold([], reason, "the checks of the verdict", grave=True)
            if recurring(self.problem.leaves) or any(
                each.code == "none-found" for each in self.result.warnings
            ):
                self.result.verdict = "undecided"

    def _record_events(self, probabilities: Floats) -> None:
        problem = self.problem
        for event, probability in zip(problem.events, map(finite, probabilities.tolist()), strict=False):
            entry = EventResult("leaf", event.label, probability)
            if event.gate:
                entry.kind = "gate"
                self.result.gates[event.id] = probability
            elif isinstance(event.model, House):
                entry.kind, entry.probability = "house", float(event.model.state)
            elif failure := problem.joint_failures.get(event.id):
                entry.members = list(failure.members)
            if event.category:
                entry.category = event.category
            self.result.events[event.id] = entry

    def _record_top(
        self, probability: float, complement: float | None = None, ends: Interval | None = None
    ) -> None:
        judge, self.result.probability = self.judge, probability
        if judge.judged_by == "probability":
            interval = ends and (judge.figure(ends[0]), judge.figure(ends[1]))
            record_figure(self.result, judge, judge.figure(probability, complement), interval)

    def _record_estimate(self, probability: float, interval: Interval, trials: int) -> None:
        self.result.method, self.result.interval, self.result.trials = "sampled", interval, trials
        self._record_top(probability, ends=interval)

    def _record_limit(self) -> None:
        result, norm, severity = self.result, self.judge.norm, self.tree.severity
        if result.probability is None or (self.problem.gaps and result.figure is None):
            return
        if norm:
            result.limit, result.verdict = norm.limit, result.verdict or "undecided"
        elif severity and self.judge.judged_by == "unavailability":
            message = (
                "There is no verdict: a mean unavailability has no frequency class. Give the tree a target."
            )
            result.warnings.append(Fault("no-norm", message, "tree", self.tree.id, "target"))
        elif severity:
            self._warn("no-norm", f'There is no verdict: no frequency class tolerates "{severity}".')

    def _warn(self, code: str, message: str) -> None:
        self.result.warnings.append(Fault(code, message))
