"""Stores a change that has been checked: wholly or not at all, and without holding up other projects.

SQLite has one writer, and takes seconds over a large change. So that is written in slices: its log
first, then the tables, and last the project's revision. Until then a reader puts back what the log
says was before, as for any edit that overtakes it (`trees.snapshots`). If the last step is never
reached, the same log takes the tables back.
"""

import logging
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from itertools import chain

import msgspec
from django.db import Error as DatabaseError
from django.db import transaction
from django.db.models import F
from django.utils import timezone

from api.statements import add, update
from hazardtree.model.references import refers_alike
from trees.access import get_project
from trees.changes.draft import Draft
from trees.changes.history_wording import summarise
from trees.changes.patches import AppliedChange, Patch
from trees.changes.turns import turn
from trees.comments import follow_parts
from trees.live.broadcast import announce_change
from trees.models import Change, Project
from trees.storage import log
from trees.storage.bulk import Statements, delete, has_one_writer, run_in_slices
from trees.storage.entries import HEADER, Edit
from trees.storage.writing import Writing, erasing, with_places

logger = logging.getLogger(__name__)

MOST_ROWS_AT_ONCE = 10_000


class Commit:
    """All that can be worked out before the write. An undo or restore returns to revision `back_to`."""

    def __init__(
        self, draft: Draft, edits: list[Edit], summary: str = "", back_to: int | None = None
    ) -> None:
        self.draft, self.back_to = draft, back_to
        self.edits = with_places(draft.project, edits)
        self.summary = summary or summarise(self.edits)
        self.patch = Patch.of(self.edits)
        self.writing = Writing(draft.project, self.edits)
        self.log_rows = log.prepare(draft.project, self.edits)
        self.project_fields = _project_fields(draft.project, self.edits)

    def holds_for(self, project: Project) -> bool:
        """Whether it would come out the same now: others have at most changed values of other events."""
        seen = self.draft.project
        return seen.abandoned_writes == project.abandoned_writes and all(
            edit.kind == "event"
            and edit.address not in self.draft.written
            and edit.before
            and edit.after
            and edit.before.position == edit.after.position
            and refers_alike(edit.before.part, edit.after.part)
            for _, edit in log.read(log.edits_after(project, seen.revision))
        )

    def store(self, change: Change) -> AppliedChange:
        """In the turn of `change.project`."""
        project = change.project
        change.revision, change.time = project.revision + 1, timezone.now()
        change.size, change.summary = len(self.edits), self.summary
        applied = AppliedChange.of(change, self.patch)

        def finish() -> None:
            if has_one_writer():  # There, a turn keeps nobody from changing a role.
                get_project(change.author, project.pk, "editor")
            _save(project, revision=change.revision, modified=change.time, **self.project_fields)
            follow_parts(project, self.edits, self.back_to)
            announce_change(project, applied, change.size)

        statements = chain(log.record(change, self.log_rows), self.writing.statements())
        _write(project, partial(add, change), statements, self.writing.size + len(self.edits), finish)
        return applied


def store_new(draft: Draft, first: Change, admit: Callable[[], None]) -> None:
    """Nothing comes before the first revision, so it has no log."""
    project, edits = draft.project, draft.edits()
    writing, fields = Writing(project, edits), _project_fields(project, edits)

    def finish() -> None:
        _save(project, revision=1, **fields)
        first.save()
        admit()

    with turn(project.pk):
        _write(project, project.save, writing.statements(), writing.size, finish)


def _project_fields(project: Project, edits: list[Edit]) -> dict[str, object]:
    header = next((edit.after for edit in edits if edit.address == HEADER), None)
    growth = sum(bool(edit.after) - bool(edit.before) for edit in edits if edit.kind == "event")
    return (msgspec.structs.asdict(header.part) if header else {}) | {
        "event_count": project.event_count + growth,
        "next_position": max([project.next_position, *(e.after.position + 1 for e in edits if e.after)]),
    }


def _save(project: Project, **fields: object) -> None:
    changed = {name: value for name, value in fields.items() if getattr(project, name) != value}
    for name, value in changed.items():
        setattr(project, name, value)
    update(project, list(changed))


def _write(
    project: Project, start: Callable[[], None], statements: Statements, size: int, finish: Callable[[], None]
) -> None:
    if size <= MOST_ROWS_AT_ONCE or not has_one_writer():
        with transaction.atomic(savepoint=has_one_writer()):
            start()
            list(statements)
            finish()
        return
    with transaction.atomic():
        start()
        _save(project, is_being_written=True)
    try:
        run_in_slices(statements)
        with transaction.atomic():
            finish()
            _save(project, is_being_written=False)
    except Exception:
        with suppress(DatabaseError):  # On a full disk, say. Then it is left to the next turn.
            take_back(project)
        raise


def take_back(project: Project) -> None:
    """Remove what there is of a write that was cut off. In the project's turn; it can be cut off too."""
    project.refresh_from_db()
    if not project.is_being_written:
        return
    logger.warning(
        "A large change was cut off, and is taken back", extra={"fields": {"project_id": project.pk}}
    )
    if project.revision == 0:
        run_in_slices(erasing(project))
        project.delete()
        return
    change = project.changes.get(revision=project.revision + 1)
    # The tables are only ever touched while the log is whole.
    if change.edits.count() == change.size:
        inverse = [Edit(*edit.address, edit.after, edit.before) for _, edit in log.read(change.edits.all())]
        run_in_slices(Writing(project, inverse, from_any_state=True).statements())
    # Before the log goes, so that a reader who has seen the tables but misses the log reads again.
    Project.objects.filter(pk=project.pk).update(abandoned_writes=F("abandoned_writes") + 1)
    run_in_slices(delete(change.edits.all()))
    with transaction.atomic():
        change.delete()
        _save(project, is_being_written=False)
    project.refresh_from_db()


def take_back_all() -> None:
    """For the writes whose process has died. One that is still under way is waited for."""
    for project in Project.objects.filter(is_being_written=True):
        with turn(project.pk), suppress(Project.DoesNotExist):
            take_back(project)
