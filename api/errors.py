"""The one shape in which every route refuses."""

import math
from collections.abc import Iterable
from typing import Any

import msgspec
from django.core.exceptions import RequestDataTooBig, SuspiciousOperation
from django.http import Http404, HttpRequest, HttpResponse
from django.http.multipartparser import MultiPartParserError
from rest_framework.exceptions import APIException

from hazardtree.model.faults import Fault, InputError

_MOST_FAULTS = 1000


class Error(msgspec.Struct):
    """`code` is for programs and `message` for people. Each of `faults` names one place and its cause."""

    code: str
    message: str
    faults: list[Fault]


class Refusal(Exception):
    """Raise this anywhere below a view to answer with an `Error`."""

    def __init__(self, status: int, code: str, message: str, faults: Iterable[Fault] = ()) -> None:
        super().__init__(message)
        self.status = status
        self.body = Error(code, message, list(faults)[:_MOST_FAULTS])


def not_found(what: str) -> Refusal:
    return Refusal(404, "not-found", f"There is no such {what}.")


def invalid(field: str, message: str) -> InputError:
    """A refusal of one field of a request, which a form can show beside that field."""
    return InputError(Fault("invalid", message, field=field))


def json_response(content: object, status: int = 200) -> HttpResponse:
    return HttpResponse(msgspec.json.encode(content), content_type="application/json", status=status)


def handle_exception(error: Exception, context: dict[str, Any]) -> HttpResponse | None:
    refusal = _as_refusal(error)
    if refusal is None:
        return None
    response = json_response(refusal.body, refusal.status)
    if challenge := getattr(error, "auth_header", None):
        response["WWW-Authenticate"] = challenge
    if wait := getattr(error, "wait", None):
        response["Retry-After"] = str(math.ceil(wait))
    return response


def unknown_route(request: HttpRequest) -> HttpResponse:
    return json_response(not_found("route").body, 404)


def _as_refusal(error: Exception) -> Refusal | None:
    match error:
        case Refusal():
            return error
        case InputError():
            return Refusal(400, "invalid", str(error), error.faults)
        case Http404():
            return not_found("item")
        case APIException():
            return Refusal(error.status_code, error.default_code.replace("_", "-"), str(error.detail))
        case RequestDataTooBig():
            return Refusal(413, "too-large", "The request is larger than the limit of 50 MB.")
        case MultiPartParserError() | SuspiciousOperation():
            return Refusal(400, "invalid", f"The request cannot be read: {error}")
    return None
