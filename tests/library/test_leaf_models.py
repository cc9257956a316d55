import math

import numpy as np
import pytest
from scipy.linalg import expm

from hazardtree.methods.analysis import analyze
from hazardtree.methods.settings import Settings
from hazardtree.model.leaves import Exponential, PeriodicTest, Repairable, Weibull
from hazardtree.model.project import CommonCauseGroup, Parameter
from tests.support.models import gate, leaf, tree


def alone(model, hours=8760.0, **settings):
    return analyze(tree(leaf("A", model), mission_time=hours), Settings(**settings))


def close(value, rel=1e-11):
    return pytest.approx(value, rel=rel, abs=0)


def test_closed_forms():
    assert alone(Exponential(1e-20)).probability == close(8.76e-17)
    assert alone(Exponential(1e-3, time=24.0)).probability == close(1 - math.exp(-0.024))
    assert alone(Weibull(2000.0, 2.0, 500.0), 1500).probability == close(1 - math.exp(-0.25))
    assert alone(Weibull(2000.0, 2.0, 500.0), 400).probability == 0
    assert alone(Repairable(1e-4, 0.1)).probability == close(1e-4 / 0.1001)
    assert alone(Repairable(0.0, 0.0, 0.25)).probability == 0.25


@pytest.mark.parametrize(("hours", "since"), [(50, 50), (100, 100), (101, 1), (400, 300), (450, 50)])
def test_a_test_resets_the_clock_just_after_its_moment(hours, since):
    assert alone(PeriodicTest(1e-4, 300.0, 100.0), hours).probability == close(-math.expm1(-1e-4 * since))


@pytest.mark.parametrize(("rate", "repair"), [(1e-4, 0.05), (1e-3, 1e-3), (0.02, 1e-3), (1e-3, 0.0)])
def test_tests_with_repair_follow_the_markov_chain(rate, repair):
    working_hidden_repairing = np.array([[-rate, rate, 0], [0, 0, 0], [repair, 0, -repair]])
    state = np.array([1.0, 0, 0])
    for hours in [100, *[300] * 6]:
        state = state @ expm(working_hidden_repairing * hours)
        state = np.array([state[0], 0, state[1] + state[2]])
    state = state @ expm(working_hidden_repairing * 20)
    assert alone(PeriodicTest(rate, 300.0, 100.0, repair), 1920).probability == close(state[1:].sum(), 1e-9)


def test_parameters_and_the_mission_time_in_formulas():
    parameters = (Parameter("double", "2 * base"), Parameter("base", 1e-6))
    assert analyze(tree(leaf("A", "double * mission_time"), parameters=parameters)).probability == close(
        0.01752
    )


def test_the_average_over_time():
    curve = alone(Exponential(1e-4), over_time=5).over_time
    assert curve.times == [0, 2190, 4380, 6570, 8760]
    assert curve.probabilities[2] == close(1 - math.exp(-0.438))
    assert curve.average == close(1 + math.expm1(-0.876) / 0.876, 1e-8)


def test_the_average_and_peak_see_every_test_however_few_points_are_asked():
    curve = alone(PeriodicTest(1e-5, 730.0), over_time=2).over_time
    assert curve.average == close(1 + math.expm1(-0.0073) / 0.0073, 1e-7)
    assert curve.peak == close(-math.expm1(-0.0073))


def test_the_average_sees_a_short_repair_transient():
    rate, repair, hours = 1e-8, 2.0, 8760
    steady = rate / (rate + repair)
    expected = steady + (0.01 - steady) / ((rate + repair) * hours)
    assert alone(Repairable(rate, repair, 0.01), over_time=3).over_time.average == close(expected, 1e-6)


def test_a_beta_factor_pair():
    pumps = CommonCauseGroup("pumps", "beta-factor", ("A", "B"), (0.1,))
    result = analyze(tree(gate("T", "and", "A", "B"), leaf("A", 0.01), leaf("B", 0.01), groups=(pumps,)))
    assert result.probability == close(0.001 + 0.999 * 0.009**2)
    assert result.events["[A B]"].members == ["A", "B"]


@pytest.mark.parametrize(("method", "factors"), [("mgl", (0.2, 0.5)), ("alpha-factor", (0.9, 0.07, 0.03))])
def test_a_members_failures_add_up_to_its_total(method, factors):
    pumps = CommonCauseGroup("pumps", method, ("A", "B", "C"), factors)
    result = analyze(tree(*(leaf(name, 0.01) for name in "ABC"), groups=(pumps,)))
    parts = {name: event.probability for name, event in result.events.items() if event.members}
    assert set(parts) == {"[A]", "[A B]", "[A C]", "[A B C]"}
    assert sum(parts.values()) == close(0.01)


@pytest.mark.parametrize("rate", [1e-3, 10.0, 1e4])
def test_a_brief_peak_between_the_points_of_the_curve_is_found(rate):
    """Q = x − x² with x = e^(−λt), which peaks at ¼."""
    events = gate("T", "and", "A", "N"), gate("N", "not", "B"), *(leaf(n, Exponential(rate)) for n in "AB")
    curve = analyze(tree(*events, mission_time=1e5), Settings(over_time=2)).over_time
    assert (curve.average, curve.peak) == close((0.5 / rate / 1e5, 0.25), 1e-7)
