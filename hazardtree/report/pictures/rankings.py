"""The charts that have one named row for each cause."""

from collections.abc import Mapping, Sequence
from itertools import accumulate
from typing import NamedTuple

from hazardtree.methods.results.sensitivity import Swing
from hazardtree.model import numbers
from hazardtree.report.drawing import ACCENT, CONTRAST, INK, MUTED, RULE, SMALLEST_TEXT, TINT, Drawing, mix
from hazardtree.report.findings import Findings, named
from hazardtree.report.layout import Layout
from hazardtree.report.pictures.axes import Plot, Scale, probability_scale
from hazardtree.report.shortening import cut_apart
from hazardtree.report.tables.sensitivity import input_label

_LINE = 10.0
_GAP = 4.0


class Bar(NamedTuple):
    name: str
    label: str
    share: float


class _Names:
    """A column of ids with their labels, each on as many lines as it needs, up to three."""

    def __init__(self, names: Sequence[tuple[str, str]], size: float, room: float, layout: Layout) -> None:
        lettering, self._size = layout.lettering, size
        ids = cut_apart((name for name, _ in names), lambda text: lettering.shorten(text, size, 0.8 * room))
        labels = cut_apart(
            (label for _, label in names), lambda text: lettering.shorten(text, size, 1.5 * room)
        )
        self._rows = [
            lettering.wrap(" · ".join(dict.fromkeys(filter(None, [ids[name], labels[label]]))), size, room, 5)
            for name, label in names
        ]
        self.width = max(lettering.width(line, size) for lines in self._rows for line in lines) + 10
        self.tops = list(accumulate((len(lines) * _LINE + _GAP for lines in self._rows), initial=0.0))
        self.middles = [(top + bottom) / 2 for top, bottom in zip(self.tops, self.tops[1:], strict=False)]

    def draw(self, drawing: Drawing, y: float = 0) -> None:
        for top, lines in zip(self.tops, self._rows, strict=False):
            for n, line in enumerate(lines, 1):
                drawing.text(0 if n == 1 else 6, y + top + n * _LINE, line, "left", size=self._size)


def bars(rows: Sequence[Bar], layout: Layout) -> Drawing:
    names = _Names([(row.name, row.label) for row in rows], 9, layout.width * 0.5, layout)
    said = "; ".join(f"{named(row.name, row.label)}, {numbers.share(row.share)}" for row in rows)
    drawing = Drawing(layout.width, names.tops[-1], f"Bar chart of shares: {said}.")
    names.draw(drawing)
    low, high = min(0, *(row.share for row in rows)), max(1e-9, *(row.share for row in rows))
    unit = (layout.width - names.width - 58) / (high - low)
    zero = names.width - low * unit
    for (*_, share), y in zip(rows, names.middles, strict=True):
        color = ACCENT if share > 0 else CONTRAST
        drawing.box(min(zero, zero + share * unit), y - 4.5, abs(share) * unit, 9, color)
        drawing.text(layout.width, y + 3, numbers.share(share), "right", size=9)
    drawing.line([(zero, 0), (zero, drawing.height)], MUTED)
    return drawing


def left_out(count: int, equal: int, noun: str) -> str:
    """For the note under bars. `equal` of those that are left out tie with the last bar."""
    ties = f", of which {equal:,} tie{'s' * (equal == 1)} with the last one shown" if equal else ""
    return f"{numbers.counted(count, f'further {noun}')} left out{ties}." if count else ""


def heat_map(
    joints: Mapping[frozenset[str], float], events: Sequence[str], labels: Mapping[str, str], layout: Layout
) -> Drawing:
    """Each pair's joint contribution, as a percentage of the whole."""
    numbered = [(f"{n}. {name}", labels[name]) for n, name in enumerate(events, 1)]
    names, head = _Names(numbered, 8, layout.width * 0.33, layout), 14.0
    column = min((layout.width - names.width) / len(events), 48)
    drawing = Drawing(
        layout.width, head + names.tops[-1], "Map of the joint contributions of pairs of events."
    )
    names.draw(drawing, head)
    for i, name in enumerate(events):
        drawing.text(names.width + (i + 0.5) * column, head - 4, str(i + 1))
        for j, other in enumerate(events):
            joint, x = joints.get(frozenset((name, other))), names.width + j * column
            strength = 0.55 * min(abs(joint or 0), 1) ** 0.5
            fill = TINT if joint is None else mix(ACCENT if joint > 0 else CONTRAST, strength)
            drawing.box(x, head + names.tops[i], column, names.tops[i + 1] - names.tops[i], fill, RULE)
            if joint is not None:
                text = numbers.stated(round(100 * joint, 1)) if abs(joint) >= 5e-4 else "·"
                drawing.text(x + column / 2, head + names.middles[i] + 2.5, text, size=SMALLEST_TEXT)
    return drawing


def tornado(findings: Findings, swings: Sequence[Swing], layout: Layout) -> Drawing:
    """The limit is drawn where it is near enough not to squeeze the bars."""
    figure, limit = findings.figure or 0.0, findings.limit
    names = _Names([(s.key, input_label(findings, s)) for s in swings], 8, layout.width * 0.42, layout)
    ends = [figure, *(end for s in swings for end in (s.figure_low, s.figure_high) if end is not None)]
    if limit and min(ends) / 10 <= limit <= max(ends) * 3:
        ends.append(limit)
    rows = Scale(0, names.tops[-1], False, {})
    x = probability_scale(ends, 5)
    plot = Plot(layout.width, names.tops[-1] + 48, x, rows, findings.heading(), "", names.width + 4)
    drawing, (middle, top) = plot.drawing, plot.at(figure, rows.high)
    names.draw(drawing, top)
    for swing, y in zip(swings, names.middles, strict=True):
        for end, color, offset in ((swing.figure_low, ACCENT, -5), (swing.figure_high, CONTRAST, 0)):
            if end is not None:
                reach = plot.at(end, 0)[0]
                drawing.box(min(reach, middle), top + y + offset, abs(reach - middle), 5, color)
    drawing.line([(middle, top), plot.at(figure, 0)], INK)
    drawing.text(0, 8, "Upper bar: input low", "left", color=ACCENT)
    drawing.text(82, 8, "Lower bar: input high", "left", color=CONTRAST)
    drawing.text(172, 8, f"Line: {findings.words(figure)}", "left")
    if limit:
        plot.mark_place(limit, f"the limit, {findings.with_unit(numbers.stated(limit))}")
    return drawing
