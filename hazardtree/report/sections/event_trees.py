"""The section with the bow-ties and the event trees, those of the leading initiators first."""

from collections.abc import Iterator

from hazardtree.model import numbers
from hazardtree.model.event_trees import Initiator
from hazardtree.model.forks import Forks
from hazardtree.report.blocks import Block, Entry, Heading, Index, Paragraph, Part, Sheets
from hazardtree.report.consequences import PER_YEAR, is_estimated_after, ranked_initiators
from hazardtree.report.drawing import Drawing
from hazardtree.report.findings import named
from hazardtree.report.pictures.bow_tie import bow_tie
from hazardtree.report.pictures.event_tree import EventTreePicture
from hazardtree.report.pictures.event_tree_pages import Page
from hazardtree.report.sections.material import Material
from hazardtree.report.table import sentences, with_label

_MOST_SHEETS = 30
"""No further initiator is begun after so many. One initiator may take ten times as many."""

_SERIES = "Sheet"
_FEWEST_INDEXED = 3


def event_trees(material: Material) -> Iterator[Block]:
    initiators = [each for each in ranked_initiators(material.findings) if each.event_tree]
    sheets = _Sheets(material)
    for initiator in initiators:
        if len(sheets.parts) < _MOST_SHEETS:
            sheets.add(initiator)
    if not sheets.parts:
        return
    yield Paragraph(sentences(*_key(sheets)))
    if left_out := len(initiators) - len(sheets.entries):
        yield Paragraph(
            f"Drawn are the {len(sheets.entries):,} initiators that bring the most harm; {left_out:,} are "
            "left out. A report on one initiator, with --initiator, draws any of them."
        )
    if sheets.cut:
        yield Paragraph(f"The drawings stop at {len(sheets.parts):,} sheets, and leave out {sheets.cut:,}.")
    if len(sheets.entries) >= _FEWEST_INDEXED:
        yield from (Heading("Where each initiator is drawn", 2), Index(sheets.entries, 2, _SERIES))
    yield Sheets([], sheets.parts, [])


def _key(sheets: "_Sheets") -> Iterator[str]:
    yield (
        "An event tree is read from left to right. A path asks only the barriers at which it has a branch, "
        "and ends with its own frequency. Where several paths end in one sequence, the sequence has "
        "their sum."
    )
    if any(not picture.is_dense for picture in sheets.pictures):
        yield "The number below a branch is its probability, given the initiator and the branches before it."
    if any(picture.is_dense for picture in sheets.pictures):
        yield (
            "In a tree with many barriers, a ring is one that works, a filled square one that fails, and a "
            "diamond any other branch."
        )
    if any(picture.tree.partial for picture in sheets.pictures):
        yield "A partial tree lists only some of its sequences, so its forks need not add up to 1."
    if any(picture.initiator.event for picture in sheets.pictures):
        yield (
            "In a bow-tie, a barrier to the right of the top event has its probability given all that came "
            "before it. Where that differs between the paths to a consequence, it has their range."
        )


class _Sheets:
    """`cut` counts the sheets of drawn initiators that are left out."""

    def __init__(self, material: Material) -> None:
        self._findings, self._layout = material.findings, material.layout
        self._forks = Forks(material.findings.model)
        self._trees = {each.id: each for each in material.findings.model.event_trees}
        self.parts: list[Part] = []
        self.entries: list[Entry] = []
        self.pictures: list[EventTreePicture] = []
        self.cut = 0

    def add(self, initiator: Initiator) -> None:
        findings, layout, first = self._findings, self._layout, len(self.parts) + 1
        caveat = "Estimates. " * is_estimated_after(findings, initiator)
        if initiator.event:
            drawing = bow_tie(findings, self._forks, initiator, layout)
            self._append(drawing, f"{caveat}Bow-tie of {named(initiator.id, initiator.label)}")
        reached = reversed(self._forks.reached_from([initiator.event_tree]))
        pictures = [
            EventTreePicture(findings, self._forks, initiator, self._trees[name], layout) for name in reached
        ]
        pages = [(picture, page) for picture in pictures for page in picture.pages]
        self.cut += len(pages[10 * _MOST_SHEETS :])
        del pages[10 * _MOST_SHEETS :]
        starts: dict[str, int] = {}
        for number, (picture, _) in enumerate(pages, len(self.parts) + 1):
            starts.setdefault(picture.tree.id, number)
        for picture, page in pages:
            self._append(picture.draw(page, starts), caveat + _caption(picture, page))
        self.pictures += pictures
        if len(self.parts) >= first:
            name = with_label(initiator.id, {initiator.id: initiator.label})
            self.entries.append(Entry(layout.lettering.breakable(name, 8.5, layout.width / 2 - 30), first))

    def _append(self, drawing: Drawing, title: str) -> None:
        title = self._layout.lettering.shorten(title, 8, 1.7 * self._layout.wide)
        title = self._layout.lettering.breakable(title, 8, self._layout.wide)
        self.parts.append(Part(len(self.parts) + 1, drawing, [], 0, _SERIES, title))


def _caption(picture: EventTreePicture, page: Page) -> str:
    initiator, tree, count = picture.initiator, picture.tree, len(picture.paths)
    often = "" if picture.frequency is None else f", {numbers.probability(picture.frequency)} {PER_YEAR}"
    last = page.first + len(page.paths) - 1
    is_sliced = not all(0 <= place < len(page.columns) for place in page.places.values())
    return sentences(
        f"Paths {page.first:,} to {last:,} of {count:,}." if len(page.paths) < count else "",
        "Their other barriers are on the neighbouring sheets." if is_sliced else "",
        f"After {named(initiator.id, initiator.label)}{often}:",
        f"{'partial ' * tree.partial}event tree {named(tree.id, tree.label)}",
    )
