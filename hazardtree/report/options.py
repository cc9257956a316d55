"""What goes into a report, and whose report it is."""

from typing import TYPE_CHECKING, Literal

import msgspec

from hazardtree.methods.analyses import ANALYSES

SECTION_TITLES = {
    "summary": "Summary",
    "scope": "Scope and assumptions",
    "event-trees": "Event trees and bow-ties",
    "diagrams": "Diagrams",
    "inputs": "Input data and sources",
    "limit-states": "Limit states",
    **{analysis.section: analysis.title for analysis in ANALYSES},
    "methods": "Methods",
    "reproduction": "How to reproduce it",
}
SECTIONS = tuple(SECTION_TITLES)

if TYPE_CHECKING:
    Section = str
else:
    Section = Literal[SECTIONS]

Format = Literal["pdf", "docx"]
MEDIA_TYPES: dict[Format, str] = {
    "pdf": "application/pdf",
    "docx": "application/vnd.openxmlformats-officedocument.wordprocessingml.document",
}


class ReportOptions(msgspec.Struct, frozen=True, forbid_unknown_fields=True):
    """A section on an analysis that was not run is left out. Warnings are always printed."""

    sections: tuple[Section, ...] = SECTIONS
    paper: Literal["a4", "letter"] = "a4"
    format: Format = "pdf"


class Stamp(msgspec.Struct, frozen=True):
    """For the title page. `date` is in ISO form; a model read from a file has no `revision`."""

    project: str
    revision: int | None
    author: str
    date: str
