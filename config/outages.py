"""Answers 503 while the database is away, and says whether the request can safely be sent again."""

import logging
import sqlite3
from collections.abc import Callable
from typing import Any

from django.db import InterfaceError, OperationalError, connection
from django.http import HttpRequest, HttpResponse, HttpResponseBase

from api.errors import Error, json_response

logger = logging.getLogger(__name__)

# PostgreSQL's codes for a lost connection, a shutdown or start, and too many connections.
_AWAY = ("08", "57P", "53300")
_ONLY_READ = ("SELECT", "BEGIN")
_UNAVAILABLE = Error(
    "unavailable", "The server's database does not answer. Nothing was changed. Try again in a moment.", []
)
_INTERRUPTED = Error(
    "interrupted",
    "The server lost its database during this request. Check whether it took effect before you repeat it.",
    [],
)


def is_outage(error: BaseException | None) -> bool:
    if not isinstance(error, OperationalError | InterfaceError):
        return False
    if isinstance(cause := error.__cause__, sqlite3.Error):
        return getattr(cause, "sqlite_errorname", "").startswith("SQLITE_BUSY")
    state = getattr(cause, "sqlstate", None)
    return state is None or state.startswith(_AWAY)


def outage_response(request: HttpRequest, error: BaseException | None) -> HttpResponse | None:
    """None if the error is of another kind."""
    if not is_outage(error):
        return None
    logger.warning("The database does not answer: %s", error)
    response = json_response(_INTERRUPTED if request.META.get("has_written") else _UNAVAILABLE, 503)
    response["Retry-After"] = "1"
    response["Cache-Control"] = "no-store"
    return response


class OutageMiddleware:
    """Notes whether a request has begun to write. If a commit gets no answer, nobody knows its outcome."""

    def __init__(self, respond: Callable[[HttpRequest], HttpResponseBase]) -> None:
        self.respond = respond

    def __call__(self, request: HttpRequest) -> HttpResponseBase:
        def watch(execute: Callable[..., Any], sql: str, *rest: Any) -> Any:
            if not sql.startswith(_ONLY_READ):
                request.META["has_written"] = True
            return execute(sql, *rest)

        with connection.execute_wrapper(watch):
            return self.respond(request)

    def process_exception(self, request: HttpRequest, error: Exception) -> HttpResponse | None:
        return outage_response(request, error)
