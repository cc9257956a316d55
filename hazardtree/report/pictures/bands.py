"""The judged figure on a scale of frequency classes or SIL bands, with its limit."""

from hazardtree.model import numbers
from hazardtree.model.base import HOURS_PER_YEAR
from hazardtree.model.frequency import PFD_BANDS, PFH_BANDS
from hazardtree.report.drawing import ACCENT, CONTRAST, INK, MUTED, PAPER, SMALLEST_TEXT, Drawing, mix
from hazardtree.report.findings import Findings
from hazardtree.report.layout import Layout
from hazardtree.report.pictures.axes import log_scale
from hazardtree.report.tables.safety_function import band_name, band_of


def figure_scale(findings: Findings, figure: float, layout: Layout) -> Drawing:
    bands, limit = _bands(findings), findings.limit or 0.0
    bounds = [lower for lower, _ in bands]
    highest = max(1, 3 * figure, 3 * limit) if findings.judged_by == "frequency" else 1
    scale = log_scale([highest, *(value / 30 for value in (*bounds, figure, limit, 1e-2))], 12)
    drawing = Drawing(
        layout.width, 78, f"Scale of classes, on which the {findings.noun} is {findings.words(figure)}."
    )

    def at(value: float) -> float:
        return 12 + scale.fraction(value) * (layout.width - 24)

    def flag(value: float, y: float, text: str, color: str) -> None:
        reach = layout.lettering.width(text, 8.5, bold=True) / 2
        drawing.text(
            min(max(at(value), reach), layout.width - reach), y, text, size=8.5, color=color, bold=True
        )

    for n, ((lower, name), upper) in enumerate(zip(bands, [*bounds[1:], scale.high], strict=False)):
        left, width = at(lower), at(upper) - at(lower)
        drawing.box(left, 22, width, 24, mix(ACCENT, 0.08 + 0.3 * n / len(bands)), PAPER)
        lines = layout.lettering.wrap(name, 8, width - 4, 2) if width > 24 else []
        for row, line in enumerate(lines):
            drawing.text(left + width / 2, 41 - 4.5 * len(lines) + 9 * row, line)
    for value, text in scale.ticks.items():
        drawing.text(at(value), 64, text, size=SMALLEST_TEXT, color=MUTED)
    if findings.interval:
        drawing.line([(at(bound), 20) for bound in findings.interval], INK, 2)
    if figure:
        drawing.shape((at(figure), 22), [(at(figure) - 4, 13), (at(figure) + 4, 13)], INK, None)
    flag(figure, 9, ("" if findings.unit else f"{findings.noun} ") + findings.words(figure), INK)
    if limit:
        drawing.shape((at(limit), 46), [(at(limit) - 4, 55), (at(limit) + 4, 55)], CONTRAST, None)
        flag(limit, 76, f"limit {numbers.stated(limit)}", CONTRAST)
    return drawing


def _bands(findings: Findings) -> list[tuple[float, str]]:
    """Each one's lower end and its name, the rarest first."""
    if band_of(findings) is None:
        return sorted((each.lower, each.name) for each in findings.model.frequency_classes)
    edges = PFD_BANDS if findings.judged_by == "unavailability" else [HOURS_PER_YEAR * e for e in PFH_BANDS]
    return sorted((lower, band_name(band)) for band, lower in enumerate([*edges, 0.0]))
