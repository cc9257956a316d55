"""One top event of a model, in the indexed form that the methods work on."""

from dataclasses import dataclass

from hazardtree.engine.graph import Floats, Graph
from hazardtree.model.project import Event, Model


@dataclass(frozen=True)
class Problem:
    """`events[n]` is the event of the graph's node n, with common-cause groups expanded.

    A top that is itself a leaf has one more node, a gate that stands for no event. `p` holds each
    leaf's probability and `q` its complement, each to full precision. Both are NaN for a limit
    state, and for an unfinished event, which is a leaf whatever it is meant to become.
    """

    model: Model
    top: str
    graph: Graph
    events: tuple[Event, ...]
    p: Floats
    q: Floats

    @property
    def leaves(self) -> tuple[Event, ...]:
        return self.events[: self.graph.leaf_count]
