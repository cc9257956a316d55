"""The measures of each event, and the contribution of each category of events."""

import math
from collections import defaultdict
from collections.abc import Iterable
from typing import Protocol

import numpy as np

from hazardtree.engine.construction import FALLING, RISING
from hazardtree.engine.diagram import Diagram
from hazardtree.engine.differences import Arithmetic, Integers
from hazardtree.engine.graph import Floats, Ints
from hazardtree.engine.monitor import Monitor, OverBudget, Progress
from hazardtree.engine.weights import BOTH_WAYS, ONE_WAY, Weights, weigh
from hazardtree.methods.exact.gate_measures import GateMeasures
from hazardtree.methods.exact.memory_budget import most_steps, outgrown
from hazardtree.methods.problem import Problem
from hazardtree.methods.results.base import figure, finite
from hazardtree.methods.results.logic import CategoryResult
from hazardtree.methods.results.result import Result
from hazardtree.methods.settings import Settings

_TIE = 1e-10


class Cases(Protocol):
    """Cases that exclude each other, in each of which the leaves are independent."""

    top_masses: Floats

    def each(self) -> Iterable[tuple[Floats, Floats]]: ...


def add_importance(
    problem: Problem,
    diagram: Diagram,
    settings: Settings,
    monitor: Monitor,
    result: Result,
    cases: Cases | None = None,
) -> None:
    """Fill in every event's measures. With Q the top probability and Q(i=0) that with leaf i ruled out:

    - birnbaum = ∂Q/∂pᵢ, and contribution = Q − Q(i=0) = pᵢ · birnbaum;
    - raw = Q(i=1) / Q, rrw = Q / Q(i=0), and diagnosis = pᵢ · raw;
    - ratio = P(event) / Q, for gates too;
    - weight = P(flipping i flips the top event), with every leaf at ½.

    A gate has a weight and a contribution too, with its output set by decree.

    For A OR B at 0.1 and 0.2, Q = 0.28. A has birnbaum 0.8, contribution 0.08, rrw 1.4 and weight ½.
    """
    gates = GateMeasures(problem, diagram, settings, monitor, len(cases.top_masses) if cases else 1)
    _add_contributions(problem, diagram, gates, cases, monitor, result)
    _add_weights(problem, diagram, gates, settings, monitor, result)
    result.warnings += gates.warnings()
    _add_overall_ranks(result)
    entries = result.events.values()
    probabilities = np.array([entry.probability for entry in entries], np.float64)
    for entry, ratio in zip(
        entries, _divide(probabilities, np.array(result.probability, float)), strict=True
    ):
        entry.ratio = figure(ratio)


def ranks(values: Floats) -> list[int | None]:
    """1 for the largest value. Values that agree to ten digits share a rank: 1, 2, 2, 4. NaN has none."""
    found: list[int | None] = [None] * len(values)
    order = np.argsort(-values, kind="stable")
    rank, leader = 0, math.inf
    for place, (index, value) in enumerate(zip(order.tolist(), values[order].tolist(), strict=True), 1):
        if not math.isnan(value):
            if leader - value > _TIE * abs(value):
                rank, leader = place, value
            found[index] = rank
    return found


def leaf_weights(
    diagram: Diagram, settings: Settings, monitor: Monitor, modules: Ints | None = None
) -> Weights:
    kinds = np.where(diagram.levels.trends == RISING | FALLING, BOTH_WAYS, ONE_WAY).astype(np.int8)
    nodes, root = diagram.top
    allowance = diagram.allowance("Computing weights", monitor)
    steps, rows = most_steps(settings), np.zeros(0, np.int32) if modules is None else modules
    values, relative, taken, of_modules = allowance.kept(
        lambda: list(map(np.asarray, weigh(nodes, root, kinds, steps, allowance, rows, monitor.threads))),
        *("weights", *vars(nodes).values(), root, kinds, steps, rows),
    )
    return Weights(values, relative, int(taken), of_modules)


