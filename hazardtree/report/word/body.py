"""Blocks as the paragraphs, tables and sections of a Word file."""

import math
from collections.abc import Iterable, Iterator
from copy import deepcopy
from itertools import count

from docx.enum.section import WD_ORIENTATION

from hazardtree.report import blocks
from hazardtree.report.drawing import Drawing, Text, mix
from hazardtree.report.word import tables
from hazardtree.report.word.markup import (
    Element,
    field,
    field_mark,
    field_start,
    link,
    paragraph,
    run,
    twips,
    w,
)
from hazardtree.report.word.pictures import Pictures
from hazardtree.report.word.styles import CAPTION_SIZE, HEADING_LEVELS, hex_of

_LISTED_LEVELS = 2
_BETWEEN_PARTS = 20.0
_CAPTION_LINE = 1.25 * CAPTION_SIZE
_CAPTION_LETTER = 0.55 * CAPTION_SIZE
_AROUND_PICTURE = 22.0
_HEADING = 42.0
_INDEX_GAP = 12.0
_ROWS_OF_A_PAGE = 40


class Body:
    """`page` is the element with an upright page's measures. `short` and `long` are those of its text."""

    def __init__(self, page: Element, short: float, long: float, pictures: Pictures) -> None:
        self._page, self._short, self._long, self._pictures = page, short, long, pictures
        self._is_turned = self._is_fresh = self._must_break = False
        self._chapter = 0
        self._bookmarks = count(1)
        self._numbers = [0] * HEADING_LEVELS
        self._entries: list[Element] = []
        self._contents: Element | None = None

    def add(self, *elements: Element) -> None:
        for element in elements:
            if self._must_break and not self._is_fresh:
                if element.tag != (first := paragraph("Spacer")).tag:
                    self._page.addprevious(first)
                else:
                    first = element
                first.pPr.pageBreakBefore_val = True
            self._page.addprevious(element)
            self._is_fresh = self._must_break = False

    def write(self, some: Iterable[blocks.Block]) -> None:
        for block in some:
            if isinstance(block, blocks.Break):
                self._must_break = True
            else:
                self._turn(isinstance(block, blocks.Sheets))
                self._write(block)

    def finish(self) -> None:
        if self._is_turned:
            _lay_flat(self._page)
        if self._contents is not None and self._entries:
            for n, piece in enumerate(field_start(f'TOC \\o "1-{_LISTED_LEVELS}" \\h \\z'), 1):
                self._entries[0].insert(n, piece)
            self._entries[-1].append(field_mark("end"))
            for entry in reversed(self._entries):
                self._contents.addnext(entry)

    def _turn(self, is_turned: bool) -> None:
        if is_turned != self._is_turned:
            if not self._is_fresh:
                self._end_section()
            self._is_turned, self._is_fresh = is_turned, True

    def _write(self, block: blocks.Block) -> None:
        match block:
            case blocks.Heading():
                self._heading(block.text, block.level + (self._chapter > 0))
            case blocks.Chapter():
                self._must_break = True
                self._heading(block.title, 1)
                self._chapter = self._numbers[0]
                self.write(block.blocks)
                self._chapter = 0
            case blocks.Paragraph():
                style = "SmallPrint" if block.style == "note" else "Normal"
                self.add(paragraph(style, run(block.text), keep=block.style == "lead-in"))
            case blocks.Callout():
                self.add(*_callout(block), paragraph("Spacer"))
            case blocks.Grid():
                if block.note and len(block.rows) > _ROWS_OF_A_PAGE:
                    self.add(paragraph("SmallPrint", run(block.note), keep=True))
                self.add(tables.table(block))
                self.add(paragraph("SmallPrint", run(block.note)) if block.note else paragraph("Spacer"))
            case Drawing():
                tallest = (self._short if self._is_turned else self._long) - _HEADING
                self.add(paragraph("Picture", self._pictures.of_drawing(block, tallest)))
            case blocks.Sheets():
                self._sheets(block)
            case blocks.Index():
                self._index(block)
            case blocks.Contents():
                self._contents = paragraph("TOCHeading", run("Contents"))
                self.add(self._contents)

    def _marked(self, name: str, content: Element) -> list[Element]:
        number = next(self._bookmarks)
        return [w("bookmarkStart", id=number, name=name), content, w("bookmarkEnd", id=number)]

    def _heading(self, text: str, level: int) -> None:
        self._numbers[level - 1 :] = [self._numbers[level - 1] + 1, *[0] * (HEADING_LEVELS - level)]
        name = "_Toc" + "".join(f"{number:03}" for number in self._numbers)
        self.add(paragraph(f"Heading{level}", *self._marked(name, run(text))))
        if level <= _LISTED_LEVELS:
            number = run(".".join(map(str, self._numbers[:level])))
            line = [number, w("r", w("tab")), run(text), w("r", w("tab")), *field(f"PAGEREF {name} \\h")]
            self._entries.append(entry := paragraph(f"toc{level}", link(name, *line)))
            entry.pPr.append(w("tabs", w("tab", val="right", pos=twips(self._short))))

    def _bookmark(self, series: str, number: int) -> str:
        return f"{series.lower()}_{self._chapter}_{number}"

    def _link(self, series: str, number: int, text: str) -> Element:
        return link(self._bookmark(series, number), run(text, w("rStyle", val="Hyperlink")))

    def _sheets(self, sheets: blocks.Sheets) -> None:
        for block in sheets.opening:
            self._write(block)
        tallest = self._short - _HEADING * len(sheets.opening)
        for row in _rows(sheets.parts, self._long):
            if len(row) == 1:
                self.add(*self._part(row[0], self._long, tallest, keep=True))
                continue
            widths = [part.drawing.width + _BETWEEN_PARTS for part in row]
            widths[-1] += self._long - sum(widths)
            cells = [self._part(part, width, tallest) for part, width in zip(row, widths, strict=True)]
            self.add(tables.side_by_side(cells, widths), paragraph("Spacer"))
        for block in sheets.closing:
            self._write(block)

    def _part(self, part: blocks.Part, width: float, tallest: float, keep: bool = False) -> list[Element]:
        """Nothing in a picture can be clicked, so its caption has the links of its transfers."""
        name = run(f"{part.series} {part.number}", w("b"))
        caption = paragraph(
            "Caption", *self._marked(self._bookmark(part.series, part.number), name), keep=keep
        )
        if part.title:
            caption.append(run(f" {part.title}"))
        for words, numbers, more in (("From", part.sources, part.more_sources), ("On to", _onward(part), 0)):
            if numbers:
                caption.append(run(f" · {words} {part.series.lower()}{'s' * (len(numbers) > 1)} "))
                for n, number in enumerate(numbers):
                    caption.extend(
                        [*([run(", ")] if n else []), self._link(part.series, number, str(number))]
                    )
                caption.append(run(f" and {more:,} more" * bool(more)))
        lines = math.ceil(len(caption.text) * _CAPTION_LETTER / (width - _BETWEEN_PARTS))
        picture = self._pictures.of_drawing(part.drawing, tallest - lines * _CAPTION_LINE - _AROUND_PICTURE)
        return [caption, paragraph("Picture", picture)]

    def _index(self, index: blocks.Index) -> None:
        """In the columns of a section of its own, which begins on the same page."""
        self._end_section()
        for entry in index.entries:
            target = self._link(index.series, entry.part, f"{index.series.lower()}\u00a0{entry.part}")
            self.add(paragraph("IndexEntry", run(f"{entry.text}: "), target))
        self._end_section(index.columns)
        self._is_fresh = True

    def _end_section(self, columns: int = 1) -> None:
        last, page = paragraph("Spacer"), deepcopy(self._page)
        if columns > 1:
            page.find(w("cols").tag).attrib.update(w("cols", num=columns, space=twips(_INDEX_GAP)).attrib)
            page.pgSz.addprevious(w("type", val="continuous"))
        last.pPr.append(_lay_flat(page) if self._is_turned else page)
        self._page.addprevious(last)


