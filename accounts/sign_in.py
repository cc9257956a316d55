"""Checking passwords, with a lock-out after repeated failures."""

from django.conf import settings
from django.contrib import auth
from django.http import HttpRequest, HttpResponse

from accounts.models import User
from api.errors import Error, json_response


def check_password(request: HttpRequest, username: str, password: str) -> User | None:
    """A failure counts towards the lock-out, during which the right password fails too."""
    # Folding can lengthen a name beyond the column in which failures are counted.
    user = auth.authenticate(request, username=User.normalize_username(username)[:200], password=password)
    return user if isinstance(user, User) else None


def start_session(request: HttpRequest, user: User) -> None:
    auth.login(request, user, backend="django.contrib.auth.backends.ModelBackend")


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
