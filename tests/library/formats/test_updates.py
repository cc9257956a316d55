"""Files read on top of a model that exists."""

import pytest
from msgspec.structs import replace

from hazardtree.examples import load_example
from hazardtree.formats.files import write_bytes
from hazardtree.formats.merging import differences
from hazardtree.model.ids import with_ids
from hazardtree.model.leaves import House, Probability, Repairable
from hazardtree.model.project import Parameter
from hazardtree.model.uncertainty import Beta, Lognormal
from tests.support.files import events_of, read_one, refusal, said
from tests.support.models import gate, leaf, tree

BASE = with_ids(
    tree(
        gate("T", "or", "A", "B", "R", "H"),
        leaf("A", Probability(0.1, Lognormal(3)), label="Pump", category="machine"),
        leaf("B", Probability(0.2, Beta(2, 8))),
        leaf("R", Repairable(1e-5, 0.1, time="span")),
        leaf("H", House(False)),
        parameters=(Parameter("span", 24.0),),
        mission_time=100.0,
    )
)


def changes(reading):
    parts = (each.described() for each in differences(BASE, reading.model))
    return {(part.action, part.id): {f.field: (f.before, f.after) for f in part.fields} for part in parts}


def test_values_change_and_nothing_else_does():
    reading = read_one(
        "v.csv", "Код;Вероятность;Интенсивность\nA;0,15;\nB;;\nR;;2e-5\nH;1;\nspan;48;\n", base=BASE
    )
    assert changes(reading) == {
        ("change", "A"): {"model.value": ("0.1", "0.15")},
        ("change", "R"): {"model.rate": ("1e-05", "2e-05")},
        ("change", "H"): {"model.state": ("false", "true")},
        ("change", "span"): {"value": ("24", "48")},
    }
    assert "row 3: the value is empty, so the event keeps the one it has" in said(reading)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("id,probability\nR,0.5\n", '"repairable" model is replaced'),
        ("id,probability\nB,0.5\n", "its uncertainty has numbers of its own"),
        ("id,probability\nT,0.5\n", "a gate's probability comes from its inputs"),
    ],
)
def test_warnings(text, words):
    assert words in said(read_one("v.csv", text, base=BASE))


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (
            "id,value\nА,0.5\n",
            'row 2, column A (id): "А": this is not the id of any event. It has the Cyrillic letter',
        ),
        ("id,value\nR,1e-5\n", 'Title the column "probability" or "rate"'),
        ("id,value\nA,0.1\nA,0.2\n", "already used in row 2"),
        ("id,gate,parent,p\nN,,A,0.1\n", 'its parent "A" is not a gate'),
    ],
)
def test_refusals(text, words):
    assert words in refusal("v.csv", text, base=BASE)


def test_a_table_adds_a_branch_below_a_gate_of_the_project():
    model = read_one("t.csv", "id,gate,parent,probability\nG,and,T,\nN,,G,0.5\nA,,G,\n", base=BASE).model
    events = events_of(model)
    assert (events["T"].inputs, events["G"].inputs) == (("A", "B", "R", "H", "G"), ("N", "A"))
    assert (events["A"], model.trees) == (BASE.events[1], BASE.trees)


def test_another_model_joins_with_a_tree_of_its_own_and_the_mission_time_is_kept():
    other = with_ids(tree(gate("U", "not", "A"), leaf("A", None), mission_time=5.0))
    reading = read_one("m.json", write_bytes(other, "json").data, base=BASE)
    assert changes(reading).keys() == {("add", "U"), ("add", "tree-2")}
    assert "the project keeps its own, 100" in said(reading)


@pytest.mark.parametrize("format", ["json", "xml", "csv"])
@pytest.mark.parametrize("slug", ["tractor-roll-over", "gravity-dam"])
def test_a_projects_own_export_changes_nothing(slug, format):
    model = load_example(slug)
    assert read_one(f"m.{format}", write_bytes(model, format).data, base=model).model == model


def test_an_id_defined_twice_is_not_lost_in_a_merge():
    twice = replace(BASE, events=(*BASE.events, leaf("A", 0.9)))
    assert "defined 2 times" in refusal("m.json", write_bytes(twice, "json").data, base=BASE)
