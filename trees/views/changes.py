"""Editing a project, and catching up with the edits of others."""

from typing import Annotated
from uuid import UUID

from msgspec import Meta, Struct

from accounts.models import User
from api.decoding import Body
from api.views import endpoint
from trees.access import get_project, require_revision
from trees.changes import service
from trees.changes.conflicts import ConflictError
from trees.changes.operations import Operation
from trees.changes.patches import AppliedChange, changes_since

Label = Annotated[str, Meta(max_length=100)]
_CONFLICT = {409: ConflictError}


class NewChange(Body):
    """A change that is sent again with the same `key` applies once.

    `client` names one editing session. Its changes never conflict with each other, so it can send
    several with one `base_revision`.
    """

    base_revision: Annotated[int, Meta(ge=0)]
    operations: Annotated[list[Operation], Meta(min_length=1)]
    key: Label = ""
    client: Label = ""


class Undo(Body):
    key: Label = ""
    client: Label = ""


class Restore(Body):
    """With `base_revision`, the restore is refused if anyone has edited since."""

    revision: int
    base_revision: int | None = None


class Since(Struct):
    since: int


class Changes(Struct):
    """Ask again while the last of `changes` is below `revision`, which is the project's."""

    revision: int
    changes: list[AppliedChange]


@endpoint(status=201, answers=_CONFLICT)
def submit_change(user: User, project_id: UUID, body: NewChange) -> AppliedChange:
    """Apply operations: all of them, or none.

    Changes to different fields merge. A change to a field that was changed after `base_revision` gets 409.
    """
    return service.submit(user, project_id, body.base_revision, body.operations, body.key, body.client)


@endpoint()
def list_changes(user: User, project_id: UUID, query: Since) -> Changes:
    """The changes after revision `since`, in order and with their patches."""
    project = get_project(user, project_id)
    require_revision(project, query.since)
    return Changes(project.revision, changes_since(project, query.since))


@endpoint(status=201, answers=_CONFLICT)
def undo_change(user: User, project_id: UUID, revision: int, body: Undo) -> AppliedChange:
    """Take back one of your own changes, by a new change. To redo, undo that one."""
    return service.undo(user, project_id, revision, body.key, body.client)


@endpoint(status=201, answers=_CONFLICT)
def restore_revision(user: User, project_id: UUID, body: Restore) -> AppliedChange:
    """Make the model what it was at `revision`, by a new change that can be undone."""
    return service.restore(user, project_id, body.revision, body.base_revision)
