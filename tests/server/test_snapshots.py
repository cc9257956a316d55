import pytest

from hazardtree.model.faults import InputError
from tests.support.api import SMALL_TREE, as_model, create, delete, link, rename
from trees import snapshots
from trees.storage import reading


def ids(parts):
    return [part.id for part in parts]


def test_a_top_comes_with_its_causes_and_their_groups_only(me, project):
    me.edit({"op": "create", "group": "pair", "set": {"method": "beta-factor", "members": ["B", "C"]}})
    project.refresh_from_db()
    assert ids(snapshots.load_top(project, "G1").events) == ["G1", "A", "B", "C"]
    assert ids(snapshots.load_top(project, "G1", revision=1).events) == ["G1", "A", "B"]
    assert len(snapshots.load_top(project).events) == 6


def test_a_gate_inside_a_tree_does_not_take_its_target(me, project):
    me.edit({"op": "update", "tree": "main", "set": {"target": 0.01}})
    project.refresh_from_db()
    (tree,) = snapshots.load_top(project, "G1", tree="main").trees
    assert (tree.id, tree.top, tree.target) == ("main", "G1", None)


@pytest.mark.parametrize("asked", [{"top": "nothing"}, {"tree": "nothing"}, {"top": "G1", "tree": "nothing"}])
def test_an_unknown_top_is_refused(project, asked):
    with pytest.raises(InputError, match="nothing"):
        snapshots.load_top(project, **asked)


@pytest.mark.parametrize("load", [snapshots.load_model, snapshots.load_top])
def test_an_edit_in_the_middle_of_a_reading_does_not_show(me, project, monkeypatch, load):
    read_inputs = reading._inputs

    def overtaken(links):
        monkeypatch.undo()
        me.edit(rename("A", "Z"), delete("C"), create("N"), link("G2", "N"))
        return read_inputs(links)

    monkeypatch.setattr(reading, "_inputs", overtaken)
    assert load(project) == as_model(SMALL_TREE)
    assert me.revision == 2
