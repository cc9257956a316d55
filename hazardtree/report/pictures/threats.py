"""The left side of a bow-tie: the ways to the top event, each with what starts it and what must then fail."""

from collections.abc import Mapping
from typing import NamedTuple

from hazardtree.model.leaves import House, Probability
from hazardtree.model.ordering import dependencies_first
from hazardtree.model.project import Event


class Threat(NamedTuple):
    start: Event
    guards: list[Event]


def threats_of(events: Mapping[str, Event], top: str, most: int) -> tuple[list[Threat], bool]:
    """With whether each is enough for the top event. If not, they are the inputs of its gate."""
    passive = _passive(events, top)
    gate = events[top].gate
    if gate and gate != "or" and not _threat(events, events[top], passive).guards:
        return [_threat(events, events[name], passive) for name in events[top].inputs], False
    lines, opened = [top], set[str]()
    while name := next((n for n in lines if n not in opened and events[n].gate == "or"), ""):
        opened.add(name)
        place = lines.index(name)
        wider = list(dict.fromkeys([*lines[:place], *events[name].inputs, *lines[place + 1 :]]))
        if events[name].inputs and (name == top or len(wider) <= most):
            lines = wider
    return [_threat(events, events[name], passive) for name in lines], True


def _threat(events: Mapping[str, Event], event: Event, passive: set[str]) -> Threat:
    """A gate stays whole unless just one of its inputs can start it."""
    starting = event.inputs[:1] if event.gate == "inhibit" else [n for n in event.inputs if n not in passive]
    if event.gate not in ("and", "inhibit") or len(starting) != 1:
        return Threat(event, [])
    return Threat(events[starting[0]], [events[name] for name in event.inputs if name != starting[0]])


def _passive(events: Mapping[str, Event], top: str) -> set[str]:
    """The events that can let the hazard through, but never start it."""
    found: set[str] = set()
    for name in dependencies_first([top], lambda each: events[each].inputs):
        event = events[name]
        on_demand = isinstance(event.model, Probability) and event.model.per == "demand"
        is_state = event.enabler or on_demand or isinstance(event.model, House)
        if is_state or (event.inputs and found.issuperset(event.inputs)):
            found.add(name)
    return found
