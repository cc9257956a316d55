"""Single sign-on, against a provider that runs on this machine."""

import base64
import hashlib
import socket
from datetime import timedelta
from urllib.parse import parse_qsl, urlsplit

import jwt
import pytest

from accounts import links
from accounts.models import Policy, User
from accounts.sign_on.configuration import read_sign_on
from accounts.tokens import token_for
from hazardtree.model.faults import InputError
from tests.support.accounts import add_second_factor, logged, needs, signed_in_as, token_of
from tests.support.api import PASSWORD, Caller
from tests.support.identity import running_provider

pytestmark = pytest.mark.django_db

ADDRESS = "planner@example.org"
DISCOVERY = "/.well-known/openid-configuration"


@pytest.fixture(scope="module")
def provider():
    with running_provider() as running:
        yield running


@pytest.fixture(autouse=True)
def configure(provider, settings):
    def configure(**more):
        environment = provider.environment | {f"HAZARDTREE_SSO_{name}": each for name, each in more.items()}
        settings.SSO, settings.SSO_ONLY = read_sign_on(environment)

    provider.changes.clear()
    configure()
    return configure


@pytest.fixture
def sign_on(provider):
    def sign_on(caller, subject="1001", begin=("sign-on/", {}), **claims):
        provider.add(subject, **{"email": ADDRESS, "email_verified": True, **claims})
        return caller.post("sign-on/answer/", provider.answer(caller.post(*begin).json()["url"], subject))

    return sign_on


@pytest.fixture
def link(sign_on):
    return lambda caller, **more: sign_on(caller, begin=("account/identity/", {"password": PASSWORD}), **more)


def test_a_newcomer_needs_an_invitation(sign_on, anonymous, me):
    answer = sign_on(anonymous, name="Mine planner", preferred_username="Planner@example.org")
    assert answer.json()["waiting"] == {"name": "Mine planner", "needs": "invitation"}
    assert anonymous.post("sign-on/account/").status_code == 403
    assert anonymous.post("invitation/sign-on/", {"token": "wrong"}).status_code == 404
    assert User.objects.count() == 1
    invitation = {"token": token_of(me.post("invitations/", {"role": "editor"}).json()["path"])}
    assert Caller().post("invitation/sign-on/", invitation).status_code == 409
    assert anonymous.post("invitation/sign-on/", invitation).json()["role"] == "editor"
    assert signed_in_as(anonymous) == "planner"
    user = User.objects.get(username="planner")
    assert (user.name, user.verified_email, user.has_usable_password()) == ("Mine planner", ADDRESS, False)
    assert anonymous.post("account/identity/removal/").json()["code"] == "last-way-in"
    assert sign_on(Caller(), email="renamed@example.org").json()["user"]["id"] == user.pk


@pytest.mark.parametrize(
    ("admitted", "claims", "needed"),
    [
        ("anyone", {"email_verified": False}, "account"),
        ("example.com, Example.org", {}, "account"),
        ("example.org", {"email_verified": "true"}, "account"),
        ("example.org", {"email_verified": False}, "invitation"),
        ("example.org", {"email": "a@notexample.org"}, "invitation"),
        ("example.org", {"email": "a@example.org.test"}, "invitation"),
    ],
)
def test_who_needs_none(configure, sign_on, anonymous, admitted, claims, needed):
    configure(NEW_ACCOUNTS=admitted)
    assert needs(sign_on(anonymous, **claims)) == needed
    anonymous.post("sign-on/account/")
    assert signed_in_as(anonymous) == ("planner" if needed == "account" else None)


@pytest.mark.parametrize(
    ("wanted", "given"), [("Owner", "owner-2"), ("a b\0c", "a-b-c"), ("@@", "user"), ("ж" * 500, "ж" * 100)]
)
def test_a_user_name_opens_no_account(configure, sign_on, owner, anonymous, wanted, given):
    configure(NEW_ACCOUNTS="anyone")
    sign_on(anonymous, preferred_username=wanted, name="\0x" * 500)
    assert anonymous.post("sign-on/account/").json()["user"]["username"] == given


