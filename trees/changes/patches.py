"""A change as clients get it. They need no knowledge of operations to stay in step."""

from collections import defaultdict
from collections.abc import Iterable
from datetime import datetime
from typing import TYPE_CHECKING

from msgspec import Struct, defstruct

from accounts.payloads import Person
from hazardtree.model.project import COLLECTIONS
from trees.models import Change, Project
from trees.storage import log
from trees.storage.entries import Edit, Header

_MOST_CHANGES = 500
_MOST_EDITS = 20_000


if TYPE_CHECKING:
    _Collections = Struct
else:
    _Collections = defstruct(
        "_Collections", [(field, list[each], []) for field, each in COLLECTIONS.values()]
    )


class Patch(_Collections, omit_defaults=True):
    """To apply it, for each collection:

    1. Drop the ids in `removed`.
    2. Put each listed part in the place of the one with its id, or else at the end.
    3. Take out the parts in `places`, and insert them at those indexes, the lowest first.

    `removed`, `places` and `renamed` (old id → new id) are keyed like the collections.
    """

    project: Header | None = None
    removed: dict[str, list[str]] = {}
    places: dict[str, dict[str, int]] = {}
    renamed: dict[str, dict[str, str]] = {}

    @classmethod
    def of(cls, edits: Iterable[Edit]) -> "Patch":
        patch = cls()
        for edit in sorted(edits, key=lambda edit: (edit.after.position if edit.after else -1, edit.key)):
            if edit.kind == "project":
                patch.project = edit.after.part if edit.after else None
                continue
            collection = COLLECTIONS[edit.kind][0]
            if edit.after:
                getattr(patch, collection).append(edit.after.part)
            else:
                patch.removed.setdefault(collection, []).append(edit.key)
            if edit.place is not None:
                patch.places.setdefault(collection, {})[edit.key] = edit.place
            if edit.renamed_from:
                patch.renamed.setdefault(collection, {})[edit.renamed_from] = edit.key
        return patch


class AppliedChange(Struct):
    """`patch` leads from `revision` − 1 to `revision`. `key` and `client` are as the author sent them."""

    revision: int
    author: Person
    time: datetime
    summary: str
    undoes: int | None
    key: str
    client: str
    patch: Patch

    @classmethod
    def of(cls, change: Change, patch: Patch) -> "AppliedChange":
        author = Person.of(change.author)
        return cls(
            change.revision,
            author,
            change.time,
            change.summary,
            change.undoes,
            change.key,
            change.client,
            patch,
        )


def changes_since(project: Project, revision: int) -> list[AppliedChange]:
    """The next changes in order: at least one if there is any, and as many as suit one answer."""
    later = project.changes.filter(revision__gt=revision, revision__lte=project.revision)
    changes, size = [], 0
    for change in later.select_related("author").order_by("revision")[:_MOST_CHANGES]:
        if size < _MOST_EDITS:
            changes.append(change)
            size += change.size
    edits = defaultdict(list)
    for each, edit in log.read(log.edits_after(project, revision, revision + len(changes))):
        edits[each].append(edit)
    return [AppliedChange.of(change, Patch.of(edits[change.revision])) for change in changes]
