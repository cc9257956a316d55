"""The Gaussian copula: correlations between the variables' normal scores."""

from collections import defaultdict
from collections.abc import Collection, Sequence

import numpy as np

from hazardtree.engine.graph import Floats
from hazardtree.model.faults import Fault, InputError
from hazardtree.model.project import Model
from hazardtree.model.variables import ConstantVariable

_ROUNDING = 1e-10
_MOST_NAMED = 40


def copula_root(model: Model, names: Sequence[str]) -> Floats | None:
    """The symmetric square root of these variables' correlation matrix, or `None` if they are independent."""
    rows = {name: row for row, name in enumerate(names)}
    pairs = [each for each in model.correlations if each.coefficient and rows.keys() >= set(each.variables)]
    if not pairs:
        return None
    matrix = np.eye(len(names))
    for pair in pairs:
        i, j = (rows[name] for name in pair.variables)
        matrix[i, j] = matrix[j, i] = pair.coefficient
    variances, directions = np.linalg.eigh(matrix)
    if variances[0] < -_ROUNDING:
        involved = [f'"{names[row]}"' for row in np.flatnonzero(np.abs(directions[:, 0]) > 1e-6).tolist()]
        message = (
            f"The correlations of {', '.join(involved[:_MOST_NAMED])} contradict each other: no variables "
            "can have them all. Weaken one, or give a coefficient to a pair of them that has none."
        )
        raise InputError(Fault("contradictory-correlations", message, "correlation"))
    return directions * np.sqrt(np.where(variances > _ROUNDING, variances, 0)) @ directions.T


def with_correlated(model: Model, names: Collection[str]) -> list[str]:
    """The random variables among `names`, and all that correlations join to them, in the model's order."""
    random = dict.fromkeys(
        each.id for each in model.variables if not isinstance(each.distribution, ConstantVariable)
    )
    partners = defaultdict(list)
    for correlation in model.correlations:
        first, second = correlation.variables
        if correlation.coefficient and first in random and second in random:
            partners[first].append(second)
            partners[second].append(first)
    found, waiting = set(names), list(names)
    while waiting:
        fresh = set(partners[waiting.pop()]) - found
        found |= fresh
        waiting += fresh
    return [name for name in random if name in found]
