"""Sampling the states that a truncated diagram leaves open, and no others.

Their probability is known exactly, so only the share of them that reaches the top event is estimated.
That is a plain count of hits, however rare the states are.
"""

import numpy as np
from numpy.typing import NDArray

from hazardtree.engine.graph import Floats, Graph
from hazardtree.engine.monitor import Chunk, Progress
from hazardtree.engine.set_trials import bits
from hazardtree.engine.simulation import Block, nanoseconds_per_trial
from hazardtree.engine.truncation import Truncated, steer
from hazardtree.methods.results.base import Interval
from hazardtree.methods.sampling.binomial import exact_interval
from hazardtree.methods.sampling.chunking import generator

SAMPLING = "Sampling what the cut sets miss"
ROUNDING = 1e-12
_BLOCK = 4096
_LEVEL_NANOSECONDS = 6


class OpenStates:
    """`kept` has the leaves' states in the first `most_kept` hits. One trial takes about `nanoseconds`."""

    def __init__(
        self, graph: Graph, diagram: Truncated, p: Floats, q: Floats, seed: int, kind: str, most_kept: int
    ) -> None:
        self._diagram, self._p, self._q, self._most_kept = diagram, p, q, most_kept
        self._masses, self._block = diagram.masses(p, q, True), Block(graph, _BLOCK)
        self._random = generator(seed, Chunk(kind, 0, 0))
        self.gap = float(self._masses[diagram.roots[-1]])
        self.nanoseconds = nanoseconds_per_trial(graph, p, q) + _LEVEL_NANOSECONDS * min(
            len(p), len(diagram.rows)
        )
        self.trials = self.hits = 0
        self.kept: NDArray[np.bool_] = np.zeros((0, len(p)), np.bool_)

    @property
    def probability(self) -> float:
        """That the state is open and reaches the top event."""
        return self.gap * self.hits / self.trials if self.trials else 0.0

    @property
    def interval(self) -> Interval:
        low, high = exact_interval(self.hits, self.trials) if self.trials else (0.0, 1.0)
        return self.gap * low, self.gap * high

    def whole_interval(self, proved: float) -> Interval:
        """That of the top event, of whose probability the diagram has `proved` so much."""
        low, high = self.interval
        return (proved + low) * (1 - ROUNDING), min((proved + high) * (1 + ROUNDING), 1.0)

    def progress(self, proved: float) -> Progress:
        estimate = min(proved + self.probability, 1.0)
        return Progress(SAMPLING, None, self.trials, estimate, self.whole_interval(proved))

    def draw(self, most_trials: int = _BLOCK) -> None:
        """One more block."""
        block, diagram, size = self._block, self._diagram, min(most_trials, self._block.size)
        block.draw(size, self._p, self._q, self._random)
        seeds = self._random.bit_generator.random_raw(size)
        steer(diagram.rows, diagram.order, diagram.roots[-1], self._p, self._masses, seeds, block.states)
        hits = np.flatnonzero(bits(block.evaluate())[:size])
        self.trials, self.hits = self.trials + size, self.hits + len(hits)
        if len(hits := hits[: self._most_kept - len(self.kept)]):
            words = block.states[: len(self._p), hits >> 6] >> (hits & 63).astype(np.uint64)
            self.kept = np.vstack([self.kept, (words & np.uint64(1)).astype(np.bool_).T])
