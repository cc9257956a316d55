"""The rules that every stored or analysed model keeps. What is merely unfinished is in `gaps`."""

from collections import Counter
from collections.abc import Collection, Iterable, Iterator
from weakref import WeakValueDictionary

from hazardtree.model.base import Part
from hazardtree.model.event_tree_checks import check_event_trees
from hazardtree.model.faults import Fault, InputError
from hazardtree.model.ids import suggest
from hazardtree.model.messages import fault_in, kind_words
from hazardtree.model.ordering import Cycle, dependencies_first
from hazardtree.model.part_checks import check_part, is_storable
from hazardtree.model.physics_checks import check_physics
from hazardtree.model.project import COLLECTIONS, MAX_EVENTS, Model
from hazardtree.model.ranges import Range, range_complaint
from hazardtree.model.references import MEANINGS, Reference, references

_MISSION_TIMES = Range(1e-9, 1e15, "above zero, in hours")
# Each suggestion compares the name with every known one.
_MOST_SUGGESTIONS = 20
_VALID: WeakValueDictionary[int, Model] = WeakValueDictionary()


def validate(model: Model) -> None:
    if _VALID.get(id(model)) is not model and (faults := find_faults(model)):
        raise InputError(faults)


def note_as_valid(model: Model) -> None:
    """Spares this very object a second check. Only for one of our own making: a user's may hold lists."""
    _VALID[id(model)] = model


def find_faults(model: Model) -> list[Fault]:
    if len(model.events) > MAX_EVENTS:
        return [Fault("limit", f"The model has {len(model.events):,} events; the limit is {MAX_EVENTS:,}.")]
    faults = check_event_trees(model)
    if any(fault.code == "limit" for fault in faults):
        return faults
    faults += check_project(model) + _check_parts(model.events)
    known = _known_ids(model)
    faults += _check_references(_beside_events(model), {"event": known["event"]})
    faults += _check_references(model.events, known)
    faults += _check_cycles(model.events, {event.id: event.inputs for event in model.events if event.inputs})
    return faults


def check_project(model: Model) -> list[Fault]:
    """The faults that show without the events, apart from how event trees are joined."""
    faults = []
    if complaint := range_complaint("mission time", model.mission_time, _MISSION_TIMES):
        faults.append(Fault("range", f"Project: {complaint}.", "project", field="mission_time"))
    if not is_storable((model.name, model.description)):
        faults.append(
            Fault("text", "The project's name or description holds a null or broken character.", "project")
        )
    for field, _ in COLLECTIONS.values():
        if field != "events":
            faults += _check_parts(getattr(model, field))
    # `check_physics` has its own words for unknown variables.
    known = {
        kind: ids for kind, ids in _known_ids(model).items() if kind not in ("event", "variable", "physics")
    }
    faults += _check_references(_beside_events(model), known)
    uses = {parameter.id: [each.id for each in references(parameter)] for parameter in model.parameters}
    faults += _check_cycles(model.parameters, uses)
    faults += _check_overlaps(model)
    return list(dict.fromkeys(faults + check_physics(model)))


def unknown_reference(part: Part, reference: Reference, known: Collection[str] = ()) -> Fault:
    role = {"inputs": "its input", "top": "its top event", "members": "its member"}.get(
        reference.field, "the name"
    )
    noun = "variable or definition" if reference.kind == "physics" else kind_words(reference.kind)
    kind = f"an {noun}" if noun[0] in "aeiou" else f"a {noun}"
    complaint = f'{role} "{reference.id}" is not {kind} of this model. {suggest(reference.id, known)}'
    return fault_in(part, f"unknown-{reference.kind}", complaint.strip(), reference.field)


def _known_ids(model: Model) -> dict[str, set[str]]:
    known = {kind: {part.id for part in getattr(model, field)} for kind, (field, _) in COLLECTIONS.items()}
    return known | {name: set().union(*map(known.__getitem__, kinds)) for name, kinds in MEANINGS.items()}


def _beside_events(model: Model) -> Iterator[Part]:
    return (part for field, _ in COLLECTIONS.values() if field != "events" for part in getattr(model, field))


def _check_parts(parts: Collection[Part]) -> list[Fault]:
    faults = [fault for part in parts for fault in check_part(part)]
    uses = Counter(getattr(part, "id", "") for part in parts)
    if len(uses) < len(parts):
        for part in parts:
            name = getattr(part, "id", "")
            if name and (count := uses.pop(name, 0)) > 1:
                faults.append(fault_in(part, "duplicate-id", f"the id is defined {count} times", "id"))
    return faults


def _check_references(parts: Iterable[Part], known: dict[str, set[str]]) -> list[Fault]:
    faults: list[Fault] = []
    only = next(iter(known)) if len(known) == 1 else ""
    for part in parts:
        unknown = {
            reference: names
            for reference in references(part, kind=only)
            if (names := known.get(reference.kind)) is not None and reference.id not in names
        }
        for reference, names in unknown.items():
            faults.append(
                unknown_reference(part, reference, names if len(faults) < _MOST_SUGGESTIONS else ())
            )
    return faults


def _check_cycles(
    parts: Iterable[Part], needs: dict[str, tuple[str, ...]] | dict[str, list[str]]
) -> Iterator[Fault]:
    try:
        dependencies_first(needs, lambda name: needs.get(name, ()))
    except Cycle as cycle:
        first = next(part for part in parts if getattr(part, "id", "") == cycle.path[0])
        field = "inputs" if hasattr(first, "inputs") else "value"
        yield fault_in(
            first,
            "cycle",
            f"it depends on itself through the cycle {cycle}. Remove one of these links",
            field,
        )


def _check_overlaps(model: Model) -> Iterator[Fault]:
    groups: dict[str, str] = {}
    for group in model.groups:
        for member in group.members:
            if (other := groups.setdefault(member, group.id)) != group.id:
                yield fault_in(group, "overlap", f'"{member}" is already a member of "{other}"', "members")
    bounds: dict[float, str] = {}
    for each in model.frequency_classes:
        if each.lower in bounds:
            yield fault_in(each, "overlap", f'it has the same lower bound as "{bounds[each.lower]}"', "lower")
        bounds[each.lower] = each.name
