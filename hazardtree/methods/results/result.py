"""The whole result."""

from typing import Literal

from msgspec import UNSET, UnsetType

from hazardtree.methods.results.base import Interval, Record
from hazardtree.methods.results.limit_states import Reliability
from hazardtree.methods.results.logic import CategoryResult, CutSets, EventResult, Pair, PathSets
from hazardtree.methods.results.measures import MeasuresResult, Outcome, Plan
from hazardtree.methods.results.sampling import Simulation, TimeCurve, UncertaintyResult
from hazardtree.methods.settings import Settings
from hazardtree.model.faults import Fault
from hazardtree.model.frequency import Verdict


class Result(Record):
    """What `analyze` found.

    `probability` is over the mission time, and `None` for an unfinished tree. Where `method` is
    "sampled", it and every figure that follows from it is an estimate. `limit` is the annual
    probability that the verdict is judged against. A part that was asked for and could not be
    computed is absent, and a warning with the code "withheld" says why.
    """

    top: str
    probability: float | None
    annual_probability: float | None
    frequency_class: str | None
    method: Literal["exact", "sampled"]
    mission_time: float
    warnings: list[Fault]
    seconds: float
    version: str
    settings: Settings
    gates: dict[str, float | None]
    events: dict[str, EventResult]
    interval: Interval | UnsetType = UNSET
    annual_interval: Interval | UnsetType = UNSET
    trials: int | UnsetType = UNSET
    verdict: Verdict | UnsetType = UNSET
    limit: float | UnsetType = UNSET
    categories: dict[str, CategoryResult] | UnsetType = UNSET
    pairs: list[Pair] | UnsetType = UNSET
    cut_sets: CutSets | UnsetType = UNSET
    path_sets: PathSets | UnsetType = UNSET
    uncertainty: UncertaintyResult | UnsetType = UNSET
    simulation: Simulation | UnsetType = UNSET
    over_time: TimeCurve | UnsetType = UNSET
    measures: MeasuresResult | UnsetType = UNSET
    applied: Outcome | UnsetType = UNSET
    plan: Plan | UnsetType = UNSET
    reliability: Reliability | UnsetType = UNSET
