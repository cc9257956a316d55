"""A bow-tie: the causes of an initiator's top event on the left, and its consequences on the right."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from msgspec.structs import replace

from hazardtree.model import numbers
from hazardtree.model.event_trees import Initiator
from hazardtree.model.forks import Forks
from hazardtree.model.leaves import House, Probability
from hazardtree.model.project import Event
from hazardtree.report.consequences import PER_YEAR, branch_chances, consequences_of, verdict_on, yearly_words
from hazardtree.report.drawing import ACCENT, CONTRAST, INK, MUTED, PAPER, SMALLEST_TEXT, TINT, Drawing, mix
from hazardtree.report.findings import Findings
from hazardtree.report.layout import Layout
from hazardtree.report.pictures.event_tree_pages import paths_of
from hazardtree.report.pictures.threats import threats_of
from hazardtree.report.shortening import cut_apart
from hazardtree.report.table import with_label
from hazardtree.report.tables.inputs import gate_words, leaf_words
from hazardtree.report.tables.layers import state_words

_LINE = 8.6
_ROW = 62.0
_MOST_LINES = 6
_MOST_ROWS = 7
_MOST_GUARDS = 2
_MOST_BARRIERS = 5
_MOST_ON_BOTH_SIDES = 6
_CAUSE, _KNOT, _HARM = 108.0, 78.0, 112.0
_FAN = 20.0
_GAP = 4.0
_KEY = (
    "On each line stand the barriers that fail on the way. On the right, a shaded one fails on every path "
    "to that consequence, a white one on some, with its probability there."
)


class _Box(NamedTuple):
    name: str
    detail: str = ""
    fill: str = PAPER


Failures = tuple[dict[str, set[str]], set[str]]
"""The barriers that fail on some path, in their order and with those branches; and those that fail on all."""


def bow_tie(findings: Findings, forks: Forks, initiator: Initiator, layout: Layout) -> Drawing:
    top, failures = findings.events[initiator.event], _failures(findings, forks, initiator)
    threats, is_any = threats_of(findings.events, top.id, _MOST_ROWS)
    ranked = [name for name in (consequences_of(findings) or failures) if name in failures]
    chances = branch_chances(findings, initiator)
    left = [(_cause(findings, each.start), _guards(findings, each.guards)) for each in threats]
    right = [(_harm(findings, initiator, name), _barriers(forks, failures[name], chances)) for name in ranked]
    causes, guards = _lines(left, "cause", _MOST_GUARDS)
    before = max(map(len, guards), default=0)
    harms, barriers = _lines(right, "consequence", min(_MOST_BARRIERS, _MOST_ON_BOTH_SIDES - before))

    said = ["; ".join(box.name for box in boxes) for boxes in (causes, harms)]
    description = (
        f"Bow-tie of {with_label(top.id, findings.labels)}. Causes: {said[0]}. Consequences: {said[1]}."
    )
    height = max(len(causes), len(harms), 2) * _ROW
    drawing, middle = Drawing(layout.wide, height + 2 * _LINE, description), height / 2
    after = max(map(len, barriers), default=0)
    step = (layout.wide - _CAUSE - _KNOT - _HARM - 2 * (_FAN + _GAP)) / max(
        before + after, _MOST_BARRIERS - 1
    )
    knot, end = _CAUSE + _GAP + before * step + _FAN, layout.wide - _HARM
    start = knot + _KNOT + _FAN

    def side(ends: list[_Box], between: list[list[_Box]], x: float, width: float, first: float) -> None:
        levels = [middle + (n - (len(ends) - 1) / 2) * _ROW for n in range(len(ends))]
        near, bend = (knot, knot - _FAN) if x < knot else (knot + _KNOT, start)
        for y in levels:
            drawing.line([(near, middle), (bend, y), (x + width / 2, y)])
        places = [
            (first + n * step, y) for own, y in zip(between, levels, strict=True) for n in range(len(own))
        ]
        _boxes(drawing, [box for own in between for box in own], places, step - _GAP, layout, bold=False)
        _boxes(drawing, ends, [(x, y) for y in levels], width, layout)

    side(causes, guards, 0, _CAUSE, _CAUSE + _GAP)
    side(harms, barriers, end, _HARM, start + _GAP / 2)
    found = (findings.result.initiators or {}).get(initiator.id)
    often = (
        f"{numbers.probability(found.frequency)} {PER_YEAR}" if found and found.frequency is not None else ""
    )
    logic = "" if len(threats) == 1 and is_any else f"{'OR' if is_any else gate_words(top)} of its causes"
    box = _Box(with_label(top.id, findings.labels), f"{logic}\n{often}".strip(), mix(CONTRAST, 0.18))
    _boxes(drawing, [box], [(knot, middle)], _KNOT, layout, most_lines=2 * _MOST_LINES)
    drawing.text(0, drawing.height - 3, _KEY, "left", size=SMALLEST_TEXT, color=MUTED)
    return drawing


def _lines(lines: list[tuple[_Box, list[_Box]]], noun: str, most: int) -> tuple[list[_Box], list[list[_Box]]]:
    """The boxes at the lines' ends, and at most `most` barriers on each."""
    ends = _at_most([end for end, _ in lines], _MOST_ROWS, noun)
    between = [_at_most(own, most, "barrier") for _, own in lines]
    return ends, between if len(ends) == len(lines) else [*between[: len(ends) - 1], []]


