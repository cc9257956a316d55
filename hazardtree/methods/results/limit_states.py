"""Results on limit states."""

from hazardtree.methods.results.base import Record


class Reliability(Record):
    trials: int
