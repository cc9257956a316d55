"""`/metrics`, for Prometheus. Every label comes from a fixed list: none names a user, a project or a run."""

import hmac
import os
import re
import shutil
import socket
import time
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

from django.conf import settings
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from prometheus_client import CollectorRegistry, Counter, Histogram, generate_latest, values
from prometheus_client.multiprocess import MultiProcessCollector

from administration.operation.job_metrics import JobMetrics
from api.errors import Error, json_response
from config import folders

PATH = "/metrics"

_METHODS = ("GET", "HEAD", "POST", "PUT", "PATCH", "DELETE")
_BOUNDS = (0.01, 0.03, 0.1, 0.3, 1, 3, 10, 30)
_CLOSED = Error("not-found", "There are no metrics, since HAZARDTREE_METRICS_TOKEN is not set.", [])
_REFUSED = Error("not-signed-in", "Send the metrics token, as “Authorization: Bearer TOKEN”.", [])

Respond = Callable[[HttpRequest], HttpResponseBase]


def measure_requests(respond: Respond) -> Respond:
    """It answers by itself, since Prometheus asks each machine by an address that Django would refuse."""
    if settings.METRICS_TOKEN:
        _requests()  # Before there are threads to race for it.

    def middleware(request: HttpRequest) -> HttpResponseBase:
        if request.path == PATH:
            return _scrape(request)
        if not settings.METRICS_TOKEN:
            return respond(request)
        started = time.perf_counter()
        response = respond(request)
        with suppress(OSError):  # No request fails for the sake of its count.
            _requests().count(request, response, time.perf_counter() - started)
        return response

    return middleware


def _scrape(request: HttpRequest) -> HttpResponse:
    if not settings.METRICS_TOKEN:
        return json_response(_CLOSED, 404)
    given, wanted = request.headers.get("Authorization", ""), f"Bearer {settings.METRICS_TOKEN}"
    if not hmac.compare_digest(*(each.encode(errors="replace") for each in (given, wanted))):
        refusal = json_response(_REFUSED, 401)
        refusal["WWW-Authenticate"] = "Bearer"
        return refusal
    return _requests().publish()


class _Requests:
    """Each web process counts in a file of its own, and the one that is asked adds them all up."""

    def __init__(self) -> None:
        self._folder = os.environ["PROMETHEUS_MULTIPROC_DIR"] = str(_folder())
        values.ValueClass = values.get_value_class()  # The library made this choice when it was imported.
        labels = "method", "route"
        self._answers = Counter(
            "hazardtree_requests", "Requests answered", (*labels, "status"), registry=None
        )
        self._seconds = Histogram(
            "hazardtree_request_seconds", "Time to answer a request", labels, buckets=_BOUNDS, registry=None
        )

    def count(self, request: HttpRequest, response: HttpResponseBase, seconds: float) -> None:
        match = request.resolver_match
        route = f"/{match.route}" if match and match.route.startswith("api/") else "other"
        method = request.method if request.method in _METHODS else "other"
        self._answers.labels(method, route, response.status_code).inc()
        self._seconds.labels(method, route).observe(seconds)

    def publish(self) -> HttpResponse:
        registry: Any = CollectorRegistry()
        MultiProcessCollector(registry, self._folder)
        registry.register(JobMetrics())
        headers = {"Content-Type": "text/plain; version=0.0.4; charset=utf-8", "Cache-Control": "no-store"}
        return HttpResponse(generate_latest(registry), headers=headers)


@cache
def _requests() -> _Requests:
    return _Requests()


def _folder() -> Path:
    """That of all web processes with this parent. Those of servers that have ended are removed.

    The files are mapped, and a write to one on a full disk would kill the process, so memory is preferred.
    """
    private = folders.valkey_socket(settings.DATA_DIR).parent
    shared = Path("/dev/shm") if os.access("/dev/shm", os.W_OK) else private.parent
    base, machine = shared / f"{private.name}-metrics", socket.gethostname()
    folders.make_private(base)
    for each in base.iterdir():
        if found := re.fullmatch(rf"{re.escape(machine)}-(\d+)", each.name):
            try:
                os.kill(int(found[1]), 0)
            except ProcessLookupError:
                shutil.rmtree(each, ignore_errors=True)
            except PermissionError:
                pass
    (own := base / f"{machine}-{os.getppid()}").mkdir(exist_ok=True)
    return own
