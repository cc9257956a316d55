"""Signing in and out, by password or by a one-time link."""

from typing import Annotated, Literal

from django.conf import settings
from django.http import HttpRequest
from django.middleware.csrf import get_token
from msgspec import Meta, Struct

from accounts import addresses, links, second_factor
from accounts.models import User
from accounts.payloads import Account, LinkToken, Name, NewAccount, Secret
from accounts.sign_in import check_password, end_session, start_session, waiting_user
from accounts.sign_on.newcomers import newcomer
from accounts.users import require_passwords
from api.decoding import Body
from api.errors import Refusal
from api.views import endpoint
from outbox.mail import mail_is_set_up


class Waiting(Struct):
    """A sign-in that is under way. It `needs` a code, a new second factor, an account or an invitation."""

    name: str
    needs: Literal["code", "second-factor", "account", "invitation"]


class WaysIn(Struct):
    """What this server offers. `provider` is the name of its single sign-on."""

    passwords: bool
    provider: str | None
    mail: bool


class Session(Struct):
    """Send `csrf_token`, or the cookie `csrftoken`, as the header `X-CSRFToken`. Signing in renews it."""

    user: Account | None
    csrf_token: str
    needs_setup: bool
    waiting: Waiting | None
    ways: WaysIn


class Credentials(Body):
    username: Name
    password: Secret


class PasswordReset(Body):
    token: Secret
    password: Secret


class ForgottenPassword(Body):
    """`account` is a user name or a mail address."""

    account: Annotated[str, Meta(max_length=254)]


def describe_session(request: HttpRequest) -> Session:
    ways = WaysIn(not settings.SSO_ONLY, settings.SSO.name if settings.SSO else None, mail_is_set_up())
    if isinstance(request.user, User):
        return Session(Account.of(request.user), get_token(request), False, None, ways)
    return Session(None, get_token(request), links.needs_first_account(), _waiting(request), ways)


def _waiting(request: HttpRequest) -> Waiting | None:
    if user := waiting_user(request):
        return Waiting(user.username, "code" if second_factor.is_set_up(user) else "second-factor")
    if identity := newcomer(request):
        name = identity.name or identity.email or identity.username
        return Waiting(name, "invitation" if identity.needs_invitation else "account")
    return None


@endpoint(public=True)
def get_session(request: HttpRequest) -> Session:
    """Who is signed in. This also sets the CSRF cookie."""
    return describe_session(request)


@endpoint(public=True, rate_scope="password")
def sign_in(request: HttpRequest, body: Credentials) -> Session:
    """Sign in. Five failures lock this user name out at this address for 15 minutes (429).

    Where the account needs a second factor, `user` stays null and `waiting` says what is needed.
    """
    require_passwords()
    user = check_password(request, body.username, body.password)
    if user is None:
        raise Refusal(400, "wrong-credentials", "The user name or the password is wrong.")
    start_session(request, user, "by password")
    return describe_session(request)


@endpoint()
def sign_out(request: HttpRequest) -> None:
    """Sign out."""
    end_session(request)


@endpoint(public=True)
def abandon_sign_in(request: HttpRequest) -> None:
    """Give up a sign-in that is waiting."""
    if _waiting(request):
        end_session(request)


@endpoint(status=201, public=True, rate_scope="password")
def create_first_account(request: HttpRequest, body: NewAccount) -> Session:
    """Create the first administrator with the link that the server printed, and sign in."""
    start_session(request, links.create_first_account(body), "by the first link")
    return describe_session(request)


@endpoint(public=True, rate_scope="password")
def sign_in_by_link(request: HttpRequest, body: LinkToken) -> Session:
    """Sign in with the link that `hazardtree sign-in` printed."""
    start_session(request, links.use_way_back(body.token), "by a link from the server")
    return describe_session(request)


@endpoint(public=True, rate_scope="password")
def mail_reset_link(body: ForgottenPassword) -> None:
    """Mail a reset link to the account's verified address. The answer is the same if there is none."""
    addresses.mail_reset_link(body.account)


@endpoint(public=True, rate_scope="password")
def reset_password(request: HttpRequest, body: PasswordReset) -> Session:
    """Set a password with a reset link, and sign in."""
    start_session(request, links.reset_password(body.token, body.password), "by a reset link")
    return describe_session(request)
