"""A result beside its model, with the figure that it is judged by and the words for that figure."""

from functools import cached_property
from typing import TypeVar

from msgspec import UNSET, UnsetType
from msgspec.structs import replace

from hazardtree.methods.request import select_tree, sequences_model
from hazardtree.methods.results.logic import EventResult
from hazardtree.methods.results.measures import Outcome
from hazardtree.methods.results.result import Result
from hazardtree.methods.sequences.stand_ins import labels_of, with_stand_ins
from hazardtree.model import numbers
from hazardtree.model.base import HOURS_PER_YEAR
from hazardtree.model.faults import Fault
from hazardtree.model.frequency import PFD_BANDS
from hazardtree.model.ids import with_ids
from hazardtree.model.leaves import LimitState
from hazardtree.model.project import COLLECTIONS, Model, Tree
from hazardtree.model.vocabulary import FIGURE_UNITS, FIGURES, JudgedBy
from hazardtree.report.table import Column

T = TypeVar("T")


def given(value: T | UnsetType | None) -> T | None:
    return None if value is UNSET else value


def named(name: str, label: str) -> str:
    return f"{label} ({name})" if label and label != name else name


class Findings:
    """A result of the first release names no figure, and means the annual probability.

    `tree` is None where the top is a consequence, or where the result has only sequences.
    `sequence_model` has the event trees that were analysed, if any were.
    """

    def __init__(self, model: Model, result: Result) -> None:
        self.model = model = with_ids(model)
        self.result = result = _with_labels(model, result)
        self.tree: Tree | None = (
            select_tree(model, result.settings) if result.top and not result.consequence else None
        )
        self.events = {event.id: event for event in model.events}
        self.judged_by: JudgedBy = result.judged_by or "probability"
        self.by_probability = self.judged_by == "probability"
        self.figure = result.annual_probability if result.figure is UNSET else result.figure
        self.interval = given(result.annual_interval if result.figure is UNSET else result.figure_interval)
        self.limit = given(result.limit)
        self.name, self.unit = FIGURES[self.judged_by].name, FIGURE_UNITS[self.judged_by]
        self.noun = self.name.removesuffix(f" {self.unit}").lower()
        self.is_estimate = result.method != "exact" or self.interval is not None
        self.about = "≈ " if self.is_estimate else ""
        self.reservations = _reservations(result)
        has_event_trees = result.consequence or result.sequences is not UNSET
        self.sequence_model = sequences_model(model, result.settings) if has_event_trees else None
        self.branches = {branch.id: branch for branch in model.branches}
        self.sequences = {sequence.id: sequence for sequence in model.sequences}
        self._labels: dict[str, dict[str, str]] = {}

    @cached_property
    def labels(self) -> dict[str, str]:
        """Of events, also of those that only the result has."""
        own = {name: event.label for name, event in self.result.events.items()}
        model = with_stand_ins(self.sequence_model).model if self.sequence_model else self.model
        return {event.id: event.label for event in (*self.model.events, *model.events)} | own

    def labels_of(self, kind: str) -> dict[str, str]:
        if kind not in self._labels:
            self._labels[kind] = {part.id: part.label for part in getattr(self.model, COLLECTIONS[kind][0])}
        return self._labels[kind]

    @property
    def top_label(self) -> str:
        return (self.labels_of("consequence") if self.result.consequence else self.labels).get(
            self.result.top, ""
        )

    @property
    def caveat(self) -> str:
        """For the note under a table."""
        if self.result.method == "sampled":
            return "Figures that depend on the sampling are estimates."
        if self.result.method == "approximate":
            return "These figures are approximations."
        return "These figures are estimates." if self.is_estimate else ""

    @property
    def period(self) -> str:
        """For the note under a table of probabilities that could be taken for annual ones."""
        if not self.by_probability or self.result.mission_time == HOURS_PER_YEAR:
            return ""
        return f"Probabilities are over the mission of {numbers.amount(self.result.mission_time)} h."

    def with_unit(self, number: str) -> str:
        return f"{number} {self.unit}".rstrip()

    def heading(self, name: str = "") -> str:
        """Of a column or an axis that is in the figure's unit; by default, of the figure itself."""
        name = name or self.noun.capitalize()
        return f"{name} ({self.unit})" if self.unit else name

    def column(self, name: str = "") -> Column:
        return Column(self.heading(name), "probability")

    def digits(self, figure: float) -> str:
        """With enough of them to show on which side of the limit, a class or a band it lies."""
        classes = (each.lower for each in self.model.frequency_classes)
        edges = PFD_BANDS if self.judged_by == "unavailability" else classes
        return numbers.beside(figure, [self.limit or 0, *edges])

    def words(self, figure: float) -> str:
        return self.about + self.with_unit(self.digits(figure))

    def figure_of(self, outcome: Outcome) -> float | None:
        return outcome.annual_probability if outcome.figure is UNSET else outcome.figure

    def share(self, event: EventResult) -> float | None:
        """Of the judged figure."""
        if event.figure_share is UNSET and self.by_probability:
            return given(event.contribution_share)
        return given(event.figure_share)

    def unavailability(self, name: str) -> float | None:
        """A limit state is reached or not for the whole mission, so its probability is its mean."""
        found, event = self.result.events[name], self.events.get(name)
        if found.unavailability is UNSET and event and isinstance(event.model, LimitState):
            return found.probability
        return given(found.unavailability)

    def own_figure(self, name: str) -> tuple[JudgedBy, float | None]:
        """The figure through which an event acts. A probability is that over the mission."""
        found = self.result.events.get(name)
        if found is None or self.by_probability or found.kind == "house":
            return "probability", found.probability if found else None
        if name == self.result.top:
            return self.judged_by, self.figure
        if found.acts_by == "frequency":
            return "frequency", given(found.frequency)
        return "unavailability", self.unavailability(name)

    def ranked_leaves(self) -> list[tuple[str, EventResult]]:
        """By contribution, then by weight; otherwise in the tree's order."""
        leaves = [(name, event) for name, event in self.result.events.items() if event.kind == "leaf"]
        last = len(leaves) + 1
        return sorted(leaves, key=lambda item: (item[1].rank or last, item[1].weight_rank or last))


def _reservations(result: Result) -> list[Fault]:
    """Where the top is a consequence, those of the other consequences are not on its verdict."""
    found = [warning for warning in result.warnings if warning.reservation]
    if not (result.consequence and result.consequences):
        return found
    others = {fault for each in result.consequences.values() for fault in each.reservations}
    others -= set(result.consequences[result.consequence].reservations)
    return [fault for fault in found if fault not in others]


def _with_labels(model: Model, result: Result) -> Result:
    """A result knows the members of a common cause by id alone; a reader knows them by their labels."""
    if not (model.groups or result.consequence):
        return result
    names = {event.id: event.label or event.id for event in model.events}
    parts = labels_of(model)

    def labelled(event: EventResult) -> EventResult:
        if event.part:
            return replace(event, label=parts.get(event.part, ""))
        if not (members := event.members):
            return event
        cause = "common cause" if members[1:] else "alone"
        return replace(event, label=f"{' and '.join(names[each] for each in members)} ({cause})")

    return replace(result, events={name: labelled(event) for name, event in result.events.items()})
