"""Standard normal numbers by Marsaglia and Tsang's ziggurat, about twice as fast as NumPy's own.

Drawing them is most of a plain trial's time. The random bits are the generator's; a kernel settles
the 98.5% of draws that fall wholly under the density, and NumPy the rest.
"""

import math

import numpy as np
from numpy.typing import NDArray
from scipy.special import ndtr, ndtri

from hazardtree.engine.graph import Floats
from hazardtree.engine.kernel import kernel

_LAYERS = 256
_TAIL_START = 3.6541528853610088
_TAIL = float(ndtr(-_TAIL_START))


def _layer_widths() -> Floats:
    """Layers of equal area under exp(−z² / 2). The lowest is widened by the area of the tail."""
    height = math.exp(-(_TAIL_START**2) / 2)
    area = _TAIL_START * height + math.sqrt(2 * math.pi) * _TAIL
    widths = [area / height, _TAIL_START]
    while len(widths) < _LAYERS:
        height += area / widths[-1]
        widths.append(math.sqrt(-2 * math.log(height)))
    return np.array([*widths, 0.0])


_WIDTHS = _layer_widths()
_HEIGHTS = np.exp(-(_WIDTHS**2) / 2)


def draw_points(random: np.random.Generator, dimension: int, count: int) -> Floats:
    """A column for each of `count` points. The generator must give 64 bits at a time."""
    bits = random.bit_generator.random_raw(dimension * count).view(np.int64)
    values = np.empty(len(bits))
    doubts = bits[: _settle(bits, _WIDTHS, values)]
    places, layers = np.divmod(doubts, _LAYERS)
    z, chances = values[places], 1 - random.random(len(doubts))
    heights = _HEIGHTS[layers] + chances * (_HEIGHTS[layers + 1] - _HEIGHTS[layers])
    kept = np.where(heights < np.exp(-z * z / 2), z, random.standard_normal(len(doubts)))
    tail = layers == 0
    kept[tail] = np.copysign(ndtri(_TAIL * chances[tail]), z[tail])
    values[places] = kept
    return values.reshape(dimension, count)


@kernel("i8(i8[::1], f8[::1], f8[::1])")
def _settle(bits: NDArray[np.int64], widths: Floats, values: Floats) -> int:
    """Count the draws that are in doubt, and put their places and layers over the first of the used bits."""
    doubts = 0
    for place in range(len(bits)):
        layer = bits[place] & (_LAYERS - 1)
        values[place] = ((bits[place] >> 11) + 0.5) * 2.0**-52 * widths[layer]
        if abs(values[place]) >= widths[layer + 1]:
            bits[doubts] = place * _LAYERS + layer
            doubts += 1
    return doubts
