"""What the box of each event says in a diagram."""

from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from typing import Literal

from hazardtree.model import numbers
from hazardtree.model.leaves import House, LimitState
from hazardtree.model.project import Event
from hazardtree.model.vocabulary import FIGURE_UNITS
from hazardtree.report.dependence import Tie
from hazardtree.report.drawing import SMALLEST_TEXT
from hazardtree.report.findings import Findings, given
from hazardtree.report.lettering import Lettering
from hazardtree.report.shortening import cut_apart

BOX = 76.0
PADDING = 2.5
LABEL_SIZE = 8.0
DEPENDENT = "†"

_MOST_LABEL_LINES = 9
_MOST_ID_LINES = 3
_MOST_VARIABLES = 4
_LETTERS = {"probability": "P", "frequency": "F", "unavailability": "U"}

Line = tuple[str, Literal["label", "id", "figure", "tie"]]


class Captions:
    """`dependent` are the gates whose inputs depend on each other. `uses` counts each event's places."""

    def __init__(
        self,
        findings: Findings,
        events: Sequence[Event],
        uses: Mapping[str, int],
        ties: Sequence[Tie],
        dependent: Collection[str],
        lettering: Lettering,
    ) -> None:
        self._findings, self._uses, self._dependent, self._lettering = findings, uses, dependent, lettering
        self._ids = self._apart([event.id for event in events], SMALLEST_TEXT, BOX * 0.82, _MOST_ID_LINES)
        inner = BOX - 2 * PADDING
        self._labels = self._apart([event.label for event in events], LABEL_SIZE, inner, _MOST_LABEL_LINES)
        self._marks = _marks(ties)
        self._mark_lines = self._apart(list(self._marks.values()), SMALLEST_TEXT, inner, _MOST_ID_LINES)
        self._lines: dict[str, list[Line]] = {}

    @property
    def is_shortened(self) -> bool:
        cut = (self._ids, self._labels, self._mark_lines)
        return any("…" in "".join(lines) and "…" not in text for each in cut for text, lines in each.items())

    def id_lines(self, name: str) -> list[Line]:
        return [(line, "id") for line in self._ids[name]]

    def of(self, event: Event) -> list[Line]:
        if event.id not in self._lines:
            lines = self.id_lines(event.id)
            if (uses := self._uses.get(event.id, 0)) > 1:
                joined = f"{lines[-1][0]} ×{uses}"
                fits = self._lettering.width(joined, SMALLEST_TEXT, bold=True) <= BOX - 2 * PADDING
                lines[-1:] = [(joined, "id")] if fits else [lines[-1], (f"×{uses}", "id")]
            lines += [(line, "label") for line in self._labels[event.label]]
            if mark := self._marks.get(event.id):
                lines += [(line, "tie") for line in self._mark_lines[mark]]
            for figure in self._figures(event):
                fitted = self._lettering.wrap(figure, SMALLEST_TEXT, BOX - PADDING, 2)
                lines += [(line, "figure") for line in fitted]
            self._lines[event.id] = lines
        return self._lines[event.id]

    def _apart(self, texts: list[str], size: float, width: float, most: int) -> dict[str, tuple[str, ...]]:
        return cut_apart(texts, lambda text: tuple(self._lettering.wrap(text, size, width, most)))

    def _figures(self, event: Event) -> list[str]:
        if isinstance(event.model, House):
            return ["Switched on" if event.model.state else "Switched off"]
        findings = self._findings
        if event.id not in findings.result.events:
            return []
        kind, value = findings.own_figure(event.id)
        if value is None:
            return ["P not known" if findings.by_probability else "no figure"]
        follows = event.gate or isinstance(event.model, LimitState) or findings.result.method == "exact"
        sign = "≈" if findings.is_estimate and follows else "="
        unit = FIGURE_UNITS[kind].replace("per ", " /") if kind == "frequency" else ""
        mark = f" {DEPENDENT}" if event.id in self._dependent else ""
        figures = [f"{_LETTERS[kind]} {sign} {numbers.probability(value)}{unit}{mark}".replace("= >", ">")]
        found = findings.result.events[event.id]
        if (weight := given(found.weight)) is not None:
            figures.append(f"g = {numbers.number(weight, 3)}")
        if (part := findings.share(found)) is not None:
            share = numbers.share(part)
            figures.append(
                f"B {share}" if share[0] in "<>" else f"B {'≈' if findings.is_estimate else '='} {share}"
            )
        return figures


def _marks(ties: Sequence[Tie]) -> dict[str, str]:
    marks, variables = {}, defaultdict[str, dict[str, None]](dict)
    for tie in ties:
        for member in tie.members:
            if tie.group:
                marks[member] = f"Common cause: {tie.group.label or tie.group.id}"
            else:
                variables[member] |= dict.fromkeys(tie.variables)
    for member, names in variables.items():
        marks[member] = (
            f"Shares {', '.join(names) if len(names) <= _MOST_VARIABLES else f'{len(names)} variables'}"
        )
    return marks
