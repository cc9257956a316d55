"""Single sign-on. The provider sends the browser back to a page, which hands its answer on."""

from typing import TYPE_CHECKING, Annotated

from django.contrib.auth import get_user
from django.db import transaction
from django.http import HttpRequest
from msgspec import Meta, Struct

from accounts.links import LINKING
from accounts.models import User
from accounts.payloads import Confirmed, Secret
from accounts.sign_in import HOLD_SECONDS, confirm, start_session
from accounts.sign_on import identities, newcomers
from accounts.users import end_sessions
from accounts.views.session import Session, describe_session
from api.decoding import Body
from api.errors import Refusal
from api.views import endpoint
from audit.acts import Act
from audit.log import record

if TYPE_CHECKING:
    from accounts.sign_on.provider import Provider

_WAY = "by single sign-on"


class NewSignOn(Body):
    """`token` is from an administrator's link, and links the identity to that link's account."""

    token: Secret = ""


class Departure(Struct):
    """Send the browser to `url`."""

    url: str


class ProviderAnswer(Body):
    """From the query with which the provider sends the browser back. There is no `code` if it refused."""

    state: Secret
    code: Annotated[str, Meta(max_length=10_000)] = ""


@endpoint(public=True, rate_scope="password")
def begin_sign_on(request: HttpRequest, body: NewSignOn) -> Departure:
    """Begin signing in at the provider. 424 if it does not answer."""
    provider = _provider(request)
    if body.token:
        with transaction.atomic():
            LINKING.holder(body.token)
    if not get_user(request).is_authenticated:
        request.session.set_expiry(HOLD_SECONDS)
    return Departure(provider.begin({"token": body.token}))


@endpoint(rate_scope="password")
def begin_linking(request: HttpRequest, user: User, body: Confirmed) -> Departure:
    """Begin linking your identity at the provider to this account. Not with a token."""
    provider = _provider(request)
    confirm(request, user, body.password)
    # With no password to ask for, whoever finds the browser open could put in their own identity.
    if not user.uses_password and identities.stored().filter(user=user).exists():
        raise Refusal(409, "linked", "This account is linked already. To change that, ask an administrator.")
    return Departure(provider.begin({"user": user.pk}))


@endpoint(public=True, rate_scope="password")
def finish_sign_on(request: HttpRequest, body: ProviderAnswer) -> Session:
    """Finish what was begun. `waiting` says if a second factor or an account is still needed."""
    provider = _provider(request)
    try:
        identity, errand = provider.finish(body.state, body.code)
    except Refusal as refusal:
        record(Act.SIGN_IN_FAILED, None, detail=f"{_WAY}: {refusal.body.code}")
        raise
    if "user" in errand:
        signed_in = get_user(request)
        if not isinstance(signed_in, User) or signed_in.pk != errand["user"]:
            raise Refusal(409, "signed-out", "You were signed out meanwhile. Sign in, and link again.")
        identities.link(signed_in, identity, "while signed in")
    elif errand["token"]:
        with transaction.atomic():
            holder = LINKING.holder(errand["token"])
            identities.link(holder, identity, "by an administrator's link")
            end_sessions(holder)
        start_session(request, holder, _WAY)
    elif user := identities.account_of(identity):
        start_session(request, user, _WAY)
    else:
        newcomers.remember(request, identity)
        if identity.needs_invitation:
            record(Act.SIGN_IN_FAILED, None, detail=f"{_WAY}, with no account")
    return describe_session(request)


@endpoint(status=201, public=True, rate_scope="password")
def create_signed_on_account(request: HttpRequest) -> Session:
    """Create an account for whoever has just signed on, if they need no invitation."""
    start_session(request, newcomers.admit(request, is_invited=False), _WAY)
    return describe_session(request)


@endpoint(rate_scope="password")
def unlink_identity(request: HttpRequest, user: User, body: Confirmed) -> None:
    """Unlink single sign-on from an account that has a password. Not with a token."""
    confirm(request, user, body.password)
    identities.unlink(user)


def _provider(request: HttpRequest) -> "Provider":
    sign_on = identities.configured()
    from accounts.sign_on.provider import Provider

    return Provider(request, sign_on)
