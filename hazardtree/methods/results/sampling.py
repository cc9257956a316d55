"""Results of uncertainty analysis, simulation and the course over time."""

from typing import Literal

from hazardtree.methods.results.base import Bins, Interval, Record


class Driver(Record):
    """An uncertain input. `share` estimates the part of the spread that it explains alone."""

    kind: Literal["event", "parameter"]
    id: str
    share: float


class UncertaintyResult(Record):
    """The spread of the top probability over the mission time.

    `exceedance` is the chance that the norm is not met. `clipped` counts draws outside their range.
    """

    mean: float
    mean_interval: Interval
    sd: float
    p05: float
    p50: float
    p95: float
    histogram: Bins
    exceedance: float | None
    drivers: list[Driver]
    clipped: int
    trials: int
    sampling: Literal["monte-carlo", "latin-hypercube"]


class Simulation(Record):
    """Plain Monte Carlo of the whole tree."""

    probability: float
    interval: Interval
    trials: int
    hits: int


class TimeCurve(Record):
    """The top probability at `times` (hours), and its average and peak over the mission time."""

    times: list[float]
    probabilities: list[float]
    average: float
    peak: float
