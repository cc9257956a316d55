"""Weights: the probability of each leaf's Boolean difference, with every leaf at ½.

The weight of an input of a gate with 2,000 inputs is below the smallest float, and its share is
not. So a number here is a complex value used as a pair (m, e), which means m · 2^(256 e).
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from hazardtree.engine.allowance import Allowance
from hazardtree.engine.apply import HIGH, LEVEL, LOW, Longs
from hazardtree.engine.graph import Floats, Ints
from hazardtree.engine.kernel import helper, kernel, prefetch
from hazardtree.engine.nodes import SPAN, Nodes

Wide = NDArray[np.complex128]

SKIPPED, ONE_WAY, BOTH_WAYS = range(3)
"""Of a level: its weight is not wanted, or one branch implies the other, or neither need hold."""

_SHIFT = 256
_SMALL = 2.0**-_SHIFT
_ZERO = complex(0, -1e9)
_ONE = complex(1, 0)
_CLEAR = 2.0**-12
_SLICE = 1 << 20
_LANES = 8
_LANE_NODES = 1 << 14
_SLOTS_PER_NODE = 16
_SLOT_BITS = 14
_UNDER_WAY = (1 << _SLOT_BITS) - 1
_NODE, _END, _TOP, _PAIR = range(4)
_OWN, _LATER, _TEST = range(3)
_TAKEN = -1
_UNCLAIMED, _STEPS = range(2)


class Weights(NamedTuple):
    """`relative` is `values` times a factor that keeps the largest from underflowing.

    `modules` holds the weights of the rows that were asked for beside the leaves.
    """

    values: Floats
    relative: Floats
    steps: int
    modules: Floats


def weigh(
    nodes: Nodes,
    root: int,
    kinds: NDArray[np.int8],
    most_steps: int,
    allowance: Allowance,
    modules: Ints | None = None,
) -> Weights:
    """Raises `OverBudget` for want of memory, or after `most_steps`."""
    count = len(nodes.rows)
    allowance = allowance.less(64 * count)
    values = np.full(2 * count, complex(0.5, 0))
    values[:2] = _ZERO, _ONE
    for start, stop in allowance.spans(nodes.first, count, SPAN):
        _halves(nodes.rows, nodes.tests, values, start, stop)
    flips, steps = _flips(nodes, kinds, values, most_steps, allowance)
    reach = np.full(count, _ZERO)
    reach[root >> 1] = _ONE
    for start, stop in allowance.spans(nodes.first, count, SPAN, backward=True):
        _spread(nodes.rows, nodes.tests, values, flips, reach, start, stop)
    leaves = reach[1 : nodes.first]

    def scaled(numbers: Wide, exponent: float = 0) -> Floats:
        return np.ldexp(numbers.real, _SHIFT * np.maximum(numbers.imag - exponent, -9).astype(np.int32))

    relative = scaled(leaves, leaves.imag.max(initial=_ZERO.imag))
    return Weights(scaled(leaves), relative, steps, scaled(reach[:0] if modules is None else reach[modules]))


def _flips(
    nodes: Nodes, kinds: NDArray[np.int8], values: Wide, most_steps: int, allowance: Allowance
) -> tuple[Wide, int]:
    """P(high ⊕ low) for each node, and the steps taken."""
    flips = np.full(len(nodes.rows), _ZERO)
    lanes = np.zeros((_LANES, 4), np.int64)
    # The stacks of all lanes in one array. Each rests on a frame of zeros.
    stacks = np.zeros((_LANES * (len(nodes.tests) + 2), 4), np.int64)
    lanes[:, _TOP] = np.arange(_LANES) * (len(nodes.tests) + 2)
    halves = np.empty(len(stacks), np.complex128)
    state = np.array([nodes.first, 0], np.int64)
    walks = int(np.count_nonzero((kinds == BOTH_WAYS)[nodes.rows[nodes.first :, LEVEL]]))
    slots = max(min(_SLOTS_PER_NODE * walks, allowance.room // 24), 1)
    cache = np.zeros((1 << max(slots.bit_length() - 1, _SLOT_BITS), 2))
    while state[_UNCLAIMED] < len(flips) or (lanes[:, _NODE] < lanes[:, _END]).any():
        steps = int(state[_STEPS])
        if steps > most_steps:
            raise allowance.exceeded()
        if steps > 4 * len(cache) and 3 * cache.nbytes < allowance.room:
            cache = cache.repeat(2, axis=0)
        arrays = nodes.rows, nodes.tests, kinds, values, flips, cache, cache.view(np.int64)
        _compare(*arrays, lanes, stacks, halves, state, min(len(cache), _SLICE) // _LANES)
        allowance.report()
    return flips, int(state[_STEPS])


@helper
def _times(a: complex, b: complex) -> complex:
    product = a.real * b.real
    if product >= _SMALL:
        return complex(product, a.imag + b.imag)
    return complex(product / _SMALL, a.imag + b.imag - 1) if product else _ZERO


@helper
def _aligned(a: complex, exponent: float) -> float:
    return a.real if a.imag == exponent else a.real * _SMALL if a.imag == exponent - 1 else 0.0


@helper
def _plus(a: complex, b: complex) -> complex:
    exponent = max(a.imag, b.imag)
    total = _aligned(a, exponent) + _aligned(b, exponent)
    return complex(total * _SMALL, exponent + 1) if total > 2 else complex(total, exponent)


@helper
def _mix(values: Wide, test: int, high: complex, low: complex) -> complex:
    p, q = values[np.uint32(test)], values[np.uint32(test ^ 1)]
    plain = p.real * high.real + q.real * low.real
    if p.imag + q.imag + high.imag + low.imag == 0 and plain >= _SMALL:
        return complex(plain, 0)
    return _plus(_times(p, high), _times(q, low))


@helper
def _distance(values: Wide, f: int, g: int) -> complex:
    """|P(f) − P(g)|, or zero if the subtraction would lose too many digits."""
    side = 1 if values[f].imag == 0 and values[f].real > 0.5 else 0
    a, b = values[np.uint32(f ^ side)], values[np.uint32(g ^ side)]
    exponent = max(a.imag, b.imag)
    x, y = _aligned(a, exponent), _aligned(b, exponent)
    return _times(complex(abs(x - y), exponent), _ONE) if abs(x - y) >= _CLEAR * max(x, y) else _ZERO


@helper
def _place(pair: int, size: int) -> tuple[int, int]:
    """A pair's slot and key. The hash is one to one, and the slot fixes the bits that the key drops.

    In their stead the stored key holds 1 − e, which lets an entry fit in 16 bytes.
    """
    mixed = np.uint64(pair) * np.uint64(0x9E3779B97F4A7C15)
    slot = np.uint32((np.int64(mixed >> np.uint64(33)) * size) >> 31)
    return slot, np.int64(mixed << np.uint64(_SLOT_BITS))  # type: ignore[return-value]


@helper
def _pair(f: int, g: int) -> int:
    """Two edges in one number, whatever their order and common negation."""
    f, g = np.int64(min(f, g)), np.int64(max(f, g))
    return (f & ~1) << 32 | g ^ (f & 1)


@helper
def _branches(rows: Ints, kinds: NDArray[np.int8], node: int) -> int:
    return _pair(rows[node, HIGH], rows[node, LOW]) if kinds[rows[node, LEVEL]] != SKIPPED else 0


@helper
def _order_ahead(rows: Ints, cache: Floats, pair: int) -> None:
    prefetch(cache, _place(pair, len(cache))[0])
    prefetch(rows, pair >> 33)
    prefetch(rows, np.uint32(pair) >> 1)


@helper
def _cofactors(rows: Ints, edge: int, level: int) -> tuple[int, int]:
    node = np.uint32(edge >> 1)
    high, low = rows[node, HIGH] ^ (edge & 1), rows[node, LOW] ^ (edge & 1)
    splits = rows[node, LEVEL] == level
    return high if splits else edge, low if splits else edge


@kernel("void(i4[:, ::1], i4[::1], c16[::1], i8, i8)")
def _halves(rows: Ints, tests: Ints, values: Wide, start: int, stop: int) -> None:
    for edge in range(2 * start, 2 * stop):
        level = rows[edge >> 1, LEVEL]
        high, low = _cofactors(rows, edge, level)
        values[edge] = _mix(values, tests[level], values[high], values[low])


@kernel(
    "void(i4[:, ::1], i4[::1], i1[::1], c16[::1], c16[::1], f8[:, ::1], i8[:, ::1],"
    " i8[:, ::1], i8[:, ::1], c16[::1], i8[::1], i8)"
)
def _compare(
    rows: Ints,
    tests: Ints,
    kinds: NDArray[np.int8],
    values: Wide,
    flips: Wide,
    cache: Floats,
    keys: Longs,
    lanes: Longs,
    stacks: Longs,
    halves: Wide,
    state: Longs,
    rounds: int,
) -> None:
    """Walk down the two branches of each node together.

    Nearly every step waits for memory, so several walks take turns, and each orders its data ahead.
    A walk waits at a pair that another has under way. That one can only wait further down, so it ends.
    """
    for _ in range(rounds):
        busy = False
        for lane in range(_LANES):
            node, top, pair = np.uint32(lanes[lane, _NODE]), np.uint32(lanes[lane, _TOP]), lanes[lane, _PAIR]
            if node == lanes[lane, _END]:
                if state[_UNCLAIMED] < len(rows):
                    busy, first = True, state[_UNCLAIMED]
                    # The last nodes have the longest walks, so the shares shrink toward the end.
                    share = min(1 + (len(rows) - first) // (16 * _LANES), _LANE_NODES)
                    lanes[lane, _END] = state[_UNCLAIMED] = min(first + share, len(rows))
                    lanes[lane, _NODE], lanes[lane, _PAIR] = first, _branches(rows, kinds, first)
                continue
            busy, one_way = True, kinds[np.uint32(rows[node, LEVEL])] == ONE_WAY
            while True:
                f, g = pair >> 32, pair & 0xFFFFFFFF
                if f ^ g <= 1 or f == 0:
                    result = values[np.uint32(f ^ g)]
                else:
                    result = _distance(values, f, g) if one_way else _ZERO
                    if not result.real:
                        slot, key = _place(pair, len(cache))
                        code = keys[slot, 0] ^ key
                        if code == _UNDER_WAY:
                            break
                        if not 0 < code < _UNDER_WAY:
                            keys[slot, 0] = key | _UNDER_WAY
                            state[_STEPS] += 1
                            level = min(rows[np.uint32(f >> 1), LEVEL], rows[np.uint32(g >> 1), LEVEL])
                            f1, f0 = _cofactors(rows, f, level)
                            g1, g0 = _cofactors(rows, g, level)
                            top = np.uint32(top + 1)
                            stacks[top, _OWN], stacks[top, _TEST] = pair, tests[np.uint32(level)]
                            pair, stacks[top, _LATER] = _pair(f1, g1), _pair(f0, g0)
                            _order_ahead(rows, cache, pair)
                            _order_ahead(rows, cache, stacks[top, _LATER])
                            break
                        result = complex(cache[slot, 1], 1 - code) if cache[slot, 1] else _ZERO
                while stacks[top, _LATER] == _TAKEN:
                    result = _mix(values, stacks[top, _TEST], halves[top], result)
                    slot, key = _place(stacks[top, _OWN], len(cache))
                    code = int(1 - result.imag) if result.real else 1
                    keys[slot, 0], cache[slot, 1] = key | code if code < _UNDER_WAY else 0, result.real
                    top = np.uint32(top - 1)
                if not stacks[top, _OWN]:
                    flips[node] = result
                    lanes[lane, _NODE] += 1
                    pair = _branches(rows, kinds, min(node + 1, len(rows) - 1))
                    _order_ahead(rows, cache, pair)
                    break
                pair, stacks[top, _LATER], halves[top] = stacks[top, _LATER], _TAKEN, result
            lanes[lane, _TOP], lanes[lane, _PAIR] = top, pair
        if not busy:
            return


@kernel("void(i4[:, ::1], i4[::1], c16[::1], c16[::1], c16[::1], i8, i8)")
def _spread(rows: Ints, tests: Ints, values: Wide, flips: Wide, reach: Wide, start: int, stop: int) -> None:
    """Pass each node's chance of being reached to its branches, and times P(high ⊕ low) to its test."""
    for node in range(stop - 1, start - 1, -1):
        test, high, low = tests[rows[node, LEVEL]], rows[node, HIGH] >> 1, rows[node, LOW] >> 1
        reach[test >> 1] = _plus(reach[test >> 1], _times(reach[node], flips[node]))
        reach[high] = _plus(reach[high], _times(reach[node], values[test]))
        reach[low] = _plus(reach[low], _times(reach[node], values[test ^ 1]))
