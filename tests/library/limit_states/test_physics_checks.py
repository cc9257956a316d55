import math

import pytest
from msgspec.structs import replace

from benchmarks.reliability_problems import system
from hazardtree.methods.limit_states.preview import check_formula, preview_physics
from hazardtree.model import variables as kinds
from hazardtree.model.physics_checks import check_variable
from hazardtree.model.validation import find_faults
from hazardtree.model.variables import Correlation, Definition, LoadCombination, Variable

MODEL = system(["x1 - x2"], 3)


@pytest.mark.parametrize(
    ("distribution", "words"),
    [
        (kinds.NormalVariable(1, 0), "choose a constant"),
        (kinds.NormalVariable(math.nan, 1), "mean is not a number"),
        (kinds.LognormalVariable(-1, 1), "mean is -1"),
        (kinds.WeibullVariable(1, 1e6), "ratio"),
        (kinds.ExponentialVariable(0), "above zero"),
        (kinds.UniformVariable(2, 2), "below the upper bound"),
        (kinds.TriangularVariable(0, 3, 2), "mode is 3"),
        (kinds.TruncatedNormalVariable(0, 1, low=50), "30 standard deviations"),
        (kinds.BetaVariable(2, 0.1), "between the bounds"),
        (kinds.BetaVariable(0.5, 0.5), "below 0.5"),
        (kinds.ConstantVariable(math.inf), "value is inf"),
    ],
)
def test_a_distribution_that_cannot_exist(distribution, words):
    (fault,) = check_variable(Variable("R", distribution))
    assert fault.message.startswith('Variable "R"')
    assert words in fault.message


@pytest.mark.parametrize(
    ("parts", "words"),
    [
        ({"definitions": (Definition("a", "1 + b"), Definition("b", "a"))}, "a → b → a"),
        ({"definitions": (Definition("a", "x1 + X2"),)}, 'Did you mean "x2"'),
        ({"definitions": (Definition("x1", "1"),)}, "same id"),
        ({"correlations": (Correlation(("x1", "x1"), 0.5),)}, "twice"),
        ({"correlations": (Correlation(("x1", "x2"), 1.5),)}, "1.5"),
        ({"correlations": (Correlation(("x1", "y"), 0.5),)}, '"y" is not a variable'),
        ({"correlations": (Correlation(("x1", "x2"), 0.5), Correlation(("x2", "x1"), 0.1))}, "already"),
        ({"combinations": (LoadCombination("flood", values={"y": 1}),)}, '"y" is not a variable'),
    ],
)
def test_faults_between_parts(parts, words):
    (fault,) = find_faults(replace(MODEL, **parts))
    assert words in fault.message


def test_contradictory_correlations_can_be_stored_and_are_pointed_out():
    model = replace(MODEL, correlations=(Correlation(("x1", "x2"), 0.9), Correlation(("x1", "x3"), 0.9)))
    assert find_faults(model) == []
    assert '"x1", "x2", "x3" contradict' in preview_physics(model).faults[0].message


def test_a_typed_formula_is_checked_against_the_model():
    model = replace(MODEL, definitions=(Definition("a", "x1 + 2"), Definition("b", "3 * a")))
    assert check_formula(model, "b - 1").value == 5
    (unknown,) = check_formula(model, "b - uplift").faults
    assert (unknown.position, unknown.unknown) == (4, "uplift")
    (circle,) = check_formula(model, "x1 + b", definition="a").faults
    assert (circle.position, "a → b → a" in circle.message) == (5, True)
    assert check_formula(model, "b - ").faults[0].message == "A value is missing at the end."
    assert check_formula(model, "sqrt(x1 - 1)").value is None
