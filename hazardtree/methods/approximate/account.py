"""Saying in the result how it was estimated: the bounds, the table of cut-offs, and the warnings."""

from collections.abc import Iterator

import numpy as np

from hazardtree.engine.flows import FlowSweep
from hazardtree.engine.truncation import Truncated
from hazardtree.methods.approximate.open_states import ROUNDING
from hazardtree.methods.approximate.stand_in import StandIn
from hazardtree.methods.approximate.study import FEWEST_GATE_HITS, NARROW_GATE, ApproximateStudy
from hazardtree.methods.results.approximation import Approximation, CutOff
from hazardtree.methods.study import Study
from hazardtree.model import numbers
from hazardtree.model.faults import Fault

_MOST_ROWS = 16
_WIDE = 0.05


def add_account(study: Study) -> None:
    assert isinstance(study, ApproximateStudy)
    stand_in, result, p, q = study.diagram, study.result, study.problem.p, study.problem.q
    result.trials = stand_in.remainder.trials
    result.warnings += _warnings(study)
    rows: list[CutOff] = []
    for cut_off, diagram in _stages(stand_in):
        sets = stand_in.sets.count(cut_off) if stand_in.sets else None
        row = CutOff(cut_off, sets, diagram.proved(p, q) * (1 - ROUNDING), _figure(study, diagram))
        if rows and row.lower_bound < rows[-1].lower_bound:
            row.lower_bound, row.figure = rows[-1].lower_bound, rows[-1].figure
        rows.append(row)
    last, proved = rows[-1], stand_in.kept.proved(p, q)
    upper = min((proved + stand_in.kept.gap(p, q)) * (1 + ROUNDING), 1.0)
    own = _figure(study, stand_in.kept)
    share = max(1 - own / result.figure, 0.0) if result.figure and own is not None else None
    at_peaks = bool((stand_in.p != p).any())
    result.approximation = Approximation(
        last.cut_off, proved * (1 - ROUNDING), upper, at_peaks, stand_in.remainder.hits, share, rows
    )


def _stages(stand_in: StandIn) -> list[tuple[float, Truncated]]:
    """The unions of the sets as far as they go, then the diagrams of lower cut-offs."""
    end = stand_in.rungs[-1].cut_off
    stages = [(union.cut_off, union.diagram) for union in stand_in.unions if union.cut_off > end]
    if not stand_in.is_coherent or not stand_in.sets or stand_in.sets.cut_off > end:
        lowest = stages[-1][0] if stages else 1
        stages += [(each.cut_off, each.diagram) for each in stand_in.rungs[:-1] if each.cut_off < lowest]
    return [*stages[: _MOST_ROWS - 1], (end, stand_in.kept)]


def _figure(study: ApproximateStudy, diagram: Truncated) -> float | None:
    """Of the part of the diagram that is true."""
    if study.judge.judged_by == "probability":
        return study.judge.figure(diagram.proved(study.problem.p, study.problem.q) * (1 - ROUNDING))
    if not study.over_time or study.course.sweep.needs_repairs:
        return None
    allowance = study.diagram.allowance("Following the mission")
    nodes, root = diagram.settled(False, allowance)
    flows, total = FlowSweep(nodes, np.array([root], np.int32), allowance), 0.0
    for states, rule in study.course.blocks(study.course.integral.rule):
        total += float(np.where(rule.level, *flows(*states[:3]))[0] @ rule.weights)
    return study.judge.figure(max(total, 0.0))


def _warnings(study: ApproximateStudy) -> Iterator[Fault]:
    result, settings = study.result, study.settings
    why = (
        "As asked, the tree was not given an exact diagram."
        if settings.approximate
        else f"The exact diagram needs more than the memory budget of {settings.memory:,} MB."
    )
    message = f"{why} Every figure is an estimate, from the likeliest cut sets and a sample of the rest."
    if None in result.gates.values():
        message += (
            f" A gate has a figure only if it is known within {NARROW_GATE / 2:.0%}, or occurred in at least "
            f"{FEWEST_GATE_HITS} simulated trials."
        )
    yield Fault("sampled", message)
    if isinstance(result.figure, float) and result.figure_interval:
        asked = 1.96 * settings.precision if settings.precision else _WIDE
        if result.figure_interval[1] > result.figure * (1 + 1.01 * asked):
            message = (
                f"After {numbers.count(study.diagram.remainder.trials)} trials the estimate is still rough. "
                "Rely on the interval, or raise the memory budget or the trials."
            )
            yield Fault("precision-not-reached", message)
