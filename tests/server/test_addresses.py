"""Verifying a mail address, and resetting a password by mail."""

import re

import pytest

from accounts.models import User
from outbox.letters import unseal
from outbox.models import Mail
from tests.support.accounts import signed_in_as
from tests.support.api import PASSWORD, Caller

ADDRESS = "planner@example.org"


@pytest.fixture(autouse=True)
def mail_server(settings):
    """Mail only waits in the outbox: nothing here delivers it."""
    settings.EMAIL_HOST, settings.PUBLIC_URL = "127.0.0.1", "https://hazardtree.test"


def mailed():
    """The address, page and token of each mail since the last call."""
    letters = [unseal(each.sealed) for each in Mail.objects.all()]
    Mail.objects.all().delete()
    return [
        (each.address, *re.search(r"https://hazardtree.test/(\w+)#(\S+)", each.body).groups())
        for each in letters
    ]


def set_address(caller, address=ADDRESS, password=PASSWORD):
    return caller.post("account/email/", {"email": address, "password": password})


def verify(caller, token):
    return caller.post("account/email/verification/", {"token": token})


def forget(account):
    return Caller().post("password-reset/mail/", {"account": account})


def test_verifying_takes_both_the_link_and_the_account(owner, outsider, anonymous):
    assert set_address(owner, password="wrong").status_code == 400
    assert not set_address(owner, " Planner@Example.org ").json()["email_verified"]
    [(address, page, token)] = mailed()
    assert (address, page) == (ADDRESS, "verify")
    assert [verify(each, token).status_code for each in (anonymous, outsider, owner, owner)] == [
        401,
        403,
        200,
        404,
    ]
    assert set_address(owner).json()["email_verified"]
    assert not set_address(owner, "other@example.org").json()["email_verified"]


def test_a_link_verifies_only_the_address_that_it_went_to(owner):
    set_address(owner)
    [(_, _, token)] = mailed()
    assert set_address(owner, "other@example.org").status_code == 429
    assert (owner.get("account/").json()["email"], mailed()) == (ADDRESS, [])
    User.objects.update(link_mailed=None)
    set_address(owner, "other@example.org")
    assert verify(owner, token).status_code == 404


def test_an_address_is_verified_for_one_account(owner):
    first = Caller("first", email=ADDRESS, email_verified=True)
    assert set_address(owner).status_code == 200
    [(_, _, token)] = mailed()
    assert verify(owner, token).json()["code"] == "address-taken"
    set_address(first, "")
    assert verify(owner, token).json()["email_verified"]


@pytest.mark.parametrize(
    "address",
    ["x", "a@example.org\nBcc: b@example.org", "a@exämple.org", '"a,b"@example.org', "a" * 250 + "@b.org"],
)
def test_a_bad_address(owner, address):
    assert set_address(owner, address).json()["faults"][0]["field"] == "email"


@pytest.mark.parametrize("account", ["Local", "Planner@example.org"])
def test_a_forgotten_password(anonymous, account):
    old = Caller("local", email=ADDRESS, email_verified=True)
    assert [forget(account).status_code for _ in range(2)] == [204, 204]
    [(address, page, token)] = mailed()
    assert (address, page, signed_in_as(old)) == (ADDRESS, "reset", "local")
    anonymous.post("password-reset/", {"token": token, "password": "another long phrase"})
    assert (signed_in_as(anonymous), signed_in_as(old)) == ("local", None)


def test_the_answer_is_the_same_where_nothing_is_mailed(db):
    Caller("unverified", email=ADDRESS)
    Caller("leaver", email="leaver@example.org", email_verified=True, is_active=False)
    User.objects.create_user("passwordless", email="other@example.org", email_verified=True)
    answers = [forget(each) for each in ("nobody", "", "unverified", ADDRESS, "leaver", "passwordless")]
    assert {(each.status_code, each.content) for each in answers} == {(204, b"")}
    assert mailed() == []


def test_without_a_mail_server_nothing_is_offered(owner, anonymous, settings):
    settings.EMAIL_HOST = ""
    assert anonymous.get("session/").json()["ways"] == {"passwords": True, "provider": None, "mail": False}
    assert [each.json()["code"] for each in (set_address(owner), forget("owner"))] == ["no-mail"] * 2
    assert owner.get("account/").json()["email"] == ""
