"""What can be wrong with one part of a model, seen alone."""

from collections import Counter
from collections.abc import Iterable, Iterator
from functools import cache
from itertools import pairwise

import msgspec

from hazardtree.model import uncertainty as spreads
from hazardtree.model.base import MISSION_TIME, About, Part, Quantity, fields_of
from hazardtree.model.event_trees import Barrier, Branch, EventTree, Initiator, Sequence
from hazardtree.model.faults import Fault
from hazardtree.model.formula import FormulaError, is_name, parse
from hazardtree.model.frequency import FrequencyClass
from hazardtree.model.ids import MAX_ID_LENGTH
from hazardtree.model.leaves import Inspection, LeafModel
from hazardtree.model.messages import UNSTORABLE, fault_in
from hazardtree.model.physics_checks import check_correlation, check_variable
from hazardtree.model.project import CommonCauseGroup, Event, Measure, Parameter, Tree
from hazardtree.model.quantities import quantities
from hazardtree.model.ranges import (
    AMOUNTS,
    FINITE,
    FREQUENCIES,
    NOT_NEGATIVE,
    POSITIVE,
    UNIT,
    Range,
    range_complaint,
)
from hazardtree.model.variables import Correlation, Definition, Variable

MAX_GROUP_SIZE = 12
"""A group of n expands into 2ⁿ − 1 leaves, unless it has a beta factor."""

INPUT_COUNTS = {"not": 1, "inhibit": 2}


_COUNTS = Range(1, 1e15, "at least 1")
_FACTORS = Range(0, 1e6, "from 0 to 1,000,000")


def check_part(part: Part) -> list[Fault]:
    """The faults that show without looking at any other part."""
    faults = [*_check_id(part), *_check_text(part), *_check_fields(part, part)]
    match part:
        case Event():
            faults += _check_event(part)
        case Tree() if part.target is not None:
            allowed = FREQUENCIES if part.judged_by == "frequency" else UNIT
            faults += _check_number(part, "target", "target", part.target, allowed)
        case Parameter():
            faults += _check_spread(part, "uncertainty", part.uncertainty, part.value)
        case CommonCauseGroup():
            faults += _check_group(part)
        case Measure():
            faults += _check_effects(part)
        case FrequencyClass() if not part.name.strip():
            faults.append(fault_in(part, "name", "it needs a name", "name"))
        case Variable():
            faults += check_variable(part)
        case Correlation():
            faults += check_correlation(part)
        case Initiator():
            faults += _check_number_or_event(part, "frequency", part.frequency)
        case Barrier():
            faults += _check_number_or_event(part, "probability", part.probability)
        case EventTree():
            faults += _check_repeats(part, "barriers", part.barriers)
        case Branch():
            faults += _check_branch(part)
        case Sequence():
            pairs = (" after ".join(filter(None, (e.consequence, e.initiator))) for e in part.outcomes)
            faults += _check_repeats(part, "outcomes", pairs)
    return faults


def is_storable(value: object) -> bool:
    """False if any text inside holds a character that databases and files cannot keep."""
    if isinstance(value, str):
        return not UNSTORABLE.search(value)
    if isinstance(value, Part):
        value = msgspec.structs.astuple(value)
    elif isinstance(value, dict):
        value = tuple(value.items())
    for item in filter(None, value) if isinstance(value, tuple) else ():
        if UNSTORABLE.search(item) if type(item) is str else not is_storable(item):
            return False
    return True


def _check_text(part: Part) -> Iterator[Fault]:
    if not is_storable(part):
        field = next(name for name in part.__struct_fields__ if not is_storable(getattr(part, name)))
        yield fault_in(part, "text", f"its {field} holds a null character or a broken one; retype it", field)


