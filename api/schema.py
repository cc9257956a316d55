"""Describes the typed views, and their msgspec structs, to drf-spectacular."""

import inspect
from collections.abc import Iterator
from dataclasses import dataclass
from http import HTTPStatus
from types import NoneType
from typing import Any, get_args

import msgspec
from django.core.files.uploadedfile import UploadedFile
from django.http import HttpResponseBase
from drf_spectacular.openapi import AutoSchema
from drf_spectacular.plumbing import resolve_django_path_parameter

from api.errors import Error
from api.published import PUBLISHED
from api.views import Endpoint

_FILE = {"type": "string", "format": "binary"}
_SECURITY = {
    "token": {"type": "apiKey", "in": "header", "name": "Authorization", "description": "`Token YOUR-TOKEN`"},
    "session": {"type": "apiKey", "in": "cookie", "name": "sessionid"},
}


@dataclass
class _Pending:
    """Stands for a type's schema until all types are known: msgspec names them without clashes only then."""

    shape: Any


class TypedSchema(AutoSchema):
    def get_operation(self, path: str, path_regex: str, path_prefix: str, method: str, registry: Any) -> Any:
        endpoint = getattr(self.view, "endpoints", {}).get(method.lower())
        if endpoint is None:
            return None
        function, hints = endpoint.function, endpoint.hints
        summary, _, description = (inspect.getdoc(function) or "").partition("\n\n")
        operation = {
            "operationId": function.__name__,
            "summary": summary.replace("\n", " "),
            "description": description,
            "tags": [[name for name in function.__module__.split(".") if name != "views"][-1]],
            "parameters": [*_path_parameters(path, path_regex), *_query_parameters(hints.get("query"))],
            "security": [{}] if endpoint.public else [{name: []} for name in _SECURITY],
            "responses": _responses(endpoint),
        }
        for name, media in (("body", "application/json"), ("form", "multipart/form-data")):
            if name in hints:
                operation["requestBody"] = {"required": True, "content": _content(hints[name], media)}
        return {key: value for key, value in operation.items() if value}


def add_components(result: dict[str, Any], **context: Any) -> dict[str, Any]:
    named = {name: _Pending(shape) for name, shape in PUBLISHED.items()}
    places = [*_pending_places(result["paths"]), *_pending_places(named)]
    schemas, components = msgspec.json.schema_components(
        [holder[key].shape for holder, key in places],
        ref_template="#/components/schemas/{name}",
        schema_hook=_custom_schema,
    )
    for (holder, key), schema in zip(places, schemas, strict=True):
        holder[key] = schema
    result["components"] = {
        "schemas": dict(sorted((named | components).items())),
        "securitySchemes": _SECURITY,
    }
    return result


def _custom_schema(shape: type) -> dict[str, Any]:
    if shape is not UploadedFile:
        raise NotImplementedError
    return _FILE


def _pending_places(holder: Any) -> Iterator[tuple[Any, Any]]:
    for key, value in holder.items() if isinstance(holder, dict) else enumerate(holder):
        if isinstance(value, _Pending):
            yield holder, key
        elif isinstance(value, dict | list):
            yield from _pending_places(value)


def _path_parameters(path: str, pattern: str) -> Iterator[dict[str, Any]]:
    for piece in path.split("{")[1:]:
        name = piece.partition("}")[0]
        known = resolve_django_path_parameter(pattern, name, [])
        yield {
            "name": name,
            "in": "path",
            "required": True,
            "schema": known["schema"] if known else {"type": "string"},
        }


def _query_parameters(struct: Any) -> Iterator[dict[str, Any]]:
    for field in msgspec.structs.fields(struct) if struct else ():
        yield {
            "name": field.encode_name,
            "in": "query",
            "required": field.required,
            "schema": _Pending(field.type),
        }


def _content(shape: Any, media: str = "application/json") -> dict[str, Any]:
    return {media: {"schema": _Pending(shape)}}


def _responses(endpoint: Endpoint) -> dict[str, Any]:
    returned = endpoint.hints["return"]
    contents: dict[int, Any] = {}
    if endpoint.produces:
        contents[endpoint.status] = {
            media: {"schema": {} if "json" in media else _FILE} for media in endpoint.produces
        }
    elif returned is NoneType:
        contents[204] = None
    elif not any(
        inspect.isclass(each) and issubclass(each, HttpResponseBase)
        for each in (returned, *get_args(returned))
    ):
        contents[endpoint.status] = _content(returned)
    contents |= {status: shape and _content(shape) for status, shape in endpoint.answers.items()}
    responses = {
        str(status): {"description": HTTPStatus(status).phrase, **({"content": content} if content else {})}
        for status, content in sorted(contents.items())
    }
    return responses | {"4XX": {"description": "Refused", "content": _content(Error)}}
