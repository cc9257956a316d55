"""Finished decision diagrams as flat arrays, and the plainest sweeps over them."""

from dataclasses import dataclass

import numpy as np

from hazardtree.engine.allowance import Allowance
from hazardtree.engine.apply import BOTTOM, HIGH, LEVEL, LOW
from hazardtree.engine.graph import Floats, Ints
from hazardtree.engine.kernel import kernel

SPAN = 1 << 21
"""Nodes that a plain sweep takes between two reports."""


@dataclass(frozen=True)
class Nodes:
    """The diagrams of all modules in one array of rows (level, high, low), with edges as in `apply`.

    Row 0 is the constant, and row i + 1 holds the place of leaf i. Any later row means "if
    `tests[level]` then high, else low". A test is the edge to a leaf or to the root of a module, and
    shares no leaf with the two branches. Each row comes after all three, so one pass computes any figure.
    """

    leaf_count: int
    rows: Ints
    tests: Ints

    @property
    def first(self) -> int:
        return self.leaf_count + 1

    @property
    def bytes(self) -> int:
        return self.rows.nbytes + self.tests.nbytes

    def probabilities(self, p: Floats, q: Floats, allowance: Allowance) -> Floats:
        """The probability of every edge. A complement has its own sum and is never taken as 1 − x."""
        allowance.require(16 * len(self.rows))
        values = np.empty(2 * len(self.rows))
        values[:2] = 0.0, 1.0
        values[2 : 2 * self.first : 2] = p
        values[3 : 2 * self.first : 2] = q
        for start, stop in allowance.spans(self.first, len(self.rows), SPAN):
            _sweep(self.rows, self.tests, values, start, stop)
        return values

    def below(self, root: int, allowance: Allowance) -> tuple["Nodes", int]:
        """Only the rows that the root or a module needs, and the root's new edge."""
        roots = np.append(self.tests, np.int32(root))
        kept, edges = extract(self.rows, roots, self.first, self.first, allowance)
        rows = np.concatenate([placeholders(self.leaf_count), kept])
        return Nodes(self.leaf_count, rows, edges[:-1]), int(edges[-1])


def placeholders(leaf_count: int) -> Ints:
    return np.tile(np.array([BOTTOM, 0, 0], np.int32), (leaf_count + 1, 1))


def extract(rows: Ints, roots: Ints, fixed: int, offset: int, allowance: Allowance) -> tuple[Ints, Ints]:
    """The rows that the roots reach, numbered from `offset` on, and the roots' new edges.

    The first `fixed` rows keep their numbers and are left out.
    """
    allowance = allowance.less(4 * len(rows))
    flat, width = rows.reshape(-1), rows.shape[1]
    numbers = np.zeros(len(rows), np.int32)
    numbers[roots >> 1] = 1
    spans = allowance.spans(fixed, len(rows), SPAN, backward=True)
    count = sum(_mark(flat, width, numbers, start, stop) for start, stop in spans)
    allowance.require(12 * count)
    numbers[:fixed] = np.arange(fixed)
    kept = np.empty((count, 3), np.int32)
    count = 0
    for start, stop in allowance.spans(fixed, len(rows), SPAN):
        count = _renumber(flat, width, numbers, kept, count, offset, start, stop)
    return kept, numbers[roots >> 1] << 1 | roots & 1


@kernel("i8(i4[::1], i8, i4[::1], i8, i8)")
def _mark(flat: Ints, width: int, marks: Ints, start: int, stop: int) -> int:
    count = 0
    for node in range(stop - 1, start - 1, -1):
        if marks[node]:
            count += 1
            marks[np.uint32(flat[node * width + HIGH] >> 1)] = 1
            marks[np.uint32(flat[node * width + LOW] >> 1)] = 1
    return count


@kernel("i8(i4[::1], i8, i4[::1], i4[:, ::1], i8, i8, i8, i8)")
def _renumber(
    flat: Ints, width: int, numbers: Ints, kept: Ints, count: int, offset: int, start: int, stop: int
) -> int:
    for node in range(start, stop):
        if numbers[node]:
            high, low = flat[node * width + HIGH], flat[node * width + LOW]
            kept[count, LEVEL] = flat[node * width + LEVEL]
            kept[count, HIGH] = numbers[np.uint32(high >> 1)] << 1 | high & 1
            kept[count, LOW] = numbers[np.uint32(low >> 1)] << 1 | low & 1
            numbers[node] = offset + count
            count += 1
    return count


@kernel("void(i4[:, ::1], i4[::1], f8[::1], i8, i8)")
def _sweep(rows: Ints, tests: Ints, values: Floats, start: int, stop: int) -> None:
    for node in range(start, stop):
        test = np.uint32(tests[np.uint32(rows[node, LEVEL])])
        high, low = np.uint32(rows[node, HIGH]), np.uint32(rows[node, LOW])
        p, q = values[test], values[test ^ 1]
        values[2 * node] = p * values[high] + q * values[low]
        values[2 * node + 1] = p * values[high ^ 1] + q * values[low ^ 1]
