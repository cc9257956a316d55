"""Views as plain typed functions.

    @endpoint(status=201)
    def create_thread(user: User, project_id: UUID, body: NewThread) -> Thread: ...

    path("projects/<uuid:project_id>/threads/", methods(get=list_threads, post=create_thread))

A function is given what it names: `user`, `request`, the path's parameters, and the structs `body`
(JSON), `query` and `form` (multipart; a file is an `UploadedFile`). It returns anything that msgspec
encodes, `None` for 204, or a response of its own.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, get_type_hints

from django.http import HttpResponse, HttpResponseBase
from rest_framework.negotiation import BaseContentNegotiation
from rest_framework.permissions import SAFE_METHODS, AllowAny, IsAuthenticated
from rest_framework.request import Request
from rest_framework.views import APIView

from api.authentication import require_csrf_token
from api.decoding import read_body, read_form, read_query
from api.errors import json_response, not_found
from api.throttling import MinuteThrottle

_READERS = {"body": read_body, "query": read_query, "form": read_form}
# SQLite fails when it is asked for a foreign key of this size.
_BEYOND_KEYS = 2**63


@dataclass
class Endpoint:
    function: Callable[..., Any]
    status: int
    public: bool
    answers: Mapping[int, Any]
    produces: Sequence[str]
    rate_scope: str

    @cached_property
    def hints(self) -> dict[str, Any]:
        return get_type_hints(self.function, include_extras=True)

    def respond(self, request: Request, path: dict[str, Any]) -> HttpResponseBase:
        plain = request._request
        if any(isinstance(value, int) and value >= _BEYOND_KEYS for value in path.values()):
            raise not_found("item")
        if self.public and request.method not in SAFE_METHODS:
            require_csrf_token(plain)
        given = {"request": plain, "user": request.user}
        arguments = {name: value for name, value in given.items() if name in self.hints}
        arguments |= {
            name: read(plain, self.hints[name]) for name, read in _READERS.items() if name in self.hints
        }
        answer = self.function(**path, **arguments)
        if isinstance(answer, HttpResponseBase):
            return answer
        return HttpResponse(status=204) if answer is None else json_response(answer, self.status)


def endpoint(
    *,
    status: int = 200,
    public: bool = False,
    answers: Mapping[int, Any] | None = None,
    produces: Sequence[str] = (),
    rate_scope: str = "",
) -> Callable[[Callable[..., Any]], Endpoint]:
    """Declare a view. Its name becomes the operation's id, and its docstring the description.

    `public` needs no sign-in. `answers` maps statuses to the types of their JSON bodies (or `None`),
    where the return annotation does not tell. `produces` lists the media types of a download.
    `rate_scope` is a key of the setting `REQUESTS_PER_MINUTE`.
    """
    return lambda function: Endpoint(function, status, public, answers or {}, produces, rate_scope)


class _AnyAccept(BaseContentNegotiation):
    """Each route has its own media type, whatever the client says that it accepts."""

    def select_renderer(self, request: Request, renderers: Any, format_suffix: str | None = None) -> Any:
        return renderers[0], renderers[0].media_type


class TypedView(APIView):
    endpoints: Mapping[str, Endpoint] = {}
    content_negotiation_class: Any = _AnyAccept
    throttle_classes = [MinuteThrottle]

    @property
    def endpoint(self) -> Endpoint | None:
        method = (self.request.method or "").lower()
        return self.endpoints.get("get" if method == "head" else method)

    def rate_scope(self) -> str:
        return self.endpoint.rate_scope if self.endpoint else ""

    def get_permissions(self) -> list[Any]:
        return [AllowAny() if self.endpoint is None or self.endpoint.public else IsAuthenticated()]

    def respond(self, request: Request, **path: Any) -> HttpResponseBase:
        assert self.endpoint
        response = self.endpoint.respond(request, path)
        response.setdefault("Cache-Control", "no-store")
        return response


def methods(**endpoints: Endpoint) -> Callable[..., HttpResponseBase]:
    """The view of one path: `methods(get=list_projects, post=create_project)`."""
    names = [*endpoints, "head"] if "get" in endpoints else [*endpoints]
    members = {
        "endpoints": endpoints,
        "http_method_names": names,
        **dict.fromkeys(endpoints, TypedView.respond),
    }
    view: Any = type("View", (TypedView,), members)
    return view.as_view()
