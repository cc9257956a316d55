"""Orders for a module's variables. None is best for all trees, so several are raced."""

from collections.abc import Callable, Iterator

from hazardtree.engine.modules import Module


def plain_order(module: Module) -> list[int]:
    """Smallest input first, which keeps chains and wide gates linear."""
    if len(module.gates) == 1:
        return module.variables
    return _depth_first(module, _sizes(module).__getitem__)


def rival_orders(module: Module) -> Iterator[list[int]]:
    sizes = _sizes(module)
    yield _depth_first(module, lambda node: -sizes[node])
    yield module.variables


def _sizes(module: Module) -> dict[int, float]:
    sizes = dict.fromkeys(module.variables, 1.0)
    for node, gate in module.gates.items():
        sizes[node] = sum([sizes[literal >> 1] for literal in gate.inputs])
    return sizes


def _depth_first(module: Module, key: Callable[[int], float]) -> list[int]:
    order, seen, stack = [], set(), [module.root]
    while stack:
        node = stack.pop()
        if node in seen:
            continue
        seen.add(node)
        if node in module.gates:
            stack += reversed(sorted([literal >> 1 for literal in module.gates[node].inputs], key=key))
        else:
            order.append(node)
    return order
