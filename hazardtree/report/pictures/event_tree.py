"""An event tree after one initiator: barriers as columns, and each path's frequency and end."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from hazardtree.model import numbers
from hazardtree.model.event_trees import Branch, EventTree, Initiator
from hazardtree.model.forks import Forks
from hazardtree.report.consequences import PER_YEAR, branch_chances
from hazardtree.report.drawing import ACCENT, CONTRAST, INK, MUTED, PAPER, SMALLEST_TEXT, TINT, Drawing
from hazardtree.report.findings import Findings, named
from hazardtree.report.layout import Layout
from hazardtree.report.pictures.event_tree_pages import Column, Page, columns_of, pages_of, paths_of
from hazardtree.report.shortening import cut_apart
from hazardtree.report.table import with_label
from hazardtree.report.tables.event_tree_inputs import switch_words
from hazardtree.report.tables.layers import state_words

_SIZE = SMALLEST_TEXT
_LINE = 8.6
_START = 14.0
_CAPTION = 34.0


class _Style(NamedTuple):
    """The greatest height of the head, that of a row, a column's widths, and the room for the ends."""

    head: float
    row: float
    narrowest: float
    widest: float
    ends: float


_ROOMY = _Style(7 * _LINE, 27, 56, 110, 270)
_DENSE = _Style(112, 10.4, 9.4, 30, 240)