@pytest.mark.parametrize("there", [True, False, "false", None])
@pytest.mark.parametrize("here", [True, False])
def test_an_address_links_only_if_both_sides_have_verified_it(sign_on, anonymous, here, there):
    Caller("local", email=ADDRESS, email_verified=here)
    sign_on(anonymous, email=ADDRESS.title(), email_verified=there)
    assert signed_in_as(anonymous) == ("local" if here and there is True else None)


def test_an_address_that_only_looks_alike_links_nothing(sign_on, anonymous):
    Caller("local", email="k@example.org", email_verified=True)
    assert needs(sign_on(anonymous, email="\N{KELVIN SIGN}@example.org")) == "invitation"


def test_one_answer_does_not_vouch_for_the_address_in_another(sign_on, provider, anonymous):
    Caller("local", email=ADDRESS, email_verified=True)
    provider.changes["/userinfo"] = lambda found: {"sub": found["sub"], "email": ADDRESS}
    assert needs(sign_on(anonymous, email="other@example.org")) == "invitation"


def test_the_next_holder_of_an_address_gets_an_account_of_their_own(configure, sign_on, anonymous):
    configure(NEW_ACCOUNTS="anyone")
    Caller("local", email=ADDRESS, email_verified=True)
    sign_on(Caller())
    assert needs(sign_on(anonymous, "2002")) == "account"
    assert anonymous.post("sign-on/account/").json()["user"]["username"] == "planner"
    assert not anonymous.get("account/").json()["email_verified"]


def test_linking_while_signed_in(link, sign_on, owner, outsider, anonymous):
    assert owner.post("account/identity/", {"password": "wrong"}).status_code == 400
    assert link(owner, email_verified=False).json()["user"]["username"] == "owner"
    own = owner.get("account/").json()
    assert (own["is_linked"], own["email"], own["email_verified"]) == (True, ADDRESS, False)
    assert link(outsider).json()["code"] == "identity-taken"
    assert sign_on(anonymous).json()["user"]["username"] == "owner"
    owner.post("account/identity/removal/", {"password": PASSWORD})
    assert needs(sign_on(Caller())) == "invitation"
    assert {("identity-linked", "owner", None), ("identity-unlinked", "owner", None)} <= set(logged())


def test_linking_ends_with_the_session(provider, owner):
    answer = provider.answer(owner.post("account/identity/", {"password": PASSWORD}).json()["url"], "1001")
    User.objects.update(is_active=False)
    assert owner.post("sign-on/answer/", answer).json()["code"] == "signed-out"


def test_the_same_subject_at_another_provider_is_a_stranger(configure, link, owner, anonymous):
    link(owner)
    with running_provider() as other:
        configure(ISSUER=other.url)
        answer = other.answer(anonymous.post("sign-on/").json()["url"], "1001")
        assert needs(anonymous.post("sign-on/answer/", answer)) == "invitation"


def test_an_answer_works_once_and_only_in_its_own_browser(provider, link, owner, anonymous):
    link(owner)
    url = anonymous.post("sign-on/").json()["url"]
    answer, other = provider.answer(url, "1001"), Caller()
    assert other.post("sign-on/answer/", answer).json()["code"] == "bad-state"
    assert anonymous.post("sign-on/answer/", answer).json()["user"]
    verifier = hashlib.sha256(provider.forms["/oauth2/token"]["code_verifier"].encode()).digest()
    challenge = dict(parse_qsl(urlsplit(url).query))["code_challenge"]
    assert base64.urlsafe_b64encode(verifier).decode() == f"{challenge}="
    assert anonymous.post("sign-on/answer/", answer).json()["code"] == "bad-state"

    stolen = provider.answer(Caller().post("sign-on/").json()["url"], "1001")["code"]
    own = provider.answer(other.post("sign-on/").json()["url"], "2002")
    assert other.post("sign-on/answer/", {**own, "code": stolen}).json()["code"] == "provider-answer"
    assert signed_in_as(other) is None


def _token_with(**changed):
    def change(answer):
        claims = jwt.decode(answer["id_token"], options={"verify_signature": False})
        return answer | {"id_token": jwt.encode(claims | changed, "k" * 32)}

    return change


