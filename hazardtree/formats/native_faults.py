"""Explaining everything in a model file's JSON that does not fit the model's types."""

import json
import re
from collections.abc import Iterator
from itertools import islice
from typing import Any

import msgspec
from msgspec import inspect

from hazardtree.model.faults import Fault
from hazardtree.model.ids import suggest
from hazardtree.model.project import Model

_MOST_FAULTS = 1000
_KINDS: dict[type[inspect.Type], tuple[str, tuple[type, ...]]] = {
    inspect.StrType: ("text", (str,)),
    inspect.FloatType: ("a number", (int, float)),
    inspect.IntType: ("a whole number", (int,)),
    inspect.BoolType: ("true or false", (bool,)),
    inspect.NoneType: ("null", (type(None),)),
    inspect.VarTupleType: ("a list", (list,)),
    inspect.TupleType: ("a list", (list,)),
    inspect.DictType: ("an object", (dict,)),
    inspect.StructType: ("an object", (dict,)),
    inspect.LiteralType: ("text", (str,)),
}


def explain(name: str, content: dict[str, Any]) -> list[Fault]:
    found = islice(_misfits(content, msgspec.inspect.type_info(Model), ""), _MOST_FAULTS)
    messages = (
        f"{name}{', at ' if path else ''}{path.lstrip('.')}: {complaint}" for path, complaint in found
    )
    return [Fault("json", re.sub("[\x00\ud800-\udfff]", "\ufffd", message.strip())) for message in messages]


def _misfits(value: Any, wanted: inspect.Type, path: str) -> Iterator[tuple[str, str]]:
    choices = wanted.types if isinstance(wanted, inspect.UnionType) else (wanted,)
    fitting = [choice for choice in choices if type(value) in _KINDS[type(choice)][1]]
    match fitting:
        case []:
            kinds = " or ".join(dict.fromkeys(_KINDS[type(choice)][0] for choice in choices))
            yield path, f"{_shown(value)} is not allowed here; it must be {kinds}."
        case [inspect.LiteralType(values=allowed)] if value not in allowed:
            yield path, _not_among(value, [str(each) for each in allowed])
        case [inspect.VarTupleType(item_type=item_type)]:
            for index, item in enumerate(value):
                known_as = f" ({_shown(item['id'])})" if isinstance(item, dict) and "id" in item else ""
                yield from _misfits(item, item_type, f"{path}[{index}]{known_as}")
        case [inspect.TupleType(item_types=item_types)] if len(value) != len(item_types):
            yield path, f"it has {len(value)} items, but needs {len(item_types)}."
        case [inspect.DictType(value_type=value_type)]:
            for key, item in value.items():
                yield from _misfits(item, value_type, f"{path}.{key[:60]}")
        case [inspect.StructType(), *_]:
            structs = {str(each.tag): each for each in fitting if isinstance(each, inspect.StructType)}
            yield from _object_misfits(value, structs, path)


def _object_misfits(
    value: dict[str, Any], structs: dict[str, inspect.StructType], path: str
) -> Iterator[tuple[str, str]]:
    struct = next(iter(structs.values()))
    if tag_key := struct.tag_field:
        if tag_key not in value:
            yield path, f'the key "{tag_key}" is missing. It is one of: {", ".join(structs)}.'
            return
        if str(value[tag_key]) not in structs:
            yield f"{path}.{tag_key}", _not_among(value[tag_key], list(structs))
            return
        struct = structs[value[tag_key]]
    fields = {field.name: field for field in struct.fields}
    for key, item in value.items():
        if key in fields:
            yield from _misfits(item, fields[key].type, f"{path}.{key}")
        elif key != tag_key:
            advice = suggest(key, fields) or f"The keys are: {', '.join(fields)}."
            yield path, f"the key {_shown(key)} is unknown. {advice}"
    for field in struct.fields:
        if field.required and field.name not in value:
            yield path, f'the key "{field.name}" is missing.'


def _not_among(value: Any, allowed: list[str]) -> str:
    return f"{_shown(value)} is not one of: {', '.join(allowed)}. {suggest(str(value).lower(), allowed)}"


def _shown(value: Any) -> str:
    if isinstance(value, dict | list):
        return "an object" if isinstance(value, dict) else "a list"
    return json.dumps(value[:60] if isinstance(value, str) else value, ensure_ascii=False)[:70]