class EventTreePicture:
    """A tree with too many barriers for words on its branches `is_dense`, and has marks there."""

    def __init__(
        self, findings: Findings, forks: Forks, initiator: Initiator, tree: EventTree, layout: Layout
    ) -> None:
        self._findings, self._forks, self._layout = findings, forks, layout
        self.initiator, self.tree = initiator, tree
        self.paths = paths_of(tree, forks)
        columns = columns_of(tree, self.paths)[0]
        self.is_dense = len(columns) > self._most_columns(_ROOMY)
        style = _DENSE if self.is_dense else _ROOMY
        self._style = style = style._replace(head=min(self._head_needed(columns), style.head))
        most_paths = int((layout.tall - _CAPTION - style.head - 6) // style.row)
        self.pages = (
            list(pages_of(tree, self.paths, most_paths, self._most_columns(style))) if self.paths else []
        )
        found = (findings.result.initiators or {}).get(initiator.id)
        self.frequency = found.frequency if found else None
        self._shares = found.branches if found else {}
        self._chances = branch_chances(findings, initiator)

    def draw(self, page: Page, sheets: Mapping[str, int]) -> Drawing:
        """`sheets` has the first sheet of each event tree that is drawn for this initiator."""
        style, count = self._style, len(page.columns)
        step = self._step(style, count)
        right = _START + count * step
        paths = numbers.counted(len(page.paths), "path")
        description = (
            f"Event tree {named(self.tree.id, self.tree.label)} after "
            f"{named(self.initiator.id, self.initiator.label)}, with {paths}."
        )
        drawing = Drawing(self._layout.wide, style.head + len(page.paths) * style.row + 4, description)
        self._head(drawing, page, step)

        def edge(place: int) -> float:
            return _START + min(max(place, 0), count) * step

        levels: dict[str, float] = {}
        for row, path in enumerate(page.paths):
            for branch in path:
                levels.setdefault(branch.id, style.head + (row + 0.6) * style.row)
        drawn = {branch.id: branch for path in page.paths for branch in path}
        forks: dict[str, list[Branch]] = {}
        for branch in drawn.values():
            forks.setdefault(branch.after, []).append(branch)
        places = {after: edge(min(page.places[each.id] for each in fork)) for after, fork in forks.items()}
        first = levels[forks[""][0].id]
        drawing.line([(0, first), (places[""], first)], thickness=1.2)
        for after, fork in forks.items():
            drawing.line([(places[after], levels[fork[0].id]), (places[after], levels[fork[-1].id])])
        for branch in drawn.values():
            y = levels[branch.id]
            drawing.line([(places[branch.after], y), (places.get(branch.id, right + 4), y)])
            if 0 <= (place := page.places[branch.id]) < count:
                self._mark(drawing, branch, edge(place), y, step)
        self._ends(drawing, page, right + 6, levels, sheets)
        return drawing

    def _most_columns(self, style: _Style) -> int:
        return int((self._layout.wide - style.ends - _START) // style.narrowest)

    def _head_needed(self, columns: list[Column]) -> float:
        labels, lettering = self._findings.labels_of("barrier"), self._layout.lettering
        names = [with_label(column.barrier, labels) for column in columns]
        if self.is_dense:
            return max(*(lettering.width(name, _SIZE) for name in names), 2 * _LINE) + 9
        room = self._step(_ROOMY, len(columns)) - 6
        return max([2, *(len(lettering.wrap(name, _SIZE, room, 6)) for name in names)]) * _LINE + 6

    def _step(self, style: _Style, columns: int) -> float:
        return min((self._layout.wide - style.ends - _START) / max(columns, 1), style.widest)

    def _head(self, drawing: Drawing, page: Page, step: float) -> None:
        head, labels = self._style.head, self._findings.labels_of("barrier")
        names = [with_label(column.barrier, labels) for column in page.columns]
        room, most = (head - 8, max(int(step // _LINE), 1)) if self.is_dense else (step - 6, 6)
        wrapped = cut_apart(names, lambda text: tuple(self._layout.lettering.wrap(text, _SIZE, room, most)))
        for n, name in enumerate(names):
            x, lines = _START + n * step, wrapped[name]
            if n % 2 == 0:
                drawing.box(x, 0, step, drawing.height, TINT)
            for row, line in enumerate(lines):
                if self.is_dense:
                    middle = x + step / 2 + (row - len(lines) / 2 + 0.78) * _LINE
                    drawing.text(middle, head - 4, line, "left", size=_SIZE, turned=True)
                else:
                    drawing.text(x + step / 2, head - 5 - (len(lines) - 1 - row) * _LINE, line, size=_SIZE)
        drawing.line([(0, head), (drawing.width, head)], MUTED)

    def _mark(self, drawing: Drawing, branch: Branch, x: float, y: float, step: float) -> None:
        failed = branch.state == "fails"
        if self.is_dense:
            x += step / 2
            if not branch.state:
                drawing.shape((x - 3, y), [(x, y - 3), (x + 3, y), (x, y + 3)])
            elif failed:
                drawing.box(x - 2.5, y - 2.5, 5, 5, CONTRAST, CONTRAST)
            else:
                drawing.ellipse(x, y, 2.3, 2.3, PAPER)
            return
        names = self._fork_names(branch, step - 5)
        drawing.text(
            x + 3, y - 2.5, names[self._name(branch)], "left", size=_SIZE, color=CONTRAST if failed else INK
        )
        if (chance := self._chances.get(branch.id)) is not None:
            drawing.text(x + 3, y + 8.5, numbers.probability(chance), "left", size=_SIZE, color=MUTED)

    def _name(self, branch: Branch) -> str:
        if branch.label or not branch.state:
            return branch.label or ("not " * branch.negated + branch.event) or switch_words(branch)
        barrier = self._forks.barriers.get(branch.barrier)
        return state_words(branch.state == "fails", bool(barrier and barrier.role))

    def _fork_names(self, branch: Branch, room: float) -> dict[str, str]:
        names = map(self._name, self._forks.all[branch.event_tree, branch.after])
        return cut_apart(names, lambda text: self._layout.lettering.shorten(text, _SIZE, room))

    def _ends(
        self, drawing: Drawing, page: Page, x: float, levels: Mapping[str, float], sheets: Mapping[str, int]
    ) -> None:
        lettering, most = self._layout.lettering, 1 if self.is_dense else 3
        room = drawing.width - x - 92
        name_x, harm_x, name_room = x + 82, x + 88 + room * 0.55, room * 0.55
        head = self._style.head - 5
        for place, title in ((name_x, "Sequence"), (harm_x, "Consequences")):
            drawing.text(place, head, title, "left", size=_SIZE, bold=True)
        drawing.text(x + 74, head - _LINE, "Frequency", "right", size=_SIZE, bold=True)
        drawing.text(x + 74, head, f"({PER_YEAR})", "right", size=_SIZE, bold=True)
        ends = [path[-1] for path in page.paths]
        words = dict(self._end_words(ends))
        for end in ends:
            # The table of sequences has the room for a label that would be cut here.
            if end.sequence and len(lettering.wrap(words[end.id][0], _SIZE, name_room, most + 1)) > most:
                words[end.id] = end.sequence, words[end.id][1]
        names = cut_apart(
            (name for name, _ in words.values()),
            lambda text: tuple(lettering.wrap(text, _SIZE, name_room, most)),
        )
        harms = cut_apart(
            (harm for _, harm in words.values()),
            lambda text: tuple(lettering.wrap(text, _SIZE, room - name_room, most)),
        )
        for number, end in enumerate(ends, page.first):
            y, share, (name, harm) = levels[end.id] + 2.5, self._shares.get(end.id), words[end.id]
            frequency = None if share is None or self.frequency is None else share * self.frequency
            drawing.text(x + 16, y, str(number), "right", size=_SIZE, color=MUTED)
            drawing.text(x + 74, y, numbers.probability(frequency), "right", size=_SIZE)
            for place, lines, color in ((name_x, names[name], INK), (harm_x, harms[harm], CONTRAST)):
                for row, line in enumerate(lines):
                    drawing.text(
                        place, y + (row - (len(lines) - 1) / 2) * _LINE, line, "left", size=_SIZE, color=color
                    )
            if sheet := sheets.get(end.link):
                link = f"sheet-{sheet}"
                drawing.text(
                    harm_x,
                    y,
                    f"sheet {sheet}",
                    "left",
                    size=_SIZE,
                    color=ACCENT,
                    link=link,
                    page_after=", p. ",
                )

    def _end_words(self, ends: list[Branch]) -> Iterator[tuple[str, tuple[str, str]]]:
        findings = self._findings
        harms = findings.labels_of("consequence")
        for end in ends:
            if end.link:
                yield end.id, (f"Goes on in {with_label(end.link, findings.labels_of('event_tree'))}", "")
            elif sequence := findings.sequences.get(end.sequence):
                names = (e.consequence for e in sequence.outcomes if e.initiator in ("", self.initiator.id))
                harm = "; ".join(harms[name] or name for name in dict.fromkeys(names))
                yield end.id, (with_label(sequence.id, {sequence.id: sequence.label}), harm)
            else:
                yield end.id, ("(no end yet)", "")
