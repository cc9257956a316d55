import pytest

from administration.people import purging
from tests.support.api import Caller, Seat, as_model, create, probability, update
from tests.support.full_model import FULL
from tests.support.jobs import ask, finished, work_off
from tests.support.reviews import Case, refusal
from tests.support.tables import row_counts
from trees.models import Project
from trees.projects import create_project


@pytest.fixture
def admin(db):
    return Caller("admin", is_admin=True)


def purge(admin, project, query=""):
    return admin.delete(f"deleted-projects/{project.pk}/{query}")


def test_a_purge_takes_every_row_of_the_project_and_none_of_another(admin, me, owner, editor):
    finished(me)
    before = row_counts()
    doomed = create_project(owner.user, as_model(FULL))
    doomed.members.create(user=editor.user, role="editor")
    seat = Seat(owner, doomed)
    seat.edit(create("NEW", **probability(0.1)))
    seat.post("threads/", {"event": "NEW", "text": "@editor"})
    seat.post("versions/", {"name": "Draft"})
    seat.post("invitations/", {"role": "viewer"})
    ask(seat, top="NEW")
    assert purge(admin, doomed).status_code == 404

    seat.delete()
    assert purge(admin, doomed).status_code == 204
    work_off()
    changed = {table for table, count in row_counts().items() if count != before[table]}
    assert changed == {"audit_entry", "audit_trace"}
    assert seat.post("undelete/").status_code == purge(admin, doomed).status_code == 404
    assert admin.get(f"audit/?project={doomed.pk}").json()["entries"][0]["act"] == "project-purged"


@pytest.mark.slow
def test_issued_reports_go_only_knowingly(admin, me, project, editor):
    issued = Case(me, editor).approve(editor)
    issued.file("report.pdf")
    fingerprint = issued["fingerprint"]
    finished(me)
    me.delete()
    [listed] = admin.get("deleted-projects/").json()
    assert (listed["issued_reports"], [each["username"] for each in listed["owners"]]) == (1, ["owner"])
    assert refusal(purge(admin, project)) == (409, "issued-reports")
    assert purge(admin, project, "?issued_reports=1").status_code == 204
    assert not any(count for table, count in row_counts().items() if table.startswith(("trees", "reviews")))
    assert fingerprint in admin.get("audit/?kind=deletion").json()["entries"][0]["detail"]


def test_a_purge_that_broke_off_can_only_be_finished(admin, me, project):
    me.edit(update("A", label="Edited"))
    me.delete()
    purging._give_up(admin.user, project.pk, 0)
    assert me.post("undelete/").status_code == 404
    assert [each["name"] for each in admin.get("deleted-projects/").json()] == ["Pump station"]
    assert purge(admin, project).status_code == 204
    assert not Project.objects.exists()
