"""Builds the diagrams of all modules, inner ones first, and joins them in one array."""

from functools import partial
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from hazardtree.engine.allowance import Allowance
from hazardtree.engine.graph import XOR, Graph, Ints
from hazardtree.engine.machine import Machine
from hazardtree.engine.modules import Module, split
from hazardtree.engine.nodes import Nodes, extract, placeholders
from hazardtree.engine.ordering import plain_order
from hazardtree.engine.program import Program
from hazardtree.engine.race import race
from hazardtree.engine.simplify import simplify

RISING, FALLING = 1, 2
"""The ways in which a module can follow one of its variables. It may do both."""

_FEW_VARIABLES = 12
_BATCH = 1 << 15


class Levels(NamedTuple):
    """For each level, how its module follows it, and the level that tests that module, or −1."""

    trends: NDArray[np.int8]
    owners: Ints


def construct(graph: Graph, allowance: Allowance, sweeps: int = 0) -> tuple[Nodes, Ints, Levels]:
    """The nodes, the edge of each node of the graph, and what is known of the levels."""
    logic, modules = split(simplify(graph, allowance), allowance)
    parts = _Parts(graph.leaf_count, len(logic.gates), allowance)
    batch = parts.program()
    for module in modules:
        # Under any order these stay small, so many of them share one program.
        easy = len(module.variables) <= _FEW_VARIABLES or len(module.gates) == 1
        if len(batch) > (_BATCH if easy else 1):
            parts.collect(batch, batch.machine())
            batch = parts.program()
        if easy:
            batch.add(module, plain_order(module), module is modules[-1])
        else:
            compile_order = partial(parts.program_for, module is modules[-1])
            parts.collect(*race(module, compile_order, parts.allowance, sweeps))
            batch = parts.program()
    parts.collect(batch, batch.machine())

    edges = np.array(parts.edges, np.int32)
    events = np.array(logic.events, np.int32)
    parts.allowance.require(sum(rows.nbytes for rows in parts.rows))
    nodes = Nodes(graph.leaf_count, np.concatenate(parts.rows), edges[parts.variables] & ~1)
    levels = Levels(np.zeros(len(nodes.tests), np.int8), np.zeros(len(nodes.tests), np.int32))
    level_of = {node: level for level, node in enumerate(parts.variables)}
    for module in modules:
        root = logic.events[-1] >> 1 if module is modules[-1] else module.root
        for node, trend in _trends(module, root, parts.edges).items():
            levels.trends[level_of[node]] = trend
            levels.owners[level_of[node]] = level_of.get(module.root, -1)
    return nodes, edges[events >> 1] ^ events & 1, levels


class _Parts:
    """What is built so far. `edges` has the edge of each node of the logic."""

    def __init__(self, leaf_count: int, node_count: int, allowance: Allowance) -> None:
        self.rows = [placeholders(leaf_count)]
        self.edges = list(range(0, 2 * leaf_count + 2, 2)) + [0] * (node_count - leaf_count - 1)
        self.variables: list[int] = []
        self.allowance = allowance
        self._count = leaf_count + 1

    def program(self) -> Program:
        return Program(len(self.variables), self.edges, self.allowance)

    def program_for(self, joins_loose_gates: bool, module: Module, order: list[int]) -> Program:
        program = self.program()
        program.add(module, order, joins_loose_gates)
        return program

    def collect(self, program: Program, machine: Machine) -> None:
        nodes = machine.finish(self.allowance)
        operands = np.fromiter(program.operands.values(), np.int32, len(program.operands))
        roots = machine.edges(operands)
        rows, roots = extract(nodes, roots, 1, self._count, self.allowance.less(machine.bytes))
        for node, edge in zip(program.operands, roots.tolist(), strict=True):
            self.edges[node] = edge
        self.rows.append(rows)
        self.variables += program.variables
        self._count += len(rows)
        self.allowance = self.allowance.less(rows.nbytes)


def _trends(module: Module, root: int, edges: list[int]) -> dict[int, int]:
    """How the root follows each variable, judged by the negations between them.

    Both are taken by their even edges, as they are in tests.
    """
    flipped = (0, FALLING, RISING, RISING | FALLING)
    trends = dict.fromkeys([*module.variables, *module.gates], 0)
    trends[root] = FALLING if edges[root] & 1 else RISING
    for node, gate in reversed(module.gates.items()):
        trend = RISING | FALLING if gate.operator == XOR and trends[node] else trends[node]
        for literal in gate.inputs:
            trends[literal >> 1] |= flipped[trend] if literal & 1 else trend
    return {node: flipped[trends[node]] if edges[node] & 1 else trends[node] for node in module.variables}
