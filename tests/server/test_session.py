"""Signing in, the lock-out, CSRF, and the first account."""

import time
from datetime import timedelta
from functools import partial

import pytest
from axes.models import AccessAttempt
from django.contrib.auth.base_user import AbstractBaseUser
from django.contrib.sessions.models import Session
from django.utils import timezone

from accounts import links
from accounts.links import first_account_path
from accounts.models import User
from accounts.tokens import token_for
from tests.support.accounts import at_once, logged, token_of
from tests.support.api import PASSWORD, Caller


def test_a_session_ends_when_it_expires(owner):
    assert owner.get("projects/").status_code == 200
    Session.objects.update(expire_date=timezone.now() - timedelta(seconds=1))
    assert owner.get("projects/").status_code == 401


def test_signing_in_and_out(owner, anonymous):
    assert anonymous.get("session/").json()["user"] is None
    assert anonymous.sign_in("owner", "wrong").json() == anonymous.sign_in("nobody").json()
    assert anonymous.sign_in(" Owner").json()["user"]["username"] == "owner"
    assert anonymous.get("projects/").status_code == 200
    assert anonymous.delete("session/").status_code == 204
    assert anonymous.get("projects/").status_code == 401


def test_five_failures_lock_one_name_out_for_a_while(owner, outsider, anonymous):
    statuses = [
        anonymous.sign_in(name, "wrong").status_code
        for name in ("owner", "OWNER", "Owner ", "owner", "owner")
    ]
    assert statuses == [400, 400, 400, 400, 429]
    assert anonymous.sign_in("owner").json()["code"] == "locked-out"
    assert anonymous.get("projects/").status_code == 401
    assert Caller().sign_in("outsider").status_code == 200
    AccessAttempt.objects.update(attempt_time=timezone.now() - timedelta(minutes=16))
    assert anonymous.sign_in("owner").status_code == 200


def test_a_browser_needs_the_csrf_token_even_to_sign_in(owner):
    browser = Caller(csrf=True)
    credentials = {"username": "owner", "password": PASSWORD}
    assert browser.post("session/", credentials).json()["code"] == "csrf"
    header = {"X-CSRFToken": browser.get("session/").json()["csrf_token"]}
    assert browser.post("session/", credentials, Origin="http://elsewhere.test", **header).status_code == 403
    header = {"X-CSRFToken": browser.post("session/", credentials, **header).json()["csrf_token"]}
    assert browser.post("projects/", {"name": "Forged"}).json()["code"] == "csrf"
    assert browser.post("projects/", {"name": "Meant"}, **header).status_code == 201


def test_the_first_link_works_once_and_outlasts_users_made_for_tokens(anonymous):
    token_for("script")
    assert anonymous.sign_in("script", "").status_code == 400
    assert anonymous.get("session/").json()["needs_setup"]
    account = {"token": first_account_path().partition("#")[2], "username": "first", "password": PASSWORD}
    assert anonymous.post("setup/", {**account, "token": ""}).status_code == 404
    for field, value in [("password", "12345678"), ("password", "short"), ("username", "two words")]:
        assert anonymous.post("setup/", {**account, field: value}).json()["faults"][0]["field"] == field
    assert anonymous.post("setup/", account).json()["user"]["is_admin"]
    assert first_account_path() is None
    assert Caller().post("setup/", {**account, "username": "second"}).status_code == 404


@pytest.mark.django_db(transaction=True)
def test_the_first_link_works_once_when_used_at_the_same_moment(monkeypatch):
    create = links.create_account

    def slowly(*arguments, **options):
        # Long enough for the others to find no administrator either, unless they are made to wait.
        time.sleep(0.2)
        return create(*arguments, **options)

    monkeypatch.setattr(links, "create_account", slowly)
    account = {"token": token_of(first_account_path()), "password": PASSWORD}
    answers = at_once(*(partial(Caller().post, "setup/", {**account, "username": name}) for name in "abcd"))
    assert sorted(each.status_code for each in answers) == [201, 404, 404, 404]
    assert User.objects.count() == 1


def test_a_session_of_the_first_release_stays_signed_in(owner):
    assert owner.client.session["_auth_user_hash"] == AbstractBaseUser.get_session_auth_hash(owner.user)


def test_what_is_recorded(owner, anonymous):
    anonymous.sign_in("a password in the wrong field")
    anonymous.sign_in("owner", "wrong")
    anonymous.sign_in("owner")
    anonymous.delete(f"tokens/{anonymous.post('tokens/').json()['id']}/")
    anonymous.delete("session/")
    assert logged() == [
        ("sign-in-failed", None, None),
        ("sign-in-failed", None, "owner"),
        ("signed-in", "owner", None),
        ("token-created", "owner", "owner"),
        ("token-revoked", "owner", None),
        ("signed-out", "owner", None),
    ]
    for _ in range(5):
        anonymous.sign_in("owner", "wrong")
    assert logged()[-1] == ("locked-out", None, "owner")
