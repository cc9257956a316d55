"""The tree's diagram, with each event's figures in its box."""

from collections import defaultdict
from collections.abc import Sequence
from functools import partial
from itertools import accumulate

from hazardtree.model.event_trees import Barrier, Initiator
from hazardtree.model.ordering import dependencies_first
from hazardtree.report.blocks import Part
from hazardtree.report.dependence import meetings, ties
from hazardtree.report.drawing import ACCENT, CONTRAST, INK, MUTED, PAPER, SMALLEST_TEXT, Drawing, mix
from hazardtree.report.findings import Findings, named
from hazardtree.report.layout import Layout
from hazardtree.report.pictures import symbols
from hazardtree.report.pictures.captions import BOX, LABEL_SIZE, PADDING, Captions, Line
from hazardtree.report.pictures.diagram_parts import Node, Splitter, TreePart
from hazardtree.report.table import sentences
from hazardtree.report.tables.inputs import gate_words

_PITCH = 80.0
_LINE = 8.6
_STEM = 3.0
_DROP = 10.0
_MOST_SOURCES = 30
_SOURCE_WIDTH = 72.0
_CAPTION_LINE = 9.5
_OPENING = 28.0
_ENOUGH_PARTS = 150
_MOST_TRACED = 50


class TreeDiagram:
    """`places` has the part in which each gate's inputs begin, and `heads` only the gates that head one.

    Of many `tops` only the first are drawn, each whole. `tops_left_out` counts the others.
    Of a tree that is too large to draw whole, the ways to the leading causes are: those that are `traced`.
    """

    def __init__(self, findings: Findings, tops: Sequence[str], layout: Layout) -> None:
        self._findings = findings
        self._layout = layout
        names = dependencies_first(tops, lambda name: findings.events[name].inputs)
        events = [findings.events[name] for name in names]
        split = partial(Splitter, {e.id: e for e in events}, tops, int(layout.wide // _PITCH), self._fits)
        splitter = split()
        self._uses = splitter.uses
        self.ties = ties(findings.model, events)
        self.meetings = meetings(events, self.ties)
        self.captions = Captions(findings, events, splitter.uses, self.ties, self.meetings, layout.lettering)
        self.symbols: set[str] = set()
        self._roles = _roles(findings)
        pieces = _pieces(splitter, tops)
        self.traced = _leading(findings) if splitter.left_out else []
        if self.traced:
            splitter = split(_ways_to(findings, tops, self.traced))
            pieces = _pieces(splitter, tops)
        self.parts = [self._part(piece) for piece in pieces]
        self.left_out = splitter.left_out
        self.has_repeats = any(uses > 1 for uses in splitter.uses.values())
        self.heads = {piece.root.event.id: piece.number for piece in pieces if not piece.root.first_input}
        self.tops_left_out = sum(top not in self.heads for top in tops)
        self.places = {
            node.event.id: piece.number
            for piece in pieces
            for node in piece.root.walk()
            if node.children and not node.first_input
        }

    def _fits(self, part: TreePart) -> bool:
        caption = _OPENING + _CAPTION_LINE if part.number == 1 else 4 * _CAPTION_LINE
        return self._rows(part)[0][-1] <= self._layout.tall - caption - 8

    def _rows(self, part: TreePart) -> tuple[list[float], list[float]]:
        """Where each level begins, with the part's end last; and the height of each level's boxes."""
        heights: dict[int, float] = {}
        for node in part.root.walk():
            heights[node.depth] = max(heights.get(node.depth, 0), len(self._text(node)) * _LINE + 2 * PADDING)
        boxes = [heights[depth] for depth in range(len(heights))]
        start = symbols.HEIGHT + _STEM if part.root.first_input or self._uses[part.root.event.id] else 0.0
        tops = list(accumulate((box + _STEM + symbols.HEIGHT + _DROP for box in boxes), initial=start))
        tops[-1] -= _DROP
        return tops, boxes

    def _part(self, part: TreePart) -> Part:
        tops, boxes = self._rows(part)
        sources = part.sources[:_MOST_SOURCES]
        caption_width = min(
            60 + _SOURCE_WIDTH * max(min(len(sources), 1), len(sources) / 3), self._layout.wide
        )
        width = self._layout.wide if part.number == 1 else max(part.columns * _PITCH, caption_width)
        drawing = Drawing(width, tops[-1], _description(part))
        margin = (width - (part.columns - 1) * _PITCH) / 2
        if part.sources:
            x = margin + part.root.x * _PITCH
            drawing.line([(x, symbols.HEIGHT), (x, tops[0])])
            self._symbol(drawing, "transfer", x, 0, str(part.number), f"part-{part.sources[0]}")
        for node in part.root.walk():
            x, y = margin + node.x * _PITCH, tops[node.depth]
            hanger = y + boxes[node.depth] + _STEM
            for child in node.children:
                child_x, child_y = margin + child.x * _PITCH, tops[child.depth]
                beside = child.is_condition
                level = hanger + symbols.HEIGHT / 2 if beside else child_y - _DROP / 2
                start = (
                    [(x + symbols.HEXAGON_REACH, level)]
                    if beside
                    else [(x, hanger + symbols.HEIGHT), (x, level)]
                )
                drawing.line([*start, (child_x, level), (child_x, child_y)])
            drawing.line([(x, hanger - _STEM), (x, hanger)])
            self._box(drawing, node, x, y, boxes[node.depth])
            self._hang_symbol(drawing, node, x, hanger)
        title = "" if part.root.first_input else self._roles.get(part.root.event.id, "")
        title = self._layout.lettering.shorten(title, 8, 1.5 * width - 60 if len(sources) < 2 else width - 40)
        return Part(part.number, drawing, sources, len(part.sources) - len(sources), title=title)

    def _hang_symbol(self, drawing: Drawing, node: Node, x: float, y: float) -> None:
        event = node.event
        if node.transfer:
            link = f"part-{node.transfer}"
            self._symbol(drawing, "transfer", x, y, str(node.transfer), link)
            drawing.text(
                x + 13, y + 11, "", "left", size=SMALLEST_TEXT, color=ACCENT, link=link, page_after="p. "
            )
        elif event.inputs and not node.children:
            self._symbol(drawing, "transfer", x, y)
            drawing.text(x + 13, y + 11, "left out", "left", size=SMALLEST_TEXT, color=MUTED)
        elif node.first_input:
            drawing.line([(x, y), (x, y + symbols.HEIGHT)])
        else:
            vote = f"{event.k or '?'}/{len(event.inputs)}" if event.gate == "atleast" else ""
            self._symbol(drawing, symbols.symbol_of(event, node.is_condition), x, y, vote)

    def _symbol(
        self, drawing: Drawing, name: str, x: float, y: float, text: str = "", link: str | None = None
    ) -> None:
        self.symbols.add(name)
        symbols.draw_symbol(drawing, name, x, y, text, link)

    def _box(self, drawing: Drawing, node: Node, x: float, y: float, height: float) -> None:
        found, lines = self._findings.result.events.get(node.event.id), self._text(node)
        share = min(max(self._findings.share(found) or 0, 0), 1) if found else 0
        fill = mix(ACCENT, 0.3 * share**0.5) if share else PAPER
        is_tied = any(kind == "tie" for _, kind in lines)
        drawing.box(x - BOX / 2, y, BOX, height, fill, CONTRAST if is_tied else INK)
        first = y + (height - len(lines) * _LINE) / 2 + _LINE * 0.78
        for n, (text, kind) in enumerate(lines):
            size, color = LABEL_SIZE if kind == "label" else SMALLEST_TEXT, CONTRAST if kind == "tie" else INK
            drawing.text(x, first + n * _LINE, text, size=size, color=color, bold=kind == "id")

    def _text(self, node: Node) -> list[Line]:
        event = node.event
        if node.first_input:
            words = f"Inputs {node.first_input + 1} to {len(event.inputs)} of"
            return [(words, "figure"), *self.captions.id_lines(event.id)]
        return self.captions.of(event)


def _roles(findings: Findings) -> dict[str, str]:
    """What each top stands for in the event trees."""
    roles, model = defaultdict[str, list[str]](list), findings.sequence_model
    parts: list[Initiator | Barrier] = [*model.initiators, *model.barriers] if model else []
    for part in parts:
        roles[part.event].append(f"{part.kind.noun} {part.id}")
    return {event: f"For {', '.join(names)}" for event, names in roles.items()}


def _pieces(splitter: Splitter, tops: Sequence[str]) -> list[TreePart]:
    pieces: list[TreePart] = []
    for top in tops:
        if len(pieces) < _ENOUGH_PARTS:
            pieces = splitter.split(top)
    return pieces


def _leading(findings: Findings) -> list[str]:
    ranked = (each for each in findings.ranked_leaves() if findings.share(each[1]))
    names = (member for name, event in ranked for member in event.members or [name])
    return [name for name in dict.fromkeys(names) if name in findings.events][:_MOST_TRACED]


def _ways_to(findings: Findings, tops: Sequence[str], leaves: Sequence[str]) -> set[str]:
    """The gates on a shortest way from a top to each leaf."""
    above, reached = dict.fromkeys(tops, ""), list(tops)
    for gate in reached:
        for name in findings.events[gate].inputs:
            if name not in above:
                above[name] = gate
                reached.append(name)
    gates: set[str] = set()
    for name in leaves:
        while (name := above.get(name, "")) and name not in gates:
            gates.add(name)
    return gates


def _description(part: TreePart) -> str:
    def logic(node: Node) -> str:
        inputs = (
            ("further inputs" if child.continuation else child.event.id)
            + f" (part {child.transfer})" * bool(child.transfer)
            for child in node.children
        )
        return f"{named(node.event.id, node.event.label)}: {gate_words(node.event)} of {', '.join(inputs)}."

    return sentences(f"Fault tree, part {part.number}.", *(logic(n) for n in part.root.walk() if n.children))
