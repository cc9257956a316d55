"""Finds where a change would overwrite what its sender has not seen."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby
from operator import itemgetter
from typing import Any

from msgspec import Struct

from accounts.models import User
from accounts.payloads import Person
from api.errors import Error, Refusal
from hazardtree.model.faults import Fault, InputError
from hazardtree.model.references import references
from trees.changes import operations as ops
from trees.changes.applying import Step, apply
from trees.changes.checks import check
from trees.changes.draft import Draft
from trees.changes.fields import typed_fields
from trees.changes.history_wording import describe_field, plain_title, title
from trees.changes.merging import merge
from trees.models import Project
from trees.storage import log
from trees.storage.entries import Address, Edit, Entry, changed_fields, part_of

_MOST_CONFLICTS = 100


class Conflict(Struct):
    """`theirs` is what is stored, since `author` made `revision`. `yours` is what was sent.

    Without a `field` the whole part is meant, and `null` says that it is deleted.
    """

    kind: str
    id: str
    field: str
    yours: Any
    theirs: Any
    author: Person
    revision: int
    message: str


class ConflictError(Error):
    """With the code `conflict`, sending the change again with `revision` as its base overwrites.

    With `clash`, the change is invalid only together with another, as when two make a cycle.
    """

    revision: int
    conflicts: list[Conflict]


def conflict(
    project: Project,
    message: str,
    conflicts: Sequence[Conflict] = (),
    faults: Iterable[Fault] = (),
    code: str = "",
) -> Refusal:
    code = code or ("conflict" if conflicts else "clash")
    refusal = Refusal(409, code, message)
    found = [Fault(code, each.message, each.kind, each.id, each.field) for each in conflicts]
    refusal.body = ConflictError(code, message, found or list(faults), project.revision, list(conflicts))
    return refusal


class Interim:
    """What has happened to a project since a sender's base revision. A client has seen its own changes."""

    def __init__(self, project: Project, base: int, author: User, client: str) -> None:
        self.project, self.base, self.author, self.client = project, base, author, client
        self._edits: defaultdict[Address, list[tuple[int, Edit]]] = defaultdict(list)
        self._own: set[int] = set()

    def require_no_conflict(self, draft: Draft, steps: Sequence[Step]) -> None:
        """For a draft on which the steps were carried out."""
        if self.base < self.project.revision:
            steps = [_as_stored(draft, step) for step in steps]
            steps += [(address, ops.DeleteOperation()) for address in sorted(draft.swept)]
            deleted = {address for address, op in steps if isinstance(op, ops.DeleteOperation)}
            users = {user for address in deleted for user in draft.possible_users(address)}
            updated = {address for address, op in steps if isinstance(op, ops.UpdateOperation)}
            self._read(deleted | users | updated)
            self._refuse([*self._overwritten(draft, steps), *self._cut_off(draft, users, deleted)])

    def explain(self, error: InputError, steps: Sequence[Step]) -> None:
        """Raise a conflict if the change, which failed with `error`, was valid on what its sender saw."""
        if self.base >= self.project.revision:
            return
        self._read(None)
        past = Draft(self.project)
        past.load(self._edits)
        for address in self._edits:
            past.put_entry(address, self._seen(address))
        try:
            apply(past, steps)
            check(past)
        except InputError:
            return
        conflicts = list(self._displaced(steps))[:_MOST_CONFLICTS]
        reason = (
            conflicts[0].message
            if conflicts
            else f"This clashes with a change that was made meanwhile. {error}"
        )
        raise conflict(self.project, reason, conflicts, error.faults)

    def _read(self, addresses: set[Address] | None, *, again: bool = False) -> None:
        """The edits of these parts, also under their former ids; or of all parts."""
        if addresses is None:
            found = list(log.read(log.edits_after(self.project, self.base)))
        else:
            keys, kinds = {key for _, key in addresses}, {kind for kind, _ in addresses}
            found = log.read_of(self.project, self.base, kinds, keys)
        former = {(edit.kind, edit.renamed_from) for _, edit in found if edit.renamed_from}
        if addresses is not None and not former <= addresses:
            # A long chain of renames would be read anew for each of its links.
            self._read(None if again else addresses | former, again=True)
            return
        if found and self.client:
            own = self.project.changes.filter(revision__gt=self.base, author=self.author, client=self.client)
            self._own = set(own.values_list("revision", flat=True))
        self._edits.clear()
        for revision, together in groupby(found, key=itemgetter(0)):
            self._add(revision, {edit.address: edit for _, edit in together})

    def _add(self, revision: int, edits: dict[Address, Edit]) -> None:
        # By renaming a part, a client has not seen what others did to it.
        carried = {
            address: [*self._edits.get(old.address, ()), (revision, edit._replace(before=old.before))]
            for address, edit in edits.items()
            if revision in self._own
            and edit.renamed_from
            and (old := edits.get((edit.kind, edit.renamed_from)))
        }
        for address, edit in edits.items():
            self._edits[address].append((revision, edit))
        self._edits.update(carried)

    def _seen(self, address: Address) -> Entry | None:
        seen = self._edits[address][0][1].before
        for revision, edit in self._edits[address]:
            if revision in self._own:
                if seen and edit.before and edit.after:
                    seen = Entry(merge(edit.before.part, edit.after.part, seen.part), seen.position)
                else:
                    seen = edit.after
        return seen

    def _overwritten(self, draft: Draft, steps: Sequence[Step]) -> Iterator[tuple[Address, str, Any]]:
        for address, operation in steps:
            stored = draft.stored[address]
            if address not in self._edits or stored is None:
                continue
            seen = self._seen(address)
            unseen = changed_fields(seen.part, stored.part) if seen else stored.part.__struct_fields__
            if isinstance(operation, ops.DeleteOperation) and unseen:
                yield address, "", None
            elif isinstance(operation, ops.UpdateOperation):
                for name, value in typed_fields(address, operation.set).items():
                    if name in unseen and value != getattr(stored.part, name):
                        yield address, name, value

    def _cut_off(
        self, draft: Draft, users: set[Address], deleted: set[Address]
    ) -> Iterator[tuple[Address, str, Any]]:
        """The references that others have made to the parts that are now to be deleted."""
        for user in sorted(users & self._edits.keys()):
            if stored := draft.stored[user]:
                seen = self._seen(user)
                unseen = set(references(stored.part)).difference(references(seen.part) if seen else ())
                for name in {each.field for each in unseen if deleted.intersection(each.meanings)}:
                    yield user, name, getattr(draft.part(user), name)

    def _displaced(self, steps: Sequence[Step]) -> Iterator[Conflict]:
        """The parts that others have deleted, or whose ids they have taken."""
        for count, (address, operation) in enumerate(steps):
            if count < _MOST_CONFLICTS and address in self._edits:
                stored = self._edits[address][-1][1].after
                if bool(stored) != bool(self._seen(address)):
                    yield self._describe(address, "", getattr(operation, "set", None))

    def _refuse(self, clashes: list[tuple[Address, str, Any]]) -> None:
        if conflicts := [self._describe(*clash) for clash in clashes[:_MOST_CONFLICTS]]:
            raise conflict(self.project, conflicts[0].message, conflicts)

    def _describe(self, address: Address, field: str, yours: Any) -> Conflict:
        edits = self._edits[address]
        revision, edit = last_touch([each for each in edits if each[0] not in self._own] or edits, field)
        stored = edits[-1][1].after
        theirs = stored and (getattr(stored.part, field) if field else stored.part)
        author, message = blame(self.project, revision, edit, field)
        return Conflict(*address, field, yours, theirs, author, revision, message)


