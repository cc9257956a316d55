"""The risk matrix and the F–N curve."""

from collections.abc import Sequence
from itertools import groupby

from hazardtree.methods.results.sequences import FnPoint, MatrixCell
from hazardtree.model import numbers
from hazardtree.model.vocabulary import SEVERITY_TERMS
from hazardtree.report.consequences import PER_YEAR
from hazardtree.report.drawing import ACCENT, CONTRAST, MUTED, PAPER, SMALLEST_TEXT, Drawing, mix
from hazardtree.report.findings import Findings
from hazardtree.report.layout import Layout
from hazardtree.report.pictures.axes import Plot, log_scale
from hazardtree.report.shortening import cut_apart

_NAMES = 100.0
_LINE = 9.5
_MOST_IN_A_CELL = 4


def matrix(findings: Findings, cells: Sequence[MatrixCell], layout: Layout) -> Drawing | None:
    """None where there are too many classes or consequences for a page."""
    rows = [list(row) for _, row in groupby(cells, lambda cell: cell.frequency_class)]
    lowers = {each.name: each.lower for each in findings.model.frequency_classes}
    width, wrap = (layout.width - _NAMES) / len(SEVERITY_TERMS), layout.lettering.wrap
    labels = {name: label or name for name, label in findings.labels_of("consequence").items()}
    short = cut_apart(labels.values(), lambda text: tuple(wrap(text, 8, (width - 14) / 1.12, 3)))
    drawing, y = (
        Drawing(layout.width, 0, "Risk matrix of the consequences, by frequency class and severity."),
        14.0,
    )
    for n, term in enumerate(SEVERITY_TERMS.values()):
        drawing.text(_NAMES + (n + 0.5) * width, 9, term.name, size=8.5, bold=True)

    def lines(cell: MatrixCell) -> list[str]:
        shown = (short[labels[name]] for name in cell.consequences[:_MOST_IN_A_CELL])
        more = len(cell.consequences) - _MOST_IN_A_CELL
        listed = [("\u2002 " if n else "• ") + line for each in shown for n, line in enumerate(each)]
        return listed + [f"and {more:,} more"] * (more > 0)

    for row in rows:
        name = wrap(row[0].frequency_class, 8.5, _NAMES - 6, 2)
        height = max(len(name), 1, *(len(lines(cell)) for cell in row)) * _LINE + 15
        for n, line in enumerate(name):
            drawing.text(0, y + 10 + n * _LINE, line, "left", size=8.5)
        lower = f"from {numbers.stated(lowers[row[0].frequency_class])} {PER_YEAR}"
        drawing.text(0, y + 10 + len(name) * _LINE, lower, "left", size=SMALLEST_TEXT, color=MUTED)
        for n, cell in enumerate(row):
            x, color = _NAMES + n * width, ACCENT if cell.tolerated else CONTRAST
            drawing.box(x, y, width, height, mix(color, 0.08 if cell.tolerated else 0.2), PAPER)
            words = "tolerated" if cell.tolerated else "not tolerated"
            drawing.text(x + width - 3, y + height - 3, words, "right", size=SMALLEST_TEXT, color=color)
            for place, line in enumerate(lines(cell)):
                drawing.text(x + 3, y + 10 + place * _LINE, line, "left", bold=True)
        y += height
    drawing.height = y
    return drawing if y <= layout.wide - 80 else None


def fn_chart(points: Sequence[FnPoint], layout: Layout) -> Drawing:
    x = log_scale([points[0].lives / 1.5, points[-1].lives * 1.5])
    y = log_scale([points[0].frequency * 1.5, points[-1].frequency / 1.5])
    plot = Plot(layout.width, 185, x, y, "Lives lost at once, N", f"Frequency of N or more ({PER_YEAR})")
    starts = [x.low, *(point.lives for point in points)]
    steps = [
        plot.at(at, p.frequency) for start, p in zip(starts, points, strict=False) for at in (start, p.lives)
    ]
    plot.drawing.line([*steps, plot.at(points[-1].lives, y.low)], ACCENT, 1.2)
    for point in points:
        plot.drawing.ellipse(*plot.at(point.lives, point.frequency), 1.8, 1.8, ACCENT, None)
    return plot.drawing
