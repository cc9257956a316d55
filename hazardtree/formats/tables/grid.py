"""A sheet's cells as text, whichever kind of file it came from."""

from dataclasses import dataclass

Line = tuple[int, list[str]]
"""A row that is not blank: its number as a spreadsheet shows it, and its cells."""


@dataclass
class Grid:
    """`delimiter` is "" for a workbook. With `hides_percent`, a cell that shows 1.2% may hold 0.012."""

    file: str
    sheet: str
    lines: list[Line]
    delimiter: str = ""
    encoding: str = ""
    hides_percent: bool = False

    @property
    def name(self) -> str:
        return f'{self.file}, sheet "{self.sheet}"' if self.sheet else self.file


def column_letter(index: int) -> str:
    return (column_letter(index // 26 - 1) if index >= 26 else "") + chr(ord("A") + index % 26)
