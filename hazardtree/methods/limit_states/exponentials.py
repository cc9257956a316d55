"""The exponential function of a whole array, in a form that the compiler can vectorise.

NumPy vectorises its own only on processors with AVX-512. Elsewhere that takes most of the time of a
trial with lognormal variables.
"""

import math

import numpy as np

from hazardtree.engine.graph import Floats
from hazardtree.engine.kernel import kernel

_FURTHEST = 700.0
_LOG2_E = 1 / math.log(2)
# ln 2 in two parts, of which the first times any exponent is exact.
_LN2_HIGH, _LN2_LOW = 0.693147180369123816490, 1.90821492927058770002e-10
# Adding this rounds to a whole number, and leaves that number plus the exponent's bias in the lowest bits.
_ROUNDER = 1.5 * 2.0**52 + 1023
_C = tuple(1 / math.factorial(n) for n in range(14))


def affine_exp(z: Floats, centre: float, spread: float) -> Floats:
    """exp(centre + spread · z) within two units of the last place, for exponents up to ±700."""
    values, powers = np.empty(len(z)), np.empty(len(z))
    _split(np.require(z, np.float64, ["C", "W"]), centre, spread, values, powers)
    bits = powers.view(np.int64)
    bits <<= 52
    values *= powers
    return values


@kernel("void(f8[::1], f8, f8, f8[::1], f8[::1])")
def _split(z: Floats, centre: float, spread: float, values: Floats, powers: Floats) -> None:
    """exp(x) = 2^whole · exp(r), where r is so small that 14 terms of Taylor's series suffice."""
    for i in range(len(z)):
        x = min(max(centre + spread * z[i], -_FURTHEST), _FURTHEST)
        rounded = x * _LOG2_E + _ROUNDER
        whole = rounded - _ROUNDER
        r = x - whole * _LN2_HIGH - whole * _LN2_LOW
        s = r * r
        even = _C[2] + s * (_C[4] + s * (_C[6] + s * (_C[8] + s * (_C[10] + s * _C[12]))))
        odd = _C[3] + s * (_C[5] + s * (_C[7] + s * (_C[9] + s * (_C[11] + s * _C[13]))))
        values[i], powers[i] = 1 + (r + s * (even + r * odd)), rounded
