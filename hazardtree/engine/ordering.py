"""Orders for a module's variables. None is best for all trees, so several are raced.

The rival orders depend on the shape of the logic alone, not on names or on the order of inputs.
"""

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from hazardtree.engine.modules import Module

_GREEDY_BITS = 10**8
_GREEDY_WIDTH = 64
_FORCE_ROUNDS = 30

_Inputs = dict[int, list[int]]


def plain_order(module: Module) -> list[int]:
    """Smallest input first, which keeps chains and wide gates linear."""
    if len(module.gates) == 1:
        return module.variables
    inputs = {node: [literal >> 1 for literal in gate.inputs] for node, gate in module.gates.items()}
    return _depth_first(module.root, inputs, sizes(module).__getitem__)


def rival_orders(module: Module) -> Iterator[list[int]]:
    size = sizes(module)
    fanout = dict.fromkeys(size, 0)
    for gate in module.gates.values():
        for literal in gate.inputs:
            fanout[literal >> 1] += 1
    signature = _signatures(module, fanout)
    inputs = {
        node: sorted([literal >> 1 for literal in gate.inputs], key=signature.__getitem__)
        for node, gate in module.gates.items()
    }
    is_small = len(module.variables) * len(size) <= _GREEDY_BITS
    if is_small:  # The input with the least share of new variables.
        yield _greedy(module, inputs, lambda node, new, all_: (new / all_, -fanout[node], size[node]))
    shared_first = _depth_first(module.root, inputs, lambda node: (-fanout[node], size[node]))
    yield _by_gravity(shared_first, inputs)
    yield _private_last(shared_first, inputs, fanout)
    if is_small:  # The input with the most logic for each new variable.
        yield _greedy(module, inputs, lambda node, new, all_: (-size[node] / new, -fanout[node]))
    else:
        yield _depth_first(module.root, inputs, lambda node: -size[node])


def sizes(module: Module) -> dict[int, float]:
    """The number of variables that each node would have if nothing were shared."""
    size = dict.fromkeys(module.variables, 1.0)
    for node, gate in module.gates.items():
        size[node] = sum([size[literal >> 1] for literal in gate.inputs])
    return size


def _signatures(module: Module, fanout: dict[int, int]) -> dict[int, int]:
    """A hash of each node's surroundings, to break ties."""
    signature = dict(fanout)

    def upward() -> None:
        for node, gate in module.gates.items():
            below = sum([hash((signature[literal >> 1], literal & 1)) for literal in gate.inputs])
            signature[node] = hash((signature[node], gate.operator, gate.threshold, below))

    upward()
    for node, gate in reversed(module.gates.items()):
        for literal in gate.inputs:
            signature[literal >> 1] += hash((signature[node], literal & 1))
    upward()
    return signature


def _depth_first(root: int, inputs: _Inputs, key: Callable[[int], Any]) -> list[int]:
    order, seen, stack = [], set(), [root]
    while stack:
        node = stack.pop()
        if node in seen:
            continue
        seen.add(node)
        if node in inputs:
            stack += sorted(inputs[node], key=key)[::-1]
        else:
            order.append(node)
    return order


def _greedy(module: Module, inputs: _Inputs, key: Callable[[int, int, int], Any]) -> list[int]:
    """Depth first, choosing each input anew by how many of its variables have no place yet."""
    support = {node: 1 << bit for bit, node in enumerate(module.variables)}
    for node, below in inputs.items():
        support[node] = 0
        for child in below:
            support[node] |= support[child]
    order, open_, stack = [], support[module.root], [[module.root]]

    def standing(node: int) -> Any:
        return key(node, (support[node] & open_).bit_count(), support[node].bit_count())

    while stack:
        waiting = sorted([node for node in stack.pop() if support[node] & open_], key=standing)
        if len(waiting) > _GREEDY_WIDTH:
            stack += waiting[len(waiting) // 2 :], waiting[: len(waiting) // 2]
        elif waiting:
            stack.append(waiting[1:])
            if waiting[0] in inputs:
                stack.append(inputs[waiting[0]])
            else:
                order.append(waiting[0])
                open_ ^= support[waiting[0]]
    return order


def _private_last(order: list[int], inputs: _Inputs, fanout: dict[int, int]) -> list[int]:
    """Move each variable that feeds one gate to where the other inputs of that gate end."""
    end = {node: (place, 0) for place, node in enumerate(order)}
    for node, below in inputs.items():
        private = [child for child in below if child not in inputs and fanout[child] == 1]
        place, offset = max(end[child] for child in set(below).difference(private) or private)
        for step, child in enumerate(private, offset + 1):
            end[child] = place, step
        end[node] = place, offset + len(private)
    return sorted(order, key=end.__getitem__)


def _by_gravity(order: list[int], inputs: _Inputs) -> list[int]:
    """FORCE, by Aloul, Markov and Sakallah: each node moves to the mean centre of its gates."""
    index = {node: number for number, node in enumerate([*order, *inputs])}
    start = list(map(float, range(len(order))))
    for below in inputs.values():
        start.append(sum([start[index[child]] for child in below]) / len(below))
    members = np.array([index[member] for node, below in inputs.items() for member in (node, *below)])
    widths = np.array([len(below) + 1 for below in inputs.values()])
    gates = np.repeat(np.arange(len(inputs)), widths)
    places, degrees = np.array(start), np.bincount(members)
    for _ in range(_FORCE_ROUNDS):
        centres = np.bincount(gates, places[members]) / widths
        places[np.argsort(np.bincount(members, centres[gates]) / degrees, kind="stable")] = np.arange(
            len(index)
        )
    return [order[number] for number in np.argsort(places[: len(order)]).tolist()]
