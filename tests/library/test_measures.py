import math
import random
from fractions import Fraction
from itertools import combinations

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from msgspec.structs import replace
from scipy import stats

from benchmarks.reliability_problems import system
from hazardtree.engine.monitor import Monitor
from hazardtree.methods.analysis import analyze
from hazardtree.methods.settings import Settings
from hazardtree.model.faults import InputError
from hazardtree.model.leaves import Exponential
from hazardtree.model.project import CommonCauseGroup, Effect, Measure
from tests.support.models import codes, gate, leaf, tree
from tests.support.random_trees import seeded, trees
from tests.support.truth_table import TruthTable


@st.composite
def trees_with_measures(draw):
    model = draw(trees(most_leaves=5, most_gates=6, values=st.floats(0.001, 0.9)))
    leaves = [event.id for event in model.events if event.id.startswith("E")]
    factors = st.sampled_from([0.5, 0.1, 0.0, 0.9, 2.0])
    effects = st.dictionaries(st.sampled_from(leaves), factors, min_size=1, max_size=2)
    measures = [
        Measure(f"M{n}", draw(st.integers(0, 9)), tuple(Effect(*each) for each in draw(effects).items()))
        for n in range(draw(st.integers(1, 5)))
    ]
    return replace(model, measures=tuple(measures))


def every_set(model):
    """Measure ids → cost and top probability."""
    table, found = TruthTable(model), {}
    for size in range(len(model.measures) + 1):
        for chosen in combinations(model.measures, size):
            p = dict(table.p)
            for effect in (effect for measure in chosen for effect in measure.effects if effect.event in p):
                p[effect.event] *= Fraction(effect.factor)
            probability = table.probability(**{name: min(value, 1) for name, value in p.items()})
            found[tuple(m.id for m in chosen)] = sum(m.cost for m in chosen), float(probability)
    return found


def close(value):
    return pytest.approx(value, rel=1e-9, abs=0)


@seeded(120)
@given(trees_with_measures(), st.integers(0, 20))
def test_effects_plan_and_curve_agree_with_trying_every_set(model, budget):
    sets = every_set(model)
    everything = tuple(measure.id for measure in model.measures)
    result = analyze(model, Settings(measures=True, budget=budget, apply=everything))
    for outcome in [*result.measures.each, *result.measures.curve, result.applied, result.plan]:
        assert (outcome.cost, outcome.probability) == close(sets[tuple(outcome.measures)])
    assert result.plan.optimal
    assert result.plan.cost <= budget
    assert result.plan.probability == close(min(p for cost, p in sets.values() if cost <= budget))
    for cost, p in sets.values():
        assert any(
            point.cost <= cost and point.probability <= p * (1 + 1e-9) for point in result.measures.curve
        )


@seeded(80)
@given(trees_with_measures(), st.sampled_from([0.93, 0.47, 0.093]))
def test_the_cheapest_plan_that_meets_the_target(model, share):
    sets = every_set(model)
    target = sets[()][1] * share
    plan = analyze(
        replace(model, trees=(replace(model.trees[0], target=target),)), Settings(meet_target=True)
    ).plan
    costs = [cost for cost, p in sets.values() if p <= target]
    assert plan.feasible == bool(costs)
    if costs:
        assert (plan.cost, plan.verdict) == (min(costs), "meets")
    else:
        assert (plan.probability, plan.verdict) == (close(min(p for _, p in sets.values())), "exceeds")


def knapsack(count):
    """An OR of leaves with one measure each, and the lowest probability for each whole budget."""
    chance = random.Random(count)
    leaves = [leaf(f"E{n}", chance.uniform(1e-4, 1e-3)) for n in range(count)]
    measures = tuple(Measure(f"M{n}", chance.randint(5, 30), (Effect(f"E{n}", 0.2),)) for n in range(count))
    logs = [0.0] * 201
    for event, measure in zip(leaves, measures, strict=True):
        without, with_it = math.log1p(-event.model.value), math.log1p(-0.2 * event.model.value)
        logs = [
            max(logs[b] + without, logs[b - measure.cost] + with_it if b >= measure.cost else -math.inf)
            for b in range(201)
        ]
    top = gate("T", "or", *(event.id for event in leaves))
    return tree(top, *leaves, measures=measures), [-math.expm1(log) for log in logs]


def test_a_plan_of_25_measures_is_proved():
    model, lowest = knapsack(25)
    plan = analyze(model, Settings(budget=200)).plan
    assert (plan.probability, plan.optimal) == (close(lowest[200]), True)


