"""A leaver's work, projects and personal details."""

import pytest

from accounts.models import User
from analysis.models import Run
from audit.models import Entry, Trace
from outbox.delivery import send_due_mail
from outbox.models import Mail
from tests.support.api import PASSWORD, Caller, Seat, update
from tests.support.issued_files import pages_of
from tests.support.jobs import ask, fetch, finished
from tests.support.reviews import Case, refusal
from tests.support.tables import tables_holding

ADDRESS = "192.0.2.77"


@pytest.fixture
def admin(db):
    return Caller("admin", is_admin=True)


@pytest.fixture
def leaver(project):
    """A second owner of the project."""
    caller = Caller("zelda", name="Zelda Quartz", email="zq@example.org", email_verified=True)
    caller.client.defaults["REMOTE_ADDR"] = ADDRESS
    project.members.create(user=caller.user, role="owner")
    return caller


def shut_out(admin, caller):
    assert admin.post(f"users/{caller.user.pk}/shut-out/").status_code == 200


def set_active(admin, caller, is_active):
    assert admin.patch(f"users/{caller.user.pk}/", {"is_active": is_active}).status_code == 200


def hand_over(admin, leaver, successor, **more):
    return admin.post(f"users/{leaver.user.pk}/handover/", {"to": successor.user.pk, **more})


def erase(admin, leaver):
    return admin.post(f"users/{leaver.user.pk}/erasure/")


def roles(caller, kind="projects/"):
    return {each["name"]: each["role"] for each in caller.get(kind).json()}


def test_a_suspension_keeps_invitations_and_runs(admin, leaver, me, project, outsider):
    seat = Seat(leaver, project)
    invitation = {"token": seat.post("invitations/", {"role": "owner"}).json()["path"].partition("#")[2]}
    run = ask(seat)
    set_active(admin, leaver, False)
    assert not admin.get(f"users/{leaver.user.pk}/handover/").json()["is_shut_out"]
    assert fetch(me, run)["status"] == "queued"
    assert outsider.post("invitation/accept/", invitation).status_code == 404
    set_active(admin, leaver, True)
    assert outsider.post("invitation/accept/", invitation).status_code == 200


def test_an_erasure_spares_a_colleague_whose_address_the_leaver_typed_in(admin, me, outsider, settings):
    settings.EMAIL_HOST, settings.PUBLIC_URL = "127.0.0.1", "https://trees.example.org"
    theirs = "colleague@example.org"
    Caller("colleague", email=theirs, email_verified=True)
    me.post("invitations/", {"role": "editor", "email": theirs})
    assert outsider.post("account/email/", {"email": theirs, "password": PASSWORD}).status_code == 200
    shut_out(admin, outsider)
    assert erase(admin, outsider).json()["is_erased"]
    assert [each["email"] for each in me.get("invitations/")] == [theirs]
    assert Mail.objects.count() == 1
    assert Trace.objects.get(note=theirs).entry.act == "invited-by-mail"


def test_shutting_out_ends_invitations_and_runs_for_good(admin, leaver, me, project, outsider):
    seat = Seat(leaver, project)
    token = seat.post("invitations/", {"role": "owner"}).json()["path"].partition("#")[2]
    theirs, mine = ask(seat, top="G1"), ask(me, top="G2")
    shut_out(admin, leaver)
    assert [fetch(me, run)["status"] for run in (theirs, mine)] == ["cancelled", "queued"]
    assert [each["is_active"] for each in me.get("members/")] == [True, False]
    assert refusal(me.delete(f"members/{me.caller.user.pk}/")) == (409, "last-owner")
    set_active(admin, leaver, True)
    assert outsider.post("invitation/accept/", {"token": token}).status_code == 404


def test_projects_and_libraries_are_shared_out(admin, leaver, project, viewer, outsider):
    alone = leaver.post("projects/", {"name": "Alone"}).json()["id"]
    leaver.post("libraries/", {"name": "Data"})
    leaver.delete(f"projects/{leaver.post('projects/', {'name': 'Binned'}).json()['id']}/")
    owned = admin.get(f"users/{leaver.user.pk}/handover/").json()["owned"]
    assert [(each["name"], len(each["other_owners"])) for each in owned] == [
        ("Alone", 0),
        ("Binned", 0),
        ("Data", 0),
        ("Pump station", 1),
    ]
    assert refusal(hand_over(admin, leaver, admin)) == (409, "not-shut-out")
    shut_out(admin, leaver)

    assert hand_over(admin, leaver, outsider, projects=[alone]).status_code == 200
    assert roles(outsider) == {"Alone": "owner"}
    assert outsider.get("inbox/").json()["notices"][0]["deed"] == "handed this project over to you"

    assert hand_over(admin, leaver, leaver).status_code == 400
    assert hand_over(admin, leaver, viewer, projects=[str(project.pk), alone]).status_code == 400
    assert roles(viewer) == {"Pump station": "viewer"}

    assert hand_over(admin, leaver, viewer).json()["owned"] == []
    assert roles(viewer) == {"Pump station": "owner"}
    assert roles(viewer, "libraries/") == {"Data": "owner"}
    assert roles(viewer, "projects/?deleted=true") == {"Binned": "owner"}
    assert roles(admin) == {}


