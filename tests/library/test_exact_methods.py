"""Every exact method against a truth table in exact fractions."""

from collections import Counter
from fractions import Fraction
from itertools import combinations
from math import prod

import numpy as np
from hypothesis import given
from hypothesis import strategies as st
from msgspec.structs import replace

from hazardtree.engine.diagram import build
from hazardtree.engine.monitor import Monitor
from hazardtree.methods.analysis import analyze
from hazardtree.methods.problem import build_problem
from hazardtree.methods.settings import SetFilter, Settings
from tests.support.random_trees import seeded, trees
from tests.support.truth_table import TruthTable, close


def is_quotient(got, above, below, infinite="inf"):
    if below == 0:
        return got == (infinite if above else None)
    return close(got, above / below)


def probability_of(table, leaves):
    return prod((table.p[leaf] for leaf in leaves), start=Fraction(1))


def orders(sets):
    return {str(order): count for order, count in Counter(map(len, sets)).items()}


def listed_sets(found):
    sets = [frozenset(entry.events) for entry in found.listed]
    assert len(set(sets)) == len(sets)
    return sets


@seeded(200)
@given(trees())
def test_every_gate_and_its_complement(model):
    table = TruthTable(model)
    problem = build_problem(model, table.top)
    diagram = build(problem.graph, 100, Monitor())
    for event, p, q in zip(problem.events, *diagram.probabilities(problem.p, problem.q), strict=True):
        want = table.probability(event.id)
        assert close(p, want), event.id
        assert close(q, 1 - want), event.id


@seeded(60)
@given(trees(most_leaves=5), st.sampled_from([1, 9, 41]))
def test_a_block_of_samples(model, samples):
    table = TruthTable(model)
    problem = build_problem(model, table.top)
    p = problem.p[:, None] * np.random.default_rng(0).choice([1, 0.5, 1e-9], (len(problem.p), samples))
    tops = build(problem.graph, 100, Monitor()).top_block(p, 1 - p)
    for column, top in zip(p.T, tops, strict=True):
        sample = {leaf.id: Fraction(value) for leaf, value in zip(problem.leaves, column, strict=True)}
        assert close(top, table.probability(**sample))


@seeded(250)
@given(trees())
def test_event_measures(model):
    table = TruthTable(model)
    result = analyze(model, Settings(importance=True))
    top = table.probability()
    weights = {leaf: table.weight(leaf) for leaf in table.leaves}
    for leaf, weight in weights.items():
        entry = result.events[leaf]
        without, given_it = table.without(leaf), table.probability(**{leaf: 1})
        assert close(entry.birnbaum, given_it - without)
        assert close(entry.contribution, top - without)
        assert is_quotient(entry.contribution_share, top - without, top, None)
        assert is_quotient(entry.raw, given_it, top)
        assert is_quotient(entry.rrw, top, without)
        assert is_quotient(entry.diagnosis, table.p[leaf] * given_it, top, None)
        assert entry.weight == weight
        assert is_quotient(entry.weight_share, weight, sum(weights.values()))
        assert entry.weight_rank == 1 + sum(other > weight for other in weights.values())
    for event, entry in result.events.items():
        assert is_quotient(entry.ratio, table.probability(event), top)
    categories = {table.events[leaf].category for leaf in table.leaves} - {None}
    assert set(result.categories) == categories
    for name, entry in result.categories.items():
        leaves = [leaf for leaf in table.leaves if table.events[leaf].category == name]
        assert entry.leaves == len(leaves)
        assert close(entry.contribution, top - table.without(*leaves))
        assert is_quotient(entry.share, top - table.without(*leaves), top, None)


