"""Trees too large for a truth table, against closed forms; and the budget, progress and cancelling."""

import math
import random
import tracemalloc
from fractions import Fraction
from itertools import combinations

import numpy as np
import pytest

from benchmarks.generated_trees import chain, wide
from hazardtree.engine import machine, race, weights
from hazardtree.engine.allowance import Allowance
from hazardtree.engine.diagram import build
from hazardtree.engine.graph import AND
from hazardtree.engine.modules import Module
from hazardtree.engine.monitor import Cancelled, Monitor, OverBudget
from hazardtree.engine.narrowing import narrowed
from hazardtree.engine.simplify import Gate
from hazardtree.methods.analysis import analyze
from hazardtree.methods.exact.importance import ranks
from hazardtree.methods.problem import build_problem
from hazardtree.methods.settings import SetFilter, Settings
from hazardtree.model.leaves import Probability
from hazardtree.model.project import CommonCauseGroup, Event, Model, Tree
from tests.support.truth_table import TruthTable, close


def model_of(gates, p):
    """`gates` maps each id to its kind and inputs, the top first. `p` is a number or one for each leaf."""
    leaves = dict.fromkeys(name for _, inputs in gates.values() for name in inputs if name not in gates)
    events = [Event(name, model=Probability(p[name] if isinstance(p, dict) else p)) for name in leaves]
    for name, (kind, inputs) in gates.items():
        vote = isinstance(kind, int)
        events.append(
            Event(name, gate="atleast" if vote else kind, k=kind if vote else None, inputs=tuple(inputs))
        )
    return Model(trees=(Tree(next(iter(gates))),), events=tuple(events))


def tangle(leaves, terms, seed=0, kinds=("and",)):
    """An OR of random triples, which no variable order untangles."""
    draw = random.Random(seed)
    names = [f"E{index}" for index in range(leaves)]
    triples = {f"G{index}": (draw.choice(kinds), draw.sample(names, 3)) for index in range(terms)}
    return model_of({"top": ("or", triples), **triples}, 0.125)


def graph_of(model):
    return build_problem(model, model.trees[0].top).graph


