"""Which edits account for the change of a figure between two revisions."""

from typing import Annotated, Any, Literal
from uuid import UUID

from msgspec import Meta, Struct, field

from accounts.models import User
from analysis.attribution import MOST_CHANGES, Attribution, Trial
from analysis.payloads import Revision, RunRequest
from analysis.runs.requesting import ask
from api.errors import invalid, not_found
from api.views import endpoint
from hazardtree.methods.settings import Settings
from hazardtree.model.faults import InputError
from hazardtree.model.ids import MAX_ID_LENGTH
from trees.access import get_project
from trees.comparison import Signature, net_change, signatures
from trees.models import Project
from trees.net_change import phrase_of
from trees.snapshots import load_model
from trees.storage.entries import Address

_MOST_PARTS_LISTED = 50

Id = Annotated[str, Meta(max_length=MAX_ID_LENGTH)]


class FigureSpan(Struct):
    """Give a `tree` or a `consequence`, by its id at the revision `to`."""

    start: Revision = field(name="from")
    end: Revision = field(name="to")
    tree: Id | None = None
    consequence: Id | None = None


class ChosenChange(FigureSpan, kw_only=True, forbid_unknown_fields=True):
    """`change` counts from 0 in the list of `changes`."""

    change: Annotated[int, Meta(ge=0, lt=MOST_CHANGES)]


class ChangedValue(Struct):
    field: str
    before: Any
    after: Any


class ChangedPart(Struct):
    kind: str
    id: str
    label: str
    change: Literal["added", "removed", "changed"]
    fields: list[ChangedValue]


class BearingChange(Struct):
    """Parts that change together. `size` counts them; the first 50 are listed."""

    size: int
    parts: list[ChangedPart]
    revisions: list[int]


class BearingChanges(Struct):
    """`count` is that of the separate changes. Of more than 12, some are listed as one."""

    count: int
    changes: list[BearingChange]
    edits: list[Signature]


class TrialRun(Struct):
    """Follow the run at `runs/{id}/?revision=0`. Where there can be no such model, `refusal` says why."""

    id: UUID | None = None
    refusal: str | None = None


class TrialRuns(Struct):
    """The old model with this change `alone`, and the new one `without` it."""

    alone: TrialRun
    without: TrialRun


@endpoint()
def list_bearing_changes(user: User, project_id: UUID, query: FigureSpan) -> BearingChanges:
    """The changes between two revisions that can bear on one figure or its verdict, and who made them."""
    project = get_project(user, project_id)
    found = _attribution(project, query)
    changes = [
        BearingChange(
            len(addresses), [_part(found, each) for each in addresses[:_MOST_PARTS_LISTED]], revisions
        )
        for addresses, revisions in found.changes
    ]
    revisions = {revision for each in changes for revision in each.revisions}
    return BearingChanges(found.count, changes, signatures(project, revisions))


@endpoint()
def try_change(user: User, project_id: UUID, body: ChosenChange) -> TrialRuns:
    """Ask what one of those changes does by itself. The project, its runs and its trend stay."""
    project = get_project(user, project_id)
    found = _attribution(project, body)
    if body.change >= len(found.changes):
        raise not_found("change")
    request = RunRequest(_settings(body), body.end, automatic=True)

    def start(trial: Trial) -> TrialRun:
        try:
            model = found.model(found.changes[body.change], trial)
            return TrialRun(ask(user, project, request, lambda _: model)[0].run_id)
        except InputError as error:
            return TrialRun(refusal=error.faults[0].message)

    return TrialRuns(start("alone"), start("without"))


def _settings(span: FigureSpan) -> Settings:
    if (span.tree is None) == (span.consequence is None):
        raise invalid("tree", 'Give either a "tree" or a "consequence".')
    return Settings(tree=span.tree, consequence=span.consequence)


def _attribution(project: Project, span: FigureSpan) -> Attribution:
    settings, net = _settings(span), net_change(project, span.start, span.end)
    return Attribution(load_model(project, span.start), load_model(project, span.end), net, settings)


def _part(found: Attribution, address: Address) -> ChangedPart:
    before, after = found.old.get(address), found.new.get(address)
    return ChangedPart(
        *address,
        label=phrase_of(after or before),
        change="added" if before is None else "removed" if after is None else "changed",
        fields=[
            ChangedValue(name, getattr(before, name), getattr(after, name)) for name in found.fields(address)
        ],
    )
