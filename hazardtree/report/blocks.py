"""The pieces of a report, as the template `report.typ` reads them. All their text is data, never markup."""

from typing import Literal

import msgspec

from hazardtree.report.drawing import Drawing


class Heading(msgspec.Struct, tag="heading"):
    text: str
    level: int = 1


class Paragraph(msgspec.Struct, tag="paragraph"):
    text: str
    style: Literal["body", "note", "lead-in"] = "body"


class Callout(msgspec.Struct, tag="callout"):
    title: str
    text: str
    color: str


class Grid(msgspec.Struct, tag="grid"):
    header: list[str] | None
    rows: list[list[str]]
    widths: list[float]
    aligns: list[Literal["left", "right"]]
    size: float
    note: str = ""


class Part(msgspec.Struct, tag="part"):
    """A piece of the tree's diagram. `sources` are the numbers of the parts that transfer to it."""

    number: int
    drawing: Drawing
    sources: list[int]
    more_sources: int


class Sheets(msgspec.Struct, tag="sheets"):
    """Landscape pages with as many parts side by side as fit, between some other blocks."""

    opening: list["Block"]
    parts: list[Part]
    closing: list["Block"]


class Break(msgspec.Struct, tag="break"):
    pass


class Contents(msgspec.Struct, tag="contents"):
    pass


Block = Heading | Paragraph | Callout | Grid | Drawing | Sheets | Break | Contents


class Document(msgspec.Struct):
    paper: str
    margin: float
    title: str
    author: str
    running_head: str
    running_foot: str
    cover: Grid
    blocks: list[Block]