def test_an_erasure_leaves_nothing_without_an_owner(admin, leaver):
    leaver.post("projects/", {"name": "Alone"})
    assert refusal(erase(admin, leaver)) == refusal(erase(admin, admin)) == (409, "not-shut-out")
    shut_out(admin, leaver)
    assert "Alone" in erase(admin, leaver).json()["message"]
    assert User.objects.get(pk=leaver.user.pk).name == "Zelda Quartz"
    hand_over(admin, leaver, admin)
    assert erase(admin, leaver).json()["is_erased"]
    assert erase(admin, leaver).json()["is_erased"]


@pytest.mark.slow
def test_only_the_issued_report_keeps_an_erased_name(
    admin, leaver, me, project, editor, settings, mailoutbox
):
    settings.EMAIL_HOST, settings.PUBLIC_URL = "127.0.0.1", "https://trees.example.org"
    User.objects.filter(username="owner").update(email="owner@example.org", email_verified=True)
    project.members.create(user=Caller("zelda.b").user, role="viewer")
    seat = Seat(leaver, project)
    stranger = Caller()
    stranger.client.defaults["REMOTE_ADDR"] = ADDRESS
    stranger.sign_in("zelda")
    stranger.sign_in("zelda", "wrong")
    leaver.post("tokens/", {"name": "Zelda's laptop"})
    me.post("invitations/", {"role": "viewer", "email": "zq@example.org"})
    elsewhere = me.caller.post("projects/", {"name": "Elsewhere"}).json()["id"]
    invitations = f"projects/{elsewhere}/invitations/"
    path = me.caller.post(invitations, {"role": "viewer", "email": "zelda@home.example"}).json()["path"]
    leaver.post("invitation/accept/", {"token": path.partition("#")[2]})
    me.caller.post(invitations, {"role": "viewer", "email": "other@example.org"})
    seat.edit(update("A", label="Edited"))
    seat.post("versions/", {"name": "Draft"})
    seat.post("threads/", {"event": "A", "text": "@owner Why?"})
    me.post("threads/", {"event": "B", "text": "@editor, ask @Zelda. Or @zelda.b"})
    leaver.get(f"runs/{finished(me)['id']}/report.pdf?wait=0")
    cancelled = ask(me, top="G1")
    assert leaver.post(f"runs/{cancelled['id']}/cancel/").status_code == 200
    # As the first release wrote it, under a name that she has since changed.
    Run.objects.filter(pk=cancelled["id"]).update(
        error={"code": "cancelled", "message": "Cancelled by Zelda Flint."}
    )
    issued = Case(me, leaver, description="For @zelda").approve(leaver)
    pdf = issued.file("report.pdf")
    draft = Case(seat, editor, name="Next")
    draft.post(editor, "comments/", text="@zelda Fine.")
    draft.get("draft.pdf?wait=0")
    history, entries = me.get("history/")["entries"], list(Entry.objects.order_by("pk").values())
    details = ("zelda", "quartz", "zq@example.org", ADDRESS)
    assert {"axes_accessattempt", "audit_trace", "analysis_report", "reviews_step"} <= tables_holding(
        *details
    )

    shut_out(admin, leaver)
    assert erase(admin, leaver).status_code == 200

    former = f"Former user {leaver.user.pk}"
    assert me.get("threads/")[1]["comments"][0]["text"] == f"@editor, ask {former}. Or @zelda.b"
    me.delete(f"comments/{me.get('threads/')[1]['comments'][0]['id']}/")
    User.objects.filter(username="zelda.b").update(username="b")
    assert tables_holding(*details) == {"reviews_issue"}
    assert tables_holding("other@example.org") == {"audit_trace", "trees_invitation"}
    send_due_mail()
    assert [each.to for each in mailoutbox] == [["other@example.org"]]
    assert issued.file("report.pdf") == pdf and "Zelda Quartz" in pages_of(pdf)[0]
    assert issued["status"] == "approved"
    now = me.get("history/")["entries"]
    assert [each["summary"] for each in now] == [each["summary"] for each in history]
    assert now[0]["author"]["name"] == former
    assert list(Entry.objects.order_by("pk").values())[: len(entries)] == entries
    assert admin.get("audit/?kind=administration").json()["entries"][0]["address"] == "127.0.0.1"
