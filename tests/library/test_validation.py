import math
from importlib.resources import files

import pytest
from msgspec.structs import replace

from hazardtree.formats.files import read
from hazardtree.model.faults import InputError
from hazardtree.model.gaps import find_gaps
from hazardtree.model.leaves import Exponential, House, Inspection, Probability, Weibull
from hazardtree.model.project import CommonCauseGroup, Effect, Event, Measure, Parameter
from hazardtree.model.reach import restrict
from hazardtree.model.uncertainty import Histogram, Lognormal, Triangular
from hazardtree.model.validation import find_faults, validate
from tests.support.models import gate, leaf, tree

A, B = leaf("A", 0.1), leaf("B", 0.1)


def group(*members, method="beta-factor", factors=(0.1,), name="pumps"):
    return CommonCauseGroup(name, method, members, factors)


FAULTY = {
    "cycle": (tree(gate("T", "or", "P"), gate("P", "or", "V"), gate("V", "or", "P")), "cycle P → V → P"),
    "own input": (tree(gate("T", "or", "T")), "cycle T → T"),
    "typo": (tree(gate("T", "or", "VALEV"), leaf("VALVE", 0.1)), 'Did you mean "VALVE"?'),
    "twin letter": (tree(gate("T", "or", "Х3"), leaf("X3", 0.1)), 'Cyrillic letter "Х" where "X3"'),
    "above one": (tree(leaf("A", 1.5)), 'Event "A": the probability is 1.5, but must be from 0 to 1'),
    "not a number": (tree(leaf("A", math.nan)), "is not a number"),
    "negative rate": (tree(leaf("A", Exponential(-1.0))), "failure rate is -1"),
    "zero scale": (tree(leaf("A", Weibull(0.0, 2.0))), "scale is 0"),
    "inspection": (tree(leaf("A", Inspection(5, 4))), "number found is 5"),
    "vote": (tree(gate("T", "atleast", "A", "B", k=3), A, B), "threshold k is 3"),
    "stray k": (tree(gate("T", "or", "A", k=1), A), "only an atleast gate"),
    "not of two": (tree(gate("T", "not", "A", "B"), A, B), "NOT takes only 1"),
    "input twice": (tree(gate("T", "xor", "A", "A"), A), '"A" is named 2 times'),
    "id twice": (tree(A, A), "defined 2 times"),
    "gate and model": (tree(Event("T", gate="or", model=House(True))), "both a gate and"),
    "null": (tree(leaf("A", 0.1, attributes={"a": "\0"})), "null character"),
    "space": (tree(leaf("A ", 0.1)), "a space at an end"),
    "parameter": (tree(leaf("A", "2 * rat"), parameters=(Parameter("rate", 0.1),)), 'Did you mean "rate"?'),
    "formula": (tree(leaf("A", "2 *")), "cannot be read"),
    "parameter cycle": (tree(A, parameters=(Parameter("a", "b"), Parameter("b", "a"))), "a → b → a"),
    "error factor": (tree(leaf("A", Probability(0.1, Lognormal(0.5)))), "error factor is 0.5"),
    "triangle": (tree(leaf("A", Probability(0.1, Triangular(0, 2, 1)))), "must rise"),
    "histogram": (tree(leaf("A", Probability(0.1, Histogram((0, 1), (1, 1))))), "one more bound"),
    "two groups": (tree(A, B, groups=(group("A", "B"), group("A", name="fans"))), 'member of "pumps"'),
    "effect": (tree(A, measures=(Measure("M", 1, (Effect("Z", 0.5),)),)), '"Z" is not an event'),
    "mission time": (tree(A, mission_time=0), "mission time is 0"),
    "target": (tree(A, target=2.0), "target is 2"),
}

UNFINISHED = {
    "no model": (tree(Event("A")), "no probability"),
    "no inputs": (tree(gate("T", "and")), "no inputs"),
    "no condition": (tree(gate("T", "inhibit", "A"), A), "the condition"),
    "no threshold": (tree(gate("T", "atleast", "A", "B"), A, B), "no threshold"),
    "formula range": (tree(leaf("A", "3 * x"), parameters=(Parameter("x", 0.5),)), "is 1.5"),
    "unlike members": (tree(A, leaf("B", 0.2), groups=(group("A", "B"),)), "same probability model"),
    "factors": (tree(A, B, groups=(group("A", "B", method="alpha-factor"),)), "needs 2"),
    "effect on gate": (
        tree(gate("T", "or", "A"), A, measures=(Measure("M", 1, (Effect("T", 0),)),)),
        "a gate",
    ),
}


@pytest.mark.parametrize(("model", "words"), FAULTY.values(), ids=FAULTY)
def test_a_fault_is_refused_with_its_place_and_cause(model, words):
    with pytest.raises(InputError) as refusal:
        validate(model)
    assert words in str(refusal.value)


@pytest.mark.parametrize(("model", "words"), UNFINISHED.values(), ids=UNFINISHED)
def test_an_unfinished_model_is_valid_and_has_a_gap(model, words):
    assert find_faults(model) == []
    [gap] = find_gaps(model)
    assert words in gap.message


def test_all_faults_come_at_once():
    model = tree(gate("T", "or", "A", "B", "C"), leaf("A", 2.0), leaf("B", -1.0))
    assert sorted(fault.id for fault in find_faults(model)) == ["A", "B", "T"]


def test_a_cycle_is_found_at_any_depth():
    chain = [gate(f"G{n}", "or", f"G{(n + 1) % 5000}") for n in range(5000)]
    [fault] = find_faults(tree(*chain))
    assert fault.code == "cycle"
    assert len(fault.message) < 400


def test_restricting_keeps_the_other_members_of_a_group():
    effects = (Effect("A", 0.5), Effect("C", 0.5))
    whole = tree(
        gate("T", "or", "A"),
        A,
        B,
        leaf("C", 0.3),
        groups=(group("A", "B"),),
        measures=(Measure("M", 1, effects),),
    )
    part = restrict(whole, "T")
    assert [event.id for event in part.events] == ["T", "A", "B"]
    assert part.measures[0].effects == effects[:1]
    assert find_faults(part) == []


def test_a_model_that_was_read_and_then_altered_is_checked_again():
    model = read([files("hazardtree.examples") / "methane-explosion.json"]).model
    validate(model)
    with pytest.raises(InputError, match="is not an event"):
        validate(replace(model, events=model.events[1:]))
