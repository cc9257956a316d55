"""A result as plain text, for a terminal."""

import textwrap

from hazardtree.methods.results.result import Result
from hazardtree.model.project import Model
from hazardtree.report.table import Table
from hazardtree.report.tables import FURTHER_MEASURES, RANKING, result_tables

_MOST_ROWS = 40
_WIDEST_LABEL = 40
_LISTED_ON_REQUEST = ("cut-sets", "path-sets")


def describe(model: Model, result: Result) -> str:
    """Warnings come last, where the eye rests."""
    parts = []
    for name, table in result_tables(model, result).items():
        shown = table if name in _LISTED_ON_REQUEST else table.first(_MOST_ROWS)
        if name == "events":
            parts.append(_grid(shown.only(*RANKING)))
            if "Birnbaum" in shown.header:
                parts.append(_grid(shown.only(*FURTHER_MEASURES), "Further measures"))
        else:
            parts.append(_grid(shown))
    parts += [textwrap.fill(f"Warning: {warning.message}", 110) for warning in result.warnings]
    return "\n\n".join(parts) + "\n"


def _grid(table: Table, title: str = "") -> str:
    rows = [table.header] * any(table.header) + table.written()
    for row in rows:
        for n, name in enumerate(table.header):
            text = "".join(letter if letter.isprintable() else " " for letter in row[n])
            row[n] = (
                text[: _WIDEST_LABEL - 1] + "…" if name == "Label" and len(text) > _WIDEST_LABEL else text
            )
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    sides = ["<" if column.kind == "text" else ">" for column in table.columns]
    specs = [f"{side}{width}" for side, width in zip(sides, widths, strict=False)]
    lines = ["  ".join(map(format, row, specs)) for row in rows]
    lines += textwrap.wrap(table.note, 108)
    return "\n".join([title or table.title, *(f"  {line}".rstrip() for line in lines)])
