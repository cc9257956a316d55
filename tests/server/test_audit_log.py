import csv
import io
from datetime import UTC, datetime

import pytest

from administration.people.views import audit_log
from audit.acts import Act
from audit.log import record
from audit.models import Entry
from tests.support.api import Caller, Seat


@pytest.fixture
def admin(db):
    return Caller("admin", is_admin=True)


def entries(admin, query=""):
    response = admin.get(f"audit/?{query}")
    assert response.status_code == 200, response.content
    return response.json()["entries"]


def acts(admin, query=""):
    return [each["act"] for each in reversed(entries(admin, query))]


def test_a_members_way_through_a_project(admin, me, project, outsider):
    invitation = me.post("invitations/", {"role": "viewer"}).json()
    outsider.post("invitation/accept/", {"token": invitation["path"].partition("#")[2]})
    member = f"members/{outsider.user.pk}/"
    me.patch(member, {"role": "editor"})
    me.patch(member, {"role": "editor"})
    assert Seat(outsider, project).patch(member, {"role": "owner"}).status_code == 403
    me.delete(member)
    found = [
        (
            each["actor"]["username"],
            each["act"],
            each["person"] and each["person"]["username"],
            each["detail"],
        )
        for each in reversed(entries(admin, "kind=role"))
    ]
    assert found == [
        ("owner", "project-created", None, "As its owner"),
        ("owner", "invited", None, f"Invitation {invitation['id']}, as viewer"),
        ("outsider", "joined", None, f"Invitation {invitation['id']}, as viewer"),
        ("owner", "role-changed", "outsider", "From viewer to editor"),
        ("owner", "member-removed", "outsider", "Was editor"),
    ]


def test_an_entry_says_where_the_request_came_from(admin, owner, project):
    token = owner.post("tokens/", {}).json()["token"]
    Caller().client.get(
        f"/api/v1/projects/{project.pk}/export/?as=xml",
        headers={"Authorization": f"Token {token}"},
        REMOTE_ADDR="192.0.2.7",
    )
    [entry] = entries(admin, "kind=export")
    assert (entry["address"], entry["by_token"], entry["detail"]) == ("192.0.2.7", True, "Revision 1, as xml")


def test_filters_and_pages(admin, me, project, editor):
    other = editor.post("projects/", {"name": "Шахта Север"}).json()["id"]
    me.delete(f"members/{editor.user.pk}/")
    Entry.objects.create(act="signed-out", time=datetime(2020, 5, 1, 12, tzinfo=UTC))

    assert acts(admin, f"user={editor.user.pk}&kind=role") == ["project-created", "member-removed"]
    assert acts(admin, f"project={project.pk}") == ["project-created", "member-removed"]
    assert [each["project"] for each in entries(admin, "project=шахта")] == [other]
    assert acts(admin, "since=2020-05-01T12:00:00&until=2020-05-02T00:00:00Z") == ["signed-out"]
    assert acts(admin, "until=2020-05-01T14:00:00%2B02:00") == []

    first = admin.get("audit/?limit=2").json()
    assert first["entries"] + entries(admin, f"before={first['next']}") == entries(admin)
    for query in (
        "kind=x",
        "user=" + "9" * 30,
        "since=0001-01-01T00:00:00%2B05:00",
        "project=%00",
        "limit=0",
    ):
        assert admin.get(f"audit/?{query}").status_code == 400


@pytest.mark.parametrize("delimiter", ",;\t")
def test_no_cell_of_the_download_is_a_formula(admin, delimiter):
    texts = ["=1+1", "+1", "-1", "@SUM(A1)", "\t=1", " =1", "a;=1+1;", 'a";"=1', "a\n=1", "a\t=1"]
    for text in texts:
        record(Act.TOKEN_CREATED, Caller(f"-{Entry.objects.count()}", name=text).user, personal=text)
    content = admin.get("audit.csv?kind=token").content.decode("utf-8-sig")
    cells = [
        cell for row in csv.reader(io.StringIO(content, newline=""), delimiter=delimiter) for cell in row
    ]
    assert [cell for cell in cells if cell.lstrip().startswith(tuple("=+-@"))] == []
    rows = csv.DictReader(io.StringIO(content, newline=""))
    assert [row["note"].replace("'", "") for row in rows] == texts


def test_a_download_is_recorded_and_limited(admin, project, monkeypatch):
    [row] = csv.DictReader(io.StringIO(admin.get("audit.csv?kind=role").content.decode("utf-8-sig")))
    assert (row["actor"], row["wording"], row["project"]) == ("owner", "Created a project", "Pump station")
    assert entries(admin)[0]["detail"] == "Entries: 1. Filter: kind role"
    monkeypatch.setattr(audit_log, "MOST_IN_A_FILE", 1)
    assert "Choose a shorter time" in admin.get("audit.csv").json()["message"]