def test_a_plan_of_more_measures_is_marked_as_not_proved():
    model, lowest = knapsack(26)
    result = analyze(model, Settings(budget=60))
    assert (result.plan.probability, result.plan.optimal) == (close(lowest[60]), False)
    assert "plan-not-proved" in codes(result)


def test_costs_that_add_up_to_the_budget_fit_it():
    measures = (Measure("a", 0.1, (Effect("A", 0.5),)), Measure("b", 0.2, (Effect("A", 0.5),)))
    assert analyze(tree(leaf("A", 0.4), measures=measures), Settings(budget=0.3)).plan.measures == ["a", "b"]


def test_a_common_cause_is_reduced_only_with_all_its_members():
    group = CommonCauseGroup("G", "beta-factor", ("A", "B"), (1.0,))
    measures = tuple(Measure(name, 1, (Effect(name, 0.1),)) for name in "AB")
    model = tree(
        gate("T", "and", "A", "B"), leaf("A", 0.01), leaf("B", 0.01), groups=(group,), measures=measures
    )
    assert analyze(model, Settings(apply=("A",))).applied.probability == close(0.01)
    assert analyze(model, Settings(apply=("A", "B"))).applied.probability == close(0.001)


@pytest.mark.parametrize(
    "settings", [Settings(apply=("M",)), Settings(meet_target=True), Settings(budget=-1)]
)
def test_impossible_requests_are_refused(settings):
    with pytest.raises(InputError):
        analyze(tree(leaf("A", 0.1)), settings)


@st.composite
def trees_with_like_measures(draw):
    """Few different values, so that many measures can stand in for each other."""
    model = draw(trees(most_leaves=5, most_gates=3, values=st.sampled_from([0.1, 0.1, 0.3, 0.9])))
    leaves = [event.id for event in model.events if event.id.startswith("E")]
    factors = st.sampled_from([0.5, 0.5, 0.4, 0.0, 2.0])
    targets = leaves + draw(st.lists(st.sampled_from(leaves), max_size=1))
    measures = [
        Measure(f"M{n}", draw(st.integers(1, 2)), (Effect(name, draw(factors)),))
        for n, name in enumerate(targets)
    ]
    return replace(model, measures=tuple(measures))


@seeded(150)
@given(trees_with_like_measures())
def test_passing_over_like_measures_loses_no_plan(model):
    sets = every_set(model).values()
    curve = analyze(model, Settings(measures=True)).measures.curve
    for cost, p in sets:
        assert any(point.cost <= cost and point.probability <= p * (1 + 1e-9) for point in curve)


class Counting(Monitor):
    reports = 0

    def report(self, progress):
        self.reports += 1


@pytest.mark.parametrize(("kind", "k", "needed"), [("or", None, 1), ("atleast", 3, 3), ("and", None, 25)])
def test_25_like_measures_are_not_tried_in_every_combination(kind, k, needed):
    names = [f"E{n}" for n in range(25)]
    measures = tuple(Measure(f"M{name}", 1, (Effect(name, 0.5),)) for name in names)
    model = tree(gate("T", kind, *names, k=k), *(leaf(name, 0.2) for name in names), measures=measures)
    monitor = Counting()
    plan = analyze(model, Settings(budget=12), monitor).plan
    occurring = np.convolve(stats.binom.pmf(range(13), 12, 0.1), stats.binom.pmf(range(14), 13, 0.2))
    assert (plan.probability, plan.optimal) == (close(occurring[needed:].sum()), True)
    assert monitor.reports < 200


def test_a_risk_that_is_certain_in_a_century_keeps_its_annual_figure():
    measures = (Measure("M", 1, (Effect("B", 0.0),)),)
    leaves = leaf("A", Exponential(1e-4)), leaf("B", 0.5)
    model = tree(gate("T", "or", "A", "B"), *leaves, measures=measures, mission_time=876_000, target=0.9)
    applied = analyze(model, Settings(apply=("M",))).applied
    assert (applied.annual_probability, applied.verdict) == (close(-math.expm1(-0.876)), "meets")


def test_a_measure_that_leaves_only_an_unsampled_limit_state_proves_nothing():
    """The second limit state has 3.2e-5, which exceeds the target, and no trial reaches it."""
    model = system(["1 - x1", "4 - x2"], 2)
    measures = (Measure("M", 1, (Effect("L1", 0.0),)),)
    model = replace(
        model, trees=(replace(model.trees[0], target=1e-5),), measures=measures, mission_time=8760
    )
    settings = Settings(limit_state_method="monte-carlo", trials=1000, apply=("M",), meet_target=True)
    result = analyze(model, settings)
    assert (result.applied.probability, result.applied.verdict) == (0, "undecided")
    assert not result.plan.feasible
