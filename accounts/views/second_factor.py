"""Setting up a second factor, and signing in with it."""

import base64
from typing import Annotated

from allauth.mfa.adapter import get_adapter
from allauth.mfa.totp.internal.auth import generate_totp_secret
from django.contrib.auth import update_session_auth_hash
from django.http import HttpRequest
from msgspec import Meta, Struct

from accounts import second_factor
from accounts.models import User
from accounts.payloads import Confirmed
from accounts.sign_in import confirm, finish_waiting, require_browser, waiting_user
from accounts.views.session import Session, describe_session
from api.decoding import Body
from api.errors import Refusal
from api.views import endpoint

_OFFERED = "offered key"


class OneTimeCode(Body):
    code: Annotated[str, Meta(max_length=100)]


class OfferedKey(Struct):
    """`key` is in base 32. `picture` is a data URL of a QR code that holds it."""

    key: str
    picture: str


class RecoveryCodes(Struct):
    """They are shown this once, and each works once."""

    codes: list[str]


@endpoint(public=True, rate_scope="password")
def sign_in_with_code(request: HttpRequest, body: OneTimeCode) -> Session:
    """Finish signing in with the app's code or a recovery code. Five failures bring a wait (429)."""
    user = _waiting(request)
    finish_waiting(request, user, second_factor.check(user, body.code))
    return describe_session(request)


@endpoint(status=201, public=True, rate_scope="password")
def offer_key(request: HttpRequest, body: Confirmed) -> OfferedKey:
    """A key for an authenticator app. For a browser that is signed in, or whose sign-in waits for one."""
    if isinstance(user := request.user, User):
        confirm(request, user, body.password)
    else:
        user = _waiting(request)
    second_factor.require_none(user)
    key = request.session[_OFFERED] = generate_totp_secret()
    picture = get_adapter().build_totp_svg(get_adapter().build_totp_url(user, key))
    return OfferedKey(key, f"data:image/svg+xml;base64,{base64.b64encode(picture.encode()).decode()}")


@endpoint(status=201, public=True, rate_scope="password")
def set_up_second_factor(request: HttpRequest, body: OneTimeCode) -> RecoveryCodes:
    """Turn the second factor on, with a code for the offered key. Other sessions end."""
    if isinstance(user := request.user, User):
        require_browser(request, user)
    else:
        user = _waiting(request)
    if _OFFERED not in request.session:
        raise Refusal(409, "no-key", "No key has been offered to this browser. Start again.")
    second_factor.set_up(user, request.session[_OFFERED], body.code)
    del request.session[_OFFERED]
    if request.user.is_authenticated:
        update_session_auth_hash(request, user)
    else:
        finish_waiting(request, user, "a new second factor")
    return RecoveryCodes(second_factor.recovery_codes(user))


@endpoint(status=201, rate_scope="password")
def renew_recovery_codes(request: HttpRequest, user: User, body: OneTimeCode) -> RecoveryCodes:
    """Replace all recovery codes. Not with a token."""
    require_browser(request, user)
    second_factor.check(user, body.code)
    second_factor.renew_recovery_codes(user)
    return RecoveryCodes(second_factor.recovery_codes(user))


@endpoint(rate_scope="password")
def remove_second_factor(request: HttpRequest, user: User, body: OneTimeCode) -> None:
    """Turn the second factor off. If one is required, you are signed out, and set up a new one."""
    require_browser(request, user)
    second_factor.check(user, body.code)
    second_factor.remove(user)


def _waiting(request: HttpRequest) -> User:
    if user := waiting_user(request):
        return user
    raise Refusal(409, "nobody-waits", "The sign-in was too long ago. Start again.")
