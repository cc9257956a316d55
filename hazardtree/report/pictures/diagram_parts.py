"""Splitting a tree into parts that each fit a page, and laying each part out."""

from collections import Counter, deque
from collections.abc import Callable, Collection, Iterator, Mapping
from dataclasses import dataclass, field

from hazardtree.model.project import Event

MOST_PARTS = 600

_FIRST_FEW = 40

# A gate's line may come this many columns nearer to a neighbour than the gate's own box does.
_OVERHANG = 0.35


@dataclass
class Node:
    """A place in a part. `x` counts columns.

    A gate shows its inputs from number `first_input` on. A `continuation` stands for those that did
    not fit, and `transfer` is the part in which the node goes on.
    """

    event: Event
    depth: int = 0
    is_condition: bool = False
    first_input: int = 0
    continuation: bool = False
    children: list["Node"] = field(default_factory=list)
    transfer: int | None = None
    x: float = 0.0

    def walk(self) -> Iterator["Node"]:
        """Parents before children. A part is only a few levels deep."""
        yield self
        for child in self.children:
            yield from child.walk()


@dataclass
class TreePart:
    number: int
    root: Node
    sources: list[int] = field(default_factory=list)
    columns: float = 1.0


class Splitter:
    """Each gate is drawn once. One that feeds several gates, or is one of the `tops`, is a part of its own.

    `left_out` counts the transfers that lead to no part, because there would be too many.
    If some gates are `wanted`, only they get parts once the first few have shown the top of the tree.
    """

    def __init__(
        self,
        events: Mapping[str, Event],
        tops: Collection[str],
        most_columns: int,
        fits: Callable[[TreePart], bool],
        wanted: Collection[str] | None = None,
    ) -> None:
        self._wanted = wanted
        self._events = events
        self._tops = set(tops)
        self._most_columns = most_columns
        self._fits = fits
        self._parts: dict[tuple[str, int], TreePart] = {}
        self._waiting: deque[TreePart] = deque()
        self.uses = Counter(name for event in events.values() for name in event.inputs)
        self.left_out = 0

    def split(self, top: str) -> list[TreePart]:
        """Gives all parts so far, also those of the tops that were split before."""
        if (top, 0) not in self._parts:
            self._part(Node(self._events[top]))
        while self._waiting:
            part = self._waiting.popleft()
            self._grow(part)
            for node in part.root.walk():
                if node.event.inputs and not node.children:
                    self._transfer(node, part)
        return list(self._parts.values())

    def _part(self, root: Node) -> TreePart:
        part = self._parts[root.event.id, root.first_input] = TreePart(len(self._parts) + 1, root)
        self._waiting.append(part)
        return part

    def _transfer(self, node: Node, source: TreePart) -> None:
        target = self._parts.get((node.event.id, node.first_input))
        most = MOST_PARTS if self._wanted is None or node.event.id in self._wanted else _FIRST_FEW
        if target is None and len(self._parts) >= most:
            self.left_out += 1
            return
        target = target or self._part(Node(node.event, first_input=node.first_input))
        node.transfer = target.number
        if source.number not in target.sources:
            target.sources.append(source.number)

    def _grow(self, part: TreePart) -> None:
        self._expand(part.root)
        candidates = deque(part.root.children)
        while candidates:
            node = candidates.popleft()
            if node.continuation or self.uses[node.event.id] > 1 or node.event.id in self._tops:
                continue
            if 0 < len(node.event.inputs) <= self._most_columns:
                self._expand(node)
                part.columns = _place(part.root)
                if part.columns <= self._most_columns and self._fits(part):
                    candidates += node.children
                else:
                    node.children = []
        part.columns = _place(part.root)

    def _expand(self, node: Node) -> None:
        event, first = node.event, node.first_input
        too_many = len(event.inputs) - first > self._most_columns
        last = first + self._most_columns - 1 if too_many else len(event.inputs)
        node.children = [
            Node(
                self._events[event.inputs[n]], node.depth + 1, is_condition=event.gate == "inhibit" and n == 1
            )
            for n in range(first, last)
        ]
        if too_many:
            node.children.append(Node(event, node.depth + 1, first_input=last, continuation=True))


def _place(root: Node) -> float:
    """Set each node's column, with the leftmost at 0, and give the number of columns."""
    outline = _outline(root)
    leftmost = min(left for left, _ in outline)
    root.x = -leftmost
    for node in root.walk():
        for child in node.children:
            child.x += node.x
    return max(right for _, right in outline) - leftmost + 1


def _outline(node: Node) -> list[tuple[float, float]]:
    """The subtree's reach on each level, around its root. Sets each child's `x` relative to its parent."""
    if not node.children:
        return [(0.0, 0.0)]
    levels: list[tuple[float, float]] = []
    for child in node.children:
        own = _outline(child)
        child.x = max(
            (right + 1 - left for (_, right), (left, _) in zip(levels, own, strict=False)), default=0
        )
        for depth, (left, right) in enumerate(own):
            reach = (levels[depth][0] if depth < len(levels) else left + child.x, right + child.x)
            levels[depth : depth + 1] = [reach]
    # An inhibit gate stands over its cause, with the condition to its side.
    last = node.children[0] if node.event.gate == "inhibit" else node.children[-1]
    centre = (node.children[0].x + last.x) / 2
    for child in node.children:
        child.x -= centre
    # The line to its inputs runs just below the symbols of its own level, so it needs room there too.
    own_level = min(node.children[0].x + _OVERHANG, 0), max(node.children[-1].x - _OVERHANG, 0)
    return [own_level, *((left - centre, right - centre) for left, right in levels)]
