"""After random edits, the listed changes lead from one revision to the other, and each has an author."""

import random

import pytest

from analysis.attribution import Attribution, Change
from hazardtree.methods.settings import Settings
from hazardtree.model.project import COLLECTIONS
from hazardtree.model.reach import below
from tests.server.test_random_edits import operation_on, random_operation
from tests.support.api import SMALL_TREE, Seat, as_model
from tests.support.full_model import FULL
from trees.access import get_project
from trees.comparison import net_change
from trees.projects import create_project
from trees.snapshots import load_model


def logic(model):
    return {e.id: (e.gate, e.inputs, e.model) for e in below(model, model.trees[0].top)}


def of_any_kind(rng, model):
    verb = rng.choice(["create", "update", "rename", "delete"])
    return operation_on(rng, model, rng.choice([kind for kind in COLLECTIONS if kind != "tree"]), verb)


@pytest.mark.slow
@pytest.mark.parametrize(("start", "operation"), [(SMALL_TREE, random_operation), (FULL, of_any_kind)])
def test_nothing_is_left_out_and_nothing_is_unsigned(owner, start, operation):
    rng = random.Random(7)
    created = create_project(owner.user, as_model(start))
    seat = Seat(owner, created)
    for _ in range(40):
        if rng.random() < 0.1:
            seat.undo({"revision": seat.revision})
        else:
            model = seat.model
            seat.send(*(operation(rng, model) for _ in range(rng.choice([1, 1, 2]))))
    project = get_project(owner.user, created.pk)
    assert project.revision > 10

    for _ in range(15):
        ends = rng.sample(range(1, project.revision + 1), 2)
        old, new = (load_model(project, each) for each in ends)
        found = Attribution(old, new, net_change(project, *ends), Settings(tree=new.trees[0].id))
        everything = Change([address for each in found.changes for address in each.addresses], [])
        assert logic(found.model(everything, "alone")) == logic(new), ends
        differences = seat.get("comparison/?from={}&to={}".format(*ends))["differences"]
        for revisions in [each.revisions for each in found.changes] + [e["revisions"] for e in differences]:
            assert revisions, ends
            assert min(ends) < revisions[0] <= revisions[-1] <= max(ends)
