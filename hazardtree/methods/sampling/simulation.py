"""Plain Monte Carlo of the whole tree: a second opinion, and the last resort where no diagram fits."""

from dataclasses import dataclass

import numpy as np

from hazardtree.engine.monitor import Chunk, Monitor, Progress, Tally
from hazardtree.engine.simulation import Counts, count_occurrences, nanoseconds_per_trial
from hazardtree.methods.problem import Problem
from hazardtree.methods.results.sampling import Simulation
from hazardtree.methods.sampling.binomial import exact_interval
from hazardtree.methods.sampling.bookmark import Bookmark
from hazardtree.methods.sampling.chunking import generator, split
from hazardtree.methods.settings import MAX_TRIALS

KIND = "simulation"

_CHUNK_NANOSECONDS = 2e8
_SEARCH_NANOSECONDS = 6e10
_LIMIT_STATE_NANOSECONDS = 50
_LIMIT_STATE_BLOCK = 2**15


@dataclass(frozen=True)
class Occurrences:
    """`counts[n]` is how often the graph's node n occurred."""

    top: Simulation
    counts: Counts


class Simulator:
    def __init__(self, problem: Problem, seed: int) -> None:
        self._problem = problem
        self._seed = seed
        self._cost = nanoseconds_per_trial(problem.graph, problem.p, problem.q)
        self._sample_states = None
        if problem.limit_states:
            from hazardtree.methods.limit_states.estimate import state_sampler

            self._sample_states = state_sampler(problem)
            self._cost += _LIMIT_STATE_NANOSECONDS * (
                len(problem.limit_states) + len(problem.model.variables)
            )

    def compute(self, chunk: Chunk) -> Tally:
        problem, random = self._problem, generator(self._seed, chunk)
        block = _LIMIT_STATE_BLOCK if self._sample_states else chunk.size
        counts = np.zeros(problem.graph.node_count, np.int64)
        for start in range(0, chunk.size, block):
            size = min(block, chunk.size - start)
            given = (
                self._sample_states(random, size) if self._sample_states else np.zeros((0, size), np.bool_)
            )
            counts += count_occurrences(problem.graph, problem.p, problem.q, given, size, random)
        return {"trials": chunk.size, "counts": counts.tolist()}

    def run(self, monitor: Monitor, trials: int | None, precision: float | None = None) -> Occurrences:
        """Stop after `trials`, or once `precision` is reached. Without `trials`, the work is limited."""
        most = trials or min(MAX_TRIALS, int(_SEARCH_NANOSECONDS / self._cost))
        size = 4096 * max(1, int(_CHUNK_NANOSECONDS / self._cost / 4096))
        counts, done = np.zeros(self._problem.graph.node_count, np.int64), 0
        bookmark = Bookmark(monitor, lambda: {"counts": counts, "trials": done}, KIND, most, size, precision)
        if bookmark.found:
            counts[:], done = bookmark.found["counts"], bookmark.found["trials"]
        for tally in monitor.map_chunks(bookmark.rest_of(split(KIND, most, size)), self.compute):
            counts += tally["counts"]
            done += tally["trials"]
            top = _top(counts, done)
            is_over = bool(precision and is_precise(top, precision))
            bookmark.advance(is_over)
            fraction = max(done / most, min(top.hits * precision**2, 1) if precision else 0)
            monitor.report(Progress("Simulating the tree", fraction, done, top.probability, top.interval))
            if is_over:
                break
        return Occurrences(_top(counts, done), counts)


def _top(counts: Counts, trials: int) -> Simulation:
    hits = int(counts[-1])
    return Simulation(hits / trials, exact_interval(hits, trials), trials, hits)


def is_precise(simulation: Simulation, precision: float) -> bool:
    """Whether the interval is as narrow as that coefficient of variation implies."""
    low, high = simulation.interval
    reach = max(high - simulation.probability, simulation.probability - low)
    return reach <= 1.96 * precision * simulation.probability
