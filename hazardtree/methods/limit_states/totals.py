"""The running sums of all chunks, and the estimates and intervals that follow from them.

An estimate is the weighted mean Σ w·y / Σ w, with the variance Σ w²·(y − mean)² / (Σ w)². Trials are
independent and their density is fixed beforehand, so this holds for plain and weighted trials alike.
"""

import json
import math
from typing import NamedTuple

import numpy as np
from scipy.special import gammaincinv

from hazardtree.engine.monitor import Tally
from hazardtree.methods.limit_states.joint_states import Logic, States, StateTable
from hazardtree.methods.limit_states.undefined import Undefined
from hazardtree.methods.results.base import Interval
from hazardtree.methods.sampling.binomial import exact_interval

Z95 = 1.959964
_MANY = 1e6


class Sampled(NamedTuple):
    """`error` is the standard error. `unseen` is how far states that no trial met could raise the figure.

    `support` is the number of equally weighted trials that the departure from the usual state is worth.
    """

    probability: float
    interval: Interval
    error: float
    unseen: float
    support: float

    @property
    def variation(self) -> float:
        return self.error / self.probability if self.probability else math.inf

    def shortfall(self, precision: float) -> float:
        """How many times as many trials that coefficient of variation needs."""
        if not self.probability:
            return math.inf if self.unseen else 0.0
        return max((self.variation / precision) ** 2, self.unseen / (Z95 * precision * self.probability))


class Totals:
    """Figure 0 is the top event, and the limit states follow. `plain_share` is 1 for plain trials.

    The figure to be `reported` is 0, unless a `real` top event comes last.
    """

    def __init__(
        self, logic: Logic, usual: States, varies: States, plain_share: float, seed: int, real: Logic | None
    ) -> None:
        self._usual = np.append(logic.top(usual[:, None]), usual)
        self._varies = np.append(varies.any(), varies)
        self._top_ranges = {0: logic.top_range()}
        self.reported = len(self._usual) if real else 0
        if real:
            self._usual = np.append(self._usual, real.top(usual[:, None]))
            self._varies = np.append(self._varies, varies.any())
            self._top_ranges[self.reported] = real.top_range()
        self._plain_share = plain_share
        self._random = np.random.default_rng(seed)
        self._sums = np.zeros((3, len(self._usual)))
        self._mass = self._square = self._plain_square = 0.0
        self.departures = np.zeros(len(self._usual), np.int64)
        self.trials = 0
        self.undefined = Undefined()
        self.table = StateTable(np.zeros((len(usual), 0), np.bool_), np.zeros(0), np.zeros(0))

    def add(self, tally: Tally) -> None:
        self._add_sums(tally)
        self.table = self.table.merge(
            StateTable.from_tally(tally["table"], len(self.table.states)), self._random
        )

    def state(self) -> Tally:
        """All chunks so far as one tally, with the state of the numbers that thin the table."""
        return {
            "trials": self.trials,
            "mass": self._mass,
            "square": self._square,
            "plain_square": self._plain_square,
            "sums": self._sums,
            "departures": self.departures,
            "undefined": self.undefined.to_tally(),
            "table": self.table.to_tally(),
            "random": json.dumps(self._random.bit_generator.state),  # Its integers have 128 bits.
        }

    def go_on_from(self, state: Tally) -> None:
        """For totals that are still empty."""
        self._add_sums(state)
        self.table = StateTable.from_tally(state["table"], len(self.table.states))
        self._random.bit_generator.state = json.loads(state["random"])

    def _add_sums(self, tally: Tally) -> None:
        self.trials += tally["trials"]
        self._mass += tally["mass"]
        self._square += tally["square"]
        self._plain_square += tally["plain_square"]
        self._sums += tally["sums"]
        self.departures += tally["departures"]
        self.undefined.add_tally(tally["undefined"])

    def hits(self, figure: int) -> int:
        """The trials that reached a limit state."""
        departures = int(self.departures[figure])
        return self.trials - departures if self._usual[figure] else departures

    def undefined_probability(self, state: int) -> float:
        lack = self.undefined.lacks.get(state)
        return lack.mass / self._mass if lack else 0.0

    def undefined_share(self) -> float:
        """How much of the top event's probability rests on how trials with no value were counted."""
        return self.undefined.stake / self._mass / self.figure(0).probability if self.undefined.stake else 0.0

    def plain_variance(self) -> float:
        """The variance that one plain trial of the top event has."""
        return max(0.0, self._plain_square / self._mass - float(self._sums[0, 0] / self._mass) ** 2)

    def figure(self, figure: int) -> Sampled:
        total, cross, square = self._sums[:, figure].tolist()
        shift = total / self._mass
        error = math.sqrt(max(0.0, square - 2 * shift * cross + shift**2 * self._square)) / self._mass
        least, most = self._top_ranges.get(figure, (0.0, 1.0))
        probability = min(max(float(self._usual[figure]) + shift, least), most)
        low, high = _interval(probability - least, most - probability, error)
        # The interval holds however the trials with no value are counted.
        if not figure:
            low += self.undefined.stake / self._mass
        elif figure == self.reported:
            low += self.undefined_share() * probability
        else:
            low += self.undefined_probability(figure - 1)
        chance = self._chance_unseen(figure)
        below, above = chance * (probability - least), chance * (most - probability)
        interval = max(least, probability - max(low, below)), min(most, probability + max(high, above))
        return Sampled(probability, interval, error, above, total**2 / square if square else 0.0)

    def _chance_unseen(self, figure: int) -> float:
        """The 95% bound on the probability of states that no trial met.

        Weighted trials go where the search found failures; only if they met none is the bound that
        of their plain share.
        """
        if not self._varies[figure] or (self._plain_share < 1 and self.departures[figure]):
            return 0.0
        return exact_interval(0, max(1, int(self.trials * self._plain_share)))[1]


def _interval(above_least: float, below_most: float, error: float) -> Interval:
    """The reach of the 95% interval below and above an estimate, given its distances to its bounds.

    The nearer distance is taken as a multiple of a Poisson count with the same variation. That is exact
    for rare plain hits, leans away from the bound where hits are few, and is normal where they are many.
    """
    distance = min(above_least, below_most)
    if not error or not distance or (count := (distance / error) ** 2) > _MANY:
        return Z95 * error, Z95 * error
    inward = distance * (1 - float(gammaincinv(count, 0.025)) / count)
    outward = distance * (float(gammaincinv(count + 1, 0.975)) / count - 1)
    return (inward, outward) if above_least <= below_most else (outward, inward)
