"""What is unfinished in a valid model. Such a model can be stored, but has no probability yet."""

from collections.abc import Iterator, Mapping

from hazardtree.model.faults import Fault
from hazardtree.model.leaves import House, LimitState
from hazardtree.model.messages import fault_in
from hazardtree.model.part_checks import INPUT_COUNTS
from hazardtree.model.project import CommonCauseGroup, Event, Measure, Model
from hazardtree.model.quantities import FIELDS, UNIT, evaluate, parameter_values, quantities, range_complaint


def find_gaps(model: Model) -> list[Fault]:
    events = {event.id: event for event in model.events}
    values = parameter_values(model)
    gaps = [event_gap(event) or formula_gap(event, values) for event in model.events]
    gaps += [group_gap(group, events, values) for group in model.groups]
    gaps += [gap for measure in model.measures for gap in measure_gaps(measure, events)]
    return [gap for gap in gaps if gap]


def event_gap(event: Event) -> Fault | None:
    if event.gate is None:
        if event.model is None:
            return fault_in(event, "no-probability", "it has no probability yet", "model")
        if isinstance(event.model, LimitState) and not event.model.margin:
            return fault_in(event, "no-margin", "its limit state has no margin yet", "model")
    elif not event.inputs:
        return fault_in(event, "no-inputs", "its gate has no inputs yet", "inputs")
    elif len(event.inputs) < INPUT_COUNTS.get(event.gate, 1):
        return fault_in(
            event, "no-condition", "its inhibit gate needs a second input, the condition", "inputs"
        )
    elif event.gate == "atleast" and event.k is None:
        return fault_in(event, "no-threshold", "its atleast gate has no threshold k yet", "k")
    return None


def formula_gap(event: Event, values: Mapping[str, float]) -> Fault | None:
    """A formula that is out of range with the parameters as they now are."""
    for field, quantity in quantities(event.model) if event.model else ():
        if isinstance(quantity, str):
            words, allowed = FIELDS[field]
            if complaint := range_complaint(
                f'{words} "{quantity}"', float(evaluate(quantity, values)), allowed
            ):
                return fault_in(event, "range", complaint, "model")
    return None


def group_gap(
    group: CommonCauseGroup, events: Mapping[str, Event], values: Mapping[str, float]
) -> Fault | None:
    size = len(group.members)
    if size < 2:
        return fault_in(group, "members", "it needs at least two members", "members")
    first = events[group.members[0]]
    for member in map(events.__getitem__, group.members):
        if member.model is None or isinstance(member.model, House | LimitState):
            return fault_in(
                group, "members", f'its member "{member.id}" needs a probability model', "members"
            )
        if member.model != first.model:
            complaint = f'its members "{first.id}" and "{member.id}" need the same probability model'
            return fault_in(group, "members", complaint, "members")
    fewest, most = {"beta-factor": (1, 1), "mgl": (1, size - 1), "alpha-factor": (size, size)}[group.method]
    if not fewest <= len(group.factors) <= most:
        wanted = most if fewest == most else f"{fewest} to {most}"
        return fault_in(
            group, "factors", f"it has {len(group.factors)} factors, but needs {wanted}", "factors"
        )
    factors = [float(evaluate(factor, values)) for factor in group.factors]
    for factor in factors:
        if complaint := range_complaint("factor", factor, UNIT):
            return fault_in(group, "range", complaint, "factors")
    if group.method == "alpha-factor" and not any(factors):
        return fault_in(group, "factors", "its alpha factors are all zero", "factors")
    return None


def measure_gaps(measure: Measure, events: Mapping[str, Event]) -> Iterator[Fault]:
    for effect in measure.effects:
        event = events[effect.event]
        if event.gate or isinstance(event.model, House):
            kind = "a gate" if event.gate else "a house event"
            complaint = f'"{event.id}" is {kind}, so the factor on it has no effect. Put it on a leaf'
            yield fault_in(measure, "effect", complaint, "effects")
