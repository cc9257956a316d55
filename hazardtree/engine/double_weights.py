"""Weights of pairs. The double weights of one leaf are the weights of its Boolean difference."""

from collections.abc import Iterator

import numpy as np

from hazardtree.engine.allowance import Allowance
from hazardtree.engine.apply import DIFFER, HIGH, LEVEL, LOAD, LOW, NODE, run_bdd
from hazardtree.engine.graph import Floats, Ints
from hazardtree.engine.machine import Machine
from hazardtree.engine.nodes import Nodes
from hazardtree.engine.weights import BOTH_WAYS, SKIPPED, weigh

_CODE_BYTES = 80


def double_weights(
    nodes: Nodes, root: int, owners: Ints, leaves: list[int], most_steps: int, allowance: Allowance
) -> Iterator[Floats]:
    """For each of the leaves but the last, its double weights with those that follow it.

    Raises `OverBudget` for want of memory, or once all of them together have taken `most_steps`.
    """
    level_of = {test: level for level, test in enumerate(nodes.tests.tolist())}
    owner_of = owners.tolist()
    chains = []
    last_wanted = np.full(len(owners), -1)
    for index, leaf in enumerate(leaves):
        chain = [level_of[2 * leaf + 2]]
        while owner_of[chain[-1]] >= 0:
            chain.append(owner_of[chain[-1]])
        chains.append(np.array(chain))
        last_wanted[chains[-1]] = index
    for index, leaf in enumerate(leaves[:-1]):
        difference, edge, steps = _difference(nodes, root, leaf, chains[index], most_steps, allowance)
        kinds = np.where(last_wanted > index, BOTH_WAYS, SKIPPED).astype(np.int8)
        weights = weigh(difference, edge, kinds, most_steps - steps, allowance.less(difference.bytes))
        most_steps -= steps + weights.steps
        yield weights.values[leaves[index + 1 :]]


def _difference(
    nodes: Nodes, root: int, leaf: int, chain: Ints, most_steps: int, allowance: Allowance
) -> tuple[Nodes, int, int]:
    """The diagram of the Boolean difference by a leaf, its root, and the steps taken.

    `chain` holds the levels of the leaf and of the modules round it. A node at one of them becomes
    "the test's difference and (high ⊕ low)"; any other keeps its test, over its branches' differences.
    """
    allowance.require(_CODE_BYTES * len(nodes.rows))
    rows = nodes.rows[nodes.first :]
    on_chain = np.zeros(len(nodes.tests), np.bool_)
    on_chain[chain] = True
    turns = on_chain[rows[:, LEVEL]]
    lines = np.cumsum(1 + 3 * turns, dtype=np.int32)
    operands = np.concatenate([np.zeros(nodes.first, np.int32), 2 * lines])
    operands[leaf + 1] = 1
    code = np.zeros((lines[-1] + 1 if len(rows) else 1, 4), np.int32)
    code[:, 0] = NODE
    code[lines, 1] = operands[rows[:, HIGH] >> 1]
    code[lines, 2] = operands[rows[:, LOW] >> 1]
    code[lines, 3] = rows[:, LEVEL]
    lines, rows = lines[turns], rows[turns]
    code[lines - 3, 0] = code[lines - 2, 0] = LOAD
    code[lines - 3, 1], code[lines - 2, 1] = rows[:, HIGH], rows[:, LOW]
    code[lines - 1, 0], code[lines - 1, 1], code[lines - 1, 2] = DIFFER, 2 * (lines - 3), 2 * (lines - 2)
    code[lines, 1], code[lines, 2] = 2 * (lines - 1), 0

    machine = Machine(run_bdd, code, len(nodes.tests), nodes.rows)
    machine.advance(most_steps, allowance.less(operands.nbytes))
    if not machine.done:
        raise allowance.exceeded()
    tests = nodes.tests.copy()
    tests[chain] = machine.edges(operands[tests[chain] >> 1])
    edge = int(machine.edges(operands[root >> 1]))
    grown = Nodes(nodes.leaf_count, machine.finish(allowance), tests)
    return *grown.below(edge, allowance.less(machine.bytes)), machine.steps
