"""What an administrator does."""

from functools import partial

import pytest
from allauth.mfa.models import Authenticator
from allauth.socialaccount.models import SocialAccount
from django.apps import apps

from accounts.leavers import erase
from accounts.models import User
from accounts.tokens import token_for
from tests.support.accounts import add_second_factor, at_once, logged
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


def test_a_suspended_account_has_no_way_in(admin, owner, anonymous):
    token = token_for("owner")
    assert not admin.patch(f"users/{owner.user.pk}/", {"is_active": False}).json()["is_active"]
    assert owner.get("projects/").status_code == 401
    assert anonymous.get("projects/", Authorization=f"Token {token}").status_code == 401
    assert anonymous.sign_in("owner").status_code == 400


def test_the_last_administrator_stays(admin, owner):
    myself = f"users/{admin.user.pk}/"
    assert admin.patch(myself, {"is_admin": False}).status_code == 409
    assert admin.patch(myself, {"is_active": False}).status_code == 409
    assert admin.post(f"{myself}shut-out/").status_code == 409
    admin.patch(f"users/{owner.user.pk}/", {"is_admin": True})
    assert admin.patch(myself, {"is_admin": False}).status_code == 200
    assert [each["is_admin"] for each in owner.get("users/").json()] == [False, True]


def test_an_administrator_is_an_outsider_to_projects(admin, me):
    assert admin.get(me.root).status_code == 404


def test_a_suspended_account_gets_its_session_token_and_link_back(admin, owner, anonymous):
    token, reset = token_for("owner"), reset_for(admin, owner.user)
    for is_active in (False, True):
        admin.patch(f"users/{owner.user.pk}/", {"is_active": is_active})
    assert logged()[-2:] == [(act, "admin", "owner") for act in ("suspended", "let-in")]
    assert owner.get("projects/").status_code == 200
    assert anonymous.get("projects/", Authorization=f"Token {token}").status_code == 200
    assert anonymous.post("password-reset/", reset).status_code == 200


def test_the_unused_links_of_an_administrator_who_is_shut_out_are_void(admin, owner, outsider, anonymous):
    leaver = Caller("leaver", is_admin=True)
    kept, used = reset_for(leaver, owner.user), reset_for(leaver, outsider.user)
    outsider.post("password-reset/", used)
    admin.post(f"users/{leaver.user.pk}/shut-out/")
    assert anonymous.post("password-reset/", kept).status_code == 404
    assert outsider.get("projects/").status_code == 200


def test_letting_a_leaver_in_again_brings_no_session_token_or_link_back(admin, owner, anonymous):
    token, reset = token_for("owner"), reset_for(admin, owner.user)
    assert admin.post(f"users/{owner.user.pk}/shut-out/").json()["is_shut_out"]
    admin.patch(f"users/{owner.user.pk}/", {"is_active": True})
    assert not admin.get(f"users/{owner.user.pk}/handover/").json()["is_shut_out"]
    assert owner.get("projects/").status_code == 401
    assert anonymous.get("projects/", Authorization=f"Token {token}").status_code == 401
    assert anonymous.post("password-reset/", reset).status_code == 404
    assert logged()[-3:] == [(act, "admin", "owner") for act in ("reset-link-made", "shut-out", "let-in")]
    assert anonymous.sign_in("owner").status_code == 200


def test_erasing_leaves_nothing_but_a_number(admin, anonymous):
    leaver = Caller(
        "leaver", name="The leaver", email="leaver@example.org", email_verified=True, is_admin=True
    )
    add_second_factor(leaver)
    SocialAccount.objects.create(user=leaver.user, provider="https://login.test", uid="leaver")
    leaver.post("tokens/", {"name": "leaver's script"})
    anonymous.sign_in("leaver", "wrong")
    for _ in range(2):
        erase(admin.user, leaver.user)
    kept = [model for model in apps.get_models() if model._meta.app_label != "audit"]
    assert "leaver" not in str([list(model.objects.values()) for model in kept]).lower()
    assert not Authenticator.objects.exists()
    assert logged()[-2:] == [(act, "admin", f"erased {leaver.user.pk}") for act in ("shut-out", "erased")]
    for right in ("is_active", "is_admin"):
        assert admin.patch(f"users/{leaver.user.pk}/", {right: True}).json()["code"] == "erased"


@pytest.mark.django_db(transaction=True)
def test_two_administrators_who_shut_each_other_out_leave_one(admin):
    other = Caller("other", is_admin=True)
    pairs = [(admin, other), (other, admin)]
    at_once(*(partial(one.patch, f"users/{two.user.pk}/", {"is_active": False}) for one, two in pairs))
    assert User.objects.filter(is_active=True).count() == 1
