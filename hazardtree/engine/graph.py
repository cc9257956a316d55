"""The indexed graph that every algorithm works on."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

Ints = NDArray[np.int32]
Floats = NDArray[np.float64]

AND, OR, ATLEAST, XOR = range(4)


@dataclass(frozen=True)
class Graph:
    """Boolean logic over independent leaves.

    Nodes 0 … `leaf_count` − 1 are leaves. Node `leaf_count` + g is gate g; each gate comes after its
    inputs, which are the nodes `inputs[offsets[g]:offsets[g + 1]]`. A gate applies `operators[g]`
    and then negates if `negated[g]`. AND of nothing is true and OR of nothing is false. A node may
    be named twice among a gate's inputs. The last node is a gate, the top, and reaches every node.
    """

    leaf_count: int
    operators: Ints
    thresholds: Ints
    negated: NDArray[np.bool_]
    offsets: Ints
    inputs: Ints

    @property
    def node_count(self) -> int:
        return self.leaf_count + len(self.operators)
