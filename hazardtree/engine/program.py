"""Turns modules into a program that builds the BDD of each of their gates."""

from array import array

import numpy as np

from hazardtree.engine.allowance import Allowance
from hazardtree.engine.apply import CONJOIN, DIFFER, VARIABLE, run_bdd
from hazardtree.engine.graph import AND, ATLEAST
from hazardtree.engine.machine import Machine
from hazardtree.engine.modules import Module
from hazardtree.engine.simplify import FALSE, REPORT_EVERY, TRUE

_INSTRUCTION_BYTES = 40


class Program:
    """`operands` names the register of each gate, and `variables[i]` is the node at level `base` + i.

    `edges` holds the edges of the leaves and of the modules that earlier programs built.
    """

    def __init__(self, base: int, edges: list[int], allowance: Allowance) -> None:
        self.base = base
        self.variables: list[int] = []
        self.operands: dict[int, int] = {}
        self.gate_ends: list[int] = []
        self._edges = edges
        self._allowance = allowance
        self._code = array("i", (0, 0, 0, 0))

    def __len__(self) -> int:
        return len(self._code) // 4

    def machine(self) -> Machine:
        return Machine(run_bdd, np.frombuffer(self._code, np.int32).reshape(-1, 4), len(self.variables))

    def add(self, module: Module, order: list[int], joins_loose_gates: bool = False) -> None:
        operands, levels = {}, {}
        for level, node in enumerate(order, self.base + len(self.variables)):
            levels[node] = level
            if node in self.operands:
                operands[node] = self._emit(VARIABLE, self.operands[node], 0, level)
            elif self._edges[node] > TRUE:
                operands[node] = self._emit(VARIABLE, 0, 0, level) ^ self._edges[node] & 1
            else:
                operands[node] = self._edges[node]
        self.variables += order
        gates, code = list(module.gates.items()), self._code
        for node, (operator, threshold, literals) in gates[:-1] if joins_loose_gates else gates:
            # From the deepest input up, each step only adds nodes above those that it has.
            ranked = sorted([(-levels[one >> 1], operands[one >> 1] ^ one & 1) for one in literals])
            levels[node] = -ranked[-1][0]
            if operator == ATLEAST:
                result = self._vote(threshold, [operand for _, operand in ranked])
            else:
                result, operation = ranked[0][1], CONJOIN if operator == AND else DIFFER
                for _, operand in ranked[1:]:  # As `_emit` does: a race runs this loop for every order.
                    code.fromlist([operation, result, operand, 0])
                    result = len(code) // 2 - 2
            operands[node] = self.operands[node] = result
            self.gate_ends.append(len(code) // 4)
            if len(self.gate_ends) % REPORT_EVERY == 0:
                self._allowance.report()

    def _vote(self, threshold: int, inputs: list[int]) -> int:
        count = 2 * threshold * (len(inputs) - threshold + 1)
        self._allowance.require(_INSTRUCTION_BYTES * (len(self) + count))
        at_least = [TRUE] + [FALSE] * threshold
        for seen, operand in enumerate(inputs, 1):
            fewest = max(1, threshold - (len(inputs) - seen))
            for votes in range(min(seen, threshold), fewest - 1, -1):
                reached = self._emit(CONJOIN, operand, at_least[votes - 1])
                at_least[votes] = self._emit(CONJOIN, reached ^ 1, at_least[votes] ^ 1) ^ 1
            if seen % 16 == 0:
                self._allowance.report()
        return at_least[threshold]

    def _emit(self, operation: int, a: int, b: int, level: int = 0) -> int:
        self._code.fromlist([operation, a, b, level])
        return len(self._code) // 2 - 2
