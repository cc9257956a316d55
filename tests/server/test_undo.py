import pytest

from tests.support.api import SMALL_TREE, as_model, create, delete, link, probability, rename, unlink, update


def test_undo_leaves_what_a_colleague_did_to_the_same_events(me, colleague):
    mine = me.edit(update("A", label="Mine"), unlink("G1", "A"), link("G1", "C"))
    colleague.edit(update("A", **probability(0.3)), create("X"), link("G1", "X"))
    assert me.undo(mine).json()["undoes"] == mine["revision"]
    assert me.event("A") == {"id": "A", "label": "Pump fails", **probability(0.3)}
    assert me.event("G1")["inputs"] == ["A", "B", "X"]


def test_several_steps_back_and_forth(me):
    steps = [me.edit(create("N")), me.edit(update("N", label="1")), me.edit(update("N", label="2"))]
    final = me.model
    undos = [me.undo(step).json() for step in reversed(steps)]
    assert as_model(me.model) == as_model(SMALL_TREE)
    for undo in reversed(undos):
        me.undo(undo)
    assert me.model == final


@pytest.mark.parametrize(
    ("mine", "theirs", "words"),
    [
        (update("A", label="Mine"), update("A", label="Theirs"), "editor has meanwhile changed the label"),
        (update("A", label="Mine"), delete("A"), 'editor has meanwhile deleted event "A"'),
        (create("N"), update("N", label="Theirs"), "editor has meanwhile set the label"),
        (create("N"), link("G1", "N"), 'Event "G1": it still needs event "N"'),
        (delete("A"), create("A"), 'editor has meanwhile added event "A"'),
        (rename("A", "Z"), link("G2", "Z"), 'Event "G2": it still needs event "Z"'),
        (unlink("TOP", "G1"), link("G1", "TOP"), "cycle"),
        (link("G1", "C"), link("G1", "C", index=0), "reordered the inputs"),
    ],
)
def test_undo_refuses_with_a_reason(me, colleague, mine, theirs, words):
    change = me.edit(mine)
    colleague.edit(theirs)
    before = me.get()
    response = me.undo(change)
    assert response.status_code == 409
    assert words in response.json()["message"]
    assert me.get() == before


def test_only_the_author_undoes_and_only_once(me, colleague):
    change = me.edit(create("N"), link("G1", "N"))
    assert colleague.undo(change).status_code == 403
    first = me.undo(change, key="u").json()
    assert me.undo(change, key="u").json() == first
    assert me.undo(change).json()["code"] == "undone"
    assert me.undo({"revision": 1}).status_code == 409
    assert me.undo({"revision": 99}).status_code == 404
