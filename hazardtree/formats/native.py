"""The native model file: JSON that holds the whole model."""

import json
import re
from collections import Counter
from functools import cache
from typing import Any

import msgspec

from hazardtree.formats.draft import Draft
from hazardtree.formats.limits import too_many_events
from hazardtree.formats.numbers import read_number
from hazardtree.formats.text import decode
from hazardtree.model.base import Part
from hazardtree.model.faults import Fault, InputError
from hazardtree.model.project import FORMAT, MAX_EVENTS, Model

# An event has a handful of objects and lists; a file with far more cannot be within the limit.
_MOST_CONTAINERS = 10 * MAX_EVENTS
_MOST_VALUES = 40 * MAX_EVENTS


class _Outline(msgspec.Struct):
    events: list[msgspec.Raw] = []


def read_json(name: str, data: bytes) -> Draft:
    text = decode(name, data)
    _check_size(name, text.text)
    content = _parse(name, text.text)
    _check_format(name, content)
    content = {key: value for key, value in content.items() if key not in ("format", "$schema")}
    try:
        return Draft(msgspec.convert(content, Model), text.warnings(name))
    except (msgspec.ValidationError, UnicodeError) as error:
        from hazardtree.formats.native_faults import explain

        raise InputError(explain(name, content) or Fault("json", f"{name}: {error}.")) from None


def write_json(model: Model) -> bytes:
    """One part on each line, with its keys in a fixed order, so that an edit changes one line."""
    entries = []
    for key, value in {"format": FORMAT, **_plain(model)}.items():
        if isinstance(value, list) and value:
            parts = ",\n".join(f"    {_one_line(part)}" for part in value)
            entries.append(f'  "{key}": [\n{parts}\n  ]')
        else:
            entries.append(f'  "{key}": {_one_line(value)}')
    return ("{\n" + ",\n".join(entries) + "\n}\n").encode()


def _plain(value: Any) -> Any:
    """Equal models must give equal text, but msgspec omits a default only if it is the very same object."""
    if isinstance(value, Part):
        tag = value.__struct_config__.tag
        pairs = zip(_defaults(type(value)), msgspec.structs.astuple(value), strict=True)
        return ({"type": tag} if tag else {}) | {
            name: _plain(v) for (name, default), v in pairs if v != default
        }
    if isinstance(value, tuple):
        return [_plain(each) for each in value]
    return dict(sorted(value.items())) if isinstance(value, dict) else value


@cache
def _defaults(part_type: type[Part]) -> list[tuple[str, Any]]:
    fields = msgspec.structs.fields(part_type)
    return [(each.name, {} if each.default_factory is dict else each.default) for each in fields]


def _one_line(value: object) -> str:
    return msgspec.json.format(msgspec.json.encode(value), indent=0).decode()


def _check_size(name: str, text: str) -> None:
    objects = text.count("{")
    if objects + text.count("[") > _MOST_CONTAINERS or text.count(",") > _MOST_VALUES:
        raise too_many_events(name)
    if objects > MAX_EVENTS:
        try:
            count = len(msgspec.json.decode(text, type=_Outline).events)
        except (msgspec.DecodeError, RecursionError):
            return
        if count > MAX_EVENTS:
            raise too_many_events(name)


def _parse(name: str, text: str) -> Any:
    """The standard parser is used because it shows repeated keys, which others drop in silence."""
    repeats: list[Fault] = []

    def to_object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        entries = dict(pairs)
        if len(entries) < len(pairs):
            key = Counter(key for key, _ in pairs).most_common(1)[0][0]
            place = f" in {str(entries['id'])[:60]!r}" if "id" in entries else " in one object"
            repeats.append(Fault("json", f"{name}: the key {key[:60]!r} is given twice{place}. Keep one."))
        return entries

    def to_float(digits: str) -> float:
        # The reader of typed numbers refuses what would round to zero.
        return float(digits) or read_number(digits)

    try:
        content = json.loads(text, object_pairs_hook=to_object, parse_float=to_float)
    except InputError as error:
        complaint = f": {error}"
    except json.JSONDecodeError as error:
        complaint = f", line {error.lineno}, column {error.colno}: the JSON is broken. {_advice(error)}."
    except RecursionError:
        complaint = ": the JSON is nested far deeper than a model file is."
    except ValueError:
        complaint = ": the JSON holds a number with too many digits."
    else:
        if repeats:
            raise InputError(repeats)
        return content
    raise InputError(Fault("json", name + complaint))


def _advice(error: json.JSONDecodeError) -> str:
    before, after = error.doc[: error.pos].rstrip(), error.doc[error.pos :].lstrip()
    if not after:
        return "The file ends too early"
    if (before.endswith(",") and after[0] in "]}") or re.match(r",\s*[\]}]", after):
        return "Remove the comma before the closing bracket"
    if after.startswith(("//", "/*", "#")):
        return "JSON has no comments"
    if re.search(r"[0-9],$", before[-2:]) and after[0].isdigit():
        return "Write decimals with a point"
    return error.msg.removesuffix(" at").removesuffix(" starting")


def _check_format(name: str, content: Any) -> None:
    stated = content.get("format") if isinstance(content, dict) else None
    if stated == FORMAT:
        return
    version = re.fullmatch(r"hazardtree/([1-9][0-9.]{0,8})", stated) if isinstance(stated, str) else None
    if version:
        complaint = (
            f'it has the format "{stated}", from a newer version of Hazardtree.'
            f' This version reads "{FORMAT}"; upgrade it to open the file'
        )
    else:
        complaint = f'this is not a Hazardtree model file, which is an object with "format": "{FORMAT}"'
    raise InputError(Fault("format", f"{name}: {complaint}."))