@seeded(150)
@given(trees(most_leaves=6))
def test_pairs(model):
    table = TruthTable(model)
    pairs = analyze(model, Settings(pairs=True)).pairs
    assert sorted(sorted(pair.events) for pair in pairs) == sorted(map(sorted, combinations(table.leaves, 2)))
    assert [pair.total for pair in pairs] == sorted((pair.total for pair in pairs), reverse=True)
    top = table.probability()
    contributions = {leaf: top - table.without(leaf) for leaf in table.leaves}
    for pair in pairs:
        i, j = pair.events
        both = contributions[i] + contributions[j]
        joint = both - top + table.without(i, j)
        assert close(pair.joint, joint)
        assert close(pair.total, both - joint)
        assert close(pair.separate, both - 2 * joint)
        assert pair.weight_double == table.weight(i, j) == 4 * pair.weight_joint
        assert pair.weight_total == table.weight(i) + table.weight(j) - table.weight(i, j) / 4


@seeded(250)
@given(trees(most_leaves=8), st.sampled_from([1000, 1, 3]))
def test_cut_sets_and_path_sets(model, count):
    table = TruthTable(model)
    result = analyze(model, Settings(importance=True, cut_sets=count, path_sets=count))
    cuts, paths, top = table.cut_sets(), table.path_sets(), table.probability()
    for found, want in (result.cut_sets, cuts), (result.path_sets, paths):
        assert (found.count, found.by_order) == (len(want), orders(want))
        assert set(listed_sets(found)) <= want
    assert [len(path.events) for path in result.path_sets.listed] == sorted(map(len, paths))[:count]
    likeliest = sorted((probability_of(table, cut) for cut in cuts), reverse=True)
    for cut, want in zip(result.cut_sets.listed, likeliest[:count], strict=True):
        assert close(cut.probability, want)
        assert close(cut.probability, probability_of(table, cut.events))
        assert is_quotient(cut.share, want, top, None)
    assert sorted(result.cut_sets.single_points) == sorted(min(cut) for cut in cuts if len(cut) == 1)
    for leaf in table.leaves:
        held = sum(probability_of(table, cut) for cut in cuts if leaf in cut)
        assert is_quotient(result.events[leaf].fussell_vesely, held, sum(likeliest))
    negates = any(event.gate in ("not", "nand", "nor", "xor") for event in table.events.values())
    assert ("non-coherent" in [warning.code for warning in result.warnings]) == negates


@seeded(150)
@given(
    trees(most_leaves=8), st.sampled_from([None, 1, 2, 3]), st.sampled_from([None, 3e-12, 0.007]), st.data()
)
def test_filters(model, max_order, min_probability, data):
    table = TruthTable(model)
    events = data.draw(st.lists(st.sampled_from(table.leaves), max_size=2)) if table.leaves else []
    wanted = SetFilter(max_order, min_probability, tuple(events))
    result = analyze(model, Settings(cut_sets=1000, path_sets=1000, set_filter=wanted))
    for found, sets, least in (
        (result.cut_sets, table.cut_sets(), min_probability or 0),
        (result.path_sets, table.path_sets(), 0),
    ):
        matching = {one for one in sets if one >= set(events) and len(one) <= (max_order or len(one))}
        assert set(listed_sets(found)) == {one for one in matching if probability_of(table, one) >= least}
        assert found.count == len(sets)
        if events or max_order:
            assert found.matching == len(matching)


@seeded(80)
@given(trees(most_leaves=6))
def test_an_unfinished_leaf_leaves_weights_and_sets_intact(model):
    model = replace(model, events=(replace(model.events[0], model=None), *model.events[1:]))
    table = TruthTable(model)
    result = analyze(model, Settings(importance=True, pairs=True, cut_sets=1000, path_sets=1000))
    assert set(listed_sets(result.cut_sets)) == table.cut_sets()
    assert set(listed_sets(result.path_sets)) == table.path_sets()
    assert all(pair.weight_double == table.weight(*pair.events) for pair in result.pairs)
    assert all((cut.probability is None) == ("E0" in cut.events) for cut in result.cut_sets.listed)
    matters = "E0" in table.leaves and table.weight("E0") > 0
    assert (result.probability is None) == matters
    for leaf in table.leaves:
        entry = result.events[leaf]
        assert entry.weight == table.weight(leaf)
        if matters:
            assert entry.contribution is entry.rank is entry.raw is None
        else:
            assert close(entry.contribution, table.probability(E0=0) - table.without("E0", leaf))
