"""What a reader makes of a file, and how several such drafts become one valid model."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any

from msgspec.structs import replace

from hazardtree.formats.names import Names
from hazardtree.model.event_trees import Branch
from hazardtree.model.faults import Fault, InputError
from hazardtree.model.frequency import DEFAULT_CLASSES
from hazardtree.model.ids import with_ids
from hazardtree.model.messages import fault_in
from hazardtree.model.project import COLLECTIONS, Event, Model
from hazardtree.model.validation import find_faults, note_as_valid

REPEATS_ARE_HARMLESS = ("and", "or", "nand", "nor")
_NAMED = 5


@dataclass
class Draft:
    """A model that is not validated yet. `places` tells where each (kind, id) stands in the files.

    `faults` are those that the reader could read past, so that they are listed with the model's own.
    """

    model: Model
    warnings: list[Fault] = field(default_factory=list)
    places: dict[tuple[str, str], str] = field(default_factory=dict)
    faults: list[Fault] = field(default_factory=list)

    def placed(self, fault: Fault) -> Fault:
        place = self.places.get((fault.kind, fault.id))
        return replace(fault, message=f"{place}: {fault.message}") if place else fault


def join(drafts: Sequence[Draft]) -> Draft:
    """One draft with the parts of all. The first file that states a setting of the project decides it."""
    if len(drafts) == 1:
        return drafts[0]
    joined, blank = Draft(Model()), Model()
    collections = {name for name, _ in COLLECTIONS.values()}
    branches: list[Branch] = []
    for draft in drafts:
        draft.model = with_free_branch_ids(draft.model, branches)
        branches += draft.model.branches
        joined.warnings += draft.warnings
        joined.faults += draft.faults
        joined.places |= draft.places
    fields: dict[str, Any] = {}
    for name in Model.__struct_fields__:
        stated = [value for each in drafts if (value := getattr(each.model, name)) != getattr(blank, name)]
        if name in collections and getattr(blank, name) != DEFAULT_CLASSES:
            fields[name] = tuple(part for parts in stated for part in parts)
        elif stated:
            fields[name] = stated[0]
            if name not in ("name", "description") and any(value != stated[0] for value in stated):
                message = f"The files differ in their {name.replace('_', ' ')}. Make them agree."
                joined.faults.append(Fault("disagreement", message, "project", field=name))
    joined.model = Model(**fields)
    trees = joined.model.trees
    if len({tree.id for tree in trees}) < len(trees):
        joined.model = replace(joined.model, trees=tuple(replace(tree, id="") for tree in trees))
    return joined


def with_free_branch_ids(model: Model, others: Iterable[Branch]) -> Model:
    """A branch's id means nothing to its author, so two event trees may well have used the same."""
    if not model.branches:
        return model
    own = {tree.id for tree in model.event_trees}
    taken = {each.id for each in others if each.event_tree not in own}
    names = Names([*taken, *(each.id for each in model.branches)])
    new = {
        each.id: names.take(each.id) for each in model.branches if each.id in taken and each.event_tree in own
    }
    renamed = (replace(e, id=new.get(e.id, e.id), after=new.get(e.after, e.after)) for e in model.branches)
    return replace(model, branches=tuple(renamed)) if new else model


def finish(draft: Draft) -> Model:
    """The valid model. Adds to the draft's warnings, and raises `InputError` with every fault."""
    events = tuple(_without_repeats(event, draft) for event in draft.model.events)
    model = with_ids(replace(draft.model, events=events))
    if faults := draft.faults + [draft.placed(fault) for fault in find_faults(model)]:
        raise InputError(faults)
    note_as_valid(model)
    return model


def top_events(events: Sequence[Event]) -> list[Event]:
    """The gates that feed no other gate."""
    inputs = {name for event in events for name in event.inputs}
    return [event for event in events if event.gate and event.id not in inputs]


def several_tops(ids: Sequence[str]) -> Fault:
    message = (
        f'There are several top events: {some_of(ids)}. Each became a tree, and "{ids[0]}" is the first.'
    )
    return Fault("several-tops", message)


def some_of(names: Iterable[str]) -> str:
    """A short list for a message: "A", "B" and 12 more."""
    quoted = [f'"{name[:60]}"' for name in names]
    if len(quoted) > _NAMED:
        quoted[_NAMED - 1 :] = [f"{len(quoted) - _NAMED + 1:,} more"]
    return " and ".join(filter(None, (", ".join(quoted[:-1]), *quoted[-1:])))


def _without_repeats(event: Event, draft: Draft) -> Event:
    if event.gate not in REPEATS_ARE_HARMLESS or len(set(event.inputs)) == len(event.inputs):
        return event
    uses = Counter(event.inputs)
    repeated = some_of(name for name, count in uses.items() if count > 1)
    complaint = f"it names {repeated} more than once. Each input counts once, which changes no figure"
    draft.warnings.append(draft.placed(fault_in(event, "repeated-input", complaint, "inputs")))
    return replace(event, inputs=tuple(uses))
