"""Monte Carlo on the graph itself, with 64 trials in each machine word."""

import numpy as np
from numba import njit
from numpy.typing import NDArray

from hazardtree.engine.graph import AND, OR, XOR, Floats, Graph, Ints

Words = NDArray[np.uint64]
Counts = NDArray[np.int64]

_ALL = np.uint64(2**64 - 1)
_NONE = np.uint64(0)
_ONE = np.uint64(1)


def count_occurrences(
    graph: Graph, p: Floats, q: Floats, given: NDArray[np.bool_], trials: int, random: np.random.Generator
) -> Counts:
    """How often each node occurs. The leaves whose `p` is NaN take their states from the rows of `given`."""
    words = -(-trials // 64)
    packed = np.zeros((len(given), words * 8), np.uint8)
    packed[:, : -(-trials // 8)] = np.packbits(given, axis=1, bitorder="little")
    logic = graph.operators, graph.thresholds, graph.negated, graph.offsets, graph.inputs
    return _simulate(*logic, p, q, packed.view(np.uint64), trials, random)


def nanoseconds_per_trial(graph: Graph, p: Floats, q: Floats) -> float:
    """A rough cost that is the same on every machine, so that limits on work do not change results."""
    steps = np.diff(graph.offsets) * np.maximum(graph.thresholds, 1)
    return 0.1 + 6 * float(np.nansum(np.minimum(p, q))) + 0.005 * int(steps.sum()) + 0.02 * graph.node_count


@njit(cache=True, nogil=True)
def _simulate(
    operators: Ints,
    thresholds: Ints,
    negated: NDArray[np.bool_],
    offsets: Ints,
    inputs: Ints,
    p: Floats,
    q: Floats,
    given: Words,
    trials: int,
    random: np.random.Generator,
) -> Counts:
    leaf_count, node_count = len(p), len(p) + len(operators)
    width = max(4, min(64, 2**18 // node_count))
    states = np.zeros((node_count, width), np.uint64)
    votes = np.zeros((thresholds.max() + 1, width), np.uint64)
    valid = np.zeros(width, np.uint64)
    counts = np.zeros(node_count, np.int64)
    for start in range(0, trials, width * 64):
        size = min(width * 64, trials - start)
        row = 0
        for leaf in range(leaf_count):
            if np.isnan(p[leaf]):
                for word in range((size + 63) // 64):
                    states[leaf, word] = given[row, start // 64 + word]
                row += 1
            else:
                _draw(states[leaf], size, p[leaf], q[leaf], random)
        for gate in range(len(operators)):
            causes = inputs[offsets[gate] : offsets[gate + 1]]
            _combine(
                states, leaf_count + gate, operators[gate], thresholds[gate], negated[gate], causes, votes
            )
        for word in range(width):
            bits = size - word * 64
            valid[word] = _ALL if bits >= 64 else (_ONE << np.uint64(max(bits, 0))) - _ONE
        for node in range(node_count):
            total = 0
            for word in range(width):
                total += _ones(states[node, word] & valid[word])
            counts[node] += total
    return counts


@njit(inline="always")
def _draw(state: Words, size: int, p: float, q: float, random: np.random.Generator) -> None:
    """Jump from one trial with the rarer outcome to the next: the gaps between them are geometric."""
    usual = _NONE if p <= q else _ALL
    for word in range(len(state)):
        state[word] = usual
    hazard = -np.log1p(-min(p, q))
    if hazard < 1e-300:
        return
    mean_gap = 1 / hazard
    trial = -1
    while True:
        gap = random.standard_exponential() * mean_gap
        if gap >= size - trial - 1:
            return
        trial += int(gap) + 1
        state[trial >> 6] ^= _ONE << np.uint64(trial & 63)


@njit(inline="always")
def _combine(
    states: Words, node: int, operator: int, k: int, negated: bool, causes: Ints, votes: Words
) -> None:
    out = states[node]
    width = len(out)
    for word in range(width):
        out[word] = _ALL if operator == AND else _NONE
    for level in range(k + 1):
        for word in range(width):
            votes[level, word] = _NONE if level else _ALL
    for cause in causes:
        state = states[cause]
        if operator == AND:
            for word in range(width):
                out[word] &= state[word]
        elif operator == OR:
            for word in range(width):
                out[word] |= state[word]
        elif operator == XOR:
            for word in range(width):
                out[word] ^= state[word]
        else:
            for level in range(k, 0, -1):
                for word in range(width):
                    votes[level, word] |= votes[level - 1, word] & state[word]
            for word in range(width):
                out[word] = votes[k, word]
    if negated:
        for word in range(width):
            out[word] = ~out[word]


@njit(inline="always")
def _ones(word: np.uint64) -> np.int64:
    word -= (word >> _ONE) & np.uint64(0x5555555555555555)
    word = (word & np.uint64(0x3333333333333333)) + ((word >> np.uint64(2)) & np.uint64(0x3333333333333333))
    word = (word + (word >> np.uint64(4))) & np.uint64(0x0F0F0F0F0F0F0F0F)
    return np.int64((word * np.uint64(0x0101010101010101)) >> np.uint64(56))
