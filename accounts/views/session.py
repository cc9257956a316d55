"""Signing in and out, by password or by a one-time link."""

from django.contrib import auth
from django.http import HttpRequest
from django.middleware.csrf import get_token
from msgspec import Struct

from accounts import links
from accounts.models import User
from accounts.payloads import Account, Name, NewAccount, Secret
from accounts.sign_in import check_password, start_session
from accounts.users import access_withdrawn
from api.decoding import Body
from api.errors import Refusal
from api.views import endpoint


class Session(Struct):
    """Send `csrf_token`, or the cookie `csrftoken`, as the header `X-CSRFToken`. Signing in renews it."""

    user: Account | None
    csrf_token: str
    needs_setup: bool


class Credentials(Body):
    username: Name
    password: Secret


class PasswordReset(Body):
    token: Secret
    password: Secret


def describe_session(request: HttpRequest) -> Session:
    user = Account.of(request.user) if isinstance(request.user, User) else None
    return Session(user, get_token(request), user is None and links.needs_first_account())


@endpoint(public=True)
def get_session(request: HttpRequest) -> Session:
    """Who is signed in. This also sets the CSRF cookie."""
    return describe_session(request)


@endpoint(public=True, rate_scope="password")
def sign_in(request: HttpRequest, body: Credentials) -> Session:
    """Sign in. Five failures lock this user name out at this address for 15 minutes (429)."""
    user = check_password(request, body.username, body.password)
    if user is None:
        raise Refusal(400, "wrong-credentials", "The user name or the password is wrong.")
    start_session(request, user)
    return describe_session(request)


@endpoint()
def sign_out(request: HttpRequest, user: User) -> None:
    """Sign out."""
    auth.logout(request)
    access_withdrawn.send(User, user=user)


@endpoint(status=201, public=True, rate_scope="password")
def create_first_account(request: HttpRequest, body: NewAccount) -> Session:
    """Create the first administrator with the link that the server printed, and sign in."""
    start_session(request, links.create_first_account(body))
    return describe_session(request)


@endpoint(public=True, rate_scope="password")
def reset_password(request: HttpRequest, body: PasswordReset) -> Session:
    """Set a password with a link from an administrator, and sign in."""
    start_session(request, links.reset_password(body.token, body.password))
    return describe_session(request)
