"""The history of a wide gate takes room for what changed, and reads back whole."""

import json
import random

import pytest
from django.db.models import Sum
from django.db.models.functions import Length

from tests.support.api import Seat, as_model, create, link, rename, unlink, update
from trees.models import EditRow, LongText
from trees.projects import create_project
from trees.snapshots import load_model
from trees.storage import deltas, long_texts

LEAVES = [f"weld-{n}" for n in range(400)]


@pytest.fixture
def project(owner):
    events = [{"id": "TOP", "gate": "or", "inputs": LEAVES}, *({"id": name} for name in LEAVES)]
    return create_project(owner.user, as_model({"trees": [{"top": "TOP"}], "events": events}))


def inputs_at(project, revision):
    project.refresh_from_db()
    return next(list(each.inputs) for each in load_model(project, revision).events if each.id == "TOP")


def stored_bytes():
    columns = (EditRow, "before"), (EditRow, "after"), (LongText, "data")
    return sum(table.objects.aggregate(size=Sum(Length(name), default=0))["size"] for table, name in columns)


def test_a_delta_gives_the_new_text_back():
    draw = random.Random(1)
    for _ in range(2000):
        pieces = ["a", "ab,", ",", "ü𝛌", '"a long enough item",', '"another long item",']
        old, new = ("".join(draw.choices(pieces, k=draw.randrange(12))) for _ in range(2))
        assert deltas.apply(old, deltas.difference(old, new)) == new


def test_a_delta_is_small_when_both_ends_change():
    old = json.dumps({"label": "Old", "inputs": LEAVES})
    new = json.dumps({"label": "New", "inputs": [*LEAVES[1:200], *LEAVES[201:], LEAVES[0]]})
    assert len(json.dumps(deltas.difference(old, new))) < len(new) / 20


@pytest.mark.slow
def test_each_revision_reads_back_and_costs_only_its_edit(me, project, monkeypatch):
    monkeypatch.setattr(long_texts, "_LONGEST_CHAIN", 8)
    inputs, expected = list(LEAVES), {1: list(LEAVES)}

    def did(change):
        expected[change["revision"]] = list(inputs)
        return change

    for n in range(4):
        inputs.append(f"new-{n}")
        did(me.edit(create(f"new-{n}"), link("TOP", f"new-{n}")))
        inputs[n] = f"renamed-{n}"
        did(me.edit(rename(LEAVES[n], f"renamed-{n}"), update("TOP", label=f"Round {n}")))
        gone = inputs.pop(200)
        change = did(me.edit(unlink("TOP", gone)))
    inputs.insert(200, gone)
    did(me.undo(change).json())

    assert {revision: inputs_at(project, revision) for revision in expected} == expected
    whole = LongText.objects.filter(base="")
    assert whole.count() == 2
    assert stored_bytes() - sum(len(each.data) for each in whole) < 200 * len(expected)


def test_a_log_of_whole_texts_is_still_read_and_can_be_added_to(me, project, monkeypatch):
    with monkeypatch.context() as as_released:
        as_released.setattr(long_texts, "_LONG", 10**9)
        me.edit(unlink("TOP", LEAVES[0]))
    assert not LongText.objects.exists()
    me.edit(unlink("TOP", LEAVES[1]))
    assert [inputs_at(project, revision) for revision in (1, 2, 3)] == [LEAVES, LEAVES[1:], LEAVES[2:]]


def test_a_damaged_text_is_never_taken_for_the_model(me, project):
    me.edit(unlink("TOP", LEAVES[0]))
    whole = LongText.objects.get(base="")
    LongText.objects.filter(pk=whole.pk).update(data=whole.data.replace("weld-7", "weld-8"))
    with pytest.raises(ValueError, match="damaged"):
        inputs_at(project, 1)


def test_projects_share_no_text(me, project, owner):
    twin = create_project(owner.user, load_model(project))
    for seat in me, Seat(owner, twin):
        seat.edit(unlink("TOP", LEAVES[0]))
    project.delete()
    assert inputs_at(twin, 1) == LEAVES
