"""What the routes of runs take and give."""

from datetime import datetime
from typing import Annotated, Literal
from uuid import UUID

from msgspec import Meta, Struct

from accounts.payloads import Person
from api.decoding import Body
from hazardtree.methods.results.base import Interval
from hazardtree.methods.results.result import Result
from hazardtree.methods.settings import Settings
from hazardtree.model.faults import Fault
from hazardtree.model.vocabulary import JudgedBy, Verdict

RunStatus = Literal["queued", "running", "done", "failed", "cancelled"]
Revision = Annotated[int, Meta(ge=0, le=2**53)]
Wait = Annotated[float, Meta(ge=0, le=30, description="Seconds to wait for the work to finish.")]


class RunRequest(Body):
    """`revision` is by default the current one.

    An `automatic` run is one that a page asks for after each edit. It gives way to the next such
    run with the same settings, and is pruned soon after.
    """

    settings: Settings = Settings()
    revision: Revision | None = None
    automatic: bool = False


class RunUpdate(Body):
    """A kept run is never pruned, is backed up, and stays at `revision`."""

    kept: bool
    revision: Revision | None = None


class AtRevision(Struct):
    revision: Revision | None = None


class Failure(Struct):
    """Why a run or a report failed or was cancelled."""

    code: Literal["invalid", "cancelled", "superseded", "worker-died", "out-of-memory", "server-error"]
    message: str
    faults: list[Fault] = []


class RunSummary(Struct):
    """The headline figures of a result, and its reservations.

    One that is `outdated` was judged by a rule that has since been corrected. `consequence` says
    that the `top` is one. A run of all sequences has a summary for each of the `consequences`.
    """

    top: str
    probability: float | None
    annual_probability: float | None
    frequency_class: str | None
    method: Literal["exact", "sampled", "approximate"]
    seconds: float
    interval: Interval | None = None
    annual_interval: Interval | None = None
    verdict: Verdict | None = None
    limit: float | None = None
    judged_by: JudgedBy = "probability"
    figure: float | None = None
    figure_interval: Interval | None = None
    sil: int | None = None
    reservations: int = 0
    outdated: bool = False
    consequence: str | None = None
    consequences: "dict[str, RunSummary]" = {}


class Partial(Struct):
    """What a simulation has found so far."""

    trials: int | None
    probability: float | None
    interval: Interval | None


class RunEntry(Struct):
    """A run without its result.

    `progress` is the share of the current `stage` that is done. The figures hold for `revision`,
    and labels are those of that revision. A queued run has a `place` in its queue, where 1 is the next
    to start. People take turns, so someone who has less running can still come before it.
    """

    id: UUID
    project: UUID
    status: RunStatus
    revision: int
    top: str
    settings: Settings
    version: str
    author: Person
    created: datetime
    finished: datetime | None
    automatic: bool
    kept: bool
    error: Failure | None
    summary: RunSummary | None
    progress: float
    stage: str
    seconds_left: float | None
    so_far: Partial | None
    place: int | None


class RunDetail(RunEntry):
    result: Result | None


class RunPage(Struct):
    """`count` is that of all runs that pass the filters."""

    count: int
    runs: list[RunEntry]


class ReportState(Struct):
    status: RunStatus
    warnings: list[Fault]
    error: Failure | None


class TrendEntry(RunSummary, kw_only=True):
    revision: int
    created: datetime


class Trend(Struct):
    """For each tree's and consequence's id, its figures at the latest revisions analysed, oldest first."""

    revision: int
    trees: dict[str, list[TrendEntry]]
    consequences: dict[str, list[TrendEntry]] = {}


class Health(Struct):
    database: bool
    broker: bool
    worker: bool
