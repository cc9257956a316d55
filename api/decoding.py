"""Turns a request's JSON body, query string or multipart form into a struct."""

import re
from typing import Any

import msgspec
from django.core.files.uploadedfile import UploadedFile
from django.http import HttpRequest
from django.utils.datastructures import MultiValueDict
from msgspec import inspect

from hazardtree.model.faults import Fault, InputError

_ESCAPED_NUL = re.compile(rb"(?<!\\)(?:\\\\)*\\u0000")
_PLACE = re.compile(r" - at `\$\.?([^`]*)`$")
_NUL = Fault("invalid", "The request holds a NUL character (U+0000), which cannot be stored. Remove it.")


class Body(msgspec.Struct, forbid_unknown_fields=True):
    """A misspelt field of a request is refused, never ignored."""


def holds_nul(json: bytes) -> bool:
    """PostgreSQL cannot store this character, so no database is given it."""
    return b"\\u0000" in json and _ESCAPED_NUL.search(json) is not None


def read_body(request: HttpRequest, struct: Any) -> Any:
    return _read_json(request.body or b"{}", struct)


def read_query(request: HttpRequest, struct: Any) -> Any:
    return _read_fields(struct, request.GET)


def read_form(request: HttpRequest, struct: Any) -> Any:
    return _read_fields(struct, MultiValueDict({**dict(request.POST.lists()), **dict(request.FILES.lists())}))


def _read_json(data: bytes, struct: Any) -> Any:
    if holds_nul(data):
        raise InputError(_NUL)
    try:
        return msgspec.json.decode(data, type=struct)
    except msgspec.ValidationError as error:
        raise _mismatch(error) from None
    except (msgspec.DecodeError, UnicodeError) as error:
        raise InputError(Fault("syntax", f"The request is not valid JSON: {error}.")) from None
    except RecursionError:
        raise InputError(Fault("syntax", "The request's JSON is nested too deeply.")) from None


def _read_fields(struct: Any, given: MultiValueDict[str, Any]) -> Any:
    """A list takes each value of its name. A struct or a dictionary is given as JSON text."""
    values: dict[str, Any] = {}
    for field in msgspec.structs.fields(struct):
        found = given.getlist(field.encode_name)
        if not found:
            continue
        if any(isinstance(each, str) and "\0" in each for each in found):
            raise InputError(_NUL)
        shape = inspect.type_info(field.type)
        if _is_any_of(shape, inspect.CollectionType):
            values[field.encode_name] = found
        elif _is_any_of(shape, inspect.StructType, inspect.DictType) and isinstance(found[-1], str):
            values[field.encode_name] = _read_json(found[-1].encode(errors="replace"), Any)
        else:
            values[field.encode_name] = found[-1]
    try:
        return msgspec.convert(values, struct, strict=False, dec_hook=_require_file)
    except msgspec.ValidationError as error:
        raise _mismatch(error) from None


def _is_any_of(shape: inspect.Type, *kinds: type) -> bool:
    if isinstance(shape, inspect.Metadata):
        return _is_any_of(shape.type, *kinds)
    if isinstance(shape, inspect.UnionType):
        return any(_is_any_of(each, *kinds) for each in shape.types)
    return isinstance(shape, kinds)


def _require_file(expected: type, value: object) -> UploadedFile:
    if not isinstance(value, UploadedFile):
        raise TypeError("Expected a file")
    return value


def _mismatch(error: msgspec.ValidationError) -> InputError:
    place = _PLACE.search(str(error))
    cause = _PLACE.sub("", str(error)).rstrip(".")
    field = place[1] if place else ""
    return InputError(Fault("invalid", f"{field or 'The request'}: {cause}.", field=field))
