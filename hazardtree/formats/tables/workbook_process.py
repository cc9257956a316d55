"""The process that parses a workbook: bytes on standard input, rows of text as JSON on standard output."""

import contextlib
import gc
import io
import sys
from typing import Any

import msgspec
from python_calamine import CalamineError, CalamineSheet, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

_MEMORY = 1024**3


class _TooLarge(Exception):
    pass


def _text(cell: object) -> str:
    if isinstance(cell, float):
        return repr(cell).removesuffix(".0")
    return str(cell).lower() if isinstance(cell, bool) else str(cell)


def _lines(sheet: CalamineSheet, most_rows: int, most_cells: int) -> list[tuple[int, list[str]]]:
    if sheet.start is None or sheet.end is None:
        return []
    if (sheet.end[0] + 1) * (sheet.end[1] + 1) > most_cells:
        raise MemoryError
    rows: dict[int, list[str]] = {}
    # The rows count from the sheet's first, but their cells only from the first column in use.
    margin = [""] * sheet.start[1]
    for index, cells in enumerate(sheet.iter_rows()):
        if cells.count("") < len(cells):
            rows[index] = margin + [cell if isinstance(cell, str) else _text(cell) for cell in cells]
            if len(rows) > most_rows:
                raise _TooLarge
    # A cell that is merged downwards holds for each of its rows, but only the first has its value.
    for (top, left), (bottom, _) in sheet.merged_cell_ranges or ():
        if top in rows and left < len(rows[top]):
            for index in range(top + 1, min(bottom, sheet.end[0]) + 1):
                if index in rows:
                    rows[index][left] = rows[top][left]
    return [(index + 1, cells) for index, cells in rows.items() if "".join(cells).strip()]


def _read(data: bytes, most_rows: int, most_cells: int) -> dict[str, Any]:
    book = CalamineWorkbook.from_filelike(io.BytesIO(data))
    sheets, hidden = [], []
    for each in book.sheets_metadata:
        if each.visible != SheetVisibleEnum.Visible:
            hidden.append(each.name)
        elif each.typ == SheetTypeEnum.WorkSheet and (
            lines := _lines(book.get_sheet_by_name(each.name), most_rows, most_cells)
        ):
            sheets.append((each.name, lines))
            most_rows -= len(lines)
            most_cells -= len(lines) * len(lines[0][1])
    return {"sheets": sheets, "hidden": hidden}


def main() -> None:
    with contextlib.suppress(ImportError, ValueError, OSError):
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        resource.setrlimit(resource.RLIMIT_AS, (_MEMORY, _MEMORY))
    # Rows hold no cycles, and looking for some would double the time.
    gc.disable()
    try:
        answer = _read(sys.stdin.buffer.read(), *map(int, sys.argv[1:]))
    except CalamineError as error:
        answer = {"failure": str(error) or "its structure is damaged"}
    except _TooLarge:
        answer = {"too_large": True}
    sys.stdout.buffer.write(msgspec.json.encode(answer))


if __name__ == "__main__":
    main()