def _check_id(part: Part) -> Iterator[Fault]:
    name: str = getattr(part, "id", "")
    if not name:
        if not part.kind.numbered:
            yield fault_in(part, "id", "the id is empty", "id")
    elif len(name) > MAX_ID_LENGTH:
        yield fault_in(part, "id", f"the id is longer than {MAX_ID_LENGTH} characters", "id")
    elif not name.isprintable() or name != name.strip():
        yield fault_in(part, "id", f"the id {name!r} has an invisible character, or a space at an end", "id")
    elif isinstance(part, Parameter | Variable | Definition) and (name == MISSION_TIME or not is_name(name)):
        complaint = "formulas cannot use this id. Use letters, digits and _, and no built-in name"
        yield fault_in(part, "id", complaint, "id")


def _check_event(event: Event) -> Iterator[Fault]:
    count = len(event.inputs)
    if event.gate and event.model:
        yield fault_in(
            event, "gate-and-model", "it has both a gate and a probability model; keep one", "gate"
        )
    if count and not event.gate:
        yield fault_in(event, "no-gate", "it has inputs but no gate", "gate")
    if count > (most := INPUT_COUNTS.get(event.gate or "", count)):
        complaint = f"it has {count} inputs, but the gate {str(event.gate).upper()} takes only {most}"
        yield fault_in(event, "inputs", complaint, "inputs")
    if count > 1:
        yield from _check_repeats(event, "inputs", event.inputs)
    if event.k is not None and event.gate != "atleast":
        yield fault_in(event, "threshold", "it has a threshold k, which only an atleast gate takes", "k")
    elif event.k is not None and not 1 <= event.k <= count:
        complaint = (
            f"the threshold k is {event.k}, but must be from 1 to the number of inputs, which is {count}"
        )
        yield fault_in(event, "threshold", complaint, "k")
    if event.model:
        yield from _check_leaf(event, event.model)


def _check_fields(part: Part, holder: Part, within: str = "") -> Iterator[Fault]:
    """The ranges and formulas that the fields of `holder` declare. It is the part, or stands `within` it."""
    for name, about in _checked_fields(type(holder)):
        value = getattr(holder, name)
        if about.allowed and value is not None:
            yield from _check_number(part, within or name, about.label, value, about.allowed)
        elif isinstance(value, str) and (value or not within):
            yield from _check_formula(part, within or name, about.label, value)


@cache
def _checked_fields(part_type: type[Part]) -> list[tuple[str, About]]:
    return [(name, about) for name, about in fields_of(part_type).items() if about.allowed or about.formula]


def _check_leaf(event: Event, leaf: LeafModel) -> Iterator[Fault]:
    yield from _check_fields(event, leaf, "model")
    if isinstance(leaf, Inspection):
        yield from _check_number(event, "model", "number examined", leaf.examined, _COUNTS)
        found = Range(0, leaf.examined, f"from 0 to the {leaf.examined} examined")
        yield from _check_number(event, "model", "number found", leaf.found, found)
    elif spread := getattr(leaf, "uncertainty", None):
        yield from _check_spread(event, "model", spread, next(quantities(leaf))[1])


def _check_effects(measure: Measure) -> Iterator[Fault]:
    places = [".".join(filter(None, (e.event or e.parameter, e.field))) for e in measure.effects]
    yield from _check_repeats(measure, "effects", places)
    for effect, place in zip(measure.effects, places, strict=True):
        if bool(effect.event) == bool(effect.parameter) or (effect.parameter and effect.field):
            complaint = "each effect names either an event, with or without a field, or a parameter"
            yield fault_in(measure, "effect", complaint, "effects")
        elif (effect.factor is None) == (effect.value is None):
            complaint = f'its effect on "{place}" needs either a factor or a value'
            yield fault_in(measure, "effect", complaint, "effects")
        elif effect.factor is not None:
            yield from _check_number(measure, "effects", f'factor on "{place}"', effect.factor, _FACTORS)
        else:
            yield from _check_number(measure, "effects", f'value for "{place}"', effect.value or 0, FINITE)


def _check_group(group: CommonCauseGroup) -> Iterator[Fault]:
    yield from _check_repeats(group, "members", group.members)
    for factor in group.factors:
        yield from _check_number(group, "factors", "factor", factor, UNIT)
    if group.method != "beta-factor" and len(group.members) > MAX_GROUP_SIZE:
        complaint = (
            f"it has {len(group.members)} members; only a beta factor takes more than {MAX_GROUP_SIZE}"
        )
        yield fault_in(group, "limit", complaint, "members")


