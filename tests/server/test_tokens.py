import pytest
from django.utils import timezone

from accounts.models import Token
from tests.support.api import Caller


def test_a_token_is_stored_hashed_needs_no_csrf_and_can_be_revoked(owner, outsider):
    made = owner.post("tokens/", {"name": "Nightly import"}).json()
    script, header = Caller(csrf=True), {"Authorization": f"Token {made['token']}"}
    assert script.post("projects/", {"name": "By script"}, **header).status_code == 201
    assert made["token"] not in str([Token.objects.values().get(), owner.get("tokens/").json()])
    assert outsider.get("tokens/").json() == []
    assert outsider.delete(f"tokens/{made['id']}/").status_code == 404
    assert owner.delete(f"tokens/{made['id']}/").status_code == 204
    assert script.get("projects/", **header).status_code == 401


def test_a_token_expires(owner, anonymous):
    made = owner.post("tokens/", {"days": 30}).json()
    assert (Token.objects.get().expiry - timezone.now()).days == 29
    Token.objects.update(expiry=timezone.now())
    assert anonymous.get("projects/", Authorization=f"Token {made['token']}").status_code == 401


@pytest.mark.parametrize("header", ["Token", "Token wrong", "Token a b", "Token \xff\xfe", "Bearer x"])
def test_a_bad_header_is_401(anonymous, header):
    response = anonymous.get("projects/", Authorization=header)
    assert (response.status_code, response["WWW-Authenticate"]) == (401, "Token")
