import pytest

from hazardtree.methods.analysis import analyze
from hazardtree.methods.settings import Settings
from hazardtree.model.faults import InputError
from hazardtree.model.frequency import FrequencyClass, Norm
from hazardtree.model.leaves import Exponential, Inspection
from hazardtree.model.project import CommonCauseGroup, Event
from tests.support.models import codes, gate, leaf, tree


@pytest.mark.parametrize(
    ("probability", "name"),
    [
        (1e-2, "recurring"),
        (9.99e-3, "moderately probable"),
        (1e-5, "moderately probable"),
        (1e-7, "unlikely"),
        (1e-9, "extremely unlikely"),
        (0.0, "practically impossible"),
    ],
)
def test_a_class_begins_at_its_lower_bound(probability, name):
    assert analyze(tree(leaf("A", probability))).frequency_class == name


@pytest.mark.parametrize(
    ("severity", "probability", "verdict"),
    [
        ("complication", 0.5, "meets"),
        ("hazardous", 9e-6, "meets"),
        ("hazardous", 1e-5, "exceeds"),
        ("emergency", 1e-12, "meets"),
        ("catastrophic", 1e-9, "exceeds"),
    ],
)
def test_a_severity_is_met_in_its_class_or_a_rarer_one(severity, probability, verdict):
    assert analyze(tree(leaf("A", probability), severity=severity)).verdict == verdict


def test_the_stricter_of_target_and_severity_decides():
    assert analyze(tree(leaf("A", 1e-6), severity="hazardous", target=1e-7)).verdict == "exceeds"
    assert analyze(tree(leaf("A", 1e-4), severity="hazardous", target=1e-3)).verdict == "exceeds"
    assert analyze(tree(leaf("A", 1e-3), target=1e-3)).verdict == "meets"


def test_an_interval_across_the_limit_is_undecided():
    assert [Norm(1e-4).verdict(*bounds) for bounds in [(0, 1e-4), (1e-5, 2e-4), (2e-4, 1)]] == [
        "meets",
        "undecided",
        "exceeds",
    ]


def test_a_severity_that_no_class_tolerates_gets_no_verdict():
    classes = (FrequencyClass("any", 0.0, "complication"),)
    result = analyze(tree(leaf("A", 1e-12), severity="emergency", frequency_classes=classes))
    assert not result.verdict
    assert "no-norm" in codes(result)


def test_a_gate_below_the_top_is_not_judged_by_the_trees_target():
    model = tree(
        gate("T", "and", "G", "B"), gate("G", "or", "A"), leaf("A", 0.1), leaf("B", 1e-9), target=1e-6
    )
    assert not analyze(model, Settings(top="G")).verdict


def test_the_annual_probability_survives_a_top_that_rounds_to_one():
    result = analyze(tree(leaf("A", Exponential(0.5 / 8760)), mission_time=876_000))
    assert result.probability == 1
    assert result.annual_probability == pytest.approx(0.3934693402873666, rel=1e-12)


def test_a_missing_probability_is_never_taken_as_zero():
    model = tree(gate("T", "or", "G", "X"), gate("G", "or", "A"), leaf("A", 0.1), Event("X"), target=0.5)
    with pytest.raises(InputError, match='Event "X": it has no probability'):
        analyze(model)
    result = analyze(model, Settings(importance=True, cut_sets=5, uncertainty=100))
    assert result.probability is None
    assert not result.verdict
    assert result.gates == {"G": 0.1, "T": None}
    assert (result.events["X"].weight, result.cut_sets.count) == (0.5, 2)
    assert not result.uncertainty
    assert {"unfinished", "withheld"} <= codes(result)


def test_an_inspection_that_found_nothing_gives_its_upper_bound():
    [warning] = analyze(tree(leaf("A", Inspection(0, 59)))).warnings
    assert "0.0495" in warning.message


@pytest.mark.parametrize(
    ("count", "value", "warned"), [(2, 1e-200, True), (2000, 0.5, True), (2, 0.0, False)]
)
def test_a_product_too_small_for_a_float_is_not_passed_off_as_zero(count, value, warned):
    leaves = [leaf(f"E{n}", value) for n in range(count)]
    result = analyze(tree(gate("T", "and", *(each.id for each in leaves)), *leaves))
    assert (result.probability, "underflow" in codes(result)) == (0, warned)


def test_an_empty_inspection_in_a_group_is_reported_by_member():
    leaves = [leaf(name, Inspection(0, 20)) for name in "ABC"]
    group = CommonCauseGroup("G", "mgl", ("A", "B", "C"), (0.1, 0.2))
    result = analyze(tree(gate("T", "and", "A", "B", "C"), *leaves, groups=(group,)))
    assert [warning.id for warning in result.warnings] == ["A", "B", "C"]
