"""A review from its request to its end. Above all: it must not say "approved" when it should not."""

import threading
from concurrent.futures import ThreadPoolExecutor

import pytest
from django.db import connection

from accounts.models import User
from analysis.workers import broker, celery_tasks
from analysis.workers.housekeeping import recover_jobs
from audit.models import Entry
from inbox.models import Notice
from reviews import jobs, steps
from reviews.models import Figures, Issue, Printing
from tests.support.api import create, link, probability, update
from tests.support.jobs import work_off
from tests.support.reviews import DOUBT, Case, refusal


@pytest.fixture(autouse=True)
def no_typesetting(monkeypatch):
    """`test_issues.py` has the reports."""
    monkeypatch.setattr(jobs, "print_review", lambda claim: claim.finish())


def test_it_is_approved_when_all_approve_and_stays_on_its_revision(me, reviewer, editor):
    case = Case(me, reviewer, editor, work=False)
    me.edit(update("C", **probability(1)))
    work_off()
    assert case["findings"]["tops"][0]["summary"]["probability"] == pytest.approx(0.14)

    case.approve(reviewer, reviewer)
    assert (case["status"], case["fingerprint"], case.states) == ("open", None, ["approved", "waiting"])
    assert refusal(case.get("report.pdf")) == (409, "not-issued")
    case.decide(editor, "request-changes", comment="Where is B from?")
    assert case["status"] == "changes-requested"
    case.approve(editor)
    assert (case["status"], case["revision"], len(case["fingerprint"])) == ("approved", 1, 64)
    assert [step["kind"] for step in case["steps"]] == ["approve", "approve", "request-changes", "approve"]
    assert refusal(case.decide(editor, "request-changes")) == (409, "review-over")


def test_a_reviewer_can_think_again_until_the_last_one_approves(me, reviewer, editor):
    case = Case(me, reviewer, editor).approve(reviewer)
    case.decide(reviewer, "request-changes")
    assert case.approve(editor)["status"] == "changes-requested"


def test_only_those_named_decide(me, owner, reviewer, editor, viewer, outsider):
    case = Case(me, reviewer)
    assert refusal(case.decide(owner)) == (403, "own-request")
    assert refusal(case.decide(editor)) == (403, "not-named")
    assert refusal(case.decide(viewer)) == (403, "forbidden")
    assert refusal(case.decide(outsider)) == (404, "not-found")
    assert refusal(case.post(editor, "acceptances/", reservations=["x"], reason="x")) == (403, "not-named")
    assert case["steps"] == []


@pytest.mark.parametrize(
    ("body", "field"),
    [
        ({"reviewers": ["OWNER", "reviewer"]}, "reviewers"),
        ({"reviewers": ["viewer"]}, "reviewers"),
        ({"reviewers": ["outsider"]}, "reviewers"),
        ({"reviewers": [""]}, "reviewers"),
        ({"reviewers": []}, "reviewers"),
        ({"name": " \n"}, "name"),
        ({"revision": 2}, "revision"),
        ({"revision": 0}, "revision"),
        ({"depth": {"uncertainty": 10**7}}, "depth.uncertainty"),
        ({"replaces": "00000000-0000-0000-0000-000000000000"}, "replaces"),
    ],
)
def test_a_bad_request_names_its_field(me, reviewer, viewer, outsider, body, field):
    response = me.post("reviews/", {"name": "x", "reviewers": ["reviewer"], **body})
    assert (response.status_code, response.json()["faults"][0]["field"]) == (400, field)
    assert me.get("reviews/")["count"] == 0


def test_a_reviewer_who_edited_is_shown_as_such(me, owner, colleague, editor, reviewer):
    def edited(seat, *reviewers, **more):
        return [each["edited"] for each in Case(seat, *reviewers, work=False, **more)["reviewers"]]

    colleague.edit(update("A", label="Pump stops"))
    assert edited(me, editor, reviewer) == [True, False]
    assert edited(me, editor, revision=1) == [False]
    assert edited(colleague, owner) == [True]  # Who brought the model in.


