"""The probabilities that a stand-in is made for, and its interval at others and over the mission."""

from collections.abc import Callable, Iterable

import numpy as np

from hazardtree.engine.graph import Floats
from hazardtree.methods.approximate.open_states import ROUNDING
from hazardtree.methods.approximate.remainder import TINY
from hazardtree.methods.approximate.stand_in import StandIn
from hazardtree.methods.results.base import Interval
from hazardtree.methods.time.aim import DURATION
from hazardtree.methods.time.quadrature import scattered
from hazardtree.methods.time.states import Rule, States

_TIMES = 256
_NUMBERS = 2**20
# A change in more leaves than this is taken to bear on no single cut set.
_LEAVES_IN_A_SET = 12
# Without negation, lower probabilities make a missed set rarer, but it is less often hidden by a kept one.
_UNHIDDEN = 3


def peaks(
    states_at: Callable[[Rule], States], p: Floats, q: Floats, end: float, starts: bool
) -> tuple[Floats, Floats]:
    """Each leaf at its highest in the mission. Where `starts` count, one that lasts no time is given some."""
    highest = p
    for times in np.array_split(scattered(end, _TIMES), min(len(p) * _TIMES // _NUMBERS + 1, _TIMES)):
        states = states_at(Rule.at(times, False))
        highest = np.maximum(highest, _highest(states) if starts else states.p.max(axis=1))
    raised = highest > p * (1 + 1e-9)
    return np.where(raised, highest, p), np.where(raised, 1 - highest, q)


def probability_at(stand_in: StandIn, p: Floats, q: Floats) -> tuple[float, Interval]:
    top = float(stand_in.probabilities(p, q)[0][-1])
    states = States(p[:, None], q[:, None], np.zeros((len(p), 1)))
    low, high = interval_of(stand_in, top, [(states, Rule.at(np.zeros(1), True))])
    return top, (min(low, top), max(min(high, 1), top))


def interval_of(
    stand_in: StandIn, value: float, blocks: Iterable[tuple[States, Rule]], is_frequency: bool = False
) -> Interval:
    """Around the sum of the terms at these states.

    It allows for the scatter of the hits, and for states that no trial met. Those weigh more, the further
    the states are from the ones that were drawn, but never more than all that is open.
    """
    remainder, p0, q0 = stand_in.remainder, np.maximum(stand_in.p, TINY), np.maximum(stand_in.q, TINY)
    highest, surest, own = np.zeros((3, len(p0)))
    by_hit: Floats | float = 0.0
    moment = weight = level = 0.0
    columns = 0
    for states, rule in blocks:
        p, q, w, _ = states
        on_value, on_rate = rule.weights * rule.level, rule.weights * ~rule.level
        by_hit = by_hit + remainder.by_hit(p, q, w, on_value, on_rate)
        highest = np.maximum(highest, _highest(states) if is_frequency else p.max(axis=1))
        surest, own = np.maximum(surest, q.max(axis=1)), own + w @ on_rate
        # The mean square of the weight of a trial.
        squares = np.log(p**2 / p0[:, None] + q**2 / q0[:, None]).sum(axis=0)
        moment += float(np.exp(np.minimum(squares, 200)) @ rule.weights)
        weight, level, columns = (
            weight + rule.weights.sum(),
            level + on_value.sum(),
            columns + len(rule.times),
        )
    if columns == 1 and not is_frequency and (highest == stand_in.p).all():
        return stand_in.interval
    ratios = np.sort(np.maximum(np.maximum(highest / p0, surest / q0), 1))[-_LEAVES_IN_A_SET:]
    unseen = remainder.unseen * moment / weight
    if stand_in.is_coherent:
        unseen = min(unseen, _UNHIDDEN * remainder.interval[1])
    gap = stand_in.kept.gap(highest, surest if columns == 1 else 1 - highest)
    sampled = (ratios < 1 / TINY**0.5).all()
    unseen = min(unseen * float(np.exp(min(np.log(ratios).sum(), 200))), gap) if sampled else gap
    unseen *= max(level, float((own / np.maximum(highest, TINY)).max(initial=0)))
    found, scatter = float(np.sum(by_hit)), 1.96 * float(np.sqrt(np.sum(np.square(by_hit))))
    above = scatter + max(unseen, 2 * float(np.max(np.abs(by_hit), initial=0)))
    below = above if is_frequency else min(scatter, found)
    if columns == 1:
        above = max(min(above, gap - found), 0)
    return float(max(value - below, 0) * (1 - ROUNDING)), float((value + above) * (1 + ROUNDING))


def _highest(states: States) -> Floats:
    return np.maximum(states.p, np.minimum(DURATION * states.w, 0.5)).max(axis=1)
