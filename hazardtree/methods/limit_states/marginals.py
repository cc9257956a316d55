"""Each distribution as a rising function of a standard normal score z.

Every function works from the nearer tail, and never forms 1 − Φ(z): a score of 9 is as accurate as one of −9.
"""

import math
from collections.abc import Callable
from functools import lru_cache
from typing import NamedTuple, assert_never

import numpy as np
from scipy import special

from hazardtree.engine.graph import Floats
from hazardtree.model import variables as kinds

Transform = Callable[[Floats], Floats]

# Φ(−z) underflows a little beyond this.
_FURTHEST_SCORE = 37.0


class Marginal(NamedTuple):
    mean: float
    from_score: Transform


@lru_cache(maxsize=1024)
def marginal(distribution: kinds.Distribution) -> Marginal:
    match distribution:
        case kinds.ConstantVariable(value):
            return Marginal(value, lambda z: np.full_like(z, value))
        case kinds.NormalVariable(mean, sd):
            return Marginal(mean, lambda z: mean + sd * z)
        case kinds.LognormalVariable(mean, sd):
            variance = math.log1p((sd / mean) ** 2)
            centre, spread = math.log(mean) - variance / 2, math.sqrt(variance)
            return Marginal(mean, lambda z: np.exp(centre + spread * z))
        case kinds.TruncatedNormalVariable():
            return _truncated_normal(distribution)
        case kinds.UniformVariable(low, high):
            width = high - low
            return Marginal(low + width / 2, _by_tails(lambda p: low + width * p, lambda q: high - width * q))
        case kinds.TriangularVariable(low, mode, high):
            return _triangular(low, mode, high)
        case kinds.GumbelVariable(mean, sd):
            scale = sd * math.sqrt(6) / math.pi
            return Marginal(mean, lambda z: mean - scale * (np.euler_gamma + np.log(_hazard(-z))))
        case kinds.WeibullVariable(mean, sd):
            power = _weibull_power(sd / mean)
            scale = mean / math.gamma(1 + power)
            return Marginal(mean, lambda z: scale * _hazard(z) ** power)
        case kinds.ExponentialVariable(mean):
            return Marginal(mean, lambda z: mean * _hazard(z))
        case kinds.GammaVariable(mean, sd):
            return _gamma(mean, sd)
        case kinds.BetaVariable(mean, sd, low, high):
            return _beta(mean, sd, low, high)
    assert_never(distribution)


def normal_density(z: Floats | float) -> Floats:
    return np.exp(-np.square(z) / 2) / math.sqrt(2 * math.pi)


def _hazard(z: Floats) -> Floats:
    """−log(1 − Φ(z)), which is exponentially distributed."""
    return -special.log_ndtr(-np.maximum(z, -_FURTHEST_SCORE))


def _by_tails(from_below: Transform, from_above: Transform) -> Transform:
    """The two functions give the value that has a probability below it, or above it."""

    def from_score(z: Floats) -> Floats:
        tail, lower = special.ndtr(-np.minimum(np.abs(z), _FURTHEST_SCORE)), z < 0
        values = np.empty_like(z)
        values[lower], values[~lower] = from_below(tail[lower]), from_above(tail[~lower])
        return values

    return from_score


def _truncated_normal(distribution: kinds.TruncatedNormalVariable) -> Marginal:
    mean, sd = distribution.mean, distribution.sd
    low = -math.inf if distribution.low is None else distribution.low
    high = math.inf if distribution.high is None else distribution.high
    a, b = (low - mean) / sd, (high - mean) / sd
    kept = special.ndtr(-a) - special.ndtr(-b) if a > 0 else special.ndtr(b) - special.ndtr(a)

    def past(bound: float, share: Floats) -> Floats:
        if bound > 0:
            return -special.ndtri(special.ndtr(-bound) - share * kept)
        return special.ndtri(special.ndtr(bound) + share * kept)

    standard = _by_tails(lambda p: past(a, p), lambda q: -past(-b, q))
    shift = (normal_density(a) - normal_density(b)) / kept if kept else a
    centre = float(np.clip(mean + sd * shift, low, high))
    return Marginal(centre, lambda z: np.clip(mean + sd * standard(z), low, high))


def _triangular(low: float, mode: float, high: float) -> Marginal:
    width = high - low

    def from_end(tail: Floats, to_mode: float) -> Floats:
        """The distance from one end within which the probability is `tail`."""
        peak = to_mode / width
        with np.errstate(divide="ignore", invalid="ignore"):
            past_mode = -np.expm1(np.log1p(tail * peak - tail - peak) / 2)
        return width * np.where(tail < peak, np.sqrt(tail * peak), past_mode)

    transform = _by_tails(lambda p: low + from_end(p, mode - low), lambda q: high - from_end(q, high - mode))
    return Marginal((low + mode + high) / 3, transform)


def _weibull_power(variation: float) -> float:
    """The reciprocal t of the shape, by bisection of Γ(1 + 2t) / Γ(1 + t)² = 1 + variation²."""
    low, high = 1e-9, 30.0
    for _ in range(64):
        power = math.sqrt(low * high)
        if special.gammaln(1 + 2 * power) - 2 * special.gammaln(1 + power) < math.log1p(variation**2):
            low = power
        else:
            high = power
    return power


def _gamma(mean: float, sd: float) -> Marginal:
    shape, scale = (mean / sd) ** 2, sd**2 / mean
    standard = _by_tails(lambda p: special.gammaincinv(shape, p), lambda q: special.gammainccinv(shape, q))
    return Marginal(mean, lambda z: scale * standard(z))


def _beta(mean: float, sd: float, low: float, high: float) -> Marginal:
    width = high - low
    size = (mean - low) * (high - mean) / sd**2 - 1
    a, b = size * (mean - low) / width, size * (high - mean) / width
    standard = _by_tails(lambda p: special.betaincinv(a, b, p), lambda q: special.betainccinv(a, b, q))
    # Far out in a tail the inverse may fail to converge; the value is then at its bound.
    return Marginal(mean, lambda z: low + width * np.where(np.isnan(x := standard(z)), z > 0, x))
