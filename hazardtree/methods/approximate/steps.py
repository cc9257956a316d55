"""The `analyses` that a tree without an exact diagram can have, each under its key."""

from collections.abc import Callable

import numpy as np
from msgspec import UNSET
from msgspec.structs import replace

from hazardtree.engine.set_trials import suffice
from hazardtree.methods import steps
from hazardtree.methods.approximate.study import ApproximateStudy
from hazardtree.methods.exact.cut_sets import Listing, add_cut_sets, negation_warnings
from hazardtree.methods.exact.importance import ranks
from hazardtree.methods.results.base import Interval, figure, finite
from hazardtree.methods.results.logic import CategoryResult
from hazardtree.methods.study import Study
from hazardtree.methods.time.contributions import add_annual_shares, add_leaf_contributions
from hazardtree.methods.time.set_figures import SetFigures
from hazardtree.methods.time.sweeps import Withheld
from hazardtree.model import numbers

_NO_DIAGRAM = "the tree has no exact diagram"
# A ratio to something small is given only where that stands this far clear of the error.
_CLEAR = 10
_NOTICEABLE = 1e-4


def step(key: str) -> Callable[[Study], None]:
    def run(study: Study) -> None:
        assert isinstance(study, ApproximateStudy)
        if key not in _STEPS:
            raise Withheld(_NO_DIAGRAM)
        _STEPS[key](study)

    return run


def _importance(study: ApproximateStudy) -> None:
    result, leaves, stand_in = study.result, study.problem.leaves, study.diagram
    p, q, top = study.problem.p, study.problem.q, np.float64(result.probability or 0)
    still = np.zeros((len(p), 1))
    slopes = stand_in.top_flows.slopes(p[:, None], q[:, None], still, np.ones(1), np.zeros(1))[0, :, 0]
    slopes = np.maximum(slopes, 0) if stand_in.is_coherent else slopes
    owed, error = np.minimum(p * slopes, top), _CLEAR * _width(result.interval or (0, 1))
    known = (np.abs(owed) > error) | stand_in.is_whole
    with np.errstate(all="ignore"):
        given, rest = top + q * slopes, top - owed
        rrws = np.where(rest > error, top / rest, np.nan)
        columns = owed, owed / top, np.minimum(p * given / top, 1), rrws, slopes, given / top, known
        for leaf, rank, *values in zip(leaves, ranks(owed), *columns, strict=True):
            entry = result.events[leaf.id]
            entry.contribution, entry.contribution_share, entry.diagnosis = map(finite, values[:3])
            entry.rank = entry.overall_rank = rank
            entry.rrw, entry.weight_share, entry.weight_rank = figure(values[3]), None, None
            entry.birnbaum, entry.raw = map(finite, values[4:6]) if values[6] else (None, None)
        for entry in result.events.values():
            entry.ratio = figure(np.float64(np.nan if entry.probability is None else entry.probability) / top)
            if entry.kind != "house":
                entry.weight = entry.overall_weight_rank = None
            if entry.kind == "gate":
                entry.contribution = entry.contribution_share = entry.overall_rank = None
        result.categories = {}
        for name in dict.fromkeys(leaf.category for leaf in leaves if leaf.category):
            marks = np.array([leaf.category == name for leaf in leaves])
            fall = top - stand_in.probabilities(np.where(marks, 0.0, p), np.where(marks, 1.0, q))[0][-1]
            result.categories[name] = CategoryResult(int(marks.sum()), finite(fall), finite(fall / top))
    _add_figure_shares(study)
    study.warn("withheld", f"Not computed, because {_NO_DIAGRAM}: the weights, and the gates' contributions.")


def _add_figure_shares(study: ApproximateStudy) -> None:
    result = study.result
    if study.over_time:
        add_leaf_contributions(study.course, result)
    elif study.judge.judged_by == "probability":
        add_annual_shares(result)
    if not (result.figure and result.figure_interval):
        return
    error = _width(result.figure_interval) / result.figure
    for entry in result.events.values():
        if entry.figure_raw and abs(entry.figure_share or 0) < _CLEAR * error and not study.diagram.is_whole:
            entry.figure_raw = None
    if study.diagram.remainder.hits:
        # A leaf that a hit happened to hold must not outrank the others by that.
        leaves = [entry for entry in result.events.values() if entry.kind == "leaf"]
        rank, leader = 0, np.inf
        for place, entry in enumerate(sorted(leaves, key=lambda each: -(each.figure_share or 0)), 1):
            if leader - (entry.figure_share or 0) > error:
                rank, leader = place, entry.figure_share or 0
            entry.rank = entry.overall_rank = rank
        last = 1 + sum((entry.figure_share or 0) > error for entry in leaves)
        for entry in (entry for entry in leaves if abs(entry.figure_share or 0) <= error):
            entry.rank = entry.overall_rank = last
    if error > _NOTICEABLE:
        message = (
            f"Shares that differ by less than {numbers.share(min(error, 1), 2)} of the figure are within its "
            "error. Causes that close to each other, or to nothing, have one rank."
        )
        study.warn("shares-sampled", message)


def _sets(study: ApproximateStudy) -> None:
    settings, result, stand_in = study.settings, study.result, study.diagram
    if settings.cut_sets is not None and stand_in.sets:
        found, allowance = stand_in.sets, stand_in.allowance("Finding the minimal cut sets")
        family = found.family if stand_in.is_whole else found.as_family()
        listing = Listing(
            "cut sets", family, settings.cut_sets, study.problem, settings.set_filter, result.warnings
        )
        figures = SetFigures(study.course, study.course.leaves) if study.over_time else None
        add_cut_sets(listing, replace(settings, importance=False), result, figures)
        result.warnings += negation_warnings(study.problem)
        shares = found.family.shares(listing.p) if settings.importance else []
        for leaf, share in zip(study.problem.leaves, shares, strict=False):
            result.events[leaf.id].fussell_vesely = finite(share)
        if result.cut_sets and not stand_in.is_whole:
            nothing, *alone = suffice(stand_in.graph, [(), *zip(range(len(listing.p)))], allowance)
            result.cut_sets.single_points = [] if nothing else listing.ids(np.flatnonzero(alone).tolist())
            result.cut_sets.cut_off = found.cut_off
            _warn_of_missing_sets(study, found.cut_off)
    if settings.path_sets is not None or result.cut_sets is UNSET:
        raise Withheld(_NO_DIAGRAM)


def _warn_of_missing_sets(study: ApproximateStudy, cut_off: float) -> None:
    at_peaks = ", with each leaf at its highest," if (study.diagram.p != study.problem.p).any() else ""
    message = (
        "Only the cut sets that were found are counted and listed. A set whose probability"
        f"{at_peaks} is below {numbers.probability(cut_off)} may be missing."
    )
    study.warn("sets-cut-off", message)


def _uncertainty(study: ApproximateStudy) -> None:
    """The interval of each mean also allows for that of the figure."""
    steps.uncertainty(study)
    result = study.result
    assert result.uncertainty
    for spread, value, ends in (
        (result.uncertainty, result.probability, result.interval),
        (result.uncertainty.figure, result.figure, result.figure_interval),
    ):
        if spread and value and ends:
            low, high = spread.mean_interval
            spread.mean_interval = low * ends[0] / value, high * ends[1] / value


def _width(interval: Interval) -> float:
    return interval[1] - interval[0]


_STEPS: dict[str, Callable[[ApproximateStudy], None]] = {
    "importance": _importance,
    "sets": _sets,
    "uncertainty": _uncertainty,
    "sensitivity": steps.sensitivity,
    "over_time": steps.over_time,
    "measures": steps.measures,
}
