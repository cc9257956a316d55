"""The top probability for many samples at once, in sweeps that work on vectors."""

from typing import Any

import numba
import numpy as np
from llvmlite import ir
from numba.extending import intrinsic

from hazardtree.engine.allowance import Allowance
from hazardtree.engine.apply import HIGH, LEVEL, LOW
from hazardtree.engine.graph import Floats, Ints
from hazardtree.engine.kernel import helper, kernel
from hazardtree.engine.nodes import SPAN, Nodes

_LANES = 8
_WIDEST = 32
_CACHE_BYTES = 1 << 23
_WORK_PER_CALL = 1 << 26


class BlockSweep:
    """A straight program of sums x = a·b + c·d, one for each edge that the root needs.

    Values share slots once they are spent, so that a block of samples stays in the processor's cache.
    Sums at the same depth below the root stand together: none of them has to wait for another.
    """

    def __init__(self, nodes: Nodes, root: int, allowance: Allowance) -> None:
        allowance.require(80 * len(nodes.rows))
        slots = np.full(2 * len(nodes.rows), -1, np.int32)
        fixed = 2 * nodes.first
        slots[:fixed] = np.arange(fixed)
        slots[root] = self._result = min(root, fixed)
        code = np.empty((len(slots), 5), np.int32)
        free = np.empty(len(slots) + 1, np.int32)
        counts = np.array([len(code), fixed + 1, 0], np.int64)
        order = _by_depth(nodes, allowance)
        for start, stop in allowance.spans(0, len(order), SPAN):
            _schedule(nodes.rows, nodes.tests, order[start:stop], slots, code, free, counts)
        self._code = code[counts[0] :]
        self._slots = int(counts[1])
        self._allowance = allowance.less(self._code.nbytes + 8 * _LANES * self._slots)

    def __call__(self, p: Floats, q: Floats) -> Floats:
        p, q = (np.require(values, np.float64, ["C", "W"]) for values in (p, q))
        samples = p.shape[1]
        fits = min(_CACHE_BYTES, self._allowance.room) // (8 * self._slots)
        width = max(min(_WIDEST, samples + _LANES - 1, fits) // _LANES, 1) * _LANES
        # A vector that straddles two cache lines takes twice as long to load.
        memory = np.zeros(self._slots * width + _LANES)
        skip = -memory.ctypes.data % 64 // 8
        values = memory[skip : skip + self._slots * width].reshape(-1, width)
        values[1] = 1.0
        top = np.empty(samples)
        blocks = max(_WORK_PER_CALL // ((len(self._code) + len(p) + 1) * width), 1)
        for start, stop in self._allowance.spans(0, samples, blocks * width):
            _sweep(self._code, values, p, q, top, self._result, start, stop)
        return np.minimum(top, 1.0)


def _by_depth(nodes: Nodes, allowance: Allowance) -> Ints:
    """The rows beyond the leaves, by the length of the longest way down to them."""
    depths = np.zeros(len(nodes.rows), np.int32)
    for start, stop in allowance.spans(nodes.first, len(nodes.rows), SPAN, backward=True):
        _deepen(nodes.rows, nodes.tests, depths, start, stop)
    # Short numbers sort in linear time.
    depths = depths[nodes.first :].astype(np.min_scalar_type(depths.max()))
    return np.argsort(depths, kind="stable").astype(np.int32) + np.int32(nodes.first)


@kernel("void(i4[:, ::1], i4[::1], i4[::1], i8, i8)")
def _deepen(rows: Ints, tests: Ints, depths: Ints, start: int, stop: int) -> None:
    for node in range(stop - 1, start - 1, -1):
        for edge in rows[node, HIGH], rows[node, LOW], tests[rows[node, LEVEL]]:
            depths[edge >> 1] = max(depths[edge >> 1], depths[node] + 1)


@helper
def _claim(slots: Ints, free: Ints, counts: Ints, edge: int) -> int:
    if slots[edge] < 0:
        if counts[2]:
            counts[2] -= 1
            slots[edge] = free[counts[2]]
        else:
            slots[edge] = counts[1]
            counts[1] += 1
    return slots[edge]


@kernel("void(i4[:, ::1], i4[::1], i4[::1], i4[::1], i4[:, ::1], i4[::1], i8[::1])")
def _schedule(
    rows: Ints, tests: Ints, order: Ints, slots: Ints, code: Ints, free: Ints, counts: Ints
) -> None:
    """Write the program from its end. `counts` holds its first line, the slots made and the slots free."""
    for place in range(2 * len(order)):
        edge = 2 * order[place >> 1] + (place & 1)
        if slots[edge] < 0:
            continue
        counts[0] -= 1
        line, node = counts[0], edge >> 1
        code[line, 0] = free[counts[2]] = slots[edge]
        counts[2] += 1
        for side in range(2):
            branch = rows[node, LOW if side else HIGH] ^ (edge & 1)
            test = tests[rows[node, LEVEL]] ^ side if branch else 0
            code[line, 1 + 2 * side] = _claim(slots, free, counts, test)
            code[line, 2 + 2 * side] = _claim(slots, free, counts, branch)


@intrinsic
def _combine(_: Any, values: Any, x: Any, a: Any, b: Any, c: Any, d: Any) -> Any:
    """x = a·b + c·d on vectors at these offsets. The compiler cannot see that slots never overlap in part."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        data = context.make_array(values)(context, builder, arguments[0]).data
        vector = ir.VectorType(ir.DoubleType(), _LANES)
        target, *sources = (
            builder.bitcast(builder.gep(data, [at]), vector.as_pointer()) for at in arguments[1:]
        )
        p, high, q, low = (builder.load(source, align=8, typ=vector) for source in sources)
        builder.store(builder.fadd(builder.fmul(p, high), builder.fmul(q, low)), target, align=8)
        return context.get_dummy_value()

    return numba.void(values, x, a, b, c, d), emit


@helper
def _run(code: Ints, values: Floats, width: int) -> None:
    for line in range(len(code)):
        x, a, b = code[line, 0] * width, code[line, 1] * width, code[line, 2] * width
        c, d = code[line, 3] * width, code[line, 4] * width
        for lane in range(0, _WIDEST, _LANES):
            if lane < width:
                _combine(values, x + lane, a + lane, b + lane, c + lane, d + lane)


@kernel("void(i4[:, ::1], f8[:, ::1], f8[:, ::1], f8[:, ::1], f8[::1], i8, i8, i8)")
def _sweep(
    code: Ints, values: Floats, p: Floats, q: Floats, top: Floats, result: int, start: int, stop: int
) -> None:
    width = values.shape[1]
    for first in range(start, stop, width):
        count = min(width, stop - first)
        for leaf in range(len(p)):
            for lane in range(count):
                values[2 * leaf + 2, lane] = p[leaf, np.uint64(first + lane)]
                values[2 * leaf + 3, lane] = q[leaf, np.uint64(first + lane)]
        # With a constant width, the compiler drops the tests and the multiplications.
        if width == _WIDEST:
            _run(code, values, _WIDEST)
        else:
            _run(code, values, width)
        for lane in range(count):
            top[first + lane] = values[result, lane]
