"""Which edits account for a change of the figure. The tree is (A or B) and C, at 0.1, 0.2 and 0.5."""

import math

import pytest

from tests.support.api import create, delete, link, probability, rename, unlink, update
from tests.support.jobs import fetch, work_off


def part(kind, name, op="create", **fields):
    return {"op": op, kind: name, "set": fields}


def listed(seat, start=1, end=None, **subject):
    span = {"from": start, "to": end or seat.revision, **(subject or {"tree": "main"})}
    return span, seat.get("comparison/changes/?" + "&".join(f"{key}={value}" for key, value in span.items()))


def tried(seat, *span, key="figure", **subject):
    """The ids of each change's parts → what it gives alone, and what the rest gives without it."""
    asked, found = listed(seat, *span, **subject)
    answers = {}
    for index, change in enumerate(found["changes"]):
        runs = seat.post("comparison/changes/", {**asked, "change": index}).json()
        work_off()
        answers[" ".join(each["id"] for each in change["parts"])] = [
            run["refusal"] or fetch(seat, run, "?revision=0")["summary"][key]
            for run in (runs["alone"], runs["without"])
        ]
    return answers


def near(*figures):
    return pytest.approx(list(figures), rel=1e-9)


def test_each_change_is_tried_alone_and_taken_back_alone(me, colleague):
    me.edit(update("A", **probability(0.5)))
    colleague.edit(update("C", **probability(0.25)), update("A", label="Only a word"))
    me.edit(update("B", label="Likewise"), create("UNUSED", **probability(1)))
    assert tried(me) == {"A": near(0.6 * 0.5, 0.28 * 0.25), "C": near(0.28 * 0.25, 0.6 * 0.5)}
    _, found = listed(me)
    assert [each["revisions"] for each in found["changes"]] == [[2], [3]]
    assert [(each["revision"], each["author"]["name"]) for each in found["edits"]] == [
        (2, "owner"),
        (3, "editor"),
    ]
    assert tried(me, 4, 1)["A"] == near(0.28 * 0.25, 0.6 * 0.5)
    assert (me.revision, me.get("runs/")["count"], me.get("trend/")["trees"]) == (4, 0, {})


def test_an_edit_that_was_undone_and_a_rename_account_for_nothing(me):
    me.undo(me.edit(update("A", **probability(0.5))))
    me.edit(rename("B", "Z"))
    assert listed(me)[1] == {"count": 0, "changes": [], "edits": []}
    me.edit(update("Z", **probability(0.6)))
    assert tried(me) == {"Z": near(0.64 * 0.5, 0.14)}
    assert listed(me)[1]["changes"][0]["revisions"] == [5]


def test_a_part_that_takes_the_id_of_another_is_still_itself(me):
    me.edit(rename("A", "X"), rename("C", "A"), rename("X", "C"))
    me.edit(update("B", **probability(0)))
    assert tried(me) == {"B": near(0.1 * 0.5, 0.14)}
    me.edit(delete("B"), rename("C", "B"))
    assert tried(me) == {"B_removed G1": near(0.1 * 0.5, 0.14)}


def test_a_new_event_goes_with_its_gate_and_a_move_is_one_change(me):
    me.edit(create("N", **probability(0.5)), link("TOP", "N"))
    me.edit(unlink("G1", "B"), link("G2", "B"))
    assert tried(me) == {"N TOP": near(0.07, 0.1 * 0.6), "G1 G2": near(0.1 * 0.6, 0.07)}


def test_a_change_that_cannot_be_made_alone_says_so(me):
    me.edit(create("H", gate="or"), link("H", "C"), link("G1", "G2"))
    me.edit(unlink("G1", "G2"), link("G2", "G1"))
    alone, without = tried(me, 2)["G2"]
    assert "cycle" in alone
    assert without == pytest.approx(0.14)


def test_the_mission_time_and_a_parameter_count_only_where_they_reach(me):
    rate = {"model": {"type": "exponential", "rate": "wear"}}
    me.edit(part("parameter", "wear", value=1e-4), part("parameter", "spare", value=1), update("C", **rate))
    me.edit(part("parameter", "wear", "update", value=2e-4), part("parameter", "spare", "update", value=2))
    me.edit({"op": "update", "project": True, "set": {"mission_time": 1000, "name": "Other"}})
    faster, shorter = (0.28 * -math.expm1(-each) for each in (2e-4 * 8760, 1e-4 * 1000))
    assert tried(me, 2, key="probability") == {"wear": near(faster, shorter), "": near(shorter, faster)}


