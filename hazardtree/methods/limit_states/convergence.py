"""Running chunks of trials until the estimate is precise enough, or plainly never will be."""

from msgspec.structs import astuple

from hazardtree.engine.monitor import Monitor, Progress
from hazardtree.methods.limit_states.joint_states import States
from hazardtree.methods.limit_states.mixture import Mixture
from hazardtree.methods.limit_states.totals import Sampled, Totals
from hazardtree.methods.limit_states.trials import Trials
from hazardtree.methods.limit_states.undefined import MOST_SHARE
from hazardtree.methods.results.limit_states import ConvergencePoint
from hazardtree.methods.sampling.bookmark import Bookmark
from hazardtree.methods.settings import MAX_TRIALS, Settings

DEFAULT_PRECISION = 0.02

_FEWEST_TRIALS = 2**15
# Limits on work are in estimated time, never in measured time, so that a seed always gives one result.
_UNASKED_NANOSECONDS, _PATIENT_NANOSECONDS, _SIDE_NANOSECONDS = 3e10, 2e9, 1e9
_SIDE_PRECISION = 0.05
_TRACE_GROWTH = 1.08


def aimed_precision(settings: Settings) -> float | None:
    return settings.precision or (None if settings.trials else DEFAULT_PRECISION)


def converge(
    trials: Trials,
    usual: States,
    mixture: Mixture | None,
    totals: Totals,
    settings: Settings,
    monitor: Monitor,
) -> list[ConvergencePoint]:
    """Add chunks to `totals`, and give the course of the top event's estimate."""
    precision, cost = aimed_precision(settings), trials.nanoseconds(mixture)
    most = settings.trials or (MAX_TRIALS if settings.precision else max(1, int(_UNASKED_NANOSECONDS / cost)))
    stage = "Sampling the failure regions" if mixture else "Sampling the limit states"
    trace: list[ConvergencePoint] = []
    monitor.report(Progress(stage, 0.0, 0))
    bookmark = Bookmark(
        monitor,
        lambda: totals.state() | {"trace": [astuple(point) for point in trace]},
        next(trials.chunks(usual, mixture, most)),
        most,
        precision,
    )
    if bookmark.found:
        totals.go_on_from(bookmark.found)
        trace += (ConvergencePoint(done, at, tuple(ends)) for done, at, ends in bookmark.found["trace"])
    for tally in monitor.map_chunks(bookmark.rest_of(trials.chunks(usual, mixture, most)), trials.compute):
        totals.add(tally)
        done, top = totals.trials, totals.figure(0)
        needed = min(most, _needed(totals, top, precision, cost, bool(mixture))) if precision else most
        if precision and not settings.trials and _is_hopeless(totals, top, precision, cost, bool(mixture)):
            needed = done
        if top.variation < _SIDE_PRECISION and totals.undefined_share() > 2 * MOST_SHARE:
            needed = done
        shown = totals.figure(totals.reported) if totals.reported else top
        if done >= needed or not trace or done >= _TRACE_GROWTH * trace[-1].trials:
            trace.append(ConvergencePoint(done, shown.probability, shown.interval))
        bookmark.advance(is_over=bool(done >= needed))
        monitor.report(Progress(stage, done / max(needed, done), done, shown.probability, shown.interval))
        if done >= needed:
            break
    return trace


def _needed(totals: Totals, top: Sampled, precision: float, cost: float, is_weighted: bool) -> float:
    """A little more work is spent on limit states that the top event hardly depends on."""
    shortfall = top.shortfall(precision)
    spare = _SIDE_NANOSECONDS / cost / totals.trials
    if is_weighted and shortfall <= 1 < spare:
        sides = [totals.figure(n) for n in range(1, len(totals.departures)) if totals.departures[n]]
        wanted = max((side.shortfall(max(precision, _SIDE_PRECISION)) for side in sides), default=0)
        shortfall = min(wanted, spare)
    return max(_FEWEST_TRIALS, totals.trials * shortfall)


def _is_hopeless(totals: Totals, top: Sampled, precision: float, cost: float, is_weighted: bool) -> bool:
    """Whether the precision is past the limit on trials, even if the truth is at the interval's upper end."""
    if totals.trials * cost < _PATIENT_NANOSECONDS:
        return False
    if is_weighted and not totals.departures[0]:
        return True
    if not top.probability:
        return totals.trials / (4 * precision**2) > MAX_TRIALS
    return totals.trials * top.shortfall(precision) * top.probability / top.interval[1] > MAX_TRIALS
