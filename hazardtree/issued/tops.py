"""The figures of a whole study: each tree's top, and the sequences and consequences."""

from collections.abc import Iterator
from typing import Annotated

import msgspec
from msgspec import Meta

from hazardtree.engine.monitor import Monitor, Progress
from hazardtree.methods.results.result import Result
from hazardtree.methods.settings import Settings
from hazardtree.model.faults import Fault, InputError
from hazardtree.model.project import Model
from hazardtree.model.reach import restrict

EVENT_TREES = "Sequences and consequences"
_LISTED_SETS = 20


class Depth(msgspec.Struct, frozen=True, forbid_unknown_fields=True):
    """What is found for each fault tree, beyond its verdict, contributions, cut sets and measures.

    `uncertainty` counts trials. They are run where inputs are uncertain, and not at all with 0.
    """

    uncertainty: Annotated[int, Meta(ge=0, le=1_000_000)] = 2000
    sensitivity: bool = False
    seed: Annotated[int, Meta(ge=0, le=2**53)] = 0


class Top(msgspec.Struct, omit_defaults=True):
    """The `result` on the `tree` with this id, or with none on the event trees; or why it was `refused`."""

    tree: str
    name: str
    result: Result | None = None
    refused: tuple[Fault, ...] = ()

    @property
    def reservations(self) -> list[Fault]:
        warnings = self.result.warnings if self.result else ()
        return list({each.message: each for each in warnings if each.reservation}.values())


def subjects(model: Model) -> dict[str, str]:
    """The name of each `Top` that a study of this model has, by its `tree`."""
    labels = {event.id: event.label for event in model.events}
    names = {tree.id: tree.name or labels[tree.top] or tree.top for tree in model.trees}
    return names | ({"": EVENT_TREES} if model.initiators or model.event_trees or model.consequences else {})


def examine(model: Model, depth: Depth, memory: int, monitor: Monitor) -> Iterator[Top]:
    from hazardtree.report.needs import for_report

    names = subjects(model)
    for done, (tree, name) in enumerate(names.items()):
        part = part_for(model, tree)
        settings = Settings(
            tree=tree or None,
            sequences=not tree,
            cut_sets=_LISTED_SETS,
            uncertainty=depth.uncertainty or None if tree and _is_uncertain(part) else None,
            sensitivity=bool(tree) and depth.sensitivity,
            seed=depth.seed,
            memory=memory,
        )
        among = OneOfMany(monitor, name, done / len(names))
        yield compute(part, Top(tree, name), for_report(settings, part), among)


def part_for(model: Model, tree: str) -> Model:
    """A study of many trees must not check the whole model again for each."""
    return restrict(model, next(each.top for each in model.trees if each.id == tree)) if tree else model


def compute(part: Model, top: Top, settings: Settings, monitor: Monitor) -> Top:
    from hazardtree.methods.analysis import analyze  # Loads Numba, which the web server can do without.

    try:
        return Top(top.tree, top.name, analyze(part, settings, monitor))
    except InputError as error:
        return Top(top.tree, top.name, refused=error.faults)


def _is_uncertain(model: Model) -> bool:
    inputs = (*model.parameters, *(event.model for event in model.events))
    return any(getattr(each, "uncertainty", None) for each in inputs)


class OneOfMany(Monitor):
    """Reports the work on one top as a share of the study, and shares out chunks as `monitor` does."""

    def __init__(self, monitor: Monitor, name: str, fraction: float) -> None:
        self._monitor, self._name, self._fraction, self.shelf = monitor, name, fraction, monitor.shelf
        self.map_chunks = monitor.map_chunks  # type: ignore[method-assign]

    def report(self, progress: Progress) -> None:
        self._monitor.report(Progress(f"{self._name}: {progress.stage}", self._fraction))
