"""A leaf's probability p and its complement q, each without cancellation. Numbers may be arrays."""

from collections.abc import Mapping
from typing import Any

import numpy as np

Numbers = Any
Chance = tuple[Numbers, Numbers]

# A time this close to a test, in intervals, counts as the moment before that test.
_AT_TEST = 1e-9


def chance(model_type: str, fields: Mapping[str, Numbers]) -> Chance:
    """`fields` are the leaf model's quantities as numbers, with `time` always among them."""
    with np.errstate(all="ignore"):
        match model_type:
            case "probability" | "inspection":
                return fields["value"], 1 - fields["value"]
            case "exponential":
                return _exponential(fields["rate"] * fields["time"])
            case "weibull":
                age = np.maximum(fields["time"] - fields["location"], 0)
                return _exponential((age / fields["scale"]) ** fields["shape"])
            case "repairable":
                return _repairable(**fields)
            case "periodic-test":
                return _periodic_test(**fields)
    raise ValueError(f"{model_type} has no closed form")


def _exponential(hazard: Numbers) -> Chance:
    return -np.expm1(-hazard), np.exp(-hazard)


def _relaxed(x: Numbers) -> Numbers:
    """(1 − e⁻ˣ) / x, which is 1 at x = 0."""
    return np.where(x > 0, -np.expm1(-x) / x, 1.0)


def _repairable(rate: Numbers, repair_rate: Numbers, on_demand: Numbers, time: Numbers) -> Chance:
    """γ · e^(−(λ + μ)t) + λ / (λ + μ) · (1 − e^(−(λ + μ)t))."""
    decay = (rate + repair_rate) * time
    remembered, settled = np.exp(-decay), time * _relaxed(decay)
    return on_demand * remembered + rate * settled, (1 - on_demand) * remembered + repair_rate * settled


def _periodic_test(
    rate: Numbers, interval: Numbers, time: Numbers, first_test: Numbers = None, repair_rate: Numbers = None
) -> Chance:
    """At the moment of a test, the value is the one just before it: the worst of that interval."""
    first_test = interval if first_test is None else first_test
    tests = np.maximum(np.ceil((time - first_test) / interval - _AT_TEST), 0)
    since = np.where(tests > 0, time - first_test - (tests - 1) * interval, time)
    failed, working = _exponential(rate * since)
    if repair_rate is None:
        return failed, working

    def restored(hours: Numbers) -> Numbers:
        """The chance that an item sent for repair is working that much later."""
        slower = np.minimum(rate, repair_rate)
        return repair_rate * hours * np.exp(-slower * hours) * _relaxed(np.abs(rate - repair_rate) * hours)

    # From test to test the unavailability follows u → a + (1 − turnover) · u, a geometric series.
    steps = np.maximum(tests - 1, 0)
    fails = -np.expm1(-rate * interval)
    turnover = fails + restored(interval)
    kept = (1 - turnover) ** steps
    lost = np.where(turnover < 0.5, -np.expm1(steps * np.log1p(-turnover)), 1 - kept)
    found = -np.expm1(-rate * first_test) * kept + fails * np.where(turnover > 0, lost / turnover, steps)
    found = np.where(tests > 0, found, 0)
    back = restored(since)
    return (1 - found) * failed + found * (1 - back), (1 - found) * working + found * back
