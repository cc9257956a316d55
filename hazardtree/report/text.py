"""A result as plain text, for a terminal."""

import textwrap
from collections.abc import Callable
from functools import partial

from hazardtree.methods.results.result import Result
from hazardtree.model import numbers
from hazardtree.model.messages import shortened
from hazardtree.model.project import Model
from hazardtree.report.findings import Findings
from hazardtree.report.shortening import cut_apart
from hazardtree.report.table import Table
from hazardtree.report.tables import all_tables, tables_by_section
from hazardtree.report.tables.causes import split_for_reading
from hazardtree.report.tables.logic import single_points
from hazardtree.report.verdict import listed_warnings

_MOST_ROWS = 40
_WIDEST_LABEL = 40
_WIDTH = 110
_PLAIN_SIGNS = {"∧": "&", "∨": "|", "¬": "!", "⊕": "^", "·": "*"}

Spell = Callable[[str], str]


def describe(model: Model, result: Result, encoding: str = "utf-8") -> str:
    """Text that the encoding can hold. Warnings come last, where the eye rests."""
    findings, spell = Findings(model, result), partial(_spelled, encoding=encoding)
    parts = []
    for name, table in all_tables(tables_by_section(findings)).items():
        shown = table if table.whole else table.first(_MOST_ROWS)
        pieces = split_for_reading(findings, shown) if name == "events" else [shown]
        parts += [_grid(piece, spell) for piece in pieces]
        if name == "cut-sets" and result.cut_sets:
            parts.append(_paragraph(single_points(result.cut_sets), spell))
    parts += [_paragraph(f"{kind}: {message}", spell) for kind, message in listed_warnings(result.warnings)]
    return "\n\n".join(parts) + "\n"


def _spelled(text: str, encoding: str) -> str:
    text = "".join(letter if letter.isprintable() else " " for letter in numbers.spelled(text, encoding))
    for sign, plain in _PLAIN_SIGNS.items():
        if sign in text and not sign.encode(encoding, "ignore"):
            text = text.replace(sign, plain)
    return text.encode(encoding, "backslashreplace").decode(encoding)


def _paragraph(text: str, spell: Spell) -> str:
    return "\n".join(map(spell, textwrap.wrap(text, _WIDTH)))


def _cut(label: str) -> str:
    return shortened(label, _WIDEST_LABEL)


def _wrapped(rows: list[list[str]]) -> list[list[str]]:
    """A long text goes on in the rows below its name."""
    room = max(_WIDTH - 4 - max((len(name) for name, _ in rows), default=0), _WIDEST_LABEL)
    return [
        ["" if n else name, line]
        for name, text in rows
        for n, line in enumerate(textwrap.wrap(text, room, break_on_hyphens=False))
    ]


def _rows(table: Table) -> list[list[str]]:
    rows = table.written()
    if not any(table.header):
        return _wrapped(rows)
    if table.header[-1] == "Reservation":
        return [table.titles, *_wrapped(rows)]
    if "Label" in table.header:
        n = table.header.index("Label")
        short = cut_apart((row[n] for row in rows), _cut)
        rows = [[*row[:n], short[row[n]], *row[n + 1 :]] for row in rows]
    return [table.titles, *rows] if rows else []


def _grid(table: Table, spell: Spell) -> str:
    rows = [list(map(spell, row)) for row in _rows(table)]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    sides = ["<" if column.kind == "text" else ">" for column in table.columns]
    specs = [f"{side}{width}" for side, width in zip(sides, widths, strict=False)]
    lines = ["  ".join(map(format, row, specs)) for row in rows]
    lines += map(spell, textwrap.wrap(table.note, _WIDTH - 2))
    return "\n".join([spell(table.title), *(f"  {line}".rstrip() for line in lines)])
