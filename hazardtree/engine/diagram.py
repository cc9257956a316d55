"""The binary decision diagram of a graph, from which every exact figure is a sweep."""

import math
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from hazardtree.engine import apply
from hazardtree.engine import nodes as plain_sweeps
from hazardtree.engine.allowance import Allowance
from hazardtree.engine.blocks import BlockSweep
from hazardtree.engine.construction import Levels, construct
from hazardtree.engine.differences import Differences
from hazardtree.engine.flows import FlowSweep
from hazardtree.engine.graph import Floats, Graph, Ints
from hazardtree.engine.kernel import load_kernels
from hazardtree.engine.monitor import Monitor
from hazardtree.engine.nodes import Nodes
from hazardtree.engine.shelf import Arrays

_SWEEP_BYTES = 16

# Every analysis needs these, and processes that are forked for it should find them loaded.
load_kernels(apply, plain_sweeps)


class Diagram:
    """`p` is each leaf's probability and `q` its complement, both to full precision."""

    def __init__(self, graph: Graph, memory_mb: int, monitor: Monitor, sweeps: int = 0) -> None:
        self._budget = memory_mb, graph.node_count
        self._monitor = monitor
        allowance = Allowance.of(*self._budget, monitor, "Building the decision diagram")

        def make() -> Arrays:
            nodes, edges, levels = construct(graph, allowance, sweeps)
            return [nodes.rows, nodes.tests, edges, *levels]

        rows, tests, self._edges, *levels = allowance.kept(make, "every gate", sweeps, *vars(graph).values())
        self._nodes, self.levels = Nodes(graph.leaf_count, rows, tests), Levels(*levels)
        self._held = self._nodes.bytes
        allowance.require(self._held + _SWEEP_BYTES * len(self._nodes.rows))

    def allowance(self, stage: str, monitor: Monitor | None = None) -> Allowance:
        """What the budget leaves beside this diagram."""
        return Allowance.of(*self._budget, monitor or self._monitor, stage).less(self._held)

    @cached_property
    def top(self) -> tuple[Nodes, int]:
        """The nodes that the top event needs, and its edge."""
        nodes, root = self._nodes.below(int(self._edges[-1]), self.allowance("Computing probabilities"))
        self._held += nodes.bytes
        return nodes, root

    @property
    def size(self) -> int:
        """The number of nodes in a sweep for the top event."""
        return len(self.top[0].rows)

    def variables(self) -> Ints:
        """For each node of the graph, its edge in `top` if it is a leaf or a module there, and else −1."""
        nodes, _ = self.top
        order = np.argsort(self._nodes.tests)
        # The constant comes last, so that every search ends within the arrays.
        before, after = (np.append(each.tests[order], np.int32(0)) for each in (self._nodes, nodes))
        places = np.searchsorted(before[:-1], self._edges & ~1)
        found = (before[places] == self._edges & ~1) & (self._edges > 1)
        return np.where(found, after[places] | self._edges & 1, np.int32(-1))

    def probabilities(self, p: Floats, q: Floats) -> tuple[Floats, Floats]:
        """P and 1 − P for every node of the graph. They are NaN where a leaf that is NaN matters."""
        values = self._nodes.probabilities(p, q, self.allowance("Computing probabilities"))
        return np.minimum(values[self._edges], 1.0), np.minimum(values[self._edges ^ 1], 1.0)

    def top_block(self, p: Floats, q: Floats) -> Floats:
        """The top probability for each column of `p` and `q`, whose shape is [leaves, samples]."""
        return self._block_sweep(p, q)

    def derivatives(self, p: Floats, q: Floats) -> Floats:
        """∂Q/∂p for each leaf, to full relative precision. All are NaN where Q is."""
        differences = self.differences(p, q, np.arange(len(p)), "Computing derivatives")
        if differences is None:
            return np.full(len(p), np.nan)
        return differences.resolve(lambda numbers: numbers.actual.slopes)

    def differences(
        self, p: Floats, q: Floats, leaves: NDArray[np.intp], stage: str, monitor: Monitor | None = None
    ) -> Differences | None:
        """Precise sweeps that give figures for these leaves, or None if the top probability is NaN."""
        nodes, root = self.top
        allowance = self.allowance(stage, monitor)
        top = float(nodes.probabilities(p, q, allowance)[root])
        return None if math.isnan(top) else Differences(nodes, root, top, p, q, leaves, allowance)

    @cached_property
    def top_flows(self) -> FlowSweep:
        """For the top event alone."""
        nodes, root = self.top
        return FlowSweep(nodes, np.array([root], np.int32), self.allowance("Following the mission"))

    @cached_property
    def node_flows(self) -> FlowSweep:
        """For every node of the graph."""
        return FlowSweep(self._nodes, self._edges, self.allowance("Following the mission"))

    @cached_property
    def _block_sweep(self) -> BlockSweep:
        return BlockSweep(*self.top, self.allowance("Computing probabilities"))


def build(graph: Graph, memory_mb: int, monitor: Monitor, sweeps: int = 0) -> Diagram:
    """Raises `OverBudget` if the process would need more than `memory_mb` megabytes.

    The more `sweeps` are to follow, the longer it looks for a small diagram.
    """
    return Diagram(graph, memory_mb, monitor, sweeps)
