"""What a reviewer should look at, drawn from a model and its figures."""

import hashlib
from collections.abc import Iterable, Iterator, Sequence

import msgspec

from hazardtree.issued.tops import Top
from hazardtree.model.event_trees import Barrier, Initiator
from hazardtree.model.faults import Fault
from hazardtree.model.gaps import find_gaps
from hazardtree.model.leaves import House
from hazardtree.model.messages import quoted
from hazardtree.model.ordering import dependencies_first
from hazardtree.model.project import Event, Model
from hazardtree.model.reach import events_asked

MOST_LISTED = 200


class Reservation(msgspec.Struct, frozen=True):
    """On the top of `tree`, which is called `top`. `key` changes with any word or figure of the fault."""

    key: str
    tree: str
    top: str
    fault: Fault


class Item(msgspec.Struct, frozen=True):
    """The part `kind` `id`. `text` is its label, or what is said of it, and `top` names where it matters."""

    kind: str
    id: str
    text: str
    top: str = ""


class Items(msgspec.Struct, frozen=True):
    """The first of `count`."""

    count: int
    listed: list[Item]


class Checklist(msgspec.Struct, frozen=True):
    """A study that lacks a figure has `obstacles`, and cannot be approved.

    `unused` are the events that nothing analysed depends on. `unsearched` names the trees whose single
    points of failure are not known.
    """

    obstacles: Items
    reservations: list[Reservation]
    warnings: Items
    no_source: Items
    undeveloped: Items
    single_points: Items
    unsearched: list[str]
    unused: Items


def checklist(model: Model, tops: Sequence[Top]) -> Checklist:
    events = {event.id: event for event in model.events}
    roots = [*(tree.top for tree in model.trees), *events_asked(model)]
    used = set(dependencies_first(roots, lambda name: events[name].inputs))
    results = [(top, top.result) for top in tops if top.result]
    return Checklist(
        obstacles=_items(obstacles(tops)),
        reservations=reservations(tops),
        warnings=_items(
            Item(each.kind, each.id, each.message, top.name)
            for top, result in results
            for each in result.warnings
            if not each.reservation
        ),
        no_source=_items(map(_item, _without_source(model, used))),
        undeveloped=_items(_item(each) for each in model.events if each.undeveloped and each.id in used),
        single_points=_items(
            Item("event", name, events[name].label, top.name)
            if name in events
            else Item("", name, "", top.name)
            for top, result in results
            if top.tree and result.cut_sets
            for name in result.cut_sets.single_points
        ),
        unsearched=[top.name for top in tops if top.tree and not (top.result and top.result.cut_sets)],
        unused=_items(_item(each) for each in model.events if each.id not in used),
    )


def reservations(tops: Sequence[Top]) -> list[Reservation]:
    return [
        Reservation(
            hashlib.sha256(f"{top.tree}\0{each.message}".encode()).hexdigest()[:16], top.tree, top.name, each
        )
        for top in tops
        for each in top.reservations
    ]


def obstacles(tops: Sequence[Top]) -> Iterator[Item]:
    """Why some figure is missing. No reason can make up for that."""
    if not tops:
        yield Item("", "", "The project has no fault tree and no event tree.")
    for top in tops:
        yield from (Item(each.kind, each.id, each.message, top.name) for each in top.refused)
        if not (result := top.result):
            continue
        causes = " ".join(each.message for each in result.warnings if each.code == "withheld")
        if any(each.code == "unfinished" for each in result.warnings):
            yield Item("tree", top.tree, "The tree is unfinished.", top.name)
        elif top.tree and not isinstance(result.figure, float):
            yield Item("tree", top.tree, f"The tree has no figure. {causes}".strip(), top.name)
        unknown = [name for name, each in (result.consequences or {}).items() if each.frequency is None]
        unknown += [each.sequence for each in result.sequences or () if each.frequency is None]
        if unknown:
            message = f"The frequency of {quoted(dict.fromkeys(unknown))} is not known. {causes}"
            yield Item("", "", message.strip(), top.name)


def loose_gaps(model: Model, tops: Sequence[Top]) -> list[Fault]:
    """One warning for all that is unfinished and that no analysis came upon, so that the report says so."""
    met = {
        (each.kind, each.id) for top in tops for each in (top.result.warnings if top.result else top.refused)
    }
    loose = dict.fromkeys(gap.id for gap in find_gaps(model) if (gap.kind, gap.id) not in met)
    message = f"These parts of the model are unfinished, and no figure here rests on them: {quoted(loose)}."
    return [Fault("unfinished-elsewhere", message)] if loose else []


def _without_source(model: Model, used: set[str]) -> Iterator[Event | Initiator | Barrier]:
    """All that state a number of their own."""
    for event in model.events:
        has_number = event.gate is None and event.model and not isinstance(event.model, House)
        if has_number and event.id in used and not event.cited_source.strip():
            yield event
    yield from (each for each in model.initiators if each.frequency is not None and not each.source.strip())
    yield from (each for each in model.barriers if each.probability is not None and not each.source.strip())


def _item(part: Event | Initiator | Barrier) -> Item:
    return Item(part.kind.key, part.id, part.label)


def _items(items: Iterable[Item]) -> Items:
    every = list(items)
    return Items(len(every), every[:MOST_LISTED])
