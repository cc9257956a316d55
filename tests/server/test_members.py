from tests.support.api import Seat, update


def test_a_new_role_holds_at_once(me, colleague):
    assert me.patch(f"members/{colleague.caller.user.pk}/", {"role": "viewer"}).json()["role"] == "viewer"
    assert colleague.send(update("A", label="x")).status_code == 403
    assert [(each["user"]["name"], each["role"]) for each in me.get("members/")] == [
        ("owner", "owner"),
        ("editor", "viewer"),
    ]


def test_anyone_can_leave(project, viewer):
    assert Seat(viewer, project).delete(f"members/{viewer.user.pk}/").status_code == 204
    assert viewer.get("projects/").json() == []


def test_the_last_owner_stays(me, owner, editor):
    myself = f"members/{owner.user.pk}/"
    assert me.delete(myself).json()["code"] == "last-owner"
    assert me.patch(myself, {"role": "editor"}).json()["code"] == "last-owner"
    me.patch(f"members/{editor.user.pk}/", {"role": "owner"})
    assert me.delete(myself).status_code == 204


def test_a_role_does_not_let_an_outsider_in(me, outsider):
    assert me.patch(f"members/{outsider.user.pk}/", {"role": "editor"}).status_code == 404
    assert me.delete(f"members/{10**30}/").status_code == 404
