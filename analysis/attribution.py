"""Splits the difference between two revisions into changes that can be made one at a time.

Each gives two models: the old one with only that change, and the new one without it. Their figures
say how far the change accounts for that of a tree or a consequence.
"""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator, Mapping
from typing import Any, Literal, NamedTuple

from msgspec.structs import replace

from analysis.runs.keys import without_words
from hazardtree.methods.request import select_tree, sequences_model
from hazardtree.methods.settings import Settings
from hazardtree.model.base import fields_of
from hazardtree.model.project import COLLECTIONS, Model
from hazardtree.model.reach import restrict, restrict_to_event_trees
from hazardtree.model.references import references
from hazardtree.model.validation import validate
from trees.net_change import NetChange, following
from trees.storage.entries import HEADER, PART_TYPES, Address, Entry, Header, assemble, changed_fields

MOST_CHANGES = 12
"""Each costs two analyses. Of more, some are taken together."""

Parts = dict[Address, Any]
Trial = Literal["alone", "without"]

# A restricted model keeps all parts of these kinds, though they count only where a formula names them.
_NAMED = ("parameter", "variable", "definition")
_OF_VARIABLES = ("correlation", "combination")
# These set the terms of the verdict, and are never taken together with others for want of room.
_TERMS = ("project", "tree", "consequence", "frequency_class")


class Change(NamedTuple):
    """Parts that change together, by their addresses at the end, and the revisions that changed them."""

    addresses: list[Address]
    revisions: list[int]


class Attribution:
    """`settings` name a tree or a consequence by its id in `new`. It must be in both models."""

    def __init__(self, old: Model, new: Model, net: NetChange, settings: Settings) -> None:
        self._net, self._settings = net, settings
        was, self.new = _parts_of(old), _parts_of(new)
        renames = _making_way(net.renames, was, self.new)
        self._former = {(kind, to): (kind, key) for (kind, key), to in renames.items()}
        self.old = _renamed(was, renames)
        old = _model_of(self.old)
        bearing = _bearing_on(old, settings) | _bearing_on(new, settings)

        self._before, self._after = _parts_of(without_words(old)), _parts_of(without_words(new))
        differing = [
            each for each in self._before | self._after if self._before.get(each) != self._after.get(each)
        ]
        units = (unit for unit in self._units(differing) if not bearing.isdisjoint(unit))
        changes = [self._change(unit, bearing) for unit in units]
        changes.sort(key=lambda each: (each.revisions[-1:], each.addresses))
        self.count = len(changes)
        self.changes = _at_most(changes, MOST_CHANGES)

    def model(self, change: Change, trial: Trial) -> Model:
        """Raises `InputError` where the change cannot be parted from the others, as in a cycle."""
        base, other = (self.old, self.new) if trial == "alone" else (self.new, self.old)
        model = _model_of(base | {address: other.get(address) for address in change.addresses})
        validate(model)
        # The name heads any report or table that is downloaded from this run.
        return replace(
            _restricted(model, self._settings), name=f"What if, and not the figures of: {model.name}"
        )

    def fields(self, address: Address) -> list[str]:
        """Those that differ and are no wording. Empty for a part that only one of the models has."""
        before, after = self._before.get(address), self._after.get(address)
        return changed_fields(before, after) if before and after else []

    def _change(self, addresses: list[Address], bearing: set[Address]) -> Change:
        revisions: set[int] = set()
        for address in addresses:
            notes = fields_of(PART_TYPES[address[0]])
            fields = self.fields(address) or [
                name for name in notes if name != "id" and not notes[name].wording
            ]
            old = self._former.get(address, address) if address in self.old else None
            revisions.update(self._net.revisions(old, address if address in self.new else None, fields))
        # What was added or removed says more than the gate that took or lost it.
        ordered = sorted(addresses, key=lambda each: (each not in bearing, bool(self.fields(each)), each))
        return Change(ordered, sorted(revisions))

    def _units(self, differing: list[Address]) -> Iterator[list[Address]]:
        """The smallest sets of parts that make sense only together."""
        groups = {
            member: address
            for parts in (self._before, self._after)
            for address, group in parts.items()
            if address[0] == "group"
            for member in group.members
        }
        ties = {address: set(self._ties(address, groups)) for address in differing}
        holders = defaultdict(list)
        for address, own in ties.items():
            for tie in own:
                holders[tie].append(address)
        while ties:
            first = next(iter(ties))
            unit, waiting = [first], list(ties.pop(first))
            while waiting:
                for address in holders.pop(waiting.pop(), ()):
                    if address in ties:
                        unit.append(address)
                        waiting += ties.pop(address)
            yield unit

    def _ties(self, address: Address, groups: Mapping[str, Address]) -> Iterator[Hashable]:
        """Two parts that have a tie in common change together."""
        kind, key = address
        before, after = self._before.get(address), self._after.get(address)
        fields = self.fields(address)
        yield address
        # A reference cannot come before its part, nor stay after it.
        for part, other in ((before, self._after), (after, self._before)):
            for reference in references(part) if part else ():
                yield from (e for e in reference.meanings if e not in other and self._is_in_either(e))
        if kind == "event":
            moved = set(before.inputs if before else ()) ^ set(after.inputs if after else ())
            yield from (("moved", name) for name in moved)
            if key in groups and (not fields or "model" in fields):
                yield "members", groups[key]
        elif kind == "group" and (not fields or "members" in fields):
            yield "members", address
        elif kind == "branch":
            branch: Any = after or before
            yield "fork", branch.event_tree, branch.after
            if not fields or {"after", "barrier", "state", "sequence", "link"}.intersection(fields):
                yield "shape", branch.event_tree
        elif kind in ("correlation", "frequency_class"):
            yield kind

    def _is_in_either(self, address: Address) -> bool:
        return address in self._before or address in self._after


