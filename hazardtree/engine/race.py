"""Builds one hard module under several variable orders in turn, until one of them is through.

All runners build the same gates in the same sequence, smallest first. One that has fallen behind
gets fewer steps, by the square of what it has spent on a gate that a rival passed for less.
An order takes time to prepare, so a new one joins only each time that the work has doubled.
Steps are counted, not timed, so the same order wins on every machine.
"""

from bisect import bisect
from collections.abc import Callable, Iterator

from hazardtree.engine.allowance import Allowance
from hazardtree.engine.machine import Machine
from hazardtree.engine.modules import Module
from hazardtree.engine.monitor import OverBudget
from hazardtree.engine.narrowing import effort, narrowed
from hazardtree.engine.ordering import plain_order, rival_orders, sizes
from hazardtree.engine.program import Program

_HEAD_START = 2000
_HEAD_START_PER_LINE = 20
_SHORTEST_TURN = 2000
_WORK_BEFORE_NARROWING = 3
_WORST_HANDICAP = 100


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
        return max(1.0, 2 * self.steps / records[self.gates_done]) ** 2


def race(
    module: Module, compile_order: Callable[[Module, list[int]], Program], allowance: Allowance
) -> tuple[Program, Machine]:
    size = sizes(module)
    module = Module(
        dict(sorted(module.gates.items(), key=lambda item: (size[item[0]], item[0]))), module.variables
    )
    records: list[int] = []
    runners = [_Runner(compile_order(module, plain_order(module)))]
    spent, due = 0, _HEAD_START + _HEAD_START_PER_LINE * len(runners[0].program)

    def newcomers() -> Iterator[list[int] | None]:
        """None while it is too early for the next."""
        for order in rival_orders(module):
            yield order
        cost = effort(module)
        while runners and spent < _WORK_BEFORE_NARROWING * cost:
            yield None
        if spent >= cost:
            yield narrowed(module, order, allowance)

    orders = newcomers()
    while runners:
        runner = min(runners, key=lambda one: one.steps * min(one.handicap(records), _WORST_HANDICAP))
        before = runner.machine.steps
        try:
            held = sum(other.machine.bytes for other in runners if other is not runner)
            runner.take_turn(records, allowance.less(held))
        except OverBudget:
            runners.remove(max(runners, key=lambda one: (one.handicap(records), one.machine.bytes)))
        if runner.machine.done:
            return runner.program, runner.machine
        spent += runner.machine.steps - before
        if (spent >= due or not runners) and (order := next(orders, None)):
            runners.append(_Runner(compile_order(module, order)))
            due *= 2
    raise allowance.exceeded()
