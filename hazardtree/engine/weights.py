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
_NODE, _DEPTH, _STEPS, _F, _G = range(5)


class Weights(NamedTuple):
    """`relative` is `values` times a factor that keeps the largest from underflowing."""

    values: Floats
    relative: Floats
    steps: int


def weigh(nodes: Nodes, root: int, kinds: NDArray[np.int8], most_steps: int, allowance: Allowance) -> Weights:
    """Raises `OverBudget` for want of memory, or after `most_steps`."""
    count = len(nodes.rows)
    allowance = allowance.less(48 * count)
    values = np.full(2 * count, complex(0.5, 0))
    values[:2] = _ZERO, _ONE
    for start, stop in allowance.spans(nodes.first, count, SPAN):
        _halves(nodes.rows, nodes.tests, values, start, stop)
    reach = np.full(count, _ZERO)
    reach[root >> 1] = _ONE
    stack = np.empty((len(nodes.tests) + 1, 6), np.int32)
    partial = np.empty(len(stack), np.complex128)
    state = np.array([count - 1, 0, 0, 0, 0], np.int64)
    cache = np.zeros((1 << 10, 3))
    while state[_NODE] >= nodes.first:
        steps = int(state[_STEPS])
        if steps > most_steps:
            raise allowance.exceeded()
        if steps > 2 * len(cache) and 3 * cache.nbytes < allowance.room:
            cache = cache.repeat(2, axis=0)
        until = steps + min(len(cache), _SLICE)
        arrays = nodes.rows, nodes.tests, kinds, values, reach, cache, cache.view(np.int64)
        _spread(*arrays, stack, partial, state, nodes.first, until)
        allowance.report()
    leaves = reach[1 : nodes.first]

    def scaled(exponent: float) -> Floats:
        return np.ldexp(leaves.real, _SHIFT * np.maximum(leaves.imag - exponent, -9).astype(np.int32))

    return Weights(scaled(0), scaled(leaves.imag.max(initial=_ZERO.imag)), int(state[_STEPS]))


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
    return _plus(_times(values[np.uint32(test)], high), _times(values[np.uint32(test ^ 1)], low))


@helper
def _distance(values: Wide, f: int, g: int) -> complex:
    """|P(f) − P(g)|, or zero if the subtraction would lose too many digits."""
    side = 1 if values[f].imag == 0 and values[f].real > 0.5 else 0
    a, b = values[np.uint32(f ^ side)], values[np.uint32(g ^ side)]
    exponent = max(a.imag, b.imag)
    x, y = _aligned(a, exponent), _aligned(b, exponent)
    return _times(complex(abs(x - y), exponent), _ONE) if abs(x - y) >= _CLEAR * max(x, y) else _ZERO


@helper
def _slot(f: int, g: int, size: int) -> int:
    mixed = np.uint64(f) * np.uint64(0x9E3779B97F4A7C15) + np.uint64(g) * np.uint64(0xC2B2AE3D27D4EB4F)
    return np.uint32((np.int64(mixed >> np.uint64(33)) * size) >> 31)  # type: ignore[return-value]


@helper
def _ordered(f: int, g: int) -> tuple[int, int]:
    """The one form of a pair whose order and common negation do not matter."""
    f, g = min(f, g), max(f, g)
    return f & ~1, g ^ (f & 1)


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
    " i4[:, ::1], c16[::1], i8[::1], i8, i8)"
)
def _spread(
    rows: Ints,
    tests: Ints,
    kinds: NDArray[np.int8],
    values: Wide,
    reach: Wide,
    cache: Floats,
    keys: Longs,
    stack: Ints,
    partial: Wide,
    state: Longs,
    first: int,
    until: int,
) -> None:
    """Pass each node's chance of being reached to its branches, and times P(high ⊕ low) to its test."""
    node, depth, steps, f, g = state[_NODE], state[_DEPTH], state[_STEPS], state[_F], state[_G]
    while node >= first and steps < until:
        kind = kinds[rows[node, LEVEL]] if reach[node].real else SKIPPED
        if depth == 0:
            steps += 1
            f, g = rows[node, HIGH], rows[node, LOW]
        result = _ZERO
        while kind != SKIPPED:
            f, g = _ordered(f, g)
            if f ^ g <= 1:
                result = _ZERO if f == g else _ONE
            elif f == 0:
                result = values[g]
            else:
                result = _distance(values, f, g) if kind == ONE_WAY else _ZERO
                slot = _slot(f, g, len(cache))
                if result.real:
                    pass
                elif keys[slot, 0] == f << 32 | g:
                    result = complex(cache[slot, 1], cache[slot, 2])
                elif steps >= until and depth > 0:
                    break
                else:
                    steps += 1
                    level = min(rows[np.uint32(f >> 1), LEVEL], rows[np.uint32(g >> 1), LEVEL])
                    f1, f0 = _cofactors(rows, f, level)
                    g1, g0 = _cofactors(rows, g, level)
                    f0, g0 = _ordered(f0, g0)
                    prefetch(cache, _slot(f0, g0, len(cache)))
                    prefetch(rows, f0 >> 1)
                    prefetch(rows, g0 >> 1)
                    prefetch(rows, f1 >> 1)
                    prefetch(rows, g1 >> 1)
                    stack[depth, 0], stack[depth, 1], stack[depth, 2], stack[depth, 3] = f, g, f0, g0
                    stack[depth, 4], stack[depth, 5] = tests[level], 0
                    depth += 1
                    f, g = f1, g1
                    continue
            while depth > 0 and stack[depth - 1, 5]:
                depth -= 1
                f, g = stack[depth, 0], stack[depth, 1]
                result = _mix(values, stack[depth, 4], partial[depth], result)
                slot = _slot(f, g, len(cache))
                keys[slot, 0], cache[slot, 1], cache[slot, 2] = f << 32 | g, result.real, result.imag
            if depth == 0:
                break
            partial[depth - 1], stack[depth - 1, 5] = result, 1
            f, g = stack[depth - 1, 2], stack[depth - 1, 3]
        if depth == 0:
            test, high, low = tests[rows[node, LEVEL]], rows[node, HIGH] >> 1, rows[node, LOW] >> 1
            reach[test >> 1] = _plus(reach[test >> 1], _times(reach[node], result))
            reach[high] = _plus(reach[high], _times(reach[node], values[test]))
            reach[low] = _plus(reach[low], _times(reach[node], values[test ^ 1]))
            node -= 1
    state[_NODE], state[_DEPTH], state[_STEPS], state[_F], state[_G] = node, depth, steps, f, g
