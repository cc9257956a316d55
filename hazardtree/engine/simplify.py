"""Rewrites a graph into fewer and plainer gates, and keeps track of where each event went."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from hazardtree.engine.allowance import Allowance
from hazardtree.engine.graph import AND, ATLEAST, OR, XOR, Graph

FALSE, TRUE = 0, 1
REPORT_EVERY = 1 << 14
_ROUNDS = 3


class Gate(NamedTuple):
    """AND, ATLEAST or XOR of literals. A literal is twice a node's number, plus 1 if it is negated."""

    operator: int
    threshold: int
    inputs: tuple[int, ...]


_LEAF = Gate(AND, 0, ())


class Logic:
    """Node 0 is false and node i + 1 is leaf i. Gates follow, each after its inputs and no two alike.

    `events[n]` is the literal of the original graph's node n. The last one is the top.
    """

    def __init__(self, leaf_count: int) -> None:
        self.first = leaf_count + 1
        self.gates = [_LEAF] * self.first
        self.events: list[int] = []
        self._known: dict[tuple[int, ...], int] = {}

    def add(self, operator: int, threshold: int, inputs: Sequence[int]) -> int:
        """The literal of a gate with these inputs."""
        if operator == AND:
            return self.conjoin(inputs)
        if operator == OR:
            return self.conjoin(literal ^ 1 for literal in inputs) ^ 1
        return self._parity(inputs) if operator == XOR else self._vote(threshold, inputs)

    def conjoin(self, inputs: Iterable[int]) -> int:
        distinct = dict.fromkeys(inputs)
        distinct.pop(TRUE, None)
        if FALSE in distinct or len({literal >> 1 for literal in distinct}) < len(distinct):
            return FALSE
        if len(distinct) < 2:
            return next(iter(distinct), TRUE)
        return self._gate(AND, 0, tuple(distinct))

    def _parity(self, inputs: Sequence[int]) -> int:
        sign = sum(inputs) & 1
        counts = Counter(literal & ~1 for literal in inputs)
        odd = tuple(literal for literal, count in counts.items() if literal != FALSE and count & 1)
        return (self._gate(XOR, 0, odd) if len(odd) > 1 else next(iter(odd), FALSE)) ^ sign

    def _vote(self, threshold: int, inputs: Sequence[int]) -> int:
        threshold -= inputs.count(TRUE)
        open_ = tuple(literal for literal in inputs if literal > TRUE)
        if not 0 < threshold <= len(open_):
            return TRUE if threshold <= 0 else FALSE
        if threshold in (1, len(open_)):
            return self.add(OR if threshold == 1 else AND, 0, open_)
        return self._gate(ATLEAST, threshold, open_)

    def _gate(self, operator: int, threshold: int, inputs: tuple[int, ...]) -> int:
        literal = self._known.setdefault((operator, threshold, *sorted(inputs)), 2 * len(self.gates))
        if literal == 2 * len(self.gates):
            self.gates.append(Gate(operator, threshold, inputs))
        return literal

    def regrouped(self, groups: dict[int, list[list[int]]], allowance: Allowance) -> "Logic":
        """A copy in which each of an AND gate's `groups` of inputs is a gate of its own."""
        copy = Logic(self.first - 1)
        moved = list(range(2 * self.first))
        for node in range(self.first, len(self.gates)):
            operator, threshold, inputs = self.gates[node]
            stand_ins: dict[int, int] = {}
            for group in groups.get(node, ()):
                literal = copy.conjoin(stand_ins.get(member, moved[member]) for member in group)
                stand_ins.update(dict.fromkeys(group, literal))
            literal = copy.add(operator, threshold, [stand_ins.get(old, moved[old]) for old in inputs])
            moved += literal, literal ^ 1
            if node % REPORT_EVERY == 0:
                allowance.report()
        copy.events = [moved[literal] for literal in self.events]
        return copy


def simplify(graph: Graph, allowance: Allowance) -> Logic:
    """Fold constants, merge equal gates, and join inputs that only ever appear together."""
    logic = Logic(graph.leaf_count)
    events = logic.events = list(range(2, 2 * logic.first, 2))
    offsets, inputs = graph.offsets.tolist(), graph.inputs.tolist()
    gates = zip(graph.operators.tolist(), graph.thresholds.tolist(), graph.negated.tolist(), strict=True)
    for index, (operator, threshold, negated) in enumerate(gates):
        literals = [events[node] for node in inputs[offsets[index] : offsets[index + 1]]]
        events.append(logic.add(operator, threshold, literals) ^ negated)
        if index % REPORT_EVERY == 0:
            allowance.report()
    for _ in range(_ROUNDS):
        groups = _companions(logic)
        if not groups:
            break
        logic = logic.regrouped(groups, allowance)
    return logic


def _companions(logic: Logic) -> dict[int, list[list[int]]]:
    """For each AND gate, the groups of its inputs that feed the same several gates and no other."""
    parents: defaultdict[int, list[int]] = defaultdict(list)
    for node in range(logic.first, len(logic.gates)):
        for literal in logic.gates[node].inputs:
            parents[literal].append(node)
    alike: defaultdict[tuple[int, ...], list[int]] = defaultdict(list)
    for literal, nodes in parents.items():
        if len(nodes) > 1 and literal ^ 1 not in parents:
            alike[tuple(nodes)].append(literal)
    groups: defaultdict[int, list[list[int]]] = defaultdict(list)
    for shared, literals in alike.items():
        if len(literals) > 1 and all(logic.gates[node].operator == AND for node in shared):
            for node in shared:
                groups[node].append(literals)
    return groups