def test_a_chain_deeper_than_any_call_stack():
    depth = 3000
    result = analyze(chain(depth), Settings(importance=True, cut_sets=2))
    want = 0.01
    for index in range(1, depth + 1):
        want = 0.01 + 0.99 * want if index % 2 else 0.9 * want
    assert result.probability == pytest.approx(want, rel=1e-12)
    assert close(result.events["G0"].birnbaum, (Fraction(0.9) * (1 - Fraction(0.01))) ** (depth // 2))
    assert result.cut_sets.count == depth // 2 + 1
    assert sorted(result.cut_sets.listed[0].events) == [f"E{depth - 1}", f"E{depth}"]


def test_weights_below_the_smallest_float_keep_their_shares():
    result = analyze(wide(3000), Settings(importance=True, pairs=True, path_sets=1))
    assert result.probability == pytest.approx(-math.expm1(3000 * math.log1p(-1e-7)), rel=1e-11)
    for entry in (result.events[f"E{index}"] for index in range(3000)):
        assert (entry.weight, entry.weight_rank, entry.rank) == (0, 1, 1)
        assert close(entry.weight_share, Fraction(1, 3000))
    assert result.path_sets.by_order == {"3000": 1}
    assert len(result.pairs) == math.comb(50, 2)
    assert [warning.code for warning in result.warnings] == ["pairs-limited"]
    assert close(result.pairs[0].joint, -(Fraction(1e-7) ** 2) * (1 - Fraction(1e-7)) ** 2998)


def test_counts_beyond_64_bits():
    groups = {f"G{group}": ("or", [f"E{group}-{index}" for index in range(7)]) for group in range(30)}
    model = model_of({"top": ("and", groups), **groups}, 1e-18)
    wanted = SetFilter(events=("E3-3",), max_order=30)
    result = analyze(model, Settings(importance=True, cut_sets=5, set_filter=wanted))
    assert (result.cut_sets.count, result.cut_sets.by_order) == (7**30, {"30": 7**30})
    assert result.cut_sets.matching == 7**29
    assert close(result.events["E0-0"].fussell_vesely, Fraction(1, 7))


def test_a_wide_vote():
    n, k, p = 120, 50, Fraction(1, 64)
    model = model_of({"top": (k, [f"E{index}" for index in range(n)])}, float(p))
    result = analyze(model, Settings(importance=True, cut_sets=1, path_sets=1))
    assert close(
        result.probability, sum(math.comb(n, j) * p**j * (1 - p) ** (n - j) for j in range(k, n + 1))
    )
    assert close(result.events["E7"].birnbaum, math.comb(n - 1, k - 1) * p ** (k - 1) * (1 - p) ** (n - k))
    assert close(result.events["E7"].weight, Fraction(math.comb(n - 1, k - 1), 2 ** (n - 1)))
    assert (result.cut_sets.count, result.path_sets.count) == (math.comb(n, k), math.comb(n, k - 1))


def test_a_minor_event_beside_a_dominant_one():
    minor = [f"E{index}" for index in range(12)]
    gates = {"top": ("or", ["left", "right"]), "left": ("and", ["A", "S"]), "right": ("and", ["S", *minor])}
    result = analyze(
        model_of(gates, {"A": 0.5, "S": 0.25} | dict.fromkeys(minor, 1e-18)), Settings(importance=True)
    )
    assert close(result.events["E0"].contribution, Fraction(1e-18) ** 12 / 8)
    assert close(result.events["A"].rrw, Fraction(1, 2) / Fraction(1e-18) ** 12)
    assert result.events["S"].rrw == "inf"


@pytest.mark.parametrize("kinds", [("and",), ("and", "and", "and", "nor", "xor")])
def test_the_race_and_stopping_at_every_step_change_no_figure(kinds, monkeypatch):
    monkeypatch.setattr(machine, "_SLICE", 3)
    for name in "_HEAD_START", "_HEAD_START_PER_LINE":
        monkeypatch.setattr(race, name, 0)
    monkeypatch.setattr(race, "_SHORTEST_TURN", 5)
    model = tangle(13, 16, 3, kinds)
    table = TruthTable(model)
    assert len(table.leaves) == 13
    result = analyze(model, Settings(importance=True, pairs=True, cut_sets=1000, path_sets=1000))
    assert close(result.probability, table.probability())
    assert {frozenset(cut.events) for cut in result.cut_sets.listed} == table.cut_sets()
    assert {frozenset(path.events) for path in result.path_sets.listed} == table.path_sets()
    assert result.events["E0"].weight == table.weight("E0")
    assert result.pairs[0].weight_double == table.weight(*result.pairs[0].events)


def test_weights_of_a_large_tree_with_negation_match_a_full_enumeration():
    model = tangle(20, 60, kinds=("and", "and", "nor"))
    states = np.arange(1 << 20)
    occurs = {f"E{bit}": states >> bit & 1 == 1 for bit in range(20)}
    top = np.zeros(len(states), bool)
    for gate in model.events[21:]:
        top |= np.all([occurs[name] == (gate.gate == "and") for name in gate.inputs], axis=0)
    result = analyze(model, Settings(importance=True))
    for bit in range(20):
        assert result.events[f"E{bit}"].weight == np.mean(top != top[states ^ 1 << bit])


@pytest.mark.parametrize("memory", [2, 2000])
def test_threads_change_no_bit_of_a_weight(memory, monkeypatch):
    monkeypatch.setattr(weights, "_WALKS_PER_THREAD", 1)
    monkeypatch.setattr(weights, "_SLOTS_PER_NODE", 1)
    diagram = build(graph_of(tangle(26, 40, kinds=("and",) * 7 + ("nor",))), 2000, Monitor())
    kinds = np.where(diagram.levels.trends == 3, weights.BOTH_WAYS, weights.ONE_WAY).astype(np.int8)
    assert len(set(kinds)) == 2

    def weigh(threads, most_steps=10**9):
        allowance = Allowance(memory, memory * 10**6, Monitor(), "Weighing")
        return weights.weigh(*diagram.top, kinds, most_steps, allowance, threads=threads)

    alone = weigh(1)
    for threads in 2, 3, 4:
        assert weigh(threads).values.tolist() == alone.values.tolist()
    assert weigh(4, alone.steps).values.tolist() == alone.values.tolist()


def test_leaves_that_act_both_ways_keep_their_shares_below_the_smallest_float():
    names = [f"E{index}" for index in range(1200)]
    gates = {"top": ("xor", ["with", "without"]), "with": ("and", [*names, "A"])}
    gates |= {"without": ("and", [*names[1:], "no"]), "no": ("not", ["A"])}
    events = analyze(model_of(gates, 0.5), Settings(importance=True)).events
    # The top is (E0 or not A) and all the others. A or E0 flips that bracket in 2 of its 4 states.
    # It holds in 3, so each of the others flips the top in 3 × 2.
    total = 1 + 1 + 3 * 1199
    assert [events[name].weight_share * total for name in ("A", "E0", "E7")] == pytest.approx([1, 1, 3])


def test_narrowing_brings_together_the_variables_that_share_a_gate():
    pairs = {20 + n: Gate(AND, 0, (2 * n, 2 * n + 16)) for n in range(1, 9)}
    chain, gates = 42, dict(pairs)
    for n in range(2, 9):
        gates[30 + n], chain = Gate(AND, 0, (chain ^ 1, 41 + 2 * n)), 61 + 2 * n
    apart = list(range(1, 17))
    order = narrowed(Module(gates, apart), apart, Allowance.of(100, 0, Monitor(), "Ordering"))
    assert sorted(order) == apart
    assert max(abs(order.index(n) - order.index(n + 8)) for n in range(1, 9)) <= 2


def test_many_trials_get_a_smaller_diagram_of_the_same_function():
    model = tangle(16, 20)
    problem, want = build_problem(model, "top"), TruthTable(model).probability()
    quick, small = (build(problem.graph, 2000, Monitor(), sweeps) for sweeps in (0, 10**6))
    assert small.size < quick.size
    assert close(small.top_block(problem.p[:, None], problem.q[:, None])[0], want)


def test_a_member_of_a_common_cause_group_filters_by_all_its_failures():
    model = model_of({"top": (2, "ABC")}, 0.01)
    model = Model(
        trees=model.trees,
        events=model.events,
        groups=(CommonCauseGroup("g", "beta-factor", tuple("ABC"), (0.1,)),),
    )
    found = analyze(model, Settings(cut_sets=9, set_filter=SetFilter(events=("A",)))).cut_sets
    assert sorted(sorted(cut.events) for cut in found.listed) == [["[A B C]"], ["[A]", "[B]"], ["[A]", "[C]"]]


def test_ties_share_a_rank():
    assert ranks(np.array([0.03, 0.5, 0.1 * 0.3, np.nan, 0.0, -0.1, 0.0, 1e-300])) == [
        2,
        1,
        2,
        None,
        5,
        7,
        5,
        4,
    ]


def test_one_order_of_inputs_is_as_good_as_another():
    """Listed like this, the leaves would need 2³⁰ nodes."""
    a, b = ([f"{side}{index}" for index in range(30)] for side in "ab")
    pairs = {f"G{x}": ("and", [x, y]) for x, y in zip(a, b, strict=True)}
    model = model_of({"top": ("and", ["any", "both"]), "any": ("or", a), "both": ("or", pairs), **pairs}, 0.5)
    result = analyze(model, Settings(memory=50))
    assert result.method == "exact"
    assert close(result.probability, 1 - Fraction(3, 4) ** 30)


def test_a_tree_that_cannot_fit_stops_within_its_budget():
    graph = graph_of(tangle(200, 600))
    tracemalloc.start()
    try:
        with pytest.raises(OverBudget, match="40 MB"):
            build(graph, 40, Monitor())
        assert tracemalloc.get_traced_memory()[1] < 40e6
    finally:
        tracemalloc.stop()


def test_a_build_can_be_cancelled():
    class Impatient(Monitor):
        reports = 0

        def report(self, progress):
            self.reports += 1
            if self.reports == 50:
                raise Cancelled

    with pytest.raises(Cancelled):
        build(graph_of(tangle(200, 600)), 2000, Impatient())


def test_all_pairs_are_listed_up_to_200_leaves():
    pairs = analyze(wide(200), Settings(pairs=True)).pairs
    assert {frozenset(pair.events) for pair in pairs} == set(
        map(frozenset, combinations([f"E{index}" for index in range(200)], 2))
    )
    assert {pair.weight_double for pair in pairs} == {2.0**-198}
