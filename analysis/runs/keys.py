"""Keeps a model's words apart from its figures, so that one run serves every wording of the model.

A worker never sees a label, so no result can hold an old one.
"""

import hashlib
from functools import cache
from typing import Any

import msgspec
from msgspec.structs import replace

import hazardtree
from analysis.models import Edition
from analysis.runs.packing import unpack
from analysis.runs.summaries import bring_up_to_date
from hazardtree.methods.results.result import Result
from hazardtree.methods.sequences.stand_ins import labels_of
from hazardtree.methods.settings import Settings
from hazardtree.methods.verdict.rule import RULES
from hazardtree.model.base import Part, fields_of
from hazardtree.model.project import COLLECTIONS, Model


class _Labelled(msgspec.Struct):
    id: str
    label: str = ""


class _Labels(msgspec.Struct):
    name: str = ""
    events: list[_Labelled] = []


def without_words(model: Model) -> Model:
    """A field counts as a figure unless it is declared to be wording."""
    collections: dict[str, Any] = {}
    for field, part_type in COLLECTIONS.values():
        blanks = _blanks(part_type)
        collections[field] = tuple(replace(part, **blanks) for part in getattr(model, field))
    return replace(model, **_blanks(Model), **collections)


@cache
def _blanks(part_type: type[Part]) -> dict[str, Any]:
    notes = fields_of(part_type)
    return {
        field.name: field.default_factory() if callable(field.default_factory) else field.default
        for field in msgspec.structs.fields(part_type)
        if notes[field.name].wording
    }


def run_key(model: Model, settings: Settings) -> str:
    content = hazardtree.__version__, RULES, settings, without_words(model)
    return hashlib.sha256(msgspec.json.encode(content, order="deterministic")).hexdigest()


def labelled_json(packed_result: object, edition: Edition) -> bytes:
    """A stored result with an edition's labels."""
    result: dict[str, Any] = unpack(packed_result, dict[str, msgspec.Raw])
    result["events"] = events = msgspec.json.decode(result["events"])
    for event in unpack(edition.model, _Labels).events:
        if event.id in events and "part" not in events[event.id]:
            events[event.id]["label"] = event.label
    if parts := [entry for entry in events.values() if "part" in entry]:
        labels = labels_of(unpack(edition.model, Model))
        for entry in parts:
            entry["label"] = labels[tuple(entry["part"])]
    bring_up_to_date(result, edition)
    return msgspec.json.encode(result)


def model_and_result(edition: Edition) -> tuple[Model, Result]:
    result = msgspec.json.decode(labelled_json(edition.run.result, edition), type=Result)
    return unpack(edition.model, Model), result


def download_name(edition: Edition, what: str) -> str:
    project = unpack(edition.model, _Labels).name
    return f"{project[:40]} {edition.run.top[:20] or 'sequences'} revision {edition.revision} {what}"
