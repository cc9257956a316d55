"""Where the current request comes from, so that services need not hand the request down to the log."""

from collections.abc import Callable
from contextvars import ContextVar
from typing import NamedTuple

from django.http import HttpRequest, HttpResponseBase

Respond = Callable[[HttpRequest], HttpResponseBase]


class Origin(NamedTuple):
    address: str = ""
    by_token: bool = False


_origin: ContextVar[Origin | None] = ContextVar("origin", default=None)


def current_origin() -> Origin:
    """Empty for a command or a worker."""
    return _origin.get() or Origin()


def remember_origin(respond: Respond) -> Respond:
    def middleware(request: HttpRequest) -> HttpResponseBase:
        by_token = request.headers.get("Authorization", "").lower().startswith("token ")
        before = _origin.set(Origin(request.META.get("REMOTE_ADDR") or "", by_token))
        try:
            return respond(request)
        finally:
            _origin.reset(before)

    return middleware
