"""Checking passwords, with a lock-out after repeated failures, and starting sessions.

Every way in ends in `start_session`. Whoever still owes a second factor is not signed in at all:
their session only notes who they are, so no route and no socket has to ask.
"""

from time import time
from typing import Any

from django.conf import settings
from django.contrib import auth
from django.http import HttpRequest, HttpResponse

from accounts import second_factor
from accounts.models import User
from accounts.users import access_withdrawn
from api.errors import Error, Refusal, invalid, json_response
from audit.acts import Act
from audit.log import record

HOLD_SECONDS = 15 * 60

_HELD = "held"


def check_password(request: HttpRequest, username: str, password: str) -> User | None:
    """A failure counts towards the lock-out, during which the right password fails too."""
    # Folding can lengthen a name beyond the column in which failures are counted.
    username = User.normalize_username(username)[:200]
    user = auth.authenticate(request, username=username, password=password)
    if isinstance(user, User):
        return user
    # A name that is no account's is not recorded: it may be a password in the wrong field.
    act = Act.LOCKED_OUT if getattr(request, "axes_locked_out", False) else Act.SIGN_IN_FAILED
    record(act, None, person=User.objects.filter(username=username).first(), detail="by password")
    return None


def require_browser(request: HttpRequest, user: User) -> None:
    """A token has passed no second factor, so it changes nothing about how anyone signs in."""
    if auth.get_user(request) != user:
        raise Refusal(403, "needs-session", "An API token cannot do this. Sign in with a browser.")


def confirm(request: HttpRequest, user: User, password: str) -> None:
    """Keeps whoever finds a browser unattended from adding a way in of their own."""
    require_browser(request, user)
    if user.uses_password and check_password(request, user.username, password) is None:
        raise invalid("password", "The password is wrong.")


def start_session(request: HttpRequest, user: User, way: str) -> None:
    """Sign in, or wait for the second factor. `way` is for the audit log."""
    if not user.is_active:
        record(Act.SIGN_IN_FAILED, None, person=user, detail=f"{way}, while shut out")
        raise Refusal(403, "shut-out", "This account is shut out. An administrator can let it in again.")
    if second_factor.is_set_up(user) or second_factor.is_required(user):
        hold(request, {"user": user.pk, "hash": user.get_session_auth_hash(), "way": way})
    else:
        _open_session(request, user, way)


def waiting_user(request: HttpRequest) -> User | None:
    """Who owes only the second factor. Whatever ends a user's sessions ends this too."""
    found = held(request)
    user = User.objects.filter(pk=found["user"], is_active=True).first() if "user" in found else None
    return user if user and user.get_session_auth_hash() == found["hash"] else None


def finish_waiting(request: HttpRequest, user: User, passed: str) -> None:
    """The second factor has been passed."""
    way = request.session[_HELD]["way"]
    _open_session(request, user, f"{way} and {passed}")


def end_session(request: HttpRequest) -> None:
    user = auth.get_user(request)
    auth.logout(request)
    if isinstance(user, User):
        record(Act.SIGNED_OUT, user)
        access_withdrawn.send(User, user=user)


def hold(request: HttpRequest, facts: dict[str, Any]) -> None:
    """Put a sign-in that is under way in the place of whatever session the browser had."""
    end_session(request)
    request.session[_HELD] = {**facts, "until": time() + HOLD_SECONDS}
    request.session.set_expiry(HOLD_SECONDS)


def held(request: HttpRequest) -> dict[str, Any]:
    found = request.session.get(_HELD)
    return found if found and time() < found["until"] else {}


def _open_session(request: HttpRequest, user: User, way: str) -> None:
    record(Act.SIGNED_IN, user, detail=way)
    if auth.SESSION_KEY not in request.session:
        request.session.flush()
    auth.login(request, user, backend=settings.SESSION_BACKEND)


def locked_out(request: HttpRequest, *details: object) -> HttpResponse:
    """The answer that django-axes puts in place of the view's."""
    seconds = int(settings.AXES_COOLOFF_TIME.total_seconds())
    message = (
        f"Too many wrong passwords. Try again in {seconds // 60} minutes, "
        "or ask an administrator for a link that resets your password."
    )
    response = json_response(Error("locked-out", message, []), 429)
    response["Retry-After"] = str(seconds)
    return response
