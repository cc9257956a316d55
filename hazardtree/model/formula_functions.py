"""The operators and functions that a formula may use. Nothing else can be called.

Each takes numbers or arrays, and gives NaN wherever an argument that matters is NaN: an undefined
value must reach the caller, and not turn into "false" or into the other argument of a minimum.
"""

from collections.abc import Callable
from functools import reduce
from typing import Any, NamedTuple

import numpy as np


class Function(NamedTuple):
    """Takes from `fewest` to `most` arguments; `most` is None where there is no bound."""

    apply: Callable[..., Any]
    fewest: int = 1
    most: int | None = 1


def _keep_undefined(result: Any, *arguments: Any) -> Any:
    undefined = reduce(np.logical_or, map(np.isnan, arguments))
    return np.where(undefined, np.nan, result) if undefined.any() else result


def _truth(test: Callable[..., Any]) -> Callable[..., Any]:
    return lambda *arguments: _keep_undefined(test(*arguments).astype(np.float64), *arguments)


def _power(base: Any, exponent: Any) -> Any:
    # Multiplying is some twenty times as fast as the general power.
    if isinstance(exponent, float) and exponent in (2, 3, 4):
        return reduce(np.multiply, [base] * int(exponent))
    return _keep_undefined(np.power(base, exponent), base, exponent)


def _choose(condition: Any, then: Any, otherwise: Any) -> Any:
    return _keep_undefined(np.where(condition != 0, then, otherwise), condition)


OPERATORS: dict[str, Callable[[Any, Any], Any]] = {
    "or": _truth(np.logical_or),
    "and": _truth(np.logical_and),
    "<": _truth(np.less),
    "<=": _truth(np.less_equal),
    ">": _truth(np.greater),
    ">=": _truth(np.greater_equal),
    "==": _truth(np.equal),
    "!=": _truth(np.not_equal),
    "+": np.add,
    "-": np.subtract,
    "*": np.multiply,
    "/": np.divide,
    "^": _power,
}

PREFIXES: dict[str, Callable[[Any], Any]] = {"-": np.negative, "not": _truth(np.logical_not)}

FUNCTIONS: dict[str, Function] = {
    "if": Function(_choose, 3, 3),
    "min": Function(lambda *values: reduce(np.minimum, values), 1, None),
    "max": Function(lambda *values: reduce(np.maximum, values), 1, None),
    "mean": Function(lambda *values: reduce(np.add, values) / len(values), 1, None),
    "abs": Function(np.abs),
    "sign": Function(np.sign),
    "floor": Function(np.floor),
    "ceil": Function(np.ceil),
    "mod": Function(np.mod, 2, 2),
    "pow": Function(_power, 2, 2),
    "sqrt": Function(np.sqrt),
    "exp": Function(np.exp),
    "expm1": Function(np.expm1),
    "log": Function(np.log),
    "ln": Function(np.log),
    "log10": Function(np.log10),
    "sin": Function(np.sin),
    "cos": Function(np.cos),
    "tan": Function(np.tan),
    "asin": Function(np.arcsin),
    "acos": Function(np.arccos),
    "atan": Function(np.arctan),
    "atan2": Function(np.arctan2, 2, 2),
    "sinh": Function(np.sinh),
    "cosh": Function(np.cosh),
    "tanh": Function(np.tanh),
    "asinh": Function(np.arcsinh),
    "acosh": Function(np.arccosh),
    "atanh": Function(np.arctanh),
    "radians": Function(np.radians),
    "degrees": Function(np.degrees),
}

CONSTANTS = {"pi": np.pi}
