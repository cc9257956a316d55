"""Writing in the threads on the parts of a model."""

from collections.abc import Sequence
from uuid import UUID

from django.db import transaction
from django.db.models import QuerySet
from django.dispatch import Signal
from django.utils import timezone

from accounts.models import User
from api.errors import Refusal, invalid, not_found
from audit.acts import Act
from audit.log import record
from hazardtree.model.messages import kind_words
from hazardtree.model.project import COLLECTIONS
from trees.access import lock_project
from trees.changes.history_wording import renames_in
from trees.live.broadcast import announce
from trees.models import Comment, Project, Thread
from trees.storage.entries import Address, Edit
from trees.storage.reading import rows_of

comment_saved = Signal()
"""Sent in its transaction with the `project`, the `comment`, and whether it `is_new`."""
comment_deleted = Signal()
"""Sent with the `comment`, just before."""


def shown_threads(project: Project) -> QuerySet[Thread]:
    return project.threads.filter(removed_in=None)


@transaction.atomic
def start_thread(user: User, project_id: UUID, part: Address, text: str) -> Thread:
    project = _open(user, project_id)
    kind, key = part
    if kind not in COLLECTIONS:
        raise invalid("kind", f"The kind must be one of {', '.join(COLLECTIONS)}.")
    if not rows_of(project, kind).filter(key=key).exists():
        field = "event" if kind == "event" else "part"
        raise invalid(field, f'There is no {kind_words(kind)} "{key}" in this project.')
    thread = project.threads.create(kind=kind, key=key)
    _add(project, thread, user, text)
    return thread


@transaction.atomic
def reply(user: User, project_id: UUID, thread_id: int, text: str) -> Thread:
    project = _open(user, project_id)
    thread = _thread(project, thread_id)
    _add(project, thread, user, text)
    return thread


@transaction.atomic
def set_resolved(user: User, project_id: UUID, thread_id: int, resolved: bool) -> Thread:
    thread = _thread(_open(user, project_id), thread_id)
    if resolved != bool(thread.resolved):
        thread.resolved, thread.resolved_by = (timezone.now(), user) if resolved else (None, None)
        thread.save()
    return thread


@transaction.atomic
def edit_comment(user: User, project_id: UUID, comment_id: int, text: str) -> Thread:
    project = _open(user, project_id)
    comment = _comment(project, comment_id)
    if comment.author_id != user.pk:
        raise Refusal(403, "not-yours", "Only its author can edit a comment.")
    comment.text, comment.edited = _text(text), timezone.now()
    comment.save()
    comment_saved.send(Comment, project=project, comment=comment, is_new=False)
    return comment.thread


@transaction.atomic
def delete_comment(user: User, project_id: UUID, comment_id: int) -> None:
    """A thread goes with its last comment."""
    project = _open(user, project_id)
    comment = _comment(project, comment_id)
    if comment.author_id != user.pk and project.role != "owner":
        raise Refusal(403, "not-yours", "Only its author or an owner can delete a comment.")
    place = f"On the {kind_words(comment.thread.kind)} {comment.thread.key}"
    record(Act.COMMENT_DELETED, user, person=comment.author, project=project, detail=place)
    comment_deleted.send(Comment, comment=comment)
    comment.delete()
    if not comment.thread.comments.exists():
        comment.thread.delete()


def follow_parts(project: Project, edits: Sequence[Edit], back_to: int | None) -> None:
    """Move, hide and show threads after a change. An undo or restore returns to revision `back_to`.

    A new part that merely takes a deleted one's id does not inherit its threads.
    """
    renamed = renames_in(edits)
    removed = {edit.address for edit in edits if edit.after is None or edit.renamed_from}
    returned = {edit.address for edit in edits if edit.after} if back_to is not None else set()
    if not (removed or returned):
        return
    moved = []
    for thread in project.threads.all():
        part = thread.kind, thread.key
        if thread.removed_in is None and part in renamed:
            thread.key = renamed[part]
        elif thread.removed_in is None and part in removed:
            thread.removed_in = project.revision
        elif part in returned and (thread.removed_in or 0) > (back_to or 0):
            thread.removed_in = None
        else:
            continue
        moved.append(thread)
    if moved:
        Thread.objects.bulk_update(moved, ["key", "removed_in"], batch_size=200)
        announce(project, "comments")


def _open(user: User, project_id: UUID) -> Project:
    """The notice goes out only if the transaction commits."""
    project = lock_project(user, project_id, "reviewer")
    announce(project, "comments")
    return project


def _add(project: Project, thread: Thread, user: User, text: str) -> None:
    comment = thread.comments.create(author=user, text=_text(text))
    comment_saved.send(Comment, project=project, comment=comment, is_new=True)


def _thread(project: Project, thread_id: int) -> Thread:
    if thread := shown_threads(project).filter(pk=thread_id).first():
        return thread
    raise not_found("thread")


def _comment(project: Project, comment_id: int) -> Comment:
    if comment := Comment.objects.filter(thread__in=shown_threads(project), pk=comment_id).first():
        return comment
    raise not_found("comment")


def _text(text: str) -> str:
    if not text.strip():
        raise invalid("text", "A comment cannot be empty.")
    return text.strip()
