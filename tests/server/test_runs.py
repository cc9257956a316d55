import pytest

from tests.support.api import Seat, create, link, probability, update
from tests.support.jobs import ask, fetch, finished, work_off

LONG = {"simulate": 10**10}


def test_a_run_goes_from_queued_to_done(me):
    started = me.post("runs/", {"settings": {"importance": True, "cut_sets": 20}})
    assert started.status_code == 201
    assert {"status": "queued", "progress": 0, "result": None}.items() <= started.json().items()
    work_off()
    run = fetch(me, started.json())
    assert (run["status"], run["progress"], run["revision"], run["top"]) == ("done", 1, 1, "TOP")
    assert run["result"]["probability"] == run["summary"]["probability"] == pytest.approx(0.14)
    assert [each["events"] for each in run["result"]["cut_sets"]["listed"]] == [["B", "C"], ["A", "C"]]


def test_a_relabelled_model_has_the_same_run_with_each_revisions_labels(me):
    first = finished(me)
    me.edit(update("A", label="Pump seizes", description="Seen twice"), create("elsewhere"))
    again = me.post("runs/", {"settings": {}})
    assert (again.status_code, again.json()["id"]) == (200, first["id"])

    def shown(run):
        return run["revision"], run["result"]["events"]["A"]["label"]

    assert shown(again.json()) == shown(fetch(me, first)) == (2, "Pump seizes")
    assert shown(fetch(me, first, "?revision=1")) == (1, "Pump fails")


def test_a_run_is_not_shown_for_a_revision_that_it_does_not_hold_for(me):
    first = finished(me)
    me.edit(update("A", **probability(0.5)))
    assert me.caller.get(f"runs/{first['id']}/?revision=2").status_code == 404


@pytest.mark.parametrize(
    "operation",
    [
        update("A", **probability(0.11)),
        update("A", category="human"),
        update("G1", gate="and"),
        link("G2", "A"),
        {"op": "update", "project": True, "set": {"mission_time": 24}},
        {"op": "update", "tree": "main", "set": {"target": 0.1}},
        {"op": "update", "frequency_class": "class-1", "set": {"name": "frequent"}},
        {"op": "create", "measure": "M", "set": {"effects": [{"event": "A", "factor": 0.5}]}},
    ],
)
def test_whatever_can_change_a_result_gives_a_new_run(me, operation):
    first = ask(me)
    me.edit(operation)
    assert ask(me)["id"] != first["id"]


def test_other_settings_give_another_run(me):
    assert len({ask(me, **settings)["id"] for settings in ({}, {"seed": 0}, {"seed": 1}, {"top": "G1"})}) == 3


def test_a_run_analyses_the_model_as_it_was_when_asked(me):
    run = ask(me)
    me.edit(update("C", **probability(1)))
    assert finished(me)["result"]["probability"] == pytest.approx(0.28)
    assert fetch(me, run)["result"]["probability"] == pytest.approx(0.14)


def test_a_run_at_an_earlier_revision(me):
    me.edit(update("C", **probability(1)))
    run = finished(me, revision=1)
    assert (run["revision"], run["result"]["probability"]) == (1, pytest.approx(0.14))
    assert me.post("runs/", {"revision": 3}).status_code == 404


@pytest.mark.parametrize(
    ("settings", "named"),
    [
        ({"top": "TPO"}, "TPO"),
        ({"tree": "other"}, "other"),
        ({"apply": ["M9"]}, "M9"),
        ({"simulate": 10**10 + 1}, "10000000000"),
        ({"memory": 9000}, "8,000 MB"),
        ({"importanse": True}, "importanse"),
    ],
)
def test_bad_settings_are_refused(me, settings, named):
    refused = me.post("runs/", {"settings": settings})
    assert refused.status_code == 400 and named in refused.json()["message"]
    assert me.get("runs/")["count"] == 0


def test_an_unfinished_tree_fails_with_the_place(me):
    me.edit(create("D"), link("G2", "D"))
    run = finished(me, automatic=True)
    assert (run["status"], run["result"], run["error"]["code"]) == ("failed", None, "invalid")
    assert [fault["id"] for fault in run["error"]["faults"]] == ["D"]
    assert ask(me, automatic=True)["id"] == run["id"] != ask(me)["id"]


