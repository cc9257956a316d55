"""The page's measurements, and fitting paragraphs and tables to them."""

from hazardtree.report.blocks import Block, Grid, Heading, Paragraph
from hazardtree.report.lettering import Lettering
from hazardtree.report.table import Table

MARGIN = 52.0
BODY_SIZE = 10.5

PAPERS = {"a4": (595.2, 841.8), "letter": (612.0, 792.0)}
_TABLE_SIZES = (9.0, 8.0, 7.5)
_CELL_PADDING = 8.5
_NARROWEST_TEXT = 62.0
_NARROWEST_LABEL = 85.0
_MOST_AIR = 24.0
_MOST_ROWS = 1000


class Layout:
    """`width` is that of a portrait page's text. `wide` and `tall` are those of a landscape page's.

    Columns are measured for letters that are wider by the factor `spread`.
    """

    def __init__(self, paper: str, lettering: Lettering, spread: float = 1.0) -> None:
        short, long = PAPERS[paper]
        self.width = self.tall = short - 2 * MARGIN
        self.wide = long - 2 * MARGIN
        self.lettering = lettering
        self._spread = spread

    def paragraph(self, text: str) -> Paragraph:
        return Paragraph(self.lettering.breakable(text, BODY_SIZE, self.width))

    def note(self, text: str) -> Paragraph:
        return Paragraph(self.paragraph(text).text, "note")

    def heading(self, text: str) -> Heading:
        return Heading(self.lettering.breakable(text, 13, self.width - 40), 2)

    def table(self, table: Table, most_rows: int = _MOST_ROWS) -> list[Block]:
        if table.rows:
            return [self.grid(table.first(most_rows))]
        return [self.note(table.note)] if table.note else []

    def grid(self, table: Table) -> Grid:
        rows = table.written(labelled=True)
        for size in _TABLE_SIZES:
            least, most = self._column_needs(table, rows, size * self._spread)
            if sum(least) <= self.width:
                break
        widths = _share_out(least, most, self.width, [column.kind == "text" for column in table.columns])

        def fitted(row: list[str], bold: bool = False) -> list[str]:
            cells = zip(row, widths, strict=True)
            return [
                self.lettering.breakable(text, size, width - _CELL_PADDING + 0.1, bold)
                for text, width in cells
            ]

        return Grid(
            header=fitted(_titles(table), bold=True) if any(table.header) else None,
            rows=list(map(fitted, rows)),
            widths=widths,
            aligns=["left" if column.kind == "text" else "right" for column in table.columns],
            size=size,
            note=self.note(table.note).text,
        )

    def _column_needs(
        self, table: Table, rows: list[list[str]], size: float
    ) -> tuple[list[float], list[float]]:
        """Each column's width with its text wrapped, and with nothing wrapped. Figures never wrap."""
        measure = self.lettering.width
        least, most = [], []
        for n, (column, title) in enumerate(zip(table.columns, _titles(table), strict=True)):
            heading = max((measure(word, size, bold=True) for word in title.split(" ")), default=0)
            widest = max((measure(text, size) for text in {row[n] for row in rows}), default=0)
            wrapped = _NARROWEST_LABEL if column.labels or title == "Label" else _NARROWEST_TEXT
            narrowest = min(widest, wrapped) if column.kind == "text" else widest
            least.append(max(heading, narrowest) + _CELL_PADDING)
            most.append(max(measure(title, size, bold=True), widest) + _CELL_PADDING)
        return least, most


def _titles(table: Table) -> list[str]:
    """A unit stays on one line."""
    return [title.replace("(per ", "(per\u00a0") for title in table.titles]


def _share_out(least: list[float], most: list[float], total: float, is_text: list[bool]) -> list[float]:
    """Columns get what they want, the modest ones first, as far as an even share of the rest allows."""
    if sum(least) >= total:
        text = sum(width for width, wraps in zip(least, is_text, strict=True) if wraps)
        if sum(least) - total < text / 2:
            squeeze = 1 - (sum(least) - total) / text
            return [width * squeeze if wraps else width for width, wraps in zip(least, is_text, strict=True)]
        return [width * total / sum(least) for width in least]
    if sum(most) <= total:
        air = min((total - sum(most)) / len(most), _MOST_AIR)
        roomy = [width + air for width in most]
        if any(is_text):
            roomy[max(n for n, text in enumerate(is_text) if text)] += total - sum(roomy)
        return roomy
    widths, spare = list(least), total - sum(least)
    wanting = sorted((n for n, text in enumerate(is_text) if text), key=lambda n: most[n] - least[n])
    for place, n in enumerate(wanting):
        extra = min(most[n] - least[n], spare / (len(wanting) - place))
        widths[n] += extra
        spare -= extra
    return [width + spare / len(widths) for width in widths]