def test_a_target_accounts_for_the_verdict_and_the_judged_figure_for_the_kind(me):
    me.edit(part("tree", "main", "update", target=0.1))
    me.edit(part("tree", "main", "update", target=0.5), update("C", **probability(0.6)))
    assert tried(me, 2, key="verdict") == {"C": ["exceeds", "meets"], "main": ["meets", "exceeds"]}
    me.edit(part("tree", "main", "update", judged_by="unavailability"))
    assert tried(me, 3, key="judged_by") == {"main": ["unavailability", "probability"]}


def test_a_groups_members_change_together_and_its_factors_apart(me):
    group = part("group", "pair", method="beta-factor", members=["A", "B"], factors=[0.0])
    me.edit(update("B", **probability(0.1)), group)
    me.edit(update("A", **probability(0.2)), update("B", **probability(0.2)))
    me.edit(part("group", "pair", "update", factors=[1.0]))
    assert tried(me, 2) == {"A B": near(0.36 * 0.5, 0.1 * 0.5), "pair": near(0.1 * 0.5, 0.36 * 0.5)}


def test_a_consequence_has_its_initiators_barriers_and_their_fault_trees(me):
    fork = {"event_tree": "storm", "barrier": "pump"}
    me.edit(
        part("consequence", "flood"),
        part("barrier", "pump", event="A"),
        part("event_tree", "storm", barriers=["pump"]),
        part("initiator", "rain", event_tree="storm", frequency=2.0),
        part("sequence", "dry", event_tree="storm"),
        part("sequence", "wet", event_tree="storm", outcomes=[{"consequence": "flood"}]),
        part("branch", "works", **fork, state="works", sequence="dry"),
        part("branch", "fails", **fork, state="fails", sequence="wet"),
    )
    me.edit(part("initiator", "rain", "update", frequency=3.0), update("B", **probability(0.9)))
    me.edit(update("A", **probability(0.4)), {"op": "rename", "consequence": "flood", "to": "deluge"})
    assert tried(me, 2, consequence="deluge") == {"rain": near(0.3, 0.8), "A": near(0.8, 0.3)}


def test_many_changes_are_taken_together_and_none_is_lost(me):
    names = [f"N{index}" for index in range(30)]
    me.edit(*(each for name in names for each in (create(name, **probability(0)), link("G2", name))))
    me.edit(
        *(update(name, **probability(0.01)) for name in names), part("tree", "main", "update", target=0.1)
    )
    _, found = listed(me, 2)
    assert (found["count"], len(found["changes"]), found["changes"][0]["size"]) == (31, 12, 1)
    assert sorted(each["id"] for change in found["changes"] for each in change["parts"]) == [
        *sorted(names),
        "main",
    ]


def test_bad_requests_are_refused(me):
    me.edit(part("tree", "late", top="G1"), delete("B"))
    for query, status in {
        "from=1&to=2": 400,
        "from=1&to=2&tree=late": 400,
        "from=1&to=2&tree=%00": 400,
        "from=1&to=2&consequence=none": 400,
        "from=1&to=3&tree=main": 404,
    }.items():
        assert me.caller.get(f"{me.root}comparison/changes/?{query}").status_code == status, query
    assert (
        me.post("comparison/changes/", {"from": 1, "to": 2, "tree": "main", "change": 1}).status_code == 404
    )


def test_a_difference_names_the_revisions_that_made_it(me, colleague):
    me.edit(update("A", **probability(0.3)))
    colleague.edit(rename("A", "Y"), rename("C", "GONE"))
    me.edit(update("Y", label="Other"), link("G2", "B"))
    colleague.edit(delete("GONE"))
    for query, renamed in (("from=1", "Y"), ("from=5&to=1", "A")):
        found = {each["id"]: each for each in me.get(f"comparison/?{query}")["differences"]}
        assert {name: (each["revisions"], each["wording"]) for name, each in found.items()} == {
            renamed: ([2, 3, 4], False),
            "C": ([3, 5], False),
            "G1": ([3], True),
            "G2": ([4, 5], False),
        }


def test_the_physics_of_an_old_revision_are_its_own(me):
    me.edit(part("variable", "R", distribution={"type": "constant", "value": 5}))
    me.edit(part("variable", "R", "update", distribution={"type": "constant", "value": 7}))
    assert [me.get(f"physics/{query}")["nominal"] for query in ("?revision=2", "")] == [{"R": 5}, {"R": 7}]
