"""Word's tables: those of figures, and the unseen ones that put parts of a diagram side by side."""

from collections.abc import Sequence

from hazardtree.report.blocks import Grid
from hazardtree.report.word.markup import Element, paragraph, run, twips, w
from hazardtree.report.word.styles import TABLE_STYLE, TABLE_TEXT_SIZE

_MOST_ROWS_KEPT_TOGETHER = 18
_LONGEST_UNBROKEN_CELL = 200
# Word's font looks larger than the PDF's.
_SMALLER = 1.0
_SMALLEST = 7.0


def table(grid: Grid) -> Element:
    size, styles = (
        max(grid.size - _SMALLER, _SMALLEST),
        ["TableText" if side == "left" else "TableFigure" for side in grid.aligns],
    )

    def row(texts: list[str], is_header: bool, keep: bool) -> Element:
        cells = []
        for text, style, width in zip(texts, styles, grid.widths, strict=True):
            own_size = None if size == TABLE_TEXT_SIZE else w("sz", val=round(2 * size))
            content = paragraph(style, run(text, w("b") if is_header else None, own_size), keep=keep)
            cells.append(
                w("tc", w("tcPr", _width(width), w("vAlign", val="bottom") if is_header else None), content)
            )
        is_whole = all(len(text) <= _LONGEST_UNBROKEN_CELL for text in texts)
        return w(
            "tr",
            w("trPr", w("cantSplit") if is_whole else None, w("tblHeader") if is_header else None),
            *cells,
        )

    element = _frame(grid.widths, TABLE_STYLE, has_header=grid.header is not None)
    if grid.header is not None:
        element.append(row(grid.header, is_header=True, keep=True))
    is_short = len(grid.rows) <= _MOST_ROWS_KEPT_TOGETHER
    for number, texts in enumerate(grid.rows, 1):
        element.append(
            row(texts, is_header=False, keep=is_short if number < len(grid.rows) else bool(grid.note))
        )
    return element


def side_by_side(cells: Sequence[Sequence[Element]], widths: Sequence[float]) -> Element:
    element = _frame(widths, "TableNormal", has_header=False)
    element.tblPr.insert(3, w("tblCellMar", *(w(side, w=0, type="dxa") for side in ("left", "right"))))
    filled = (w("tc", w("tcPr", _width(width)), *cell) for cell, width in zip(cells, widths, strict=True))
    element.append(w("tr", w("trPr", w("cantSplit")), *filled))
    return element


def _width(points: float, tag: str = "tcW") -> Element:
    return w(tag, w=twips(points), type="dxa")


def _frame(widths: Sequence[float], style: str, has_header: bool) -> Element:
    look = w("tblLook", val="0020" if has_header else "0000", firstRow=int(has_header))
    return w(
        "tbl",
        w("tblPr", w("tblStyle", val=style), _width(sum(widths), "tblW"), w("tblLayout", type="fixed"), look),
        w("tblGrid", *(w("gridCol", w=twips(width)) for width in widths)),
    )
