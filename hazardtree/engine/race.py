"""Builds one hard module under several variable orders in turn, until one of them is through."""

from collections.abc import Callable

from hazardtree.engine.allowance import Allowance
from hazardtree.engine.machine import Machine
from hazardtree.engine.modules import Module
from hazardtree.engine.monitor import OverBudget
from hazardtree.engine.ordering import plain_order, rival_orders
from hazardtree.engine.program import Program


def race(
    module: Module, compile_order: Callable[[list[int]], Program], allowance: Allowance
) -> tuple[Program, Machine]:
    program = compile_order(plain_order(module))
    machine = program.machine()
    steps = 20_000 + 20 * len(program)
    machine.advance(steps, allowance)
    if machine.done:
        return program, machine
    runners = [(program, machine)] + [(p, p.machine()) for p in map(compile_order, rival_orders(module))]
    while runners:
        for runner in list(runners):
            try:
                held = sum(other[1].bytes for other in runners if other is not runner)
                runner[1].advance(steps, allowance.less(held))
            except OverBudget:
                runners.remove(runner)
            if runner[1].done:
                return runner
        steps += steps // 2
    raise allowance.exceeded()
