"""Naming what an export leaves out."""

from collections.abc import Iterator

from hazardtree.formats.draft import some_of
from hazardtree.model.faults import Fault
from hazardtree.model.frequency import DEFAULT_CLASSES
from hazardtree.model.leaves import LimitState
from hazardtree.model.project import Model


def loss(message: str) -> Fault:
    return Fault("not-exported", message)


def common_losses(model: Model, holder: str) -> Iterator[Fault]:
    """What only the native file holds. `holder` names the format, as the subject of a sentence."""
    if states := [event.id for event in model.events if isinstance(event.model, LimitState)]:
        yield loss(
            f"{holder} cannot hold limit states. These events are written with no probability:"
            f" {some_of(states)}."
        )
    for words, parts in (
        ("random variables", model.variables),
        ("correlations", model.correlations),
        ("intermediate values of limit states", model.definitions),
        ("load combinations", model.combinations),
        ("safety measures", model.measures),
    ):
        if parts:
            yield loss(
                f"{holder} cannot hold {words}. These are left out: {some_of(part.id for part in parts)}."
            )
    classes, usual = (
        {(c.name, c.lower, c.severity) for c in each} for each in (model.frequency_classes, DEFAULT_CLASSES)
    )
    if classes != usual:
        yield loss(
            f"{holder} cannot hold the project's own frequency classes. An import gets the default ones."
        )
