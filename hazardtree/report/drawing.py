"""Vector drawings, in points from the top left. The typesetter draws them, so their text is real text."""

from collections.abc import Iterable
from typing import Literal

import msgspec

Point = tuple[float, float]
Segment = tuple[float, ...]
"""Two numbers draw a line to that point; six draw a cubic curve through two control points to a third."""

INK = "#1c2430"
MUTED = "#566171"
RULE = "#c9cfd8"
PAPER = "#ffffff"
TINT = "#eef2f7"
ACCENT = "#2b5f8f"
CONTRAST = "#b4530a"

SMALLEST_TEXT = 7.5

_ARC = 0.5523


class Path(msgspec.Struct, tag="path"):
    start: Point
    segments: list[Segment]
    stroke: str | None
    fill: str | None
    thickness: float
    dashed: bool


class Text(msgspec.Struct, tag="text"):
    """`y` is the baseline. `link` names an anchor.

    Where pages are known, the text goes on with `page_after` and the anchor's page.
    Text that is `turned` runs upward from its point.
    """

    x: float
    y: float
    text: str
    size: float
    align: Literal["left", "center", "right"]
    color: str
    bold: bool
    link: str | None
    page_after: str | None
    turned: bool


class Drawing(msgspec.Struct, tag="drawing"):
    """`description` stands in for it where it cannot be seen."""

    width: float
    height: float
    description: str = ""
    marks: list[Path | Text] = []

    def line(
        self, points: Iterable[Point], color: str = INK, thickness: float = 0.6, dashed: bool = False
    ) -> None:
        start, *rest = points
        self.marks.append(Path(start, list(rest), color, None, thickness, dashed))

    def shape(
        self, start: Point, segments: Iterable[Segment], fill: str = PAPER, stroke: str | None = INK
    ) -> None:
        self.marks.append(Path(start, list(segments), stroke, fill, 0.6, False))

    def box(
        self, x: float, y: float, width: float, height: float, fill: str, stroke: str | None = None
    ) -> None:
        self.shape((x, y), [(x + width, y), (x + width, y + height), (x, y + height)], fill, stroke)

    def ellipse(
        self, x: float, y: float, a: float, b: float, fill: str = PAPER, stroke: str | None = INK
    ) -> None:
        u, v = a * _ARC, b * _ARC
        quarters = [
            (x + u, y - b, x + a, y - v, x + a, y),
            (x + a, y + v, x + u, y + b, x, y + b),
            (x - u, y + b, x - a, y + v, x - a, y),
            (x - a, y - v, x - u, y - b, x, y - b),
        ]
        self.shape((x, y - b), quarters, fill, stroke)

    def text(
        self,
        x: float,
        y: float,
        text: str,
        align: Literal["left", "center", "right"] = "center",
        *,
        size: float = 8,
        color: str = INK,
        bold: bool = False,
        link: str | None = None,
        page_after: str | None = None,
        turned: bool = False,
    ) -> None:
        self.marks.append(Text(x, y, text, size, align, color, bold, link, page_after, turned))


def mix(color: str, strength: float) -> str:
    """`color`, thinned with white."""
    channels = (int(color[n : n + 2], 16) for n in (1, 3, 5))
    return "#" + "".join(f"{round(255 + (channel - 255) * strength):02x}" for channel in channels)
