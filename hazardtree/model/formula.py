"""Formulas: parsed against a whitelist, and evaluated on numbers or arrays. No text reaches `eval`.

>>> parse("min(R, 3) - S^2").evaluate({"R": 5.0, "S": 1.5})
0.75

From the loosest binding to the tightest: `or`, `and`, `not`, comparisons, `+ -`, `* /`, a sign, `^`.
True is 1 and false is 0. `if(condition, a, b)` may be undefined in the branch that it does not take.
"""

import re
from collections.abc import Callable, Mapping
from functools import cached_property, lru_cache
from typing import Any, TypeVar

import numpy as np

from hazardtree.model.formula_functions import CONSTANTS, FUNCTIONS, OPERATORS, PREFIXES
from hazardtree.model.formula_syntax import (
    KEYWORDS,
    NAME,
    Call,
    Chain,
    FormulaError,
    Name,
    Node,
    Number,
    read_tree,
    tokens,
)

__all__ = ["Call", "Chain", "Formula", "FormulaError", "Name", "Node", "Number", "is_name", "parse", "rename"]

T = TypeVar("T")

_Instruction = tuple[Any, int]
"""A function and how many values it takes from the stack; or a number or a name, and 0."""


class Formula:
    """`names` are the values that `evaluate` needs."""

    def __init__(self, text: str) -> None:
        self.text = text
        self.tree = read_tree(text)
        self._steps = _arguments_first(self.tree)
        self.names = frozenset(node.id for node, _ in self._steps if isinstance(node, Name)).difference(
            CONSTANTS
        )

    def __len__(self) -> int:
        """The number of steps in one evaluation."""
        return len(self._steps)

    def fold(self, visit: Callable[[Node, list[T]], T]) -> T:
        """Call `visit(node, what it gave for the node's arguments)` from the leaves up, without recursion."""
        stack: list[T] = []
        for node, count in self._steps:
            start = len(stack) - count
            stack[start:] = [visit(node, stack[start:])]
        return stack[0]

    def evaluate(self, values: Mapping[str, Any]) -> Any:
        """A float, or an array where any value is one. NaN where the formula is undefined."""
        stack: list[Any] = []
        with np.errstate(all="ignore"):
            for action, count in self._program:
                if count:
                    stack[-count:] = [action(*stack[-count:])]
                else:
                    stack.append(
                        np.asarray(values[action], np.float64) if isinstance(action, str) else action
                    )
        result = stack[0]
        return result if np.ndim(result) else float(result)

    @cached_property
    def _program(self) -> list[_Instruction]:
        return self.fold(_compile)

    def position_of(self, name: str) -> int | None:
        """Where the text first uses `name`."""
        uses = (token.position for token in tokens(self.text) if token.kind == "name" and token.text == name)
        return next(uses, None)


@lru_cache(maxsize=8192)
def parse(text: str) -> Formula:
    """Raises `FormulaError`."""
    return Formula(text)


def is_name(text: str) -> bool:
    """Whether a formula can refer to a value by this name. A function's name is free for that too."""
    return re.fullmatch(NAME, text) is not None and text not in KEYWORDS and text not in CONSTANTS


def rename(text: str, new_names: Mapping[str, str]) -> str:
    """The same text with each use of these names replaced."""
    for token in reversed(list(tokens(text))):
        if token.kind == "name" and token.text in new_names:
            text = text[: token.position] + new_names[token.text] + text[token.position + len(token.text) :]
    return text


def _compile(node: Node, arguments: list[list[_Instruction]]) -> list[_Instruction]:
    if isinstance(node, Number):
        return [(node.value, 0)]
    if isinstance(node, Name):
        return [(CONSTANTS.get(node.id, node.id), 0)]
    if isinstance(node, Call):
        function = PREFIXES.get(node.function) or FUNCTIONS[node.function].apply
        return [*(step for argument in arguments for step in argument), (function, len(arguments))]
    program = arguments[0]
    for operator, argument in zip(node.operators, arguments[1:], strict=True):
        program += [*argument, (OPERATORS[operator], 2)]
    return program


def _arguments_first(tree: Node) -> list[tuple[Node, int]]:
    steps, waiting = [], [tree]
    while waiting:
        node = waiting.pop()
        arguments = node.arguments if isinstance(node, Call | Chain) else ()
        steps.append((node, len(arguments)))
        waiting += arguments
    return steps[::-1]
