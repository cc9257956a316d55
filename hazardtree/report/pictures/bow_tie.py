"""A bow-tie: the causes of an initiator's top event on the left, and its consequences on the right."""

from collections.abc import Sequence
from typing import NamedTuple

from hazardtree.model import numbers
from hazardtree.model.event_trees import Initiator
from hazardtree.model.forks import Forks
from hazardtree.model.project import Event
from hazardtree.report.consequences import PER_YEAR, consequences_of, frequency_words, verdict_on
from hazardtree.report.drawing import ACCENT, CONTRAST, INK, PAPER, SMALLEST_TEXT, TINT, Drawing, mix
from hazardtree.report.findings import Findings
from hazardtree.report.layout import Layout
from hazardtree.report.pictures.event_tree_pages import paths_of
from hazardtree.report.shortening import cut_apart
from hazardtree.report.table import with_label
from hazardtree.report.tables.inputs import gate_words, leaf_words

_LINE = 8.6
_ROW = 62.0
_MOST_ROWS = 7
_MOST_BARRIERS = 5
_CAUSE, _KNOT, _HARM = 150.0, 92.0, 130.0
_FAN = 26.0


class _Box(NamedTuple):
    name: str
    detail: str = ""
    fill: str = PAPER


Failures = tuple[dict[str, None], set[str]]
"""The barriers that fail on some path, in their order, and those that fail on every one."""


def bow_tie(findings: Findings, forks: Forks, initiator: Initiator, layout: Layout) -> Drawing:
    top, failures = findings.events[initiator.event], _failures(findings, forks, initiator)
    causes = _at_most([_cause(findings, findings.events[name]) for name in top.inputs], _MOST_ROWS, "cause")
    ranked = [name for name in (consequences_of(findings) or failures) if name in failures]
    harms = _at_most([_harm(findings, initiator, name) for name in ranked], _MOST_ROWS, "consequence")
    left, right = ("; ".join(box.name for box in boxes) for boxes in (causes, harms))
    description = f"Bow-tie of {with_label(top.id, findings.labels)}. Causes: {left}. Consequences: {right}."
    drawing = Drawing(layout.wide, max(len(causes), len(harms), 2) * _ROW, description)
    middle, knot = drawing.height / 2, _CAUSE + _FAN + 8
    start, end = knot + _KNOT + _FAN, layout.wide - _HARM

    def levels(count: int) -> list[float]:
        return [middle + (n - (count - 1) / 2) * _ROW for n in range(count)]

    for y in levels(len(causes)):
        drawing.line([(_CAUSE, y), (_CAUSE + 8, y), (knot, middle)])
    _boxes(drawing, causes, [(0, y) for y in levels(len(causes))], _CAUSE, layout)
    barriers, places, step = [], [], (end - start) / _MOST_BARRIERS
    for row, y in enumerate(levels(len(harms))):
        drawing.line([(knot + _KNOT, middle), (start, y), (end, y)])
        if len(ranked) == len(harms) or row < len(harms) - 1:
            own = _at_most(_barriers(findings, forks, failures[ranked[row]]), _MOST_BARRIERS, "barrier")
            barriers += own
            places += [(start + 2 + n * step, y) for n in range(len(own))]
    _boxes(drawing, barriers, places, step - 6, layout)
    _boxes(drawing, harms, [(end, y) for y in levels(len(harms))], _HARM, layout)
    found = (findings.result.initiators or {}).get(initiator.id)
    frequency = (
        f"{numbers.probability(found.frequency)} {PER_YEAR}" if found and found.frequency is not None else ""
    )
    detail = "\n".join([f"{gate_words(top)} of its causes" if top.gate else "", frequency])
    _boxes(
        drawing,
        [_Box(with_label(top.id, findings.labels), detail, mix(CONTRAST, 0.18))],
        [(knot, middle)],
        _KNOT,
        layout,
    )
    return drawing


def _at_most(boxes: list[_Box], most: int, noun: str) -> list[_Box]:
    if len(boxes) <= most:
        return boxes
    return [*boxes[: most - 1], _Box(numbers.counted(len(boxes) - most + 1, f"more {noun}"), fill=TINT)]


def _cause(findings: Findings, event: Event) -> _Box:
    inputs = "; ".join(findings.labels[name] or name for name in event.inputs)
    detail = f"{gate_words(event)} of: {inputs}" if event.gate else leaf_words(event)
    return _Box(with_label(event.id, findings.labels), detail)


def _barriers(findings: Findings, forks: Forks, failures: Failures) -> list[_Box]:
    some, every = failures
    return [
        _Box(forks.barriers[name].label or name, fill=mix(ACCENT, 0.25) if name in every else PAPER)
        for name in some
    ]


def _harm(findings: Findings, initiator: Initiator, name: str) -> _Box:
    title = with_label(name, findings.labels_of("consequence"))
    if not (found := consequences_of(findings).get(name)):
        return _Box(title)
    lines = [f"{frequency_words(findings, found)} {PER_YEAR}", verdict_on(findings, name)]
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
) -> None:
    """Each stands to the right of its place, and is centred on its level."""

    def wrap(text: str, most: int, room: float = width - 5) -> tuple[str, ...]:
        return tuple(layout.lettering.wrap(text, SMALLEST_TEXT, room, most))

    has_details = any(box.detail for box in boxes)
    room = (width - 5) / (1.12 if has_details else 1)
    names = cut_apart(
        (box.name for box in boxes), lambda text: wrap(text, 3 if has_details and boxes[1:] else 6, room)
    )
    for box, (x, y) in zip(boxes, places, strict=True):
        name, parts = names[box.name], box.detail.split("\n")
        most = max((6 - len(name)) // len(parts), 2)
        lines = [*name, *(line for part in parts for line in wrap(part, most))]
        height = len(lines) * _LINE + 5
        drawing.box(x, y - height / 2, width, height, box.fill, INK)
        for n, line in enumerate(lines):
            baseline = y - height / 2 + 2.5 + (n + 0.78) * _LINE
            drawing.text(
                x + width / 2, baseline, line, size=SMALLEST_TEXT, bold=has_details and n < len(name)
            )


def _failures(findings: Findings, forks: Forks, initiator: Initiator) -> dict[str, Failures]:
    """For each consequence that the initiator can lead to."""
    trees = {each.id: each for each in findings.model.event_trees}
    found: dict[str, dict[str, Failures]] = {}
    for name in forks.reached_from([initiator.event_tree]):
        own = found[name] = {}
        for path in paths_of(trees[name], forks):
            failed = dict.fromkeys(each.barrier for each in path if each.barrier and each.state == "fails")
            onward = found.get(path[-1].link, {})
            if sequence := findings.sequences.get(path[-1].sequence):
                onward = {
                    e.consequence: ({}, set()) for e in sequence.outcomes if e.initiator in ("", initiator.id)
                }
            for harm, (some, every) in onward.items():
                known = own.get(harm, ({}, every.union(failed)))
                own[harm] = known[0] | failed | some, known[1] & every.union(failed)
    asked = (barrier for name in reversed(found) for barrier in trees[name].barriers)
    columns = {barrier: n for n, barrier in enumerate(dict.fromkeys(asked))}
    return {
        harm: (dict.fromkeys(sorted(some, key=lambda name: columns.get(name, len(columns)))), every)
        for harm, (some, every) in found.get(initiator.event_tree, {}).items()
    }
