import pytest
from django.db import IntegrityError, connection, transaction

from hazardtree.examples import EXAMPLES, load_example
from tests.support.api import SMALL_TREE, as_model, create, update
from trees.models import EventRow, Input


def test_the_list_holds_only_ones_own_projects(owner, project, viewer, outsider):
    owner.post("projects/", {"name": "Empty"})
    found = [
        (p["name"], p["role"], p["event_count"], p["tree_count"], p["member_count"])
        for p in owner.get("projects/").json()
    ]
    assert found == [("Empty", "owner", 0, 0, 1), ("Pump station", "owner", 6, 1, 2)]
    assert [each["role"] for each in viewer.get("projects/").json()] == ["viewer"]
    assert outsider.get("projects/").json() == []


def test_an_empty_project_has_the_default_classes_and_needs_a_name(owner):
    made = owner.post("projects/", {"name": "New"}).json()
    assert as_model(owner.get(f"projects/{made['id']}/").json()["model"]) == as_model({"name": "New"})
    assert owner.post("projects/", {"name": " "}).json()["faults"][0]["field"] == "name"


def test_each_example_becomes_a_project(owner):
    assert [each["slug"] for each in owner.get("examples/").json()] == list(EXAMPLES)
    for slug in EXAMPLES:
        made = owner.post("projects/", {"example": slug}).json()
        assert as_model(owner.get(f"projects/{made['id']}/").json()["model"]) == load_example(slug)
    assert owner.post("projects/", {"example": "../settings"}).status_code == 400


def test_a_deleted_project_is_hidden_until_an_owner_brings_it_back(me, owner, editor):
    assert me.delete().status_code == 204
    assert owner.get(me.root).status_code == editor.get(me.root).status_code == 404
    assert owner.get("projects/").json() == editor.get("projects/?deleted=true").json() == []
    assert len(owner.get("projects/?deleted=true").json()) == 1
    assert editor.post(f"{me.root}undelete/").status_code == 403
    assert me.post("undelete/").json()["deleted"] is None
    assert editor.get(me.root).json()["model"]["events"] == SMALL_TREE["events"]


def test_what_is_unfinished_is_stored_and_listed(me):
    assert me.get("problems/") == {"revision": 1, "problems": []}
    me.edit(create("N"), update("G2", inputs=[]))
    assert [(each["id"], each["code"]) for each in me.get("problems/")["problems"]] == [
        ("G2", "no-inputs"),
        ("N", "no-probability"),
    ]


@pytest.mark.parametrize(
    "damage",
    [
        lambda: EventRow.objects.filter(key="A").update(key="B"),
        lambda: EventRow.objects.filter(key="A").update(gate="or"),
        lambda: EventRow.objects.filter(key="A").update(k=1),
        lambda: EventRow.objects.filter(key="G1").update(gate="maybe"),
        lambda: EventRow.objects.filter(key="A").delete(),
        lambda: Input.objects.filter(event__key="C").update(event=EventRow.objects.get(key="G2")),
    ],
)
def test_the_database_itself_refuses_a_broken_tree(project, damage):
    with pytest.raises(IntegrityError), transaction.atomic():
        damage()
        connection.check_constraints()