def _as_stored(draft: Draft, step: Step) -> Step:
    """An update may name its part by the id that the same change has given it."""
    (kind, key), operation = step
    if isinstance(operation, ops.UpdateOperation) and (origin := draft.origins.get((kind, key))):
        fields = {name: value for name, value in operation.set.items() if name != "id"}
        return (kind, origin), ops.UpdateOperation(set=fields)
    return step


def last_touch(edits: Sequence[tuple[int, Edit]], field: str) -> tuple[int, Edit]:
    """The latest of a part's edits that changed this field, or that changed any where none is given."""

    def touches(edit: Edit) -> bool:
        if not (edit.before and edit.after):
            return True
        changed = changed_fields(edit.before.part, edit.after.part)
        return field in changed if field else bool(changed)

    return next((each for each in reversed(edits) if touches(each[1])), edits[-1])


def blame(project: Project, revision: int, edit: Edit, field: str) -> tuple[Person, str]:
    """Who made this edit, and a sentence that says so."""
    change = project.changes.select_related("author").get(revision=revision)
    if edit.before and edit.after:
        changed = field or next(iter(changed_fields(edit.before.part, edit.after.part)), "id")
        deed = describe_field(edit.address, changed, edit.before.part, edit.after.part)
    elif edit.after:
        deed = f"added {plain_title(edit.address, edit.after.part)}"
    elif renamed := change.edits.filter(kind=edit.kind, renamed_from=edit.key).first():
        deed = f'renamed {title(edit.address)} to "{renamed.key}"'
    else:
        deed = f"deleted {plain_title(edit.address, part_of(edit.before))}"
    return Person.of(change.author), f"{change.author.display_name} has meanwhile {deed}."