@pytest.mark.parametrize(
    ("path", "change"),
    [
        ("/oauth2/token", _token_with(aud="another program")),
        ("/oauth2/token", _token_with(iss="https://other.test")),
        ("/oauth2/token", _token_with(exp=1)),
        ("/oauth2/token", _token_with(sub="2002")),
        ("/oauth2/token", lambda answer: answer | {"id_token": None}),
        ("/oauth2/token", lambda answer: {"error": "invalid_client"}),
        ("/userinfo", lambda answer: [answer]),
        ("/userinfo", lambda answer: answer | {"sub": "x" * 300}),
        ("/userinfo", lambda answer: answer | {"name": 3}),
    ],
)
def test_a_wrong_answer_signs_nobody_in(provider, link, sign_on, owner, anonymous, path, change):
    link(owner)
    provider.changes[path] = change
    answer = sign_on(anonymous)
    assert (answer.status_code, answer.json()["code"]) == (424, "provider-answer")
    assert signed_in_as(anonymous) is None
    assert logged()[-1] == ("sign-in-failed", None, None)


@pytest.mark.parametrize(
    "changed",
    [{"issuer": "https://other.test"}, {"authorization_endpoint": "javascript:0"}, {"token_endpoint": None}],
)
def test_a_provider_that_describes_itself_wrongly_is_refused(provider, anonymous, changed):
    provider.changes[DISCOVERY] = lambda found: found | changed
    assert anonymous.post("sign-on/").json()["code"] == "provider-answer"


@pytest.mark.parametrize("hangs", [False, True])
def test_a_provider_that_is_down_stops_nothing_else(configure, settings, owner, anonymous, hangs):
    settings.SOCIALACCOUNT_REQUESTS_TIMEOUT = 0.1
    with socket.socket() as silent:
        silent.bind(("127.0.0.1", 0))
        if hangs:
            silent.listen()
        configure(ISSUER=f"http://127.0.0.1:{silent.getsockname()[1]}")
        answer = anonymous.post("sign-on/")
        assert (answer.status_code, answer.json()["code"]) == (424, "provider-down")
        assert anonymous.sign_in("owner").json()["user"]


def test_the_providers_own_query_is_kept(provider, anonymous):
    address = f"{provider.url}/oauth2/authorize?policy=staff"
    provider.changes[DISCOVERY] = lambda found: found | {"authorization_endpoint": address}
    query = dict(parse_qsl(urlsplit(anonymous.post("sign-on/").json()["url"]).query))
    assert (query["policy"], query["client_id"]) == ("staff", "hazardtree")


def test_cancelling_at_the_provider(provider, anonymous):
    state = provider.answer(anonymous.post("sign-on/").json()["url"], "1001")["state"]
    assert anonymous.post("sign-on/answer/", {"state": state}).json()["code"] == "not-signed-on"


def test_someone_who_is_shut_out_gets_no_session_and_no_new_account(configure, link, sign_on, owner):
    configure(NEW_ACCOUNTS="anyone")
    link(owner)
    User.objects.update(is_active=False)
    assert [sign_on(Caller(), subject).json()["code"] for subject in ("1001", "2002")] == ["shut-out"] * 2
    assert logged()[-1] == ("sign-in-failed", None, "owner")


def test_it_does_not_get_round_the_second_factor(configure, link, sign_on, owner, anonymous):
    configure(NEW_ACCOUNTS="anyone")
    link(owner)
    codes = add_second_factor(owner)[1]
    assert needs(sign_on(anonymous)) == "code"
    assert anonymous.post("session/code/", {"code": codes[0]}).json()["user"]
    Policy.objects.create(pk=1, second_factor="everyone")
    sign_on(newcomer := Caller(), "2002")
    assert needs(newcomer.post("sign-on/account/")) == "second-factor"


