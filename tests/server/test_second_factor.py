"""Codes, recovery codes, and the rule that requires them."""

import base64
from functools import partial
from types import SimpleNamespace

import pytest

from accounts import links, second_factor, sign_in
from accounts.models import Policy, User
from accounts.tokens import token_for
from tests.support.accounts import add_second_factor, at_once, logged, needs, signed_in_as, token_of
from tests.support.api import PASSWORD, Caller
from tests.support.identity import code_for
from trees.live.admission import Denied, Handshake

# RFC 6238, appendix B, for SHA-1. Six digits are the last six of its eight.
RFC_KEY = base64.b32encode(b"12345678901234567890").decode()
RFC_CODES = {
    1111111109: "07081804",
    1111111111: "14050471",
    1234567890: "89005924",
    2000000000: "69279037",
    20000000000: "65353130",
}


@pytest.fixture
def clock(monkeypatch):
    clock = SimpleNamespace(now=1_800_000_000)
    monkeypatch.setattr(second_factor, "time", lambda: clock.now)
    return clock


@pytest.fixture
def factor(owner, clock):
    key, codes = add_second_factor(owner, clock.now)
    clock.now += 300
    return SimpleNamespace(codes=codes, code=lambda later=0: code_for(key, clock.now + later))


@pytest.fixture
def admin(db, clock):
    admin = Caller("admin", is_admin=True)
    admin.codes = add_second_factor(admin, clock.now)[1]
    return admin


def waiting(name="owner"):
    caller = Caller()
    assert needs(caller.sign_in(name)) == "code"
    return caller


def enter(caller, code):
    return caller.post("session/code/", {"code": code})


def has_socket(caller, project):
    cookie = f"sessionid={caller.client.cookies['sessionid'].value}"
    try:
        Handshake(project.pk, {"host": "localhost", "origin": "http://localhost", "cookie": cookie}).admit()
    except Denied:
        return False
    return True


def test_the_codes_of_the_standard(owner, clock):
    clock.now = 59
    second_factor.set_up(owner.user, RFC_KEY, "287082")
    for clock.now, code in RFC_CODES.items():
        assert enter(waiting(), code[2:]).json()["user"]["username"] == "owner"


def test_setting_up_takes_the_password_and_a_code_and_ends_other_sessions(owner, anonymous):
    anonymous.sign_in("owner")
    assert owner.post("second-factor/key/", {"password": "wrong"}).status_code == 400
    assert owner.post("second-factor/", {"code": "123456"}).json()["code"] == "no-key"
    key = owner.post("second-factor/key/", {"password": PASSWORD}).json()["key"]
    assert owner.post("second-factor/", {"code": code_for(key, 0)}).status_code == 400
    assert Caller().sign_in("owner").json()["user"]
    code = code_for(key)
    assert len(set(owner.post("second-factor/", {"code": code}).json()["codes"])) == 10
    assert (signed_in_as(owner), signed_in_as(anonymous)) == ("owner", None)
    assert enter(waiting(), code).status_code == 400
    assert owner.post("second-factor/key/", {"password": PASSWORD}).status_code == 409


def test_a_password_alone_opens_no_route_and_no_socket(project, factor):
    browser = waiting()
    assert (signed_in_as(browser), has_socket(browser, project)) == (None, False)
    assert browser.post("second-factor/key/").json()["code"] == "has-second-factor"
    before = browser.client.cookies["sessionid"].value
    enter(browser, factor.code())
    assert (signed_in_as(browser), has_socket(browser, project)) == ("owner", True)
    assert browser.client.cookies["sessionid"].value != before
    assert browser.client.session.get_expiry_age() > sign_in.HOLD_SECONDS
    assert enter(Caller(), factor.code(30)).json()["code"] == "nobody-waits"


def test_a_code_holds_for_a_step_either_way_and_only_once(factor):
    tries = [(-60, 400), (60, 400), (-30, 200), (-30, 400), (30, 200), (0, 400)]
    assert [(later, enter(waiting(), factor.code(later)).status_code) for later, _ in tries] == tries


@pytest.mark.parametrize("code", ["", " ", "-", "١٢٣٤٥٦", "x" * 101])
def test_what_is_no_code_is_refused(factor, code):
    assert enter(waiting(), code).status_code == 400


def test_each_recovery_code_works_once_until_they_are_renewed(owner, factor):
    assert [enter(waiting(), factor.codes[3]).status_code for _ in range(2)] == [200, 400]
    assert owner.get("account/").json()["recovery_codes_left"] == 9
    assert owner.post("second-factor/recovery-codes/", {"code": "0"}).status_code == 400
    new = owner.post("second-factor/recovery-codes/", {"code": factor.code()}).json()["codes"]
    assert [enter(waiting(), code).status_code for code in (factor.codes[0], new[0])] == [400, 200]


@pytest.mark.django_db(transaction=True)
def test_codes_that_come_at_once_are_used_once_and_all_counted(factor):
    for code in (factor.code(), factor.codes[0]):
        answers = at_once(*(partial(enter, waiting(), code) for _ in range(3)))
        assert sorted(each.status_code for each in answers) == [200, 400, 400]
    enter(waiting(), factor.codes[1])
    answers = at_once(*(partial(enter, waiting(), "0") for _ in range(8)))
    assert sorted(each.status_code for each in answers) == [400] * 5 + [429] * 3