def test_automatic_runs_give_way_to_newer_ones(me):
    wanted = ask(me, automatic=True)
    ask(me)
    asked = []
    for value in (0.3, 0.4, 0.5):
        me.edit(update("A", **probability(value)))
        asked.append(ask(me, automatic=True))
    assert [fetch(me, run)["status"] for run in (wanted, *asked)] == [
        "queued",
        "cancelled",
        "cancelled",
        "queued",
    ]
    assert fetch(me, asked[0])["error"]["code"] == "superseded"
    assert [run["id"] for run in me.get("runs/")["runs"]] == [asked[-1]["id"], wanted["id"]]


def test_the_cap_stops_long_runs_but_neither_editing_nor_colleagues(me, colleague, settings):
    settings.RUNS_PER_USER = 2
    first, _ = (ask(me, **LONG, seed=seed) for seed in (1, 2))
    refused = me.post("runs/", {"settings": LONG})
    assert (refused.status_code, refused.json()["code"]) == (429, "too-many-runs")
    assert ask(me, **LONG, seed=1)["id"] == first["id"]
    for seed in range(5):
        ask(me, automatic=True, seed=seed)
    ask(colleague, **LONG, seed=3)
    me.caller.post(f"runs/{first['id']}/cancel/")
    assert ask(me, **LONG)["status"] == "queued"


def test_a_viewer_cancels_only_their_own_runs(me, viewer, project):
    theirs, own = ask(me), ask(Seat(viewer, project), seed=1)
    assert viewer.post(f"runs/{theirs['id']}/cancel/").status_code == 403
    assert viewer.post(f"runs/{own['id']}/cancel/").json()["error"]["message"] == "Cancelled by viewer."
    work_off()
    assert fetch(me, own)["status"] == "cancelled"
    assert me.caller.post(f"runs/{theirs['id']}/cancel/").json()["status"] == "done"
    assert ask(me, seed=1)["id"] != own["id"]


def test_a_kept_run_stays_at_its_revision(me, viewer):
    run = ask(me)
    path = f"runs/{run['id']}/"
    assert me.caller.patch(path, {"kept": True}).status_code == 409
    work_off()
    assert viewer.patch(path, {"kept": True}).status_code == 403
    assert me.caller.patch(path, {"kept": True}).json()["kept"]
    me.edit(update("A", label="Pump seizes"))
    assert ask(me)["revision"] == 2
    assert [entry["revision"] for entry in me.get("runs/?kept=true")["runs"]] == [1]
    assert me.caller.patch(path, {"kept": False}).json()["revision"] == 2


def test_the_list_filters_and_pages_in_a_fixed_number_of_queries(me, django_assert_max_num_queries):
    done = finished(me)
    waiting = [ask(me, seed=seed)["id"] for seed in range(1, 11)]
    with django_assert_max_num_queries(6):
        assert me.get("runs/")["count"] == 11
    page = me.get("runs/?status=queued&status=running&offset=2&limit=3")
    assert (page["count"], [run["id"] for run in page["runs"]]) == (10, waiting[::-1][2:5])
    assert [me.get(f"runs/?offset={offset}&limit=3")["count"] for offset in (8, 9, 11, 20)] == [11] * 4
    assert [run["id"] for run in me.get("runs/?status=done")["runs"]] == [done["id"]]


def test_the_trend_has_each_analysed_revision_of_each_tree(me):
    finished(me)
    me.edit(update("C", **probability(1)))
    finished(me, top="G1")
    finished(me, tree="main", importance=True)
    me.edit(update("C", label="No power"))
    ask(me, tree="main", importance=True)
    trend = me.get("trend/")
    assert list(trend["trees"]) == ["main"]
    points = [(point["revision"], point["probability"]) for point in trend["trees"]["main"]]
    assert points == [(1, pytest.approx(0.14)), (2, pytest.approx(0.28)), (3, pytest.approx(0.28))]
