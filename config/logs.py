"""Structured logs: one JSON object a line, with the ids of the request and the run that it belongs to."""

import json
import logging
import re
import time
import uuid
import warnings
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from datetime import UTC, datetime

from django.http import HttpRequest, HttpResponseBase

logger = logging.getLogger("hazardtree.request")

_ids: ContextVar[Mapping[str, str] | None] = ContextVar("ids", default=None)
_REQUEST_ID = re.compile(r"[\w.-]{8,64}", re.ASCII)
_TALKATIVE = ("celery", "kombu", "numba", "uvicorn", "axes", "psycopg")


def current_ids() -> Mapping[str, str]:
    return _ids.get() or {}


@contextmanager
def tagged(**ids: str) -> Iterator[None]:
    """Add these ids to every line that is logged meanwhile."""
    token = _ids.set({**current_ids(), **ids})
    try:
        yield
    finally:
        _ids.reset(token)


class JsonFormatter(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        line = {
            "time": datetime.fromtimestamp(record.created, UTC).isoformat(timespec="milliseconds"),
            "level": record.levelname.lower(),
            "logger": record.name,
            "message": record.getMessage(),
            **current_ids(),
            **getattr(record, "fields", {}),
        }
        if record.exc_info:
            line["exception"] = self.formatException(record.exc_info)
        return json.dumps(line, default=str)


def configure(options: Mapping[str, str]) -> None:
    handler = logging.StreamHandler()
    handler.setFormatter(JsonFormatter())
    logging.getLogger().handlers = [handler]
    logging.getLogger().setLevel(logging.getLevelNamesMapping().get(options["level"], logging.INFO))
    for name in ("django", "uvicorn"):
        logging.getLogger(name).handlers = []
        logging.getLogger(name).propagate = True
    # `log_requests` logs every status. Only the causes of failures are news.
    logging.getLogger("django.request").filters = [lambda record: bool(record.exc_info)]
    for name in _TALKATIVE:
        logging.getLogger(name).setLevel(max(logging.WARNING, logging.getLogger().level))
    logging.captureWarnings(True)
    # Celery's concern is with pickled messages, which these workers refuse.
    warnings.filterwarnings("ignore", r"\s*You're running the worker with superuser")
    # It gives this notice whenever the broker is lost, although the setting in question is set.
    warnings.filterwarnings("ignore", r"\s*In Celery 5.1 we introduced")


def log_requests(
    respond: Callable[[HttpRequest], HttpResponseBase],
) -> Callable[[HttpRequest], HttpResponseBase]:
    def middleware(request: HttpRequest) -> HttpResponseBase:
        offered = request.headers.get("X-Request-ID", "")
        request_id = offered if _REQUEST_ID.fullmatch(offered) else uuid.uuid4().hex
        started = time.perf_counter()
        with tagged(request_id=request_id):
            response = respond(request)
            if request.path.startswith("/api/"):
                _log(request, response, time.perf_counter() - started)
        response["X-Request-ID"] = request_id
        return response

    return middleware


def _log(request: HttpRequest, response: HttpResponseBase, seconds: float) -> None:
    # The route stands for the path, which may hold the secret of an invitation or a reset link.
    match = request.resolver_match
    route = f"/{match.route}" if match else "(no route)"
    ids = {name: str(value) for name, value in match.kwargs.items() if name.endswith("_id")} if match else {}
    fields = {**ids, "status": response.status_code, "milliseconds": round(seconds * 1000, 1)}
    logger.info("%s %s", request.method, route, extra={"fields": fields})
