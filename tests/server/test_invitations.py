from datetime import timedelta

import pytest
from django.utils import timezone

from accounts.models import User
from tests.support.api import PASSWORD, Caller
from trees.models import Invitation


@pytest.fixture
def invitation(me):
    made = me.post("invitations/", {"role": "reviewer", "days": 2}).json()
    return {"token": made["path"].removeprefix("/invitation#")}


def test_an_invitation_lets_one_person_in(me, invitation, outsider, anonymous):
    preview = anonymous.post("invitation/preview/", invitation).json()
    assert (preview["project_name"], preview["role"], preview["author_name"]) == (
        "Pump station",
        "reviewer",
        "owner",
    )
    assert invitation["token"] not in str([Invitation.objects.values().get(), me.get("invitations/")])
    assert outsider.post("invitation/accept/", invitation).status_code == 200
    assert outsider.get(me.root).json()["role"] == "reviewer"
    assert Caller("second").post("invitation/accept/", invitation).status_code == 404
    assert me.get("invitations/") == []


def test_a_newcomer_gets_an_account_and_is_signed_in(me, invitation, anonymous):
    account = {**invitation, "username": "newcomer", "password": PASSWORD}
    assert anonymous.post("invitation/register/", {**account, "username": "Owner"}).status_code == 400
    assert anonymous.post("invitation/register/", {**account, "token": "wrong"}).status_code == 404
    assert User.objects.count() == 1
    assert anonymous.post("invitation/register/", account).status_code == 201
    assert anonymous.get(me.root).json()["role"] == "reviewer"
    assert not anonymous.get("session/").json()["user"]["is_admin"]


def test_it_never_lowers_a_role_nor_is_it_spent_on_a_member(me, invitation, owner):
    assert owner.post("invitation/accept/", invitation).json()["role"] == "owner"
    assert len(me.get("invitations/")) == 1


@pytest.mark.parametrize("end", ["expired", "revoked", "project deleted", "author left"])
def test_an_ended_invitation_lets_nobody_in(me, invitation, outsider, editor, end):
    if end == "expired":
        assert Invitation.objects.get().expires < timezone.now() + timedelta(days=2)
        Invitation.objects.update(expires=timezone.now())
    elif end == "revoked":
        me.delete(f"invitations/{me.get('invitations/')[0]['id']}/")
    elif end == "project deleted":
        me.delete()
    else:
        me.patch(f"members/{editor.user.pk}/", {"role": "owner"})
        me.delete(f"members/{me.caller.user.pk}/")
    assert outsider.post("invitation/accept/", invitation).json()["code"] == "bad-link"
