"""Builds one hard module under several variable orders in turn, until one of them is through.

All runners build the same gates in the same sequence, smallest first. One that has fallen behind
gets fewer steps, by the square of what it has spent on a gate that a rival passed for less.
An order takes time to prepare, so a new one joins only each time that the work has doubled.
Steps are counted, not timed, so the same order wins on every machine.
"""

import math
from bisect import bisect
from collections.abc import Callable
from contextlib import suppress

import numpy as np

from hazardtree.engine.allowance import Allowance
from hazardtree.engine.machine import Machine
from hazardtree.engine.modules import Module
from hazardtree.engine.monitor import OverBudget
from hazardtree.engine.narrowing import effort, narrowed
from hazardtree.engine.nodes import extract
from hazardtree.engine.ordering import plain_order, rival_orders, sizes
from hazardtree.engine.program import Program

_HEAD_START = 2000
_HEAD_START_PER_LINE = 20
_SHORTEST_TURN = 2000
_WORK_BEFORE_NARROWING = 6
_WORST_HANDICAP = 100
# A tenth of the time of this many sweeps buys as many steps as the diagram took to build.
_SWEEPS_PER_BUILD = 7000

_Compiler = Callable[[Module, list[int]], Program]


class _Runner:
    def __init__(self, program: Program) -> None:
        self.program = program
        self.machine = program.machine()
        self.steps = self.gates_done = 0

    def take_turn(self, records: list[int], allowance: Allowance) -> None:
        """`records[g]` is the fewest steps in which any runner has finished gate g."""
        self.machine.advance(max(_SHORTEST_TURN, self.steps // 16), allowance)
        steps, done = self.machine.steps, bisect(self.program.gate_ends, self.machine.counter)
        records[self.gates_done : done] = [min(record, steps) for record in records[self.gates_done : done]]
        records += [steps] * (done - len(records))
        self.steps, self.gates_done = steps, done

    def handicap(self, records: list[int]) -> float:
        if self.gates_done >= len(records):
            return 1.0
        return max(1.0, 1.5 * self.steps / records[self.gates_done]) ** 2

    def size(self, allowance: Allowance) -> int:
        """The nodes of its last gate."""
        root = self.machine.edges(np.array([next(reversed(self.program.operands.values()))], np.int32))
        return len(extract(self.machine.nodes, root, 1, 1, allowance)[0])


def race(
    module: Module, compile_order: _Compiler, allowance: Allowance, sweeps: int = 0
) -> tuple[Program, Machine]:
    """Where many `sweeps` of the diagram will follow, the others may go on to find a smaller one."""
    field = _Field(module, compile_order, allowance)
    winner = field.next_through(math.inf)
    if not winner:
        raise allowance.exceeded()
    if sweeps >= _SWEEPS_PER_BUILD:
        until = field.spent + winner.steps * sweeps // _SWEEPS_PER_BUILD
        with suppress(OverBudget):
            least = winner.size(allowance.less(field.bytes + winner.machine.bytes))
            while other := field.next_through(until, winner):
                size = other.size(allowance.less(field.bytes + winner.machine.bytes + other.machine.bytes))
                if size < least:
                    winner, least = other, size
                del other  # The budget no longer counts it.
    return winner.program, winner.machine


class _Field:
    """The runners that are not through yet, and the steps that all have `spent`."""

    def __init__(self, module: Module, compile_order: _Compiler, allowance: Allowance) -> None:
        size = sizes(module)
        gates = dict(sorted(module.gates.items(), key=lambda item: (size[item[0]], item[0])))
        self._module = module = Module(gates, module.variables)
        self._compile, self._allowance = compile_order, allowance
        self._order, self._rivals = plain_order(module), rival_orders(module)
        self._runners = [_Runner(compile_order(module, self._order))]
        self._records: list[int] = []
        self._due = _HEAD_START + _HEAD_START_PER_LINE * len(self._runners[0].program)
        self._narrowing: float = effort(module)
        self.spent = 0

    @property
    def bytes(self) -> int:
        return sum(runner.machine.bytes for runner in self._runners)

    def next_through(self, until: float, best: _Runner | None = None) -> _Runner | None:
        """None if no runner gets through before so many steps are spent, or in twice those of the `best`."""
        runners, records = self._runners, self._records
        while self.spent < until:
            if best:
                runners[:] = [runner for runner in runners if runner.steps < 2 * best.steps]
            if best or not runners or self.spent >= self._due:
                self._admit(until if best else self.spent)
            if not runners:
                break
            runner = min(runners, key=lambda one: one.steps * min(one.handicap(records), _WORST_HANDICAP))
            before = runner.machine.steps
            try:
                held = self.bytes - runner.machine.bytes + (best.machine.bytes if best else 0)
                runner.take_turn(records, self._allowance.less(held))
            except OverBudget:
                runners.remove(max(runners, key=lambda one: (one.handicap(records), one.machine.bytes)))
            self.spent += runner.machine.steps - before
            if runner.machine.done:
                runners.remove(runner)
                return runner
        return None

    def _admit(self, work: float) -> None:
        """The next rival, and after them all the last one narrowed, if that is cheap beside the `work`."""
        if order := next(self._rivals, None):
            self._order = order
        elif work >= _WORK_BEFORE_NARROWING * self._narrowing:
            self._order, self._narrowing = narrowed(self._module, self._order, self._allowance), math.inf
        else:
            return
        self._runners.append(_Runner(self._compile(self._module, self._order)))
        self._due *= 2
