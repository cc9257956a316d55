"""Takes one change back, unless that would also take back what was done since."""

from api.errors import Refusal
from hazardtree.model.faults import InputError
from trees.changes.checks import check
from trees.changes.conflicts import Conflict, blame, conflict, last_touch
from trees.changes.draft import Draft
from trees.changes.merging import is_reordered, merge
from trees.models import Change
from trees.storage import log
from trees.storage.entries import Edit, Entry, changed_fields, part_of


def revert(draft: Draft, change: Change) -> None:
    edits = [edit for _, edit in log.read(change.edits.all())]
    draft.load(edit.address for edit in edits)
    for edit in edits:
        draft.put_entry(edit.address, _reverted(draft, change, edit))
    for edit in edits:
        if edit.renamed_from:
            draft.origins[edit.kind, edit.renamed_from] = edit.key
    if edits and not draft.edits():
        raise conflict(draft.project, "This change has been taken back already.", code="undone")
    try:
        check(draft)
    except InputError as error:
        message = f"This cannot be undone, because later changes build on it. {error}"
        raise conflict(draft.project, message, faults=error.faults) from None


def _reverted(draft: Draft, change: Change, edit: Edit) -> Entry | None:
    current = draft.stored[edit.address]
    if not (edit.before and edit.after and current):
        if part_of(current) == part_of(edit.before):
            return current
        if part_of(current) != part_of(edit.after):
            raise _overtaken(draft, change, edit, "")
        return edit.before
    for field in changed_fields(edit.before.part, edit.after.part):
        before, after, now = (getattr(entry.part, field) for entry in (edit.before, edit.after, current))
        merges = field == "inputs" and not is_reordered(after, now)
        if now not in (before, after) and not merges:
            raise _overtaken(draft, change, edit, field)
    position = edit.before.position if current.position == edit.after.position else current.position
    return Entry(merge(edit.after.part, edit.before.part, current.part), position)


def _overtaken(draft: Draft, change: Change, edit: Edit, field: str) -> Refusal:
    later = log.edits_after(draft.project, change.revision).filter(kind=edit.kind, key=edit.key)
    revision, last = last_touch(list(log.read(later)), field)
    author, reason = blame(draft.project, revision, last, field)
    values = [part_of(entry) for entry in (edit.before, draft.stored[edit.address])]
    yours, theirs = (getattr(part, field) for part in values) if field else values
    found = Conflict(edit.kind, edit.key, field, yours, theirs, author, revision, reason)
    return conflict(draft.project, f"This cannot be undone. {reason}", [found])
