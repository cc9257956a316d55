"""The pieces of a report, from which the PDF and the Word file are set. Their text is data, never markup."""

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
    points: list[str] = []


class Grid(msgspec.Struct, tag="grid"):
    header: list[str] | None
    rows: list[list[str]]
    widths: list[float]
    aligns: list[Literal["left", "right"]]
    size: float
    note: str = ""


class Part(msgspec.Struct, tag="part"):
    """A piece of a diagram, numbered within its `series`. `sources` are the parts that transfer to it."""

    number: int
    drawing: Drawing
    sources: list[int]
    more_sources: int
    series: str = "Part"
    title: str = ""


class Sheets(msgspec.Struct, tag="sheets"):
    """Landscape pages with as many parts side by side as fit, between some other blocks."""

    opening: list["Block"]
    parts: list[Part]
    closing: list["Block"]


class Entry(msgspec.Struct):
    text: str
    part: int


class Index(msgspec.Struct, tag="index"):
    """Each entry is followed by its part of the diagram and that part's page."""

    entries: list[Entry]
    columns: int
    series: str = "Part"


class Break(msgspec.Struct, tag="break"):
    pass


class Contents(msgspec.Struct, tag="contents"):
    pass


class Chapter(msgspec.Struct, tag="chapter"):
    """It begins a page. The headings in it stand one level lower, and its parts are numbered apart."""

    title: str
    blocks: list["Block"]


Block = Heading | Paragraph | Callout | Grid | Drawing | Sheets | Index | Break | Contents | Chapter


class Document(msgspec.Struct):
    """Every page has the `status`, and an issued report's `fingerprint`. `logo` is a PNG."""

    paper: Literal["a4", "letter"]
    margin: float
    title: str
    author: str
    date: str
    running_head: str
    running_foot: str
    status: str
    cover: list[Block]
    blocks: list[Block]
    company: str = ""
    logo: bytes = b""
    fingerprint: str = ""
