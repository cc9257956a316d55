"""The ways in which a leaf gets its probability.

Times are in hours and rates are per hour. `time` is the leaf's own exposure time; without it the
mission time applies. `uncertainty` belongs to the model's first field.
"""

from hazardtree.model.base import Part, Quantity
from hazardtree.model.uncertainty import Uncertainty


class Probability(Part, frozen=True, tag="probability"):
    value: Quantity
    uncertainty: Uncertainty | None = None


class Inspection(Part, frozen=True, tag="inspection"):
    """Found in k of n like machines: k / n, with Beta(k + ½, n − k + ½) as its uncertainty."""

    found: int
    examined: int


class Exponential(Part, frozen=True, tag="exponential"):
    """A constant failure rate and no repair: 1 − exp(−rate · t)."""

    rate: Quantity
    time: Quantity | None = None
    uncertainty: Uncertainty | None = None


class Repairable(Part, frozen=True, tag="repairable"):
    """The unavailability at time t of an item that is failed at the start with probability `on_demand`."""

    rate: Quantity
    repair_rate: Quantity
    on_demand: Quantity = 0.0
    time: Quantity | None = None
    uncertainty: Uncertainty | None = None


class Weibull(Part, frozen=True, tag="weibull"):
    """1 − exp(−((t − location) / scale)^shape)."""

    scale: Quantity
    shape: Quantity
    location: Quantity = 0.0
    time: Quantity | None = None
    uncertainty: Uncertainty | None = None


class PeriodicTest(Part, frozen=True, tag="periodic-test"):
    """A hidden failure that each test finds.

    The first test is at `first_test`, by default after one `interval`. Without `repair_rate` the
    repair takes no time.
    """

    rate: Quantity
    interval: Quantity
    first_test: Quantity | None = None
    repair_rate: Quantity | None = None
    time: Quantity | None = None
    uncertainty: Uncertainty | None = None


class House(Part, frozen=True, tag="house"):
    """A switch that is known to be on or off."""

    state: bool


class LimitState(Part, frozen=True, tag="limit-state"):
    """Occurs when `margin`, a formula of random variables, is below zero.

    The optional formulas `resistance` and `load` give the safety factor at nominal values.
    """

    margin: str
    resistance: str = ""
    load: str = ""


LeafModel = Probability | Inspection | Exponential | Repairable | Weibull | PeriodicTest | House | LimitState
