"""Splits logic into modules: gates whose descendants feed nothing outside them.

The test is Dutuit and Rauzy's: in one depth-first walk, all visits to a module's descendants fall
between the entry to it and the exit from it.
"""

from dataclasses import dataclass
from itertools import pairwise

from hazardtree.engine.allowance import Allowance
from hazardtree.engine.graph import AND, Graph
from hazardtree.engine.simplify import REPORT_EVERY, Gate, Logic


@dataclass(slots=True)
class Module:
    """`gates` holds the module's own gates, inputs first. `variables` are its leaves and inner modules."""

    gates: dict[int, Gate]
    variables: list[int]

    @property
    def root(self) -> int:
        return next(reversed(self.gates))


def split(logic: Logic, allowance: Allowance) -> tuple[Logic, list[Module]]:
    """The logic with independent inputs gathered under gates of their own, and its modules, inner first.

    Folding constants can cut gates off from the top. They still need their probabilities, so the
    last module has a root that joins them to the top and stands for no event.
    """
    walk = _Walk(logic, allowance)
    groups = {}
    for node in range(logic.first, len(logic.gates)):
        if found := walk.independent_groups(node):
            groups[node] = found
    if groups:
        logic = logic.regrouped(groups, allowance)
        walk = _Walk(logic, allowance)
    gates = walk.gates
    owners = [0] * len(gates)
    modules = {}
    for node in range(len(gates) - 1, logic.first - 1, -1):
        if walk.is_module(node):
            modules[node] = Module({}, [])
        owner = node if node in modules else owners[node]
        for literal in gates[node].inputs:
            owners[literal >> 1] = owner
    for node in walk.finished:
        if node >= logic.first:
            modules[node if node in modules else owners[node]].gates[node] = gates[node]
        if owners[node] and (node < logic.first or node in modules):
            modules[owners[node]].variables.append(node)
    return logic, list(reversed(modules.values()))


def modular_nodes(graph: Graph, allowance: Allowance) -> list[bool]:
    """Which nodes of a graph, as it stands, are leaves or modules. Sharing a constant ties no gates."""
    logic = Logic(graph.leaf_count)
    inputs = graph.inputs.tolist()
    for start, stop in pairwise(graph.offsets.tolist()):
        varying = (n for n in inputs[start:stop] if n < graph.leaf_count or logic.gates[n + 1].inputs)
        logic.gates.append(Gate(AND, 0, tuple(2 * node + 2 for node in varying)))
    logic.events = [2 * graph.node_count]
    walk = _Walk(logic, allowance)
    return [walk.is_module(node + 1) for node in range(graph.node_count)]


class _Walk:
    def __init__(self, logic: Logic, allowance: Allowance) -> None:
        used = {literal >> 1 for gate in logic.gates for literal in gate.inputs}
        used.discard(logic.events[-1] >> 1)
        loose = tuple(2 * node for node in range(1, len(logic.gates)) if node not in used)
        gates = self.gates = [*logic.gates, Gate(AND, 0, loose)]
        entry, exit_, last = ([0] * len(gates) for _ in range(3))
        self.finished: list[int] = []
        stack = [len(gates) - 1]
        date = 0
        while stack:
            node = stack.pop()
            date += 1
            if node < 0:
                exit_[~node] = last[~node] = date
                self.finished.append(~node)
            elif entry[node]:
                last[node] = date
            else:
                entry[node] = date
                stack.append(~node)
                stack += [literal >> 1 for literal in reversed(gates[node].inputs)]
            if date % (8 * REPORT_EVERY) == 0:
                allowance.report()
        self._entry, self._exit = entry, exit_
        # The first and last visit to each node or to anything below it.
        self._earliest, self._latest = earliest, latest = entry.copy(), last
        self._closed = [True] * len(gates)
        for node in range(logic.first, len(gates)):
            low, high = date, 0
            for literal in gates[node].inputs:
                if earliest[literal >> 1] < low:
                    low = earliest[literal >> 1]
                if latest[literal >> 1] > high:
                    high = latest[literal >> 1]
            self._closed[node] = entry[node] < low and high < exit_[node]
            earliest[node], latest[node] = min(low, entry[node]), max(high, last[node])

    def is_module(self, node: int) -> bool:
        return self._closed[node]

    def independent_groups(self, node: int) -> list[list[int]]:
        """Groups of an AND gate's inputs that would be modules. A later group may hold earlier ones."""
        operator, _, inputs = self.gates[node]
        if operator != AND or len(inputs) < 3:
            return []
        clusters: list[list[int]] = []
        spans: list[list[int]] = []
        for literal in sorted(inputs, key=lambda literal: self._earliest[literal >> 1]):
            low, high = self._earliest[literal >> 1], self._latest[literal >> 1]
            if spans and low <= spans[-1][1]:
                clusters[-1].append(literal)
                spans[-1][1] = max(spans[-1][1], high)
            else:
                clusters.append([literal])
                spans.append([low, high])
        closed = [
            cluster
            for cluster, (low, high) in zip(clusters, spans, strict=True)
            if self._entry[node] < low and high < self._exit[node]
        ]
        groups = [cluster for cluster in closed if 1 < len(cluster) < len(inputs)]
        if 1 < len(closed) < len(clusters):
            groups.append([literal for cluster in closed for literal in cluster])
        return groups