def test_a_reservation_must_be_accepted_with_a_reason(me, owner, reviewer, editor):
    me.edit(*DOUBT)
    case = Case(me, reviewer, editor)
    assert refusal(case.decide(reviewer)) == (409, "reservations")
    for wrong in ({"reason": " "}, {"reservations": ["unknown"]}):
        body = {"reservations": case.keys, "reason": "x"} | wrong
        assert case.post(owner, "acceptances/", **body).status_code == 400

    case.post(owner, "acceptances/", reservations=case.keys, reason="They are for ten years.")
    case.approve(reviewer)
    seen = case["steps"][-1]["id"]
    case.post(owner, "acceptances/", reservations=case.keys, reason="Never mind.")
    assert refusal(case.decide(editor, seen=seen)) == (409, "unseen")
    case.approve(editor)
    assert (case["status"], case.states) == ("open", ["lapsed", "approved"])
    assert Notice.objects.filter(user=reviewer.user, deed__contains="approval again").count() == 1
    assert case.approve(reviewer)["status"] == "approved"

    again = Case(me, reviewer)
    assert (again["accepted"], set(again["earlier_reasons"].values())) == ({}, {"Never mind."})
    assert refusal(again.decide(reviewer)) == (409, "reservations")


def test_an_approval_before_the_figures_counts_once_they_prove_sound(me, reviewer):
    case = Case(me, reviewer, work=False).approve(reviewer)
    assert (case["status"], case["fingerprint"], case.get("report.pdf").status_code) == ("open", None, 202)
    work_off()
    assert case["status"] == "approved"
    assert b"reviewer approved before these figures" in bytes(Issue.objects.get().record)


def test_an_approval_before_the_figures_does_not_cover_their_reservations(me, owner, reviewer):
    me.edit(*DOUBT)
    case = Case(me, reviewer, work=False).approve(reviewer)
    work_off()
    assert (case["status"], case.states) == ("open", ["lapsed"])
    case.post(owner, "acceptances/", reservations=case.keys, reason="Fine.")
    assert (case["status"], case.states) == ("open", ["lapsed"])
    assert refusal(case.get("report.pdf")) == (409, "not-issued")


@pytest.mark.parametrize(
    "operations",
    [
        [create("D"), link("G2", "D")],
        [{"op": "delete", "tree": "main"}],
        [
            {"op": "create", "event_tree": "ET", "set": {}},
            {"op": "create", "initiator": "LEAK", "set": {"event_tree": "ET"}},
        ],
        [{"op": "create", "consequence": "DEATH", "set": {"target": 1e-6}}],
    ],
)
def test_a_study_that_lacks_a_figure_is_never_approved(me, reviewer, operations):
    me.edit(*operations)
    case = Case(me, reviewer, work=False).approve(reviewer)
    work_off()
    assert (case["status"], case["hindrance"]["code"]) == ("open", "unfinished")
    assert refusal(case.decide(reviewer)) == (409, "unfinished")
    assert case.decide(reviewer, "request-changes").json()["status"] == "changes-requested"


def test_failed_figures_approve_nothing_and_can_be_tried_again(me, reviewer, monkeypatch):
    case = Case(me, reviewer, work=False).approve(reviewer)
    with monkeypatch.context() as broken:
        broken.setattr(jobs, "examine", lambda *_: 1 / 0)
        work_off()
    assert (case["status"], case["figures"]["status"]) == ("open", "failed")
    assert refusal(case.decide(reviewer)) == (409, "no-figures")
    case.post(reviewer, "retry/")
    work_off()
    assert (case["status"], case.approve(reviewer)["status"]) == ("open", "approved")


def test_figures_by_earlier_rules_are_computed_again_before_approval(me, reviewer, editor):
    case = Case(me, reviewer, editor).approve(reviewer)
    Figures.objects.update(rules=1)
    assert refusal(case.decide(editor)) == (409, "outdated")
    case.post(editor, "retry/")
    work_off()
    assert case.approve(editor).states == ["lapsed", "approved"]


def test_figures_that_drag_on_move_to_the_long_queue(me, reviewer, monkeypatch):
    monkeypatch.setattr(jobs, "SHORT_CPU_SECONDS", -1)
    monkeypatch.setattr(jobs, "_REPORT_SECONDS", 0)
    assert Case(me, reviewer)["figures"]["status"] == "done"
    assert Figures.objects.get().queue == "long"


