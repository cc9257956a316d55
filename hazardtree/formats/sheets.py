"""Writing rows as CSV, TSV or XLSX, so that no text can turn into a spreadsheet formula."""

import csv
import io
import math
import re
from collections.abc import Iterable, Mapping, Sequence
from datetime import datetime
from typing import Any, NamedTuple

from hazardtree.formats.numbers import write_number

Cell = str | float | int | bool | None

MAX_CELL_LENGTH = 32_767
"""A workbook's cell holds no more characters."""

# Text that already has apostrophes before such a sign gets one more, so that reading can always take one off.
_RISKY = re.compile(r"'*(?:\s*[=+\-@＝＋－＠]|[\t\r])")
_WIDTHS = (8, 60)


class Table(NamedTuple):
    columns: Sequence[str]
    rows: Sequence[Sequence[Cell]]


class _AllDigits(float):
    """XlsxWriter formats numbers to 16 digits, and a float needs up to 17."""

    def __format__(self, _: str) -> str:
        return repr(float(self)).upper()


def write_csv(table: Table, delimiter: str = ",") -> bytes:
    """UTF-8 with a byte-order mark, without which Excel assumes a code page."""
    text = io.StringIO()
    csv.writer(text, delimiter=delimiter).writerows(
        map(_as_text, row) for row in (table.columns, *table.rows)
    )
    return text.getvalue().encode("utf-8-sig")


def write_xlsx(tables: Mapping[str, Table]) -> bytes:
    """One sheet for each table. Text is cut at `MAX_CELL_LENGTH`."""
    import xlsxwriter

    data = io.BytesIO()
    with xlsxwriter.Workbook(data, {"in_memory": True}) as book:
        # A fixed date makes the same rows give the same bytes.
        book.set_properties({"created": datetime(2000, 1, 1)})
        styles = {
            "header": book.add_format({"bold": True, "bottom": 1, "num_format": "@"}),
            "text": book.add_format({"num_format": "@"}),
            "risky": book.add_format({"num_format": "@", "quote_prefix": True}),
        }
        for name, table in tables.items():
            sheet = book.add_worksheet(re.sub(r"[\[\]:*?/\\']", " ", name)[:31])
            for column, title in enumerate(table.columns):
                _write_text(sheet, 0, column, title, styles["header"])
                sheet.set_column(column, column, _width([title, *(row[column] for row in table.rows[:200])]))
            for number, row in enumerate(table.rows, 1):
                for column, cell in enumerate(row):
                    if cell is not None and cell != "":
                        _write_cell(sheet, number, column, cell, styles)
            sheet.freeze_panes(1, 0)
    return data.getvalue()


def unguard(text: str) -> str:
    """Take off the apostrophe that `write_csv` puts before text that could be a formula."""
    return text[1:] if text.startswith("'") and _RISKY.match(text) else text


def _as_text(cell: Cell) -> str:
    if isinstance(cell, str):
        return f"'{cell}" if _RISKY.match(cell) else cell
    if isinstance(cell, float):
        return "" if math.isnan(cell) else write_number(float(cell))
    return "" if cell is None else str(cell).lower()


def _write_cell(sheet: Any, row: int, column: int, cell: str | float, styles: Mapping[str, Any]) -> None:
    if isinstance(cell, str):
        _write_text(sheet, row, column, cell, styles["risky" if _RISKY.match(cell) else "text"])
    elif isinstance(cell, bool):
        sheet.write_boolean(row, column, cell)
    elif math.isfinite(cell):
        sheet.write_number(row, column, _AllDigits(cell))
    elif math.isinf(cell):
        sheet.write_string(row, column, str(cell))


def _write_text(sheet: Any, row: int, column: int, text: str, style: Any) -> None:
    text = text[:MAX_CELL_LENGTH]
    if text.startswith("<r>") and text.endswith("</r>"):
        # XlsxWriter would take this for its own markup, and write it unescaped.
        sheet.write_rich_string(row, column, text[0], text[1], text[2:], style)
    else:
        sheet.write_string(row, column, text, style)


def _width(cells: Iterable[Cell]) -> int:
    longest = max(len(cell) if isinstance(cell, str) else 12 for cell in cells)
    return min(max(longest + 2, _WIDTHS[0]), _WIDTHS[1])
