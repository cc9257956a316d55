"""Every write to a model: role, turn, validation, and a commit with its author and inverse."""

import hashlib
from collections.abc import Callable, Sequence
from typing import Any
from uuid import UUID

import msgspec
from django.db.models import QuerySet

from accounts.models import User
from api.compiled_queries import CompiledQuery, Slot, columns_of, instance_of
from api.errors import Refusal, invalid, not_found
from hazardtree.model.faults import InputError
from hazardtree.model.ids import with_ids
from hazardtree.model.project import COLLECTIONS, Model
from hazardtree.model.validation import validate
from trees.access import get_project
from trees.changes.applying import apply
from trees.changes.checks import check
from trees.changes.committing import Commit, store_new, take_back
from trees.changes.conflicts import Interim, conflict
from trees.changes.draft import Draft
from trees.changes.history_wording import summarise
from trees.changes.operations import DeleteOperation, Operation, RenameOperation, address_of
from trees.changes.patches import AppliedChange, Patch
from trees.changes.reverting import revert
from trees.changes.turns import turn
from trees.models import Change, Project
from trees.snapshots import load_model
from trees.storage import log
from trees.storage.entries import HEADER, PART_TYPES, Header

_FEW_OPERATIONS = 100


def submit(
    user: User,
    project_id: UUID,
    base_revision: int,
    operations: Sequence[Operation],
    key: str = "",
    client: str = "",
) -> AppliedChange:
    def prepare(project: Project) -> Commit:
        if base_revision > project.revision:
            message = f"The base revision is ahead of the project, which is at {project.revision}."
            raise invalid("base_revision", message)
        steps = [(address_of(operation, index), operation) for index, operation in enumerate(operations)]
        interim = Interim(project, base_revision, user, client)
        draft = Draft(project)
        try:
            apply(draft, steps)
            interim.require_no_conflict(draft, steps)
            edits = check(draft)
        except InputError as error:
            interim.explain(error, steps)
            raise
        return Commit(draft, edits)

    # One rename or deletion can reach any number of parts.
    is_quick = len(operations) <= _FEW_OPERATIONS and not any(
        isinstance(each, RenameOperation | DeleteOperation) for each in operations
    )
    change = Change(author=user, key=key, client=client, digest=_digest(key, operations))
    return _make(change, project_id, prepare, is_quick=is_quick)


def undo(user: User, project_id: UUID, revision: int, key: str = "", client: str = "") -> AppliedChange:
    """Undoing an undo is a redo."""

    def prepare(project: Project) -> Commit:
        undone = project.changes.select_related("author").filter(revision=revision).first()
        if undone is None or revision > project.revision:
            raise not_found("revision")
        if undone.author != user:
            message = f"Only {undone.author.display_name}, who made this change, can undo it."
            raise Refusal(403, "not-yours", message)
        if revision == 1:
            message = "The creation of a project cannot be undone. Delete the project instead."
            raise conflict(project, message, code="first-revision")
        draft = Draft(project)
        revert(draft, undone)
        edits = draft.edits()
        return Commit(draft, edits, f"Undid revision {revision}: {summarise(edits)}", back_to=revision - 1)

    change = Change(author=user, key=key, client=client, digest=_digest(key, revision), undoes=revision)
    return _make(change, project_id, prepare)


def replace_model(
    user: User, project_id: UUID, model: Model, summary: str, base_revision: int | None = None
) -> AppliedChange:
    """Turn the project into `model`. With `base_revision`, only if nobody has edited it since."""
    model = with_ids(model)
    validate(model)

    def prepare(project: Project) -> Commit:
        draft = _replaced(project, model, base_revision)
        return Commit(draft, draft.edits(), summary)

    return _make(Change(author=user), project_id, prepare)


def restore(user: User, project_id: UUID, revision: int, base_revision: int | None = None) -> AppliedChange:
    """Make the model what it was at `revision`, by a new change."""
    model = load_model(get_project(user, project_id, "editor"), revision)

    def prepare(project: Project) -> Commit:
        draft = _replaced(project, model, base_revision)
        for edit in log.net_edits(log.read(log.edits_after(project, revision))).values():
            if edit.renamed_from and draft.entry((edit.kind, edit.renamed_from)):
                draft.origins[edit.kind, edit.renamed_from] = edit.key
        version = project.versions.filter(revision=revision).first()
        summary = f"Restored revision {revision}" + (f" ({version.name})" if version else "")
        return Commit(draft, draft.edits(), summary, back_to=revision)

    return _make(Change(author=user), project_id, prepare)


def begin(project: Project, user: User, model: Model, summary: str, admit: Callable[[], None]) -> None:
    """Store a new project with its first revision. `admit` adds its members, once it is whole."""
    first = Change(project=project, revision=1, author=user, summary=summary, time=project.created)
    store_new(_replaced(project, model, None), first, admit)


def _make(
    change: Change, project_id: UUID, prepare: Callable[[Project], Commit], *, is_quick: bool = False
) -> AppliedChange:
    """What may take long is prepared before the turn, so that colleagues wait only for the write."""
    commit = None
    if not is_quick:
        change.project = get_project(change.author, project_id, "editor")
        if repeated := _applied_before(change):
            return repeated
        commit = _prepare_ahead(change.project, prepare)
    with turn(project_id):
        change.project = project = get_project(change.author, project_id, "editor")
        if project.is_being_written:
            take_back(project)
        if repeated := _applied_before(change):
            return repeated
        if not (commit and commit.holds_for(project)):
            commit = prepare(project)
        return commit.store(change)


def _prepare_ahead(project: Project, prepare: Callable[[Project], Commit]) -> Commit | None:
    if project.is_being_written:
        return None
    try:
        return prepare(project)
    except Exception:
        # Parts that were read on both sides of another change need not fit together.
        if log.is_overtaken(project):
            return None
        raise


def _replaced(project: Project, model: Model, base_revision: int | None) -> Draft:
    if base_revision not in (None, project.revision):
        raise conflict(
            project, "The project has been edited meanwhile. Look at it again, and then repeat this."
        )
    draft = Draft(project)
    left = draft.load_kinds(PART_TYPES)
    del left[HEADER]
    draft.put(HEADER, Header.of(model))
    for kind, (collection, _) in COLLECTIONS.items():
        position = -1
        for part in getattr(model, collection):
            # Parts keep their positions where the order allows, so that they need not be written.
            stored = left.pop((kind, part.id), None)
            position = max(position + 1, stored.position if stored else 0)
            draft.put((kind, part.id), part, position)
    for address in left:
        draft.remove(address)
    return draft


def _digest(key: str, request: object) -> str:
    return hashlib.sha256(msgspec.json.encode(request, order="sorted")).hexdigest() if key else ""


@CompiledQuery
def _with_key(project: Slot, key: Slot) -> QuerySet[Any, Any]:
    # With the author in the query, SQLite would go through all that author's changes.
    return Change.objects.filter(project=project, key=key).values_list(*columns_of(Change))


def _applied_before(change: Change) -> AppliedChange | None:
    alike = (
        (instance_of(Change, row) for row in _with_key(change.project.pk, change.key)) if change.key else ()
    )
    earlier = next((each for each in alike if each.author_id == change.author_id), None)
    if earlier is None or earlier.revision > change.project.revision:
        return None
    if earlier.digest != change.digest:
        raise conflict(
            change.project,
            f"This key belongs to revision {earlier.revision}, which is another change.",
            code="key-used",
        )
    return AppliedChange.of(earlier, Patch.of(edit for _, edit in log.read(earlier.edits.all())))