def _add_overall_ranks(result: Result) -> None:
    causes = [
        entry
        for name, entry in result.events.items()
        if entry.kind == "leaf" or (entry.kind == "gate" and name != result.top)
    ]
    contributions, weights = np.array([(e.contribution, e.weight) for e in causes], float).reshape(-1, 2).T
    for entry, rank, weight_rank in zip(causes, ranks(contributions), ranks(weights), strict=True):
        entry.overall_rank, entry.overall_weight_rank = rank, weight_rank


def _add_weights(
    problem: Problem,
    diagram: Diagram,
    gates: GateMeasures,
    settings: Settings,
    monitor: Monitor,
    result: Result,
) -> None:
    try:
        values, relative, _, hosts = leaf_weights(diagram, settings, monitor, gates.host_rows)
    except OverBudget:
        values = relative = np.full(len(problem.leaves), np.nan)
        hosts = np.full(len(gates.host_rows), np.nan)
        result.warnings.append(outgrown("the weights", settings))
    for name, weight in zip(gates.names, gates.weights(hosts).tolist(), strict=True):
        result.events[name].weight = finite(weight)
    columns = values.tolist(), _divide(relative, relative.sum()), ranks(relative)
    for leaf, weight, share, rank in zip(problem.leaves, *columns, strict=True):
        entry = result.events[leaf.id]
        entry.weight, entry.weight_share, entry.weight_rank = finite(weight), finite(share), rank


def _add_contributions(
    problem: Problem,
    diagram: Diagram,
    gates: GateMeasures,
    cases: Cases | None,
    monitor: Monitor,
    result: Result,
) -> None:
    count = len(problem.leaves)
    members: defaultdict[str, list[int]] = defaultdict(list)
    for index, leaf in enumerate(problem.leaves):
        if leaf.category:
            members[leaf.category].append(index)

    def formula(numbers: Arithmetic) -> Integers:
        top, slopes, contributions = numbers.actual
        categories = [top - numbers.top_without(leaves) for leaves in members.values()]
        without = top - contributions[:count]
        leaves = slopes[:count], contributions[:count], without, without + slopes[:count]
        return np.concatenate([*leaves, np.array([*categories, top], object), slopes[count:]])

    stage, wanted = "Computing contributions", np.append(np.arange(count), gates.host_rows - 1)
    size = 4 * count + len(members) + 1

    def figures_at(p: Floats, q: Floats) -> Floats:
        monitor.report(Progress(stage))
        if not (differences := diagram.differences(p, q, wanted, stage, monitor)):
            return np.full(size + len(gates.names), np.nan)
        found = differences.resolve(formula)
        return np.append(found[:size], gates.contributions(found[size:], p, q))

    figures = np.zeros(size + len(gates.names))
    for mass, (p, q) in (
        zip(cases.top_masses, cases.each(), strict=True) if cases else [(1, (problem.p, problem.q))]
    ):
        figures += mass * figures_at(p, q)
    slopes, contributions, without, given = figures[: 4 * count].reshape(4, count)
    top, categories, of_gates = figures[size - 1], figures[4 * count : size - 1], figures[size:]
    for name, contribution, share in zip(gates.names, of_gates.tolist(), _divide(of_gates, top), strict=True):
        entry = result.events[name]
        entry.contribution, entry.contribution_share = finite(contribution), finite(share)
    columns = (
        slopes.tolist(),
        contributions.tolist(),
        _divide(contributions, top),
        ranks(contributions),
        _divide(given, top),
        _divide(top, without),
        _divide(np.minimum(problem.p * given, top), top),
    )
    for leaf, slope, contribution, share, rank, raw, rrw, diagnosis in zip(
        problem.leaves, *columns, strict=True
    ):
        entry = result.events[leaf.id]
        entry.birnbaum, entry.contribution, entry.rank = finite(slope), finite(contribution), rank
        entry.contribution_share, entry.diagnosis = finite(share), finite(diagnosis)
        entry.raw, entry.rrw = figure(raw), figure(rrw)
    result.categories = {
        name: CategoryResult(len(members[name]), finite(contribution), finite(share))
        for name, contribution, share in zip(members, categories, _divide(categories, top), strict=True)
    }


def _divide(above: Floats | float, below: Floats | float) -> list[float]:
    with np.errstate(all="ignore"):
        return np.divide(above, below).tolist()
