"""Weights: the probability of each leaf's Boolean difference, with every leaf at ½.

The weight of an input of a gate with 2,000 inputs is below the smallest float, and its share is
not. So a number here is a complex value used as a pair (m, e), which means m · 2^(256 e).
"""

from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from hazardtree.engine.allowance import Allowance
from hazardtree.engine.apply import HIGH, LEVEL, LOW, Longs
from hazardtree.engine.graph import Floats, Ints
from hazardtree.engine.kernel import fetch_add, helper, kernel, prefetch, read_once
from hazardtree.engine.monitor import OverBudget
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
_IMPLIED = 1 << 32
_MOST_THREADS = 4
_WALKS_PER_THREAD = 1 << 15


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
    threads: int = 1,
) -> Weights:
    """Raises `OverBudget` for want of memory, or after `most_steps`. Only `steps` depends on `threads`."""
    count = len(nodes.rows)
    allowance = allowance.less(64 * count)
    values = np.full(2 * count, complex(0.5, 0))
    values[:2] = _ZERO, _ONE
    for start, stop in allowance.spans(nodes.first, count, SPAN):
        _halves(nodes.rows, nodes.tests, values, start, stop)
    flips, steps = _flips(nodes, kinds, values, most_steps, threads, allowance)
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
    nodes: Nodes, kinds: NDArray[np.int8], values: Wide, most_steps: int, threads: int, allowance: Allowance
) -> tuple[Wide, int]:
    """P(high ⊕ low) for each node, and the steps taken."""
    walks = int(np.count_nonzero((kinds == BOTH_WAYS)[nodes.rows[nodes.first :, LEVEL]]))
    if (threads := min(threads, _MOST_THREADS, walks // _WALKS_PER_THREAD)) > 1:
        # Threads vary a little in their steps, so near the bound one alone decides what fits.
        with suppress(OverBudget):
            return _walk(nodes, kinds, values, walks, most_steps * 3 // 4, threads, allowance)
    return _walk(nodes, kinds, values, walks, most_steps, 1, allowance)


def _walk(
    nodes: Nodes,
    kinds: NDArray[np.int8],
    values: Wide,
    walks: int,
    most_steps: int,
    threads: int,
    allowance: Allowance,
) -> tuple[Wide, int]:
    flips = np.full(len(nodes.rows), _ZERO)
    depth = len(nodes.tests) + 2
    lanes = np.zeros((threads, _LANES, 4), np.int64)
    # The stacks of a thread's lanes share one array. Each rests on a frame of zeros.
    lanes[:, :, _TOP] = np.arange(_LANES) * depth
    stacks = np.zeros((threads, _LANES * depth, 4), np.int64)
    halves = np.empty(stacks.shape[:2], np.complex128)
    unclaimed, steps = np.array([nodes.first], np.int64), 0
    slots = max(min(_SLOTS_PER_NODE * walks, allowance.room // 24), 1)
    cache = np.zeros(1 << max(slots.bit_length() - 1, _SLOT_BITS), "V16")

    def advance(thread: int) -> int:
        shared = nodes.rows, nodes.tests, kinds, values, flips, cache.view(np.int64), unclaimed
        own = lanes[thread], stacks[thread], halves[thread]
        return _compare(*shared, *own, min(len(cache), _SLICE) // _LANES)

    with ThreadPoolExecutor(threads) as pool:
        while unclaimed[0] < len(flips) or (lanes[:, :, _NODE] < lanes[:, :, _END]).any():
            if steps > most_steps:
                raise allowance.exceeded()
            if steps > 4 * len(cache) and 3 * cache.nbytes < allowance.room:
                cache = cache.repeat(2)
            others = pool.map(advance, range(1, threads))
            steps += advance(0) + sum(others)
            allowance.report()
    return flips, steps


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
def _place(pair: int, cache: Longs) -> tuple[int, int]:
    """A pair's slot and key. The hash is one to one, and the slot fixes the bits that the key drops.

    In their stead the stored key holds 1 − e, which lets an entry fit in 16 bytes.
    """
    mixed = np.uint64(pair) * np.uint64(0x9E3779B97F4A7C15)
    slot = np.uint32((np.int64(mixed >> np.uint64(33)) * len(cache)) >> 31 & ~1)
    return slot, np.int64(mixed << np.uint64(_SLOT_BITS))  # type: ignore[return-value]


@helper
def _seal(bits: int) -> int:
    """Mixed into a stored key, so that halves of entries that two threads wrote match no pair."""
    return np.int64(np.uint64(bits) * np.uint64(0xC2B2AE3D27D4EB4F))  # type: ignore[return-value]


@helper
def _remember(cache: Longs, pair: int, result: complex) -> None:
    slot, key = _place(pair, cache)
    code, bits = int(1 - result.imag) if result.real else 1, np.float64(result.real).view(np.int64)
    cache[slot], cache[slot + 1] = (key | code if code < _UNDER_WAY else 0) ^ _seal(bits), bits


@helper
def _pair(f: int, g: int) -> int:
    """Two edges in one number, whatever their order and common negation."""
    f, g = min(f, g), max(f, g)
    return (f & ~1) << 32 | g ^ (f & 1)


@helper
def _branches(rows: Ints, kinds: NDArray[np.int8], node: int) -> int:
    """Where one implies the other, the walk takes short cuts and so rounds otherwise. Its pairs are marked,
    so that the value of a pair never depends on which walk came to it first.
    """
    kind, pair = kinds[rows[node, LEVEL]], _pair(rows[node, HIGH], rows[node, LOW])
    return pair if kind == BOTH_WAYS else pair | _IMPLIED if kind == ONE_WAY else 0


@helper
def _order_ahead(rows: Ints, cache: Longs, pair: int) -> None:
    prefetch(cache, _place(pair, cache)[0])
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
    "i8(i4[:, ::1], i4[::1], i1[::1], c16[::1], c16[::1], i8[::1], i8[::1],"
    " i8[:, ::1], i8[:, ::1], c16[::1], i8)"
)
def _compare(
    rows: Ints,
    tests: Ints,
    kinds: NDArray[np.int8],
    values: Wide,
    flips: Wide,
    cache: Longs,
    unclaimed: Longs,
    lanes: Longs,
    stacks: Longs,
    halves: Wide,
    rounds: int,
) -> int:
    """Walk down the two branches of each node together. Returns the number of new pairs.

    Nearly every step waits for memory, so several walks take turns, and each orders its data ahead.
    A walk waits at a pair that another has under way. That one can only wait further down, so it ends.
    """
    steps = 0
    for _ in range(rounds):
        busy = False
        for lane in range(_LANES):
            node, top, pair = np.uint32(lanes[lane, _NODE]), np.uint32(lanes[lane, _TOP]), lanes[lane, _PAIR]
            if node == lanes[lane, _END]:
                left = len(rows) - read_once(unclaimed, 0)
                if left > 0:
                    # The last nodes have the longest walks, so the shares shrink toward the end.
                    busy, share = True, min(1 + left // (16 * _LANES), _LANE_NODES)
                    first = fetch_add(unclaimed, share)
                    if first < len(rows):
                        lanes[lane, _NODE], lanes[lane, _END] = first, min(first + share, len(rows))
                        lanes[lane, _PAIR] = _branches(rows, kinds, first)
                continue
            busy, mark = True, pair & _IMPLIED
            while True:
                f, g = pair >> 32 & ~1, pair & 0xFFFFFFFF
                if f ^ g <= 1 or f == 0:
                    result = values[np.uint32(f ^ g)]
                else:
                    result = _distance(values, f, g) if mark else _ZERO
                    if not result.real:
                        slot, key = _place(pair, cache)
                        bits = read_once(cache, slot + 1)
                        code = read_once(cache, slot) ^ _seal(bits) ^ key
                        if code == _UNDER_WAY:
                            break
                        if not 0 < code < _UNDER_WAY:
                            cache[slot], cache[slot + 1] = key | _UNDER_WAY, 0
                            steps += 1
                            level = min(rows[np.uint32(f >> 1), LEVEL], rows[np.uint32(g >> 1), LEVEL])
                            f1, f0 = _cofactors(rows, f, level)
                            g1, g0 = _cofactors(rows, g, level)
                            top = np.uint32(top + 1)
                            stacks[top, _OWN], stacks[top, _TEST] = pair, tests[np.uint32(level)]
                            pair, stacks[top, _LATER] = _pair(f1, g1) | mark, _pair(f0, g0) | mark
                            _order_ahead(rows, cache, pair)
                            _order_ahead(rows, cache, stacks[top, _LATER])
                            break
                        result = complex(np.int64(bits).view(np.float64), 1 - code) if bits else _ZERO
                while stacks[top, _LATER] == _TAKEN:
                    result = _mix(values, stacks[top, _TEST], halves[top], result)
                    _remember(cache, stacks[top, _OWN], result)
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
            break
    return steps


@kernel("void(i4[:, ::1], i4[::1], c16[::1], c16[::1], c16[::1], i8, i8)")
def _spread(rows: Ints, tests: Ints, values: Wide, flips: Wide, reach: Wide, start: int, stop: int) -> None:
    """Pass each node's chance of being reached to its branches, and times P(high ⊕ low) to its test."""
    for node in range(stop - 1, start - 1, -1):
        test, high, low = tests[rows[node, LEVEL]], rows[node, HIGH] >> 1, rows[node, LOW] >> 1
        reach[test >> 1] = _plus(reach[test >> 1], _times(reach[node], flips[node]))
        reach[high] = _plus(reach[high], _times(reach[node], values[test]))
        reach[low] = _plus(reach[low], _times(reach[node], values[test ^ 1]))
