"""The marginals in the form that millions of trials need: quicker, but with a cost to set up."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from hazardtree.engine.graph import Floats
from hazardtree.methods.limit_states.exponentials import affine_exp
from hazardtree.methods.limit_states.marginals import Transform, marginal
from hazardtree.model.variables import (
    BetaVariable,
    Distribution,
    GammaVariable,
    LognormalVariable,
    NormalVariable,
)

_REACH, _STEPS, _TOLERANCE = 8.0, 4096, 1e-10


class FastMarginal(NamedTuple):
    """`nanoseconds` is a rough cost of one draw, for sizing chunks."""

    from_score: Transform
    nanoseconds: float


@lru_cache(maxsize=1024)
def fast_marginal(distribution: Distribution) -> FastMarginal:
    exact = marginal(distribution).from_score
    match distribution:
        case NormalVariable():
            return FastMarginal(exact, 8)
        case LognormalVariable():
            centre, beside = np.log(exact(np.array([0.0, 1.0]))).tolist()
            return FastMarginal(lambda z: affine_exp(z, centre, beside - centre), 10)
        case GammaVariable():
            return _tabulate(exact)
        case BetaVariable(mean, sd, low, high):
            width = high - low
            standard, nanoseconds = _tabulate(
                marginal(BetaVariable((mean - low) / width, sd / width)).from_score
            )
            return FastMarginal(lambda z: low + width * standard(z), nanoseconds)
    return FastMarginal(exact, 50)


def _tabulate(exact: Transform) -> FastMarginal:
    """A slow positive function as cubic pieces of its logarithm, if they are true to it between the knots."""
    step = 2 * _REACH / _STEPS
    knots = np.linspace(-_REACH - step, _REACH + 2 * step, _STEPS + 4, dtype=np.float64)

    def tabulated(z: Floats) -> Floats:
        place = (np.clip(z, -_REACH, _REACH) + _REACH) / step
        piece = place.astype(np.intp)
        t = place - piece
        values = np.exp(start[piece] + t * (linear[piece] + t * (square[piece] + t * cubic[piece])))
        if (beyond := np.abs(z) > _REACH).any():
            values[beyond] = exact(z[beyond])
        return values

    with np.errstate(all="ignore"):
        before, start, end, after = np.lib.stride_tricks.sliding_window_view(np.log(exact(knots)), 4).T.copy()
        square = (before + end) / 2 - start
        cubic = (after - before) / 6 + (start - end) / 2
        linear = end - start - square - cubic
        between = knots[1:-3] + step / 2
        is_true = np.all(np.abs(tabulated(between) / exact(between) - 1) < _TOLERANCE)
    return FastMarginal(tabulated, 40) if is_true else FastMarginal(exact, 2000)