def test_as_the_only_way_in_it_closes_all_that_takes_a_password(
    configure, link, sign_on, me, owner, anonymous
):
    link(owner)
    invitation = token_of(me.post("invitations/", {"role": "viewer"}).json()["path"])
    reset = token_of(links.reset_path(User.objects.get()))
    configure(ONLY="yes")
    assert signed_in_as(owner) is None
    assert anonymous.get("session/").json()["ways"] == {
        "passwords": False,
        "provider": "Staff",
        "mail": False,
    }
    assert sign_on(owner).json()["user"]
    answers = [
        anonymous.sign_in("owner"),
        anonymous.post("password-reset/", {"token": reset, "password": PASSWORD}),
        anonymous.post("password-reset/mail/", {"account": "owner"}),
        anonymous.post("invitation/register/", {"token": invitation, "username": "x", "password": PASSWORD}),
        owner.post("account/password/", {"current_password": PASSWORD, "password": PASSWORD}),
    ]
    assert [each.json()["code"] for each in answers] == ["sign-on-only"] * 5
    assert owner.post("account/identity/removal/", {"password": PASSWORD}).json()["code"] == "last-way-in"
    sign_on(anonymous, "2002")
    assert anonymous.post("invitation/sign-on/", {"token": invitation}).status_code == 201


def test_the_first_administrator_links_others_without_passwords(configure, link, sign_on, owner, anonymous):
    configure(ONLY="yes")
    admin, first = Caller(), token_of(links.first_account_path())
    admin.post("setup/", {"token": first, "username": "admin", "password": PASSWORD})
    assert link(admin, subject="admin").json()["user"]["is_admin"]
    token = {"token": token_of(admin.post(f"users/{owner.user.pk}/reset-link/").json()["path"])}
    assert anonymous.post("session/link/", token).status_code == 404
    assert sign_on(anonymous, begin=("sign-on/", token)).json()["user"]["username"] == "owner"
    assert signed_in_as(anonymous) == "owner"
    assert Caller().post("sign-on/", token).status_code == 404
    assert sign_on(Caller()).json()["user"]["username"] == "owner"


def test_a_token_makes_no_link_to_single_sign_on(configure, owner, anonymous):
    Caller("admin", is_admin=True)
    anonymous.client.defaults["HTTP_AUTHORIZATION"] = f"Token {token_for('admin')}"
    assert anonymous.post(f"users/{owner.user.pk}/reset-link/").status_code == 201
    configure(ONLY="yes")
    assert anonymous.post(f"users/{owner.user.pk}/reset-link/").status_code == 403


def test_an_open_browser_cannot_swap_the_identity_of_an_account_without_a_password(
    configure, sign_on, anonymous
):
    configure(NEW_ACCOUNTS="anyone")
    sign_on(anonymous)
    assert anonymous.post("sign-on/account/").json()["user"]
    assert anonymous.post("account/identity/", {}).status_code == 409


def test_the_way_back_is_void_for_someone_who_is_no_longer_an_administrator(configure, anonymous):
    Caller("admin", is_admin=True)
    configure(ONLY="yes")
    token = token_of(links.way_back_path("admin", reset_second_factor=False))
    User.objects.update(is_admin=False)
    assert anonymous.post("session/link/", {"token": token}).status_code == 404


def test_the_way_back(configure, owner, anonymous, monkeypatch):
    add_second_factor(Caller("admin", is_admin=True))
    configure(ONLY="yes")
    with pytest.raises(InputError, match="These are: admin"):
        links.way_back_path("owner", reset_second_factor=False)
    token = token_of(links.way_back_path("Admin", reset_second_factor=True))
    for wrong in (f"{owner.user.pk}.{token.partition('.')[2]}", token[:-1], "9" * 900, "1.é.é.é"):
        assert anonymous.post("session/link/", {"token": wrong}).status_code == 404
    with monkeypatch.context() as patch:
        patch.setattr(links, "WAY_BACK", links.Purpose("enter", timedelta(seconds=-1), ""))
        assert anonymous.post("session/link/", {"token": token}).status_code == 404
    anonymous.post("session/link/", {"token": token})
    assert signed_in_as(anonymous) == "admin"
    assert Caller().post("session/link/", {"token": token}).status_code == 404


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("ISSUER", ""),
        ("ISSUER", "http://login.example.org"),
        ("ISSUER", "https://["),
        ("CLIENT_SECRET", ""),
        ("ONLY", "perhaps"),
        ("NEW_ACCOUNTS", "everybody"),
    ],
)
def test_a_bad_setting_is_named(configure, name, value):
    with pytest.raises(InputError, match=f"HAZARDTREE_SSO_{name} "):
        configure(**{name: value})