def _at_most(changes: list[Change], most: int) -> list[Change]:
    """Those that were made one after another are taken together."""
    if len(changes) <= most:
        return changes
    terms = [each for each in changes if each.addresses[0][0] in _TERMS][: most // 2]
    rest = [each for each in changes if each not in terms]
    room = most - len(terms)
    runs = (rest[len(rest) * index // room : len(rest) * (index + 1) // room] for index in range(room))
    return terms + [
        Change(
            [address for each in run for address in each.addresses],
            sorted({revision for each in run for revision in each.revisions}),
        )
        for run in runs
    ]


def _restricted(model: Model, settings: Settings) -> Model:
    if settings.consequence is not None:
        return restrict_to_event_trees(sequences_model(model, settings))
    return restrict(model, select_tree(model, settings).top)


def _bearing_on(model: Model, settings: Settings) -> set[Address]:
    """The parts that the figure or the verdict can depend on."""
    parts = _parts_of(_restricted(model, settings))
    apart = (*_NAMED, *_OF_VARIABLES, "measure", "tree", "consequence")
    subjects = ("tree", settings.tree), ("consequence", settings.consequence)
    found = [address for address in parts if address[0] not in apart or address in subjects]
    known = set(found)
    for address in found:
        for named in _named_by(parts[address]):
            if named in parts and named not in known:
                known.add(named)
                found.append(named)
    return known | {
        address
        for address, part in parts.items()
        if address[0] in _OF_VARIABLES and not known.isdisjoint(_named_by(part))
    }


def _named_by(part: Any) -> Iterable[Address]:
    return (each for reference in references(part) for each in reference.meanings if each[0] in _NAMED)


def _making_way(renames: Mapping[Address, str], old: Parts, new: Parts) -> dict[Address, str]:
    """The renames, and one more for each deleted part whose id another has taken."""
    all_renames = dict(renames)
    for (kind, _), to in renames.items():
        if (kind, to) in old and (kind, to) not in renames:
            free = f"{to}_removed"
            while (kind, free) in old or (kind, free) in new:
                free += "_"
            all_renames[kind, to] = free
    return all_renames


def _renamed(parts: Parts, renames: Mapping[Address, str]) -> Parts:
    renamed = {}
    for (kind, key), part in parts.items():
        to = renames.get((kind, key), key)
        renamed[kind, to] = following(part if to == key else replace(part, id=to), renames)
    return renamed


def _parts_of(model: Model) -> Parts:
    listed = {
        (kind, each.id): each for kind, (field, _) in COLLECTIONS.items() for each in getattr(model, field)
    }
    return {HEADER: Header.of(model), **listed}


def _model_of(parts: Parts) -> Model:
    return assemble(
        {address: Entry(part, place) for place, (address, part) in enumerate(parts.items()) if part}
    )
