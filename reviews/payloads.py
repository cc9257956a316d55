"""What the routes of reviews take and give."""

from datetime import datetime
from typing import Annotated, Literal
from uuid import UUID

from msgspec import Meta, Struct

from accounts.payloads import Name, Person
from analysis.payloads import Failure, Revision, RunStatus, RunSummary
from api.decoding import Body
from hazardtree.issued.checklist import Checklist, Items
from hazardtree.issued.record import Paper
from hazardtree.issued.tops import Depth
from hazardtree.model.faults import Fault
from reviews.models import Concern, Decision, ReviewStatus, StepKind

Text = Annotated[str, Meta(max_length=10_000)]
ReviewerState = Literal["waiting", "approved", "changes-requested", "lapsed"]


class NewReview(Body):
    """`reviewers` are user names. `revision` is by default the current one.

    The review that this one `replaces` is withdrawn, and its discussion stays a click away.
    """

    name: Annotated[str, Meta(max_length=200)]
    reviewers: Annotated[list[Name], Meta(min_length=1, max_length=20)]
    revision: Revision | None = None
    description: Text = ""
    depth: Depth = Depth()
    replaces: UUID | None = None


class NewDecision(Body):
    """`seen` is the id of the last step that you read, or 0. A later reason then refuses an approval."""

    decision: Decision
    comment: Text = ""
    seen: int | None = None


class NewRemark(Body):
    text: Text


class NewAcceptance(Body):
    """`reservations` are keys from the checklist. The `reason` goes into the report."""

    reservations: Annotated[list[Name], Meta(min_length=1, max_length=1000)]
    reason: Annotated[str, Meta(max_length=2000)]


class Withdrawal(Body):
    """An issued report is withdrawn only with a `reason`."""

    reason: Text = ""


class ControlUpdate(Body):
    """What is left out stays as it is."""

    company: Annotated[str, Meta(max_length=200)] | None = None
    number: Annotated[str, Meta(max_length=100)] | None = None
    paper: Paper | None = None


class Control(Struct):
    """What the project's next issue will carry. `logo` is a data URL."""

    company: str
    number: str
    paper: Paper
    logo: str | None


class TopFigures(Struct):
    """A `tree`'s figures, or with none those of the consequences, whose `labels` are by id.

    `exceedance` is the share of the uncertainty's trials that are over a limit which the figure meets.
    """

    tree: str
    name: str
    summary: RunSummary | None
    labels: dict[str, str] = {}
    exceedance: float = 0.0


class Findings(Struct):
    """`project` is its name at the review's revision."""

    project: str
    tops: list[TopFigures]
    checklist: Checklist


class JobState(Struct):
    """`place` is that in the line of those that wait for a worker."""

    status: RunStatus
    error: Failure | None
    place: int | None
    progress: float = 0.0
    stage: str = ""


class ReviewerEntry(Struct):
    """An approval has `lapsed` if reservations, their reasons or the figures came after it.

    One who is not `able` has since been removed, demoted or shut out, and their approval does not count.
    `edited` says that the revision holds work of their own.
    """

    person: Person
    state: ReviewerState
    time: datetime | None
    able: bool
    edited: bool


class StepEntry(Struct):
    id: int
    kind: StepKind
    author: Person
    time: datetime
    text: str
    reservation: str


class IssueEntry(Struct):
    """`pdf_digest` is the SHA-256 of the issued report, and empty while that is being made.

    `concern` is the gravest thing that its verdicts say, or empty.
    """

    number: int
    review: UUID
    name: str
    revision: int
    created: datetime
    fingerprint: str
    pdf_digest: str
    concern: Concern


class ReviewEntry(Struct):
    """An approved review has an `issue` and a `fingerprint`, and keeps them if it is withdrawn later."""

    id: UUID
    project: UUID
    name: str
    revision: int
    status: ReviewStatus
    author: Person
    created: datetime
    reviewers: list[ReviewerEntry]
    fingerprint: str | None
    issue: IssueEntry | None


class ReviewDetail(ReviewEntry):
    """`previous` is the issue to compare with, and `superseded_by` a later one that stands.

    `hindrance` says why nobody can approve now. `findings` come with the `figures`, and `printing` is the
    making of the issued report. `accepted` has the standing reason for each reservation, by its key, and
    `earlier_reasons` what was said of the same one in earlier reviews, which accepts nothing here.
    `open_threads` and `notices` are of the project as it is now.
    """

    description: str
    depth: Depth
    replaces: UUID | None
    replaced_revision: int | None
    replaced_by: UUID | None
    previous: IssueEntry | None
    superseded_by: IssueEntry | None
    hindrance: Fault | None
    figures: JobState
    findings: Findings | None
    printing: JobState | None
    accepted: dict[str, StepEntry]
    earlier_reasons: dict[str, str]
    open_threads: Items
    notices: list[Fault]
    steps: list[StepEntry]


class Approval(Struct):
    """`issue` is the latest that has not been withdrawn. `under_review` has the reviews that are not over.

    The project `stands` at that issue only while no edit has followed it.
    """

    project: UUID
    revision: int
    stands: Literal["unapproved", "approved", "changed"]
    issue: IssueEntry | None
    under_review: list[UUID]