def test_guesses_must_wait_ever_longer_in_every_browser(owner, factor, clock):
    assert [enter(waiting(), "0").status_code for _ in range(6)] == [400] * 5 + [429]
    for minutes in (1, 2, 4):
        clock.now += minutes * 60 - 1
        answer = enter(waiting(), factor.code())
        assert (answer.json()["code"], answer["Retry-After"]) == ("locked-out", "1")
        assert owner.post("second-factor/removal/", {"code": factor.codes[0]}).status_code == 429
        clock.now += 1
        assert enter(waiting(), "0").status_code == 400
    clock.now += 8 * 60
    assert enter(waiting(), factor.code()).status_code == 200
    assert [enter(waiting(), "0").status_code for _ in range(2)] == [400, 400]


def test_a_waiting_sign_in_ends(owner, factor, monkeypatch):
    abandoned, overtaken = waiting(), waiting()
    abandoned.delete("session/waiting/")
    assert enter(abandoned, factor.code()).status_code == 409
    owner.post("account/password/", {"current_password": PASSWORD, "password": PASSWORD})
    assert enter(overtaken, factor.code()).status_code == 409
    slow, late = waiting(), sign_in.time() + sign_in.HOLD_SECONDS
    monkeypatch.setattr(sign_in, "time", lambda: late)
    assert enter(slow, factor.code()).status_code == 409


def test_no_link_gets_round_it(admin, owner, outsider, factor):
    owner.user.refresh_from_db()
    reset = {"token": token_of(links.reset_path(owner.user)), "password": PASSWORD}
    assert needs(outsider.post("password-reset/", reset)) == "code"
    assert signed_in_as(outsider) is None
    back = links.way_back_path("admin", reset_second_factor=False)
    assert needs(Caller().post("session/link/", {"token": token_of(back)})) == "code"


def test_turning_it_off_takes_a_code(owner, factor):
    assert owner.post("second-factor/removal/", {"code": "0"}).status_code == 400
    assert owner.post("second-factor/removal/", {"code": factor.code()}).status_code == 204
    assert signed_in_as(owner) and Caller().sign_in("owner").json()["user"]


def test_requiring_it_signs_out_whoever_has_none(admin, project, editor, owner, factor, clock):
    admin.patch("sign-in-rules/", {"second_factor": "everyone"})
    assert not has_socket(editor, project)
    assert [signed_in_as(each) for each in (admin, owner, editor)] == ["admin", "owner", None]
    assert needs(editor.sign_in("editor")) == "second-factor"
    assert enter(editor, "0").status_code == 409
    assert (signed_in_as(editor), has_socket(editor, project)) == (None, False)
    add_second_factor(editor, clock.now)
    assert signed_in_as(editor) == "editor"
    owner.post("second-factor/removal/", {"code": factor.code()})
    assert signed_in_as(owner) is None
    assert needs(owner.sign_in("owner")) == "second-factor"


def test_new_accounts_must_set_one_up_too(me):
    invitation = token_of(me.post("invitations/", {"role": "viewer"}).json()["path"])
    Policy.objects.create(pk=1, second_factor="everyone")
    for path, token in [
        ("invitation/register/", invitation),
        ("setup/", token_of(links.first_account_path())),
    ]:
        browser = Caller()
        assert (
            browser.post(path, {"token": token, "username": path[:5], "password": PASSWORD}).status_code
            == 201
        )
        assert (needs(browser.get("session/")), signed_in_as(browser)) == ("second-factor", None)


def test_requiring_it_of_administrators_holds_for_new_ones(admin, owner):
    other = Caller("other", is_admin=True)
    assert other.patch("sign-in-rules/", {"second_factor": "administrators"}).status_code == 409
    admin.patch("sign-in-rules/", {"second_factor": "administrators"})
    assert admin.get("sign-in-rules/").json() == {"second_factor": "administrators"}
    assert (signed_in_as(other), signed_in_as(owner)) == (None, "owner")
    admin.patch(f"users/{owner.user.pk}/", {"is_admin": True})
    assert signed_in_as(owner) is None


def test_an_administrator_resets_a_lost_one(admin, owner, factor):
    assert admin.delete(f"users/{admin.user.pk}/second-factor/").status_code == 409
    assert admin.delete(f"users/{owner.user.pk}/second-factor/").status_code == 204
    assert signed_in_as(owner) is None
    assert owner.sign_in("owner").json()["user"]
    assert [each["has_second_factor"] for each in admin.get("users/").json()] == [True, False]
    assert logged()[-3:] == [
        ("second-factor-added", "owner", None),
        ("second-factor-reset", "admin", "owner"),
        ("signed-in", "owner", None),
    ]


def test_a_token_needs_no_code_and_changes_no_way_in(admin, owner, anonymous):
    admin.patch("sign-in-rules/", {"second_factor": "everyone"})
    assert anonymous.get("projects/", Authorization=f"Token {token_for('owner')}").status_code == 200
    token = f"Token {token_for('admin')}"
    for method, path, body in [
        ("POST", "second-factor/key/", {"password": PASSWORD}),
        ("POST", "second-factor/removal/", {"code": admin.codes[0]}),
        ("POST", "second-factor/recovery-codes/", {"code": admin.codes[0]}),
        ("POST", "account/email/", {"email": "", "password": PASSWORD}),
        ("POST", "account/identity/removal/", {"password": PASSWORD}),
        ("PATCH", "sign-in-rules/", {"second_factor": "nobody"}),
        ("DELETE", f"users/{owner.user.pk}/second-factor/", None),
    ]:
        assert anonymous.call(method, path, body, Authorization=token).json()["code"] == "needs-session"


def test_a_session_that_was_suspended_meanwhile_does_not_escape_the_requirement(admin, owner):
    User.objects.filter(pk=owner.user.pk).update(is_active=False)
    admin.patch("sign-in-rules/", {"second_factor": "everyone"})
    admin.patch(f"users/{owner.user.pk}/", {"is_active": True})
    assert signed_in_as(owner) is None