@pytest.mark.parametrize("approved_first", [False, True])
@pytest.mark.parametrize("fate", ["removed", "demoted", "shut out"])
def test_a_reviewer_who_is_gone_is_neither_skipped_nor_counted(me, reviewer, editor, fate, approved_first):
    case = Case(me, reviewer, editor).approve(*[reviewer] * approved_first)
    match fate:
        case "removed":
            me.delete(f"members/{reviewer.user.pk}/")
        case "demoted":
            me.patch(f"members/{reviewer.user.pk}/", {"role": "viewer"})
        case _:
            User.objects.filter(pk=reviewer.user.pk).update(is_active=False)
    assert case.decide(reviewer).status_code in (401, 403, 404)
    assert case.approve(editor)["status"] == "open"
    assert [each["able"] for each in case["reviewers"]] == [False, True]

    anew = Case(me, editor, replaces=case.id).approve(editor)
    assert (case["status"], case["replaced_by"], anew["status"]) == ("withdrawn", anew.id, "approved")


def at_once(*acts):
    start = threading.Barrier(len(acts))

    def run(act):
        start.wait()
        try:
            return act().status_code
        finally:
            connection.close()

    with ThreadPoolExecutor(len(acts)) as pool:
        return list(pool.map(run, acts))


@pytest.mark.slow
@pytest.mark.django_db(transaction=True)
def test_decisions_at_once(me, owner, reviewer, editor):
    both, split, racing = (Case(me, reviewer, editor) for _ in range(3))
    assert at_once(lambda: both.decide(reviewer), lambda: both.decide(editor)) == [201, 201]
    assert (both["status"], Issue.objects.count(), Printing.objects.count()) == ("approved", 1, 1)

    at_once(lambda: split.decide(reviewer), lambda: split.decide(editor, "request-changes"))
    assert (split["status"], split["fingerprint"]) == ("changes-requested", None)

    racing.approve(reviewer)
    outcome = at_once(lambda: racing.decide(editor), lambda: racing.post(owner, "withdraw/"))
    assert (outcome, racing["status"], bool(racing["issue"])) in (
        ([201, 400], "approved", True),
        ([409, 200], "withdrawn", False),
    )

    one, other = Case(me, reviewer), Case(me, editor)
    assert at_once(lambda: one.decide(reviewer), lambda: other.decide(editor)) == [201, 201]
    assert abs(one["issue"]["number"] - other["issue"]["number"]) == 1


def test_withdrawal(me, owner, colleague, editor, reviewer):
    case = Case(me, reviewer, work=False).approve(reviewer)
    assert refusal(case.post(editor, "withdraw/")) == (403, "not-yours")
    assert case.post(owner, "withdraw/").json()["status"] == "withdrawn"
    work_off()
    assert (case["status"], case["figures"]["status"]) == ("withdrawn", "cancelled")
    assert refusal(case.decide(reviewer)) == refusal(case.post(owner, "withdraw/")) == (409, "review-over")

    issued = Case(colleague, reviewer).approve(reviewer)
    assert refusal(issued.post(editor, "withdraw/", reason="Wrong.")) == (403, "not-yours")
    assert issued.post(owner, "withdraw/").status_code == 400
    assert issued.post(owner, "withdraw/", reason="Wrong.").json()["issue"]["number"] == 1
    assert me.get("approval/")["stands"] == "unapproved"


def test_a_project_stands_at_its_approved_revision_until_an_edit(me, owner, reviewer, outsider):
    def standing():
        approval = me.get("approval/")
        assert owner.get("approvals/").json() == [approval]
        return approval["stands"], approval["issue"] and approval["issue"]["number"], approval["under_review"]

    case = Case(me, reviewer)
    assert standing() == ("unapproved", None, [case.id])
    case.approve(reviewer)
    assert standing() == ("approved", 1, [])
    me.edit(update("A", label="Only a word"))
    assert standing() == ("changed", 1, [])
    second = Case(me, reviewer).approve(reviewer)
    assert standing() == ("approved", 2, [])
    assert (second["previous"]["revision"], case["superseded_by"]["number"]) == (1, 2)
    assert outsider.get("approvals/").json() == []


