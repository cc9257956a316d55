"""Handles each HTTP request in one visit to one thread, which then serves further requests."""

import asyncio
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from contextvars import copy_context
from typing import IO, Any

from django.core import signals
from django.core.exceptions import RequestAborted
from django.core.handlers.asgi import ASGIHandler, get_script_prefix
from django.db import close_old_connections
from django.http.response import HttpResponse, HttpResponseBase, StreamingHttpResponse
from django.urls import set_script_prefix

from config.affinity import web_processes
from trees.live.broadcast import event_loop

# A request that waits for a run keeps its thread. Threads are made only when none is idle.
_threads = ThreadPoolExecutor(4096, "request")
CROWD = 6


class OneThreadHandler(ASGIHandler):
    """Middleware and views are all synchronous.

    Django would start a thread for each request, and return to the event loop between its steps.
    """

    _under_way = 0

    def load_middleware(self, is_async: bool = False) -> None:
        super().load_middleware(is_async=False)

    async def __call__(self, scope: Any, receive: Any, send: Any) -> None:
        try:
            body = await self.read_body(receive)
        except RequestAborted:
            return
        event_loop.set(asyncio.get_running_loop())
        with body:
            await self.send_response(await self._in_a_thread(scope, body), send)

    async def _in_a_thread(self, scope: Any, body: IO[bytes]) -> HttpResponseBase:
        self._under_way += 1
        try:
            work = _threads.submit(copy_context().run, self._respond, scope, body)
            response = await asyncio.wrap_future(work)
        finally:
            self._under_way -= 1
        # Connections stay with the process that accepted them, which can be one for most. An idle one
        # accepts first, so a client that is sent away from a crowd tends to come back elsewhere.
        if self._under_way >= CROWD and web_processes() > 1:
            response["Connection"] = "close"
        return response

    def _respond(self, scope: Any, body: IO[bytes]) -> HttpResponseBase:
        set_script_prefix(get_script_prefix(scope))
        signals.request_started.send(sender=type(self), scope=scope)
        try:
            request, refusal = self.create_request(scope, body)
            response: Any = refusal or self.get_response(request)  # type: ignore[arg-type]
        finally:
            close_old_connections()
        with closing(response):
            return _whole(response) if response.streaming else response


def _whole(file: StreamingHttpResponse) -> HttpResponse:
    """Only the application's own files stream. Django would read one whole too, but in a new thread."""
    response = HttpResponse(file.getvalue(), status=file.status_code)
    response.headers = file.headers
    return response
