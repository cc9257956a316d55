"""Runs one program of diagram operations in slices, and grows its tables within an allowance."""

import numpy as np

from hazardtree.engine import apply
from hazardtree.engine.allowance import Allowance
from hazardtree.engine.apply import BOTTOM, COUNTER, HASHED, NODES, STEPS
from hazardtree.engine.graph import Ints
from hazardtree.engine.kernel import Compiled

_SLICE = 1 << 19
_FIRST_SLICE = 1 << 10
_MOST_NODES = 2**30 - 1
_NODE_BYTES = 16
_STEPS_PER_BYTE = 0.25
CACHE_SHIFT = 2


class Machine:
    """`code` is a program for `run`, a kernel of `apply`. The rows of `given` become the first nodes."""

    def __init__(self, run: Compiled, code: Ints, levels: int, given: Ints | None = None) -> None:
        self._registers = np.zeros(len(code), np.int32)
        self._run = run
        self._code = code
        self._nodes = np.zeros((1 if given is None else len(given), 4), np.int32)
        self._nodes[:, :3] = (BOTTOM, 0, 0) if given is None else given
        self._table = np.zeros(1, np.int64)
        self._cache = np.zeros((1, 4), np.int32)
        self._stack = np.empty((levels + 1, apply.FRAME_SIZE), np.int32)
        self._state = np.zeros(apply.STATE_SIZE, np.int64)
        self._state[COUNTER] = 1
        self._state[NODES] = len(self._nodes)

    @property
    def counter(self) -> int:
        return int(self._state[COUNTER])

    @property
    def done(self) -> bool:
        return self.counter == len(self._code)

    @property
    def steps(self) -> int:
        return int(self._state[STEPS])

    @property
    def nodes(self) -> Ints:
        return self._nodes[: self._state[NODES]]

    @property
    def bytes(self) -> int:
        """Rows that no node has reached yet take no memory."""
        fixed = self._code.nbytes + self._registers.nbytes + self._stack.nbytes
        return fixed + _NODE_BYTES * self._state.item(NODES) + self._table.nbytes + self._cache.nbytes

    def edges(self, operands: Ints) -> Ints:
        """What these operands stand for, once their instructions have run."""
        return self._registers[operands >> 1] ^ operands & 1

    def extend(self, code: Ints) -> None:
        """Go on with a longer program, which begins with the present one."""
        self._registers = np.pad(self._registers, (0, len(code) - len(self._code)))
        self._code = code

    def advance(self, steps: int, allowance: Allowance) -> None:
        """Take about so many steps. After `OverBudget` the machine can go on with more room."""
        until = self.steps + steps
        while not self.done and self.steps < until:
            # Work that makes few nodes could otherwise thrash the cache for ever.
            allowance.require(int(self.steps / _STEPS_PER_BYTE))
            length = min(until - self.steps, _SLICE, max(self.steps, _FIRST_SLICE))
            self._make_room(length + len(self._stack) + 1, allowance)
            arrays = self._code, self._registers, self._nodes, self._table, self._cache, self._stack
            self._run(*arrays, self._state, self.steps + length)
            allowance.report()

    def finish(self, allowance: Allowance) -> Ints:
        """Run to the end, free the tables and return the nodes."""
        while not self.done:
            self.advance(_SLICE, allowance)
        self._table = np.zeros(1, np.int64)
        self._cache = np.zeros((1, 4), np.int32)
        return self.nodes

    def _make_room(self, more: int, allowance: Allowance) -> None:
        needed = len(self.nodes) + more
        if needed > _MOST_NODES:
            raise allowance.exceeded()
        allowance = allowance.less(more * _NODE_BYTES)
        if needed > len(self._nodes):
            allowance.require(self.bytes + self.nodes.nbytes)
            # The last growth comes early, while there is still room for both copies.
            most = allowance.room // _NODE_BYTES + more
            nodes = np.empty((most if 32 * needed > most else 8 * needed, 4), np.int32)
            nodes[: len(self.nodes)] = self.nodes
            self._nodes = nodes
        hashed = int(self._state[HASHED]) + more
        if hashed > 0.75 * len(self._table):
            size = 1 << (hashed * 3 // 2).bit_length()
            allowance.require(self.bytes + 8 * size)
            table = np.zeros(size, np.int64)
            apply.rehash(self._table, table)
            self._table = table
        size = 1 << max(min((self.steps + more).bit_length(), 14), self.steps.bit_length() - CACHE_SHIFT)
        if size > len(self._cache) and 16 * size <= min(allowance.room // 8, allowance.room - self.bytes):
            # A slot is the leading bits of a hash, so each entry stays valid in one of its copies.
            self._cache = self._cache.repeat(size // len(self._cache), axis=0)
        allowance.require(self.bytes)
