"""What goes into a report, and whose report it is."""

from typing import Literal, get_args

import msgspec

Section = Literal[
    "summary",
    "scope",
    "diagrams",
    "inputs",
    "contributions",
    "pairs",
    "sets",
    "uncertainty",
    "time",
    "simulation",
    "limit-states",
    "measures",
    "methods",
    "reproduction",
]


SECTIONS: tuple[Section, ...] = get_args(Section)


class ReportOptions(msgspec.Struct, frozen=True, forbid_unknown_fields=True):
    """A section on an analysis that was not run is left out. Warnings are always printed."""

    sections: tuple[Section, ...] = SECTIONS
    paper: Literal["a4", "letter"] = "a4"


class Stamp(msgspec.Struct, frozen=True):
    """For the title page. `date` is in ISO form; a model read from a file has no `revision`."""

    project: str
    revision: int | None
    author: str
    date: str
