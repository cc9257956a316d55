"""What becomes of a part's references in one change.

They are gathered and carried out together. One by one, each would go through all of a measure's effects.
"""

from typing import Any

from hazardtree.model.base import Part
from hazardtree.model.references import after_deletion, after_renames
from trees.storage.entries import Address


class Fates:
    """Of references to one kind, by the ids that the part holds."""

    def __init__(self, kind: str) -> None:
        self.kind = kind
        self._gone: set[str] = set()
        self._renamed: dict[Address, str] = {}
        self._formerly: dict[str, list[str]] = {}

    def rename(self, old: str, new: str) -> None:
        held = self._held_as(old)
        self._formerly.pop(old, None)
        self._formerly.setdefault(new, []).extend(held)
        self._renamed.update({(self.kind, key): new for key in held})

    def delete(self, key: str) -> None:
        self._gone.update(self._held_as(key))

    def applied_to(self, part: Part) -> Any:
        if self._gone:
            part = after_deletion(part, self.kind, *self._gone)
        return after_renames(part, self._renamed) if self._renamed else part

    def _held_as(self, key: str) -> list[str]:
        return [*self._formerly.get(key, ()), *(() if (self.kind, key) in self._renamed else (key,))]