def _at_most(boxes: list[_Box], most: int, noun: str) -> list[_Box]:
    if len(boxes) <= most:
        return boxes
    return [*boxes[: most - 1], _Box(numbers.counted(len(boxes) - most + 1, f"more {noun}"), fill=TINT)]


def _cause(findings: Findings, event: Event) -> _Box:
    inputs = "; ".join(findings.labels[name] or name for name in event.inputs)
    detail = f"{gate_words(event)} of: {inputs}" if event.gate else leaf_words(event)
    return _Box(with_label(event.id, findings.labels), detail)


def _guards(findings: Findings, events: list[Event]) -> list[_Box]:
    """A leaf with several numbers has no room for them here."""

    def detail(event: Event) -> str:
        if isinstance(event.model, Probability):
            return leaf_words(replace(event, model=replace(event.model, uncertainty=None)))
        return leaf_words(event) if isinstance(event.model, House) else f"See {event.id}"

    return [_Box(findings.labels[each.id] or each.id, detail(each), mix(ACCENT, 0.25)) for each in events]


def _barriers(forks: Forks, failures: Failures, chances: Mapping[str, float]) -> list[_Box]:
    def box(name: str, branches: set[str]) -> _Box:
        barrier, known = forks.barriers[name], sorted(chances[each] for each in branches if each in chances)
        ends = dict.fromkeys(map(numbers.probability, known[:1] + known[-1:]))
        detail = f"{state_words(True, bool(barrier.role))}: {' to '.join(ends)}" if ends else ""
        return _Box(barrier.label or name, detail, mix(ACCENT, 0.25) if name in every else PAPER)

    some, every = failures
    return [box(name, branches) for name, branches in some.items()]


def _harm(findings: Findings, initiator: Initiator, name: str) -> _Box:
    title = with_label(name, findings.labels_of("consequence"))
    if not (found := consequences_of(findings).get(name)):
        return _Box(title)
    lines = [yearly_words(findings, found), verdict_on(findings, name)]
    if len(found.initiators) > 1:
        own = numbers.probability(found.initiators.get(initiator.id))
        lines[0] = f"{own} of its {lines[0]}"
    return _Box(title, "\n".join(lines))


def _boxes(
    drawing: Drawing,
    boxes: Sequence[_Box],
    places: Sequence[tuple[float, float]],
    width: float,
    layout: Layout,
    bold: bool = True,
    most_lines: int = _MOST_LINES,
) -> None:
    """Each stands to the right of its place, and is centred on its level."""

    def wrap(text: str, most: int, room: float = width - 5) -> tuple[str, ...]:
        return tuple(layout.lettering.wrap(text, SMALLEST_TEXT, room, most))

    room, most_of_name = (width - 5) / (1.12 if bold else 1), most_lines // 2
    names = cut_apart((box.name for box in boxes), lambda text: wrap(text, most_of_name, room))
    for box, (x, y) in zip(boxes, places, strict=True):
        name, parts = names[box.name], box.detail.split("\n")
        most = max((most_lines - len(name)) // len(parts), 2)
        lines = [*name, *(line for part in parts for line in wrap(part, most))]
        height = len(lines) * _LINE + 5
        drawing.box(x, y - height / 2, width, height, box.fill, INK)
        for n, line in enumerate(lines):
            baseline = y - height / 2 + 2.5 + (n + 0.78) * _LINE
            drawing.text(x + width / 2, baseline, line, size=SMALLEST_TEXT, bold=bold and n < len(name))


def _failures(findings: Findings, forks: Forks, initiator: Initiator) -> dict[str, Failures]:
    """For each consequence that the initiator can lead to."""
    trees = {each.id: each for each in findings.model.event_trees}
    found: dict[str, dict[str, Failures]] = {}
    for name in forks.reached_from([initiator.event_tree]):
        own = found[name] = {}
        for path in paths_of(trees[name], forks):
            failed = {each.barrier: {each.id} for each in path if each.barrier and each.state == "fails"}
            onward = found.get(path[-1].link, {})
            if sequence := findings.sequences.get(path[-1].sequence):
                onward = {
                    e.consequence: ({}, set()) for e in sequence.outcomes if e.initiator in ("", initiator.id)
                }
            for harm, (some, every) in onward.items():
                known, always = own.setdefault(harm, ({}, every.union(failed)))
                always &= every.union(failed)
                for barrier, branches in (*failed.items(), *some.items()):
                    known.setdefault(barrier, set()).update(branches)
    asked = (barrier for name in reversed(found) for barrier in trees[name].barriers)
    columns = {barrier: n for n, barrier in enumerate(dict.fromkeys(asked))}
    return {
        harm: (dict(sorted(some.items(), key=lambda item: columns.get(item[0], len(columns)))), every)
        for harm, (some, every) in found.get(initiator.event_tree, {}).items()
    }
