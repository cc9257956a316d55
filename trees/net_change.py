"""What is left of all the edits between two revisions, and which revisions left it."""

from collections.abc import Collection, Iterable, Mapping
from itertools import groupby
from typing import Any, NamedTuple

from hazardtree.model.references import after_renames
from trees.changes.history_wording import capitalised, renames_in
from trees.models import Project
from trees.storage import log
from trees.storage.entries import Address, Edit, changed_fields, part_of


class _Touch(NamedTuple):
    """Without a `field`, the part was made or deleted. With `follows`, a reference followed a rename."""

    revision: int
    field: str = ""
    follows: bool = False


class NetChange:
    """`start` may be the later of the two.

    `edits` has one edit for each part that differs. `renames` leads from an address at the start to the
    id at the end.
    """

    def __init__(self, project: Project, start: int, end: int) -> None:
        logged = list(log.read(log.edits_after(project, min(start, end), max(start, end))))
        edits = list(log.net_edits(logged).values())
        self._at_start, self._at_end = _trails(logged)
        if start > end:
            renames = renames_in(edits)
            edits = [Edit(e.kind, e.key, e.after, e.before, renames.get(e.address, "")) for e in edits]
            self._at_start, self._at_end = self._at_end, self._at_start
        self.edits = [edit for edit in _pair_renames(edits) if part_of(edit.before) != part_of(edit.after)]
        self.renames = renames_in([edit for edit in self.edits if edit.before and edit.after])

    def revisions(
        self, old: Address | None, new: Address | None, fields: Collection[str] | None = None
    ) -> list[int]:
        """Those that made or deleted a part, or edited these of its fields; by default any.

        `old` and `new` are its addresses at the start and at the end. Renaming another part counts only
        where nothing else does.
        """
        trail = [*(self._at_start.get(old, ()) if old else ()), *(self._at_end.get(new, ()) if new else ())]
        touches = [each for each in trail if fields is None or not each.field or each.field in fields]
        return sorted({each.revision for each in [each for each in touches if not each.follows] or touches})


def following(part: Any, renames: Mapping[Address, str]) -> Any:
    """The part with its references renamed, all at once: two parts may have swapped their ids."""
    return after_renames(part, renames) if renames else part


def phrase_of(part: Any) -> str:
    """What a reader knows it by, beside its id."""
    return capitalised(part.phrase) or getattr(part, "label", "") or getattr(part, "name", "")


_Trails = dict[Address, list[_Touch]]


def _trails(logged: Iterable[tuple[int, Edit]]) -> tuple[_Trails, _Trails]:
    """All that was done to each part: by its address before these edits, and by the one after them."""
    first: _Trails = {}
    last: _Trails = {}
    for revision, rows in groupby(logged, key=lambda row: row[0]):
        edits = [edit for _, edit in rows]
        renames = renames_in(edits)
        for edit in edits:
            if edit.address not in first:
                first[edit.address] = last[edit.address] = []
        # A trail goes with its part to the new id, and the old id starts afresh.
        moved = {(kind, new): last.get((kind, old), []) for (kind, old), new in renames.items()}
        former = {address: last.get(address, []) for address in moved}
        last |= {address: [] for address in renames} | moved
        for edit in _pair_renames(edits):
            before, after = part_of(edit.before), part_of(edit.after)
            if before and after:
                own = changed_fields(following(before, renames), after)
                names = {*own, *changed_fields(before, after)}
                last[edit.address] += [_Touch(revision, name, name not in own) for name in names]
            elif after:
                last[edit.address].append(_Touch(revision))
            elif before:
                (former if edit.address in moved else last)[edit.address].append(_Touch(revision))
    return first, last


def _pair_renames(edits: list[Edit]) -> list[Edit]:
    """A renamed part is compared with itself under its former id."""
    before = {edit.address: edit.before for edit in edits}
    sources = {
        edit.address: source
        for edit in edits
        if edit.after and edit.renamed_from and before.get(source := (edit.kind, edit.renamed_from))
    }
    taken = set(sources.values())
    paired = []
    for edit in edits:
        own = None if edit.address in taken else edit.before
        if edit.address in sources:
            paired += [
                edit._replace(before=before[sources[edit.address]]),
                Edit(edit.kind, edit.key, own, None),
            ]
        else:
            paired.append(Edit(edit.kind, edit.key, own, edit.after))
    return paired
