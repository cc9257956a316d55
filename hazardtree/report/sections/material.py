"""What the sections of a report are written from."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass

from hazardtree.model.faults import Fault
from hazardtree.report.blocks import Block
from hazardtree.report.findings import Findings
from hazardtree.report.layout import Layout
from hazardtree.report.options import Section, Stamp
from hazardtree.report.table import Table
from hazardtree.report.tables import all_tables, tables_by_section


@dataclass
class Shared:
    """What the chapters of a study know of each other: the `tops` that have one, and the `parts` drawn."""

    tops: set[str]
    parts: int = 0


class Material:
    """`warnings` are the result's, and those about the report itself. Only a chapter has `shared`."""

    def __init__(
        self,
        findings: Findings,
        layout: Layout,
        stamp: Stamp,
        chosen: Collection[Section],
        warnings: list[Fault],
        shared: Shared | None = None,
    ) -> None:
        self.findings = findings
        self.result = findings.result
        self.layout = layout
        self.stamp = stamp
        self.chosen = chosen
        self.warnings = warnings
        self.shared = shared
        self.by_section = tables_by_section(findings)
        self.tables = all_tables(self.by_section)

    def titled(self, table: Table, most_rows: int = 1000) -> list[Block]:
        return [self.layout.heading(table.title), *self.layout.table(table, most_rows)]

    def named(self, *names: str, most_rows: int = 1000) -> Iterator[Block]:
        """Those of these tables that the result has, each under its title."""
        for name in names:
            if name in self.tables:
                yield from self.titled(self.tables[name], most_rows)
