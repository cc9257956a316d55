"""Improves an order of variables by a search on the logic alone, without building any diagram.

Once the first k variables are known, so are some gates. Those known variables and gates that an unknown
gate still waits for are all that the diagram must remember there, so with w of them it has at most
2^w nodes at that level. The search moves runs of variables at random, and keeps each move that does
not raise the sum of c^w over all levels. Real diagrams grow by a factor c well under 2.
"""

import numpy as np
from numpy.typing import NDArray

from hazardtree.engine.allowance import Allowance
from hazardtree.engine.graph import Floats, Ints
from hazardtree.engine.kernel import helper, kernel
from hazardtree.engine.modules import Module

_GROWTH = 1.25
_WIDEST = 2000
_MOVES_PER_VARIABLE = 40
_INPUTS_PER_STEP = 32
_INPUTS_PER_CALL = 1 << 26


def effort(module: Module) -> int:
    """About as many steps of building as take the time of `narrowed`."""
    inputs = sum(len(gate.inputs) for gate in module.gates.values())
    return _MOVES_PER_VARIABLE * len(module.variables) * inputs // _INPUTS_PER_STEP


def narrowed(module: Module, order: list[int], allowance: Allowance) -> list[int]:
    index = {node: number for number, node in enumerate([*order, *module.gates])}
    inputs = np.array([index[one >> 1] for gate in module.gates.values() for one in gate.inputs], np.uint32)
    offsets = np.cumsum([0, *(len(gate.inputs) for gate in module.gates.values())], dtype=np.uint32)
    # Products, unlike powers, are the same on every machine.
    powers = np.cumprod(np.where(np.arange(len(index) + 1) < _WIDEST, _GROWTH, 1))
    places = np.arange(len(order), dtype=np.uint32)
    room = np.empty((3, len(index)), np.uint32)
    runs = np.random.Generator(np.random.SFC64(0)).bit_generator.random_raw(_MOVES_PER_VARIABLE * len(order))
    least = np.inf
    for start, stop in allowance.spans(0, len(runs), _INPUTS_PER_CALL // len(inputs)):
        least = _search(offsets, inputs, powers, places, *room, runs[start:stop], least)
    return [order[number] for number in np.argsort(places).tolist()]


@helper
def _cost(offsets: Ints, inputs: Ints, powers: Floats, known: Ints, needed: Ints, changes: Ints) -> float:
    """A node is remembered from the place where it is `known` to the last where it is `needed`."""
    count = len(known) - len(offsets) + 1
    for node in range(len(known)):
        needed[node] = changes[node] = 0
    for gate in range(len(offsets) - 1):
        place = np.uint32(0)
        for at in range(offsets[gate], offsets[gate + 1]):
            place = max(place, known[inputs[at]])
        known[np.uint32(count + gate)] = place
        for at in range(offsets[gate], offsets[gate + 1]):
            needed[inputs[at]] = max(needed[inputs[at]], place)
    for node in range(len(known) - 1):
        changes[known[node]] += 1
        changes[needed[node]] -= 1
    total, width = 0.0, np.uint32(0)
    for level in range(count):
        width = np.uint32(width + changes[level])
        total += powers[width]
    return total


@kernel("f8(u4[::1], u4[::1], f8[::1], u4[::1], u4[::1], u4[::1], u4[::1], u8[::1], f8)")
def _search(
    offsets: Ints,
    inputs: Ints,
    powers: Floats,
    places: Ints,
    known: Ints,
    needed: Ints,
    changes: Ints,
    draws: NDArray[np.uint64],
    least: float,
) -> float:
    count = len(places)
    for draw in draws:
        bits = int(np.int64(draw >> np.uint64(1)))
        length = min(1 + (bits & ((1 << (bits >> 5 & 255) % 6) - 1)), count // 2)
        old, new = (bits >> 13 & 0xFFFFFF) % (count - length + 1), (bits >> 37) % (count - length + 1)
        first, middle, end = (new, old, old + length) if new < old else (old, old + length, new + length)
        for variable in range(count):
            place = np.int64(places[variable])
            shift = end - middle if place < middle else first - middle
            known[variable] = place + shift if first <= place < end else place
        cost = _cost(offsets, inputs, powers, known, needed, changes)
        if cost <= least:
            least = cost
            for variable in range(count):
                places[variable] = known[variable]
    return least