def _check_number_or_event(part: Initiator | Barrier, field: str, number: Quantity | None) -> Iterator[Fault]:
    if number is not None and part.event:
        yield fault_in(part, "number-and-event", f"it has both a {field} and an event; keep one", field)
    if number is not None:
        yield from _check_spread(part, "uncertainty", part.uncertainty, number)
    elif part.uncertainty:
        yield fault_in(part, "uncertainty", f"it has an uncertainty, but no {field}", "uncertainty")


def _check_branch(branch: Branch) -> Iterator[Fault]:
    if branch.sequence and branch.link:
        yield fault_in(branch, "sequence-and-link", "it has both a sequence and a link; keep one", "link")
    if branch.state and not branch.barrier:
        yield fault_in(branch, "state", "it has a state, but no barrier", "state")
    if branch.negated and not branch.event:
        yield fault_in(branch, "negated", "it is negated, but has no condition of its own", "negated")
    if branch.barrier and isinstance(branch.probability, float | int):
        yield from _check_number(branch, "probability", "probability", branch.probability, UNIT)


def _check_spread(
    part: Part, field: str, spread: spreads.Uncertainty | None, mean: Quantity
) -> Iterator[Fault]:
    numbers: list[tuple[str, float, Range]] = []
    match spread:
        case spreads.Lognormal():
            numbers = [
                ("error factor", spread.error_factor, Range(1, 1e9, "from 1 to 1e9")),
                ("error factor's level", spread.level, Range(0.5001, 1 - 1e-12, "between 0.5 and 1")),
            ]
            if not isinstance(mean, str):
                numbers.append(("mean of a lognormal uncertainty", mean, NOT_NEGATIVE))
        case spreads.Normal():
            numbers = [("standard deviation", spread.sd, NOT_NEGATIVE)]
        case spreads.Beta():
            numbers = [
                ("uncertainty's alpha", spread.alpha, POSITIVE),
                ("uncertainty's beta", spread.beta, POSITIVE),
            ]
        case spreads.Gamma():
            numbers = [("gamma shape", spread.shape, POSITIVE), ("gamma scale", spread.scale, POSITIVE)]
        case spreads.Uniform() | spreads.Triangular():
            bounds = msgspec.structs.astuple(spread)
            numbers = [("uncertainty's bound", bound, FINITE) for bound in bounds]
            if list(bounds) != sorted(bounds):
                yield fault_in(
                    part, "range", f"the uncertainty's bounds {bounds} must rise from low to high", field
                )
        case spreads.Histogram():
            numbers = [("histogram's bound", bound, FINITE) for bound in spread.bounds]
            numbers += [("histogram's weight", weight, AMOUNTS) for weight in spread.weights]
            if len(spread.bounds) != len(spread.weights) + 1 or not any(spread.weights):
                yield fault_in(
                    part,
                    "range",
                    "a histogram needs a weight above zero, and one more bound than weights",
                    field,
                )
            if any(a >= b for a, b in pairwise(spread.bounds)):
                yield fault_in(part, "range", "the histogram's bounds must rise", field)
    for words, value, allowed in numbers:
        yield from _check_number(part, field, words, value, allowed)


def _check_number(part: Part, field: str, words: str, value: Quantity, allowed: Range) -> Iterator[Fault]:
    if isinstance(value, str):
        yield from _check_formula(part, field, words, value)
    elif complaint := range_complaint(words, value, allowed):
        yield fault_in(part, "range", complaint, field)


def _check_formula(part: Part, field: str, words: str, text: str) -> Iterator[Fault]:
    try:
        parse(text)
    except FormulaError as error:
        yield fault_in(
            part, "formula", f'the {words} "{text[:60]}" cannot be read. {error}', field, error.position
        )


def _check_repeats(part: Part, field: str, names: Iterable[str]) -> Iterator[Fault]:
    for name, count in Counter(names).items():
        if count > 1:
            yield fault_in(part, "repeated", f'"{name}" is named {count} times among its {field}', field)