def _lay_flat(page: Element) -> Element:
    page.page_width, page.page_height = page.page_height, page.page_width
    page.orientation = WD_ORIENTATION.LANDSCAPE
    return page


def _rows(parts: list[blocks.Part], width: float) -> Iterator[list[blocks.Part]]:
    row: list[blocks.Part] = []
    for part in parts:
        if row and sum(each.drawing.width + _BETWEEN_PARTS for each in row) + part.drawing.width > width:
            yield row
            row = []
        row.append(part)
    if row:
        yield row


def _onward(part: blocks.Part) -> list[int]:
    links = (mark.link for mark in part.drawing.marks if isinstance(mark, Text) and mark.page_after)
    return sorted({int(each.rpartition("-")[2]) for each in links if each})


def _callout(callout: blocks.Callout) -> Iterator[Element]:
    color = hex_of(callout.color)
    texts = [callout.text, *(f"• {point}" for point in callout.points)]
    lines = [paragraph("VerdictTitle", run(callout.title, w("color", val=color)), keep=True)]
    lines += [paragraph("Verdict", run(text), keep=n < len(texts)) for n, text in enumerate(texts, 1)]
    for line in lines:
        bar = w("pBdr", w("left", val="single", sz=24, space=8, color=color))
        shade = w("shd", val="clear", color="auto", fill=hex_of(mix(callout.color, 0.08)))
        line.pPr.extend([bar, shade, w("ind", left=twips(11))])
        yield line