@pytest.mark.parametrize(
    ("operations", "concern"),
    [
        ([{"op": "update", "tree": "main", "set": {"target": 0.5}}], ""),
        ([{"op": "update", "tree": "main", "set": {"target": 0.1}}], "exceeds"),
        (DOUBT, "reservations"),
    ],
)
def test_an_approval_comes_with_the_gravest_of_its_verdicts(me, reviewer, operations, concern):
    me.edit(*operations)
    case = Case(me, reviewer)
    if case.keys:
        case.post(reviewer, "acceptances/", reservations=case.keys, reason="They hold for ten years.")
    case.approve(reviewer)
    assert me.get("approval/")["issue"]["concern"] == concern


def test_the_figures_tell_how_many_trials_are_over_a_limit_that_is_met(me, reviewer):
    # The top is C alone, and a quarter of the range from 0 to 0.2 lies above the target.
    spread = {"type": "uniform", "low": 0, "high": 0.2}
    me.edit(
        update("C", model={"type": "probability", "value": 0.1, "uncertainty": spread}),
        {"op": "update", "tree": "main", "set": {"top": "C", "target": 0.15}},
    )
    [top] = Case(me, reviewer)["findings"]["tops"]
    assert (top["summary"]["verdict"], top["exceedance"]) == ("meets", pytest.approx(0.25, abs=0.04))


def test_lost_messages_stall_neither_the_figures_nor_the_report(
    me, reviewer, django_capture_on_commit_callbacks
):
    def lose_and_recover(queue):
        broker.client().delete(broker.key(queue))
        with django_capture_on_commit_callbacks(execute=True):
            recover_jobs()
        assert broker.waiting_messages(queue) == 1
        celery_tasks.work(queue)

    case = Case(me, reviewer, work=False)
    lose_and_recover("short")
    assert case["figures"]["status"] == "done"
    case.approve(reviewer)
    lose_and_recover("reports")
    assert case["printing"]["status"] == "done"


def test_the_checklist(me, reviewer):
    me.edit(
        update("TOP", gate="or"),
        update("G1", gate="and"),
        update("A", source="Plant records"),
        update("B", undeveloped=True),
        create("LOOSE"),
    )
    me.post("threads/", {"event": "A", "text": "Is that so?"})
    case = Case(me, reviewer)
    lists = case["findings"]["checklist"] | {"threads": case["open_threads"]}
    expected = {
        "no_source": "BC",
        "undeveloped": "B",
        "single_points": "C",
        "unused": ["LOOSE"],
        "threads": "A",
    }
    for name, ids in expected.items():
        assert [each["id"] for each in lists[name]["listed"]] == list(ids), name
    assert case["hindrance"] is None


def test_people_are_told_and_the_log_is_kept(me, project, owner, reviewer, viewer):
    case = Case(me, reviewer)
    case.post(reviewer, "comments/", text="@viewer, you know this pump.")
    case.approve(reviewer)
    assert list(Notice.objects.order_by("pk").values_list("user__username", "kind")) == [
        ("reviewer", "request"),
        ("viewer", "mention"),
        ("owner", "reply"),
        ("owner", "decision"),
    ]
    assert [each.kind for each in Notice.objects.exclude(read=None)] == ["request"]
    in_discussion = Notice.objects.filter(page=f"reviews/{case.id}?view=discussion")
    assert {each.kind for each in in_discussion} == {"mention", "reply"}
    acts = Entry.objects.exclude(act="project-created").filter(project_id=project.pk).order_by("pk")
    assert [each.act for each in acts] == ["review-requested", "review-approved", "report-issued"]


def test_limits(me, reviewer, monkeypatch):
    monkeypatch.setattr(steps, "MOST_OF_A_KIND", 1)
    monkeypatch.setattr("reviews.requesting.MOST_UNDER_WAY", 1)
    case = Case(me, reviewer)
    assert [case.post(reviewer, "comments/", text="x").status_code for _ in range(2)] == [201, 429]
    assert me.post("reviews/", {"name": "x", "reviewers": ["reviewer"]}).status_code == 429
