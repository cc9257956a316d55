"""Open-PSA's full periodic-test model, for the cases that no leaf model covers."""

import math

import numpy as np


def unavailability(
    rate: float,
    test_rate: float,
    repair_rate: float,
    interval: float,
    first_test: float,
    test_failure: float,
    duration: float,
    available_in_test: float,
    coverage: float,
    bad_restart: float,
    time: float,
) -> float:
    """The chance of being down at `time`, for an item that is working, failed unnoticed or under repair.

    A test breaks the item with probability `test_failure` as it begins, and finds a failure with
    probability `coverage` as it ends. A repair leaves the item failed with probability `bad_restart`.
    An item that is under repair when a test begins misses that test.
    """
    from scipy.linalg import expm

    def passing(failure_rate: float, hours: float) -> np.ndarray:
        repaired = [repair_rate * (1 - bad_restart), repair_rate * bad_restart, -repair_rate]
        return expm(np.array([[-failure_rate, failure_rate, 0], [0, 0, 0], repaired]) * hours)

    if time <= first_test:
        return -math.expm1(-rate * time)
    begins = np.array([[1 - test_failure, test_failure, 0], [0, 1, 0], [0, 0, 1]])
    ends = np.array([[1, 0, 0], [0, 1 - coverage, coverage], [0, 0, 1]])
    test = begins @ passing(test_rate, duration) @ ends
    test[2] = passing(rate, duration)[2]
    cycles = math.floor((time - first_test) / interval)
    since = time - first_test - cycles * interval
    cycle = test @ passing(rate, interval - duration)
    state = passing(rate, first_test)[0] @ np.linalg.matrix_power(cycle, cycles)
    if since > duration:
        return float((state @ test @ passing(rate, since - duration))[1:].sum())
    tested = (begins @ passing(test_rate, since))[:2, 1:].sum(axis=1) if available_in_test else np.ones(2)
    return float(state[:2] @ tested + state[2] * passing(rate, since)[2, 1:].sum())
