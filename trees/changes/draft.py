"""A project with edits laid over it. Only the parts that are asked for are read."""

from collections import defaultdict
from collections.abc import Collection, Iterable
from typing import Any

from hazardtree.model.references import references, refers_alike
from trees.models import Project
from trees.storage.entries import Address, Edit, Entry, part_of
from trees.storage.reading import read_all, read_some, read_users


class Draft:
    def __init__(self, project: Project) -> None:
        self.project = project
        self.stored: dict[Address, Entry | None] = {}
        self.written: dict[Address, Entry | None] = {}
        self.origins: dict[Address, str] = {}
        """The stored id of each part that was renamed."""
        self.swept: set[Address] = set()
        """The parts that went with one that was deleted."""
        self._next_position = project.next_position
        self._complete_kinds: set[str] = set()
        self._users: defaultdict[str, set[Address]] = defaultdict(set)
        self._users_read: set[Address] = set()
        self._unindexed: set[Address] = set()

    def load(self, addresses: Iterable[Address]) -> None:
        """Read many parts together, ahead of asking for them one by one."""
        wanted = defaultdict(list)
        for address in addresses:
            if address not in self.stored:
                self.stored[address] = None
                if address[0] not in self._complete_kinds:
                    wanted[address[0]].append(address[1])
        for kind, keys in wanted.items():
            self.stored.update(read_some(self.project, kind, keys))

    def load_kinds(self, kinds: Collection[str]) -> dict[Address, Entry | None]:
        """All parts of these kinds."""
        self.stored.update(read_all(self.project, set(kinds) - self._complete_kinds))
        self._complete_kinds.update(kinds)
        return {
            address: entry for address, entry in (self.stored | self.written).items() if address[0] in kinds
        }

    def load_users(self, addresses: Iterable[Address]) -> None:
        wanted = set(addresses) - self._users_read
        self._users_read |= wanted
        found = list(read_users(self.project, wanted))
        for name, user in found:
            self._users[name].add(user)
        self.load(user for _, user in found)

    def entry(self, address: Address) -> Entry | None:
        if address in self.written:
            return self.written[address]
        if address not in self.stored:
            self.load([address])
        return self.stored[address]

    def part(self, address: Address) -> Any:
        """None if there is no such part."""
        return part_of(self.entry(address))

    def possible_users(self, address: Address) -> list[Address]:
        """All parts that refer to this one, and perhaps some that no longer do."""
        if address not in self._users_read:
            self.load_users([address])
        while self._unindexed:
            user = self._unindexed.pop()
            for reference in references(self.part(user)):
                self._users[reference.id].add(user)
        return sorted(user for user in self._users[address[1]] if self.entry(user))

    def note_user(self, name: str, user: Address) -> None:
        """Announce a reference that `user` will hold when it is next put."""
        self._users[name].add(user)

    def put(self, address: Address, part: Any, position: int | None = None) -> None:
        """Without a position, a part stays where it is and a new one goes last."""
        entry = self.entry(address)
        if position is None:
            position = entry.position if entry else self._next_position
        self._next_position = max(self._next_position, position + 1)
        self.written[address] = Entry(part, position)
        if not (entry and refers_alike(entry.part, part)):
            self._unindexed.add(address)

    def remove(self, address: Address) -> None:
        self.load([address])
        self.written[address] = None
        self.origins.pop(address, None)
        self._unindexed.discard(address)

    def put_entry(self, address: Address, entry: Entry | None) -> None:
        if entry:
            self.put(address, *entry)
        else:
            self.remove(address)

    def edits(self) -> list[Edit]:
        return [
            Edit(*address, self.stored[address], entry, self.origins.get(address, ""))
            for address, entry in self.written.items()
            if entry != self.stored[address]
        ]
