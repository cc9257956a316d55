"""What an administrator does."""

import pytest

from accounts.tokens import token_for
from tests.support.api import Caller


@pytest.fixture
def admin(db):
    return Caller("admin", is_admin=True)


def reset_for(admin, user):
    path = admin.post(f"users/{user.pk}/reset-link/").json()["path"]
    return {"token": path.removeprefix("/reset#"), "password": "another long phrase"}


def test_a_reset_link_works_once_lifts_the_lockout_and_ends_old_sessions(admin, owner, anonymous):
    for _ in range(5):
        anonymous.sign_in("owner", "wrong")
    reset = reset_for(admin, owner.user)
    stolen = {**reset, "token": f"{admin.user.pk}.{reset['token'].partition('.')[2]}"}
    assert anonymous.post("password-reset/", stolen).status_code == 404
    assert anonymous.post("password-reset/", reset).json()["user"]["username"] == "owner"
    assert Caller().post("password-reset/", reset).status_code == 404
    assert owner.get("projects/").status_code == 401
    assert Caller().sign_in("owner", reset["password"]).status_code == 200


def test_a_reset_link_expires(admin, owner, anonymous, settings):
    reset = reset_for(admin, owner.user)
    settings.PASSWORD_RESET_TIMEOUT = -1
    assert anonymous.post("password-reset/", reset).json()["code"] == "bad-link"


def test_an_inactive_account_is_shut_out(admin, owner, anonymous):
    token = token_for("owner")
    assert not admin.patch(f"users/{owner.user.pk}/", {"is_active": False}).json()["is_active"]
    assert owner.get("projects/").status_code == 401
    assert anonymous.get("projects/", Authorization=f"Token {token}").status_code == 401
    assert anonymous.sign_in("owner").status_code == 400


def test_the_last_administrator_stays(admin, owner):
    myself = f"users/{admin.user.pk}/"
    assert admin.patch(myself, {"is_admin": False}).status_code == 409
    assert admin.patch(myself, {"is_active": False}).status_code == 409
    admin.patch(f"users/{owner.user.pk}/", {"is_admin": True})
    assert admin.patch(myself, {"is_admin": False}).status_code == 200
    assert [each["is_admin"] for each in owner.get("users/").json()] == [False, True]


def test_an_administrator_is_an_outsider_to_projects(admin, me):
    assert admin.get(me.root).status_code == 404
