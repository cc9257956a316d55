import json

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from tests.support.api import SMALL_TREE, update
from trees.models import Project

TABLE = "id;gate;inputs;probability\nT;or;A N;\nA;;;0,3\nN;;;0,4\n"
VALUES = "id,probability\nA,15%\n"


def upload(caller, path, *files, **fields):
    given = [
        SimpleUploadedFile(name, data.encode() if isinstance(data, str) else data) for name, data in files
    ]
    return caller.client.post(f"/api/v1/{path}", {"file": given, **fields})


def test_several_files_make_a_new_project(owner):
    response = upload(owner, "projects/import/", ("Шахта.csv", TABLE), ("values.csv", VALUES + "N,\n"))
    made = response.json()
    assert (response.status_code, made["revision"]) == (201, 1)
    assert "values.csv, row 3: the value is empty" in made["warnings"][0]["message"]
    state = owner.get(f"projects/{made['id']}/").json()
    assert (state["role"], state["model"]["name"]) == ("owner", "Шахта")
    assert [event.get("model", {}).get("value") for event in state["model"]["events"]] == [None, 0.15, 0.4]


@pytest.mark.parametrize(
    ("name", "content", "words"),
    [
        (
            "t.csv",
            TABLE.replace("0,3", "low").replace("0,4", "4"),
            'row 3, column D (probability): "A": "low"',
        ),
        ("m.xml", "<opsa-mef>\n<a></opsa-mef>", "line 2"),
        ("m.json", "{", "the JSON is broken"),
        ("m.json", "", "empty"),
        ("m.json", b" " * (50 * 2**20 + 1), "limit of 50 MB"),
    ],
    ids=["table", "xml", "json", "empty", "large"],
)
def test_a_refused_file_stores_nothing(owner, name, content, words):
    response = upload(owner, "projects/import/", (name, content))
    assert response.status_code == 400
    assert words in response.json()["message"]
    assert not Project.objects.exists()


def test_a_request_without_a_file_is_refused(owner):
    assert "file" in upload(owner, "projects/import/").json()["message"]


def test_a_preview_shows_the_columns_and_takes_corrections(owner):
    file = ("t.csv", TABLE.replace("inputs", "links"))
    preview = upload(owner, "projects/import/preview/", file).json()
    assert preview["faults"]
    assert [column["meaning"] for column in preview["tables"][0]["columns"]] == [
        "id",
        "gate",
        "ignore",
        "probability",
    ]
    options = json.dumps({"layouts": {"t.csv": {"columns": {"C": "inputs"}}}})
    preview = upload(owner, "projects/import/preview/", file, options=options).json()
    assert (preview["faults"], [(each["kind"], each["count"]) for each in preview["counts"]]) == (
        [],
        [("tree", 1), ("event", 3)],
    )
    assert not Project.objects.exists()


def test_values_are_previewed_and_then_applied_as_one_change(me):
    before = me.model
    preview = upload(me.caller, me.root + "import/preview/", ("v.csv", VALUES)).json()
    assert [(part["id"], part["fields"]) for part in preview["parts"]] == [
        ("A", [{"field": "model.value", "before": "0.1", "after": "0.15"}])
    ]
    assert me.model == before
    change = upload(
        me.caller, me.root + "import/", ("v.csv", VALUES), base_revision=preview["revision"]
    ).json()
    assert (change["revision"], me.event("A")["model"]["value"], me.event("A")["label"]) == (
        2,
        0.15,
        "Pump fails",
    )
    assert me.undo(change).status_code == 201
    assert me.model == before


@pytest.mark.parametrize(
    ("mode", "ids"), [("merge", ["TOP", "G1", "G2", "A", "B", "C", "T", "N"]), ("replace", ["T", "A", "N"])]
)
def test_a_tree_is_merged_or_replaces_the_model_and_can_be_undone(me, mode, ids):
    before = me.model
    change = upload(me.caller, me.root + "import/", ("t.csv", TABLE), mode=mode).json()
    assert (me.model["name"], [event["id"] for event in me.model["events"]]) == ("Pump station", ids)
    me.undo(change)
    assert me.model == before


def test_an_edit_after_the_preview_stops_the_import(me, colleague):
    colleague.edit(update("A", label="Seal leaks"))
    assert upload(me.caller, me.root + "import/", ("v.csv", VALUES), base_revision=1).status_code == 409
    assert me.event("A")["model"]["value"] == 0.1


def test_one_fault_stops_the_whole_import(me):
    assert upload(me.caller, me.root + "import/", ("v.csv", VALUES + "B,2\n")).status_code == 400
    assert me.revision == 1


@pytest.mark.parametrize("format", ["json", "xml", "csv", "tsv", "xlsx"])
def test_an_export_imports_again(me, viewer, format):
    me.edit(update("G2", inputs=["C", "A"]))
    response = viewer.get(f"{me.root}export/?as={format}")
    assert response["Content-Disposition"] == f'attachment; filename="Pump-station.{format}"'
    made = upload(viewer, "projects/import/", (f"m.{format}", response.content)).json()
    events = viewer.get(f"projects/{made['id']}/").json()["model"]["events"]
    assert sorted(events, key=str) == sorted(me.model["events"], key=str)


def test_an_export_of_an_earlier_revision_and_of_an_unknown_format(me):
    me.edit(update("A", label="Seal leaks"))
    assert me.get("export/?revision=1").items() >= {"format": "hazardtree/1", **SMALL_TREE}.items()
    assert me.caller.get(me.root + "export/?as=pdf").status_code == 400


def test_what_an_export_leaves_out(me):
    me.edit({"op": "create", "measure": "guard", "set": {"cost": 1}})
    assert me.get("export/warnings/?as=json") == []
    for format in ("xml", "xlsx"):
        assert (
            'safety measures. These are left out: "guard"'
            in me.get(f"export/warnings/?as={format}")[0]["message"]
        )


@pytest.mark.parametrize("format", ["csv", "xlsx"])
def test_the_template_imports(owner, format):
    template = owner.get(f"projects/import/template/?as={format}").content
    assert upload(owner, "projects/import/", (f"t.{format}", template)).json()["warnings"] == []
