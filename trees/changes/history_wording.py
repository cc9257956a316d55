"""Edits in words, for the history and for refusals."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from itertools import islice
from typing import Any

import msgspec

from hazardtree.model.base import About, Part, fields_of
from hazardtree.model.event_trees import EVENT_TREE_KINDS, SequenceOutcome
from hazardtree.model.leaves import Probability
from hazardtree.model.messages import kind_words, shortened
from hazardtree.model.origin import Origin
from hazardtree.model.project import Effect
from hazardtree.model.references import after_renames
from trees.storage.entries import PART_TYPES, Address, Edit, changed_fields, part_of

_MOST_DEEDS = 3
_MOST_ITEMS = 5
_LONGEST_TEXT = 60


def title(address: Address, part: Any = None, *, capital: bool = False) -> str:
    """How a part is called in a sentence. Given the part itself, its name or label is used."""
    kind, key = address
    if kind == "project":
        words = "the project"
    elif part and part.phrase:
        words = f"the {part.phrase}"
    elif kind == "correlation" and part:
        words = f"the correlation of {_items(part.variables, ' and ')}"
    else:
        label = getattr(part, "label", "")
        words = f"{kind_words(kind)} {_value(getattr(part, 'name', '') or key)}"
        words += f" ({_shortened(label)})" if label and label != key else ""
    return capitalised(words) if capital else words


def plain_title(address: Address, part: Any) -> str:
    """Without its label."""
    return title(address, part if part and part.phrase else None)


def summarise(edits: Sequence[Edit]) -> str:
    """One line for a whole change."""
    renames = renames_in(edits)
    main = sorted(
        (edit for edit in edits if edit.after or edit.address not in renames),
        key=lambda edit: bool(edit.before and edit.after),
    )
    deeds = list(islice((deed for edit in main for deed in describe_edit(edit, renames)), _MOST_DEEDS + 1))
    if len(deeds) > _MOST_DEEDS:
        counts = Counter((_verb(edit), edit.kind) for edit in main)
        examples = {(_verb(edit), edit.kind): edit for edit in main}
        deeds = [
            f"{verb} {count:,} {PART_TYPES[kind].kind.plural}"
            if count > 1
            else f"{verb} {title(examples[verb, kind].address, _latest(examples[verb, kind]))}"
            for (verb, kind), count in counts.items()
        ]
    return capitalised("; ".join(deeds) or ("changed the order" if edits else "left everything as it was"))


def renames_in(edits: Sequence[Edit]) -> dict[Address, str]:
    return {(edit.kind, edit.renamed_from): edit.key for edit in edits if edit.renamed_from}


def describe_edit(edit: Edit, renames: Mapping[Address, str]) -> Iterator[str]:
    """Phrases in the past tense. References that merely follow one of `renames` are not worth one."""
    if edit.renamed_from:
        yield f"renamed {title((edit.kind, edit.renamed_from))} to {_value(edit.key)}"
    elif not (edit.before and edit.after):
        yield f"{_verb(edit)} {title(edit.address, _latest(edit))}"
    if edit.before and edit.after:
        before, after = edit.before.part, edit.after.part
        if renames and edit.kind == "event":
            inputs = tuple(renames.get(("event", name), name) for name in before.inputs)
            before = msgspec.structs.replace(before, inputs=inputs)
        elif renames and edit.kind in EVENT_TREE_KINDS:
            before = after_renames(before, renames)
        for field in changed_fields(before, after):
            if field != "id":
                yield describe_field(edit.address, field, before, after)


def describe_field(address: Address, field: str, before: Part, after: Part) -> str:
    old, new = getattr(before, field), getattr(after, field)
    name = (plain_title if field == "label" else title)(address, before)
    words = fields_of(type(before))[field].label
    if field == "inputs":
        return _describe_inputs(name, old, new)
    if field == "model" and all(isinstance(each, Probability | None) for each in (old, new)):
        words = "probability"
    if old in (None, "", (), {}):
        return f"set the {words} of {name} to {_value(new)}"
    if new in (None, "", (), {}):
        return f"removed the {words} of {name}, which was {_value(old)}"
    if _value(old) == _value(new):
        return f"changed the {words} of {name}"
    return f"changed the {words} of {name} from {_value(old)} to {_value(new)}"


def _describe_inputs(name: str, old: tuple[str, ...], new: tuple[str, ...]) -> str:
    had, has = set(old), set(new)
    added, removed = [each for each in new if each not in had], [each for each in old if each not in has]
    if added and removed:
        return f"replaced {_items(removed)} by {_items(added)} under {name}"
    if added:
        return f"put {_items(added)} under {name}"
    return f"removed {_items(removed)} from {name}" if removed else f"reordered the inputs of {name}"


def _verb(edit: Edit) -> str:
    if edit.renamed_from:
        return "renamed"
    return "deleted" if not edit.after else "changed" if edit.before else "added"


def _latest(edit: Edit) -> Any:
    return part_of(edit.after or edit.before)


def _value(value: Any) -> str:
    match value:
        case bool():
            return "on" if value else "off"
        case float():
            return f"{value:.15g}".replace("e-0", "e-")
        case str():
            return f'"{_shortened(value)}"'
        case tuple():
            return _items(value)
        case dict():
            return _listed([f"{_shortened(key)} = {_value(each)}" for key, each in value.items()])
        case Effect():
            place = " ".join(filter(None, (_value(value.event or value.parameter), value.field)))
            return (
                f"{place} = {_value(value.value)}"
                if value.factor is None
                else f"{place} × {_value(value.factor)}"
            )
        case Origin():
            return f"{_value(value.entry)} in {_value(value.library_name)}"
        case SequenceOutcome():
            return " after ".join(map(_value, filter(None, (value.consequence, value.initiator))))
        case Probability():
            return (
                _value(value.value)
                + (f" per {value.per}" if value.per else "")
                + (f" with uncertainty {_value(value.uncertainty)}" if value.uncertainty else "")
            )
        case Part():
            given, fields = msgspec.to_builtins(value), fields_of(type(value))
            details = [_detail(fields[name], getattr(value, name)) for name in given if name in fields]
            return f"{given.get('type', '')} ({', '.join(details)})".lstrip()
    return str(value)


def _detail(about: About, value: Any) -> str:
    return f"{about.label} {_value(value)} {about.unit}".rstrip()


def _items(values: Sequence[Any], joint: str = ", ") -> str:
    return _listed([_value(each) for each in values], joint)


def _listed(texts: Sequence[str], joint: str = ", ") -> str:
    rest = len(texts) - _MOST_ITEMS
    return joint.join(texts[:_MOST_ITEMS]) + (f" and {rest:,} more" if rest > 0 else "")


def _shortened(text: str) -> str:
    return shortened(" ".join(text[: 4 * _LONGEST_TEXT].split()), _LONGEST_TEXT)


def capitalised(text: str) -> str:
    return text[:1].upper() + text[1:]
