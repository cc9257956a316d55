"""Carries out operations on a draft. Whether the outcome is valid is left to `checks`."""

from collections.abc import Iterator, Sequence
from typing import Any

from msgspec.structs import replace

from hazardtree.model.ids import suggest
from hazardtree.model.references import MEANINGS, after_deletion, can_go_with
from trees.changes import operations as ops
from trees.changes.draft import Draft
from trees.changes.fates import Fates
from trees.changes.fields import new_part, refusal, typed_fields
from trees.changes.input_list import InputList
from trees.storage.entries import PART_TYPES, Address, Entry
from trees.storage.reading import rows_of

Step = tuple[Address, ops.Operation]


def apply(draft: Draft, steps: Sequence[Step]) -> None:
    draft.load(address for address, _ in steps)
    draft.load((kind, op.to) for (kind, _), op in steps if isinstance(op, ops.RenameOperation))
    draft.load_users(
        address for address, op in steps if isinstance(op, ops.DeleteOperation | ops.RenameOperation)
    )
    editor = _Editor(draft)
    for address, operation in steps:
        match operation:
            case ops.CreateOperation():
                editor.create(address, operation.set)
            case ops.UpdateOperation():
                editor.update(address, operation.set)
            case ops.DeleteOperation():
                editor.delete(address)
            case ops.RenameOperation():
                editor.rename(address, operation.to)
            case ops.LinkOperation():
                editor.link(address, operation.input, operation.index)
            case ops.UnlinkOperation():
                editor.unlink(address, operation.input)
    editor.finish()


class _Editor:
    def __init__(self, draft: Draft) -> None:
        self.draft = draft
        # Inputs and references are edited here. A new part for each operation would make wide ones quadratic.
        self.inputs: dict[Address, InputList] = {}
        self.fates: dict[Address, dict[str, Fates]] = {}
        self.shrunk: set[Address] = set()
        self.thresholds_set: set[Address] = set()

    def create(self, address: Address, fields: dict[str, Any]) -> None:
        self._require_free(address)
        self.draft.put(address, new_part(address, fields))

    def update(self, address: Address, fields: dict[str, Any]) -> None:
        self._settle_references(address)
        self.draft.put(address, replace(self._existing(address).part, **typed_fields(address, fields)))
        if "inputs" in fields:
            self.inputs.pop(address, None)
        if "k" in fields:
            self.thresholds_set.add(address)

    def delete(self, address: Address) -> None:
        self._existing(address)
        self._remove(address)
        gone = [address]
        while gone:
            self.draft.load_users(gone)
            gone = [holder for each in gone for holder in self._release(each)]

    def _remove(self, address: Address) -> None:
        self.inputs.pop(address, None)
        self.fates.pop(address, None)
        self.draft.remove(address)

    def _release(self, address: Address) -> Iterator[Address]:
        """Take a deleted part out of its users. Yields those that go with it."""
        kind, key = address
        for user in self.draft.possible_users(address):
            if kind == user[0] == "event":
                self.unlink(user, key)
            elif not can_go_with(PART_TYPES[user[0]], kind):
                self._fates(user, kind).delete(key)
            else:
                self._settle_references(user)
                if remains := after_deletion(self.draft.part(user), kind, key):
                    self.draft.put(user, remains)
                else:
                    self._remove(user)
                    self.draft.swept.add(user)
                    yield user

    def rename(self, address: Address, new: str) -> None:
        kind, old = address
        self._existing(address)
        if new == old:
            return
        target = (kind, new)
        self._require_free(target)
        for user in self.draft.possible_users(address):
            self.draft.note_user(new, user)
            if not kind == user[0] == "event":
                self._fates(user, kind).rename(old, new)
            elif old in (inputs := self._inputs(user)):
                inputs.rename(old, new)
        self._settle(address)
        part, position = self._existing(address)
        origin = self.draft.origins.get(address, old)
        self.draft.remove(address)
        self.draft.put(target, replace(part, id=new), position)
        if origin != new and self.draft.stored[kind, origin]:
            self.draft.origins[target] = origin

    def link(self, gate: Address, name: str, index: int | None) -> None:
        inputs = self._inputs(gate)
        self.draft.note_user(name, gate)
        if name in inputs and index is not None:
            inputs.remove(name)
        if name not in inputs:
            inputs.insert(name, index)

    def unlink(self, gate: Address, name: str) -> None:
        inputs = self._inputs(gate)
        if name in inputs:
            inputs.remove(name)
            self.shrunk.add(gate)

    def finish(self) -> None:
        for address in [*self.fates, *self.inputs]:
            self._settle(address)

    def _settle(self, address: Address) -> None:
        self._settle_references(address)
        if address in self.inputs:
            event = replace(self.draft.part(address), inputs=tuple(self.inputs.pop(address)))
            is_short = address in self.shrunk and (event.k or 0) > len(event.inputs)
            if is_short and address not in self.thresholds_set:
                event = replace(event, k=None)
            self.draft.put(address, event)

    def _settle_references(self, user: Address) -> None:
        for fates in self.fates.pop(user, {}).values():
            self.draft.put(user, fates.applied_to(self.draft.part(user)))

    def _fates(self, user: Address, kind: str) -> Fates:
        # Where one name in a formula can mean either of two kinds, the order of their renames matters.
        names = next((name for name, kinds in MEANINGS.items() if kind in kinds), kind)
        if (fates := self.fates.get(user, {}).get(names)) and fates.kind != kind:
            self._settle_references(user)
        return self.fates.setdefault(user, {}).setdefault(names, Fates(kind))

    def _inputs(self, gate: Address) -> InputList:
        if gate not in self.inputs:
            self.inputs[gate] = InputList(self._existing(gate).part.inputs)
        return self.inputs[gate]

    def _existing(self, address: Address) -> Entry:
        if entry := self.draft.entry(address):
            return entry
        kind, key = address
        known = set(rows_of(self.draft.project, kind).values_list("key", flat=True)) - {key}
        raise refusal(address, f"unknown-{kind}", f"it does not exist. {suggest(key, known)}")

    def _require_free(self, address: Address) -> None:
        if not address[1]:
            raise refusal(address, "id", "the id is empty", "id")
        if self.draft.entry(address):
            raise refusal(address, "duplicate-id", "this id is in use already. Choose another", "id")
