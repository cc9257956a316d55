"""Making up names that clash with no other."""

from collections import Counter
from collections.abc import Iterable

from hazardtree.model.ids import MAX_ID_LENGTH


class Names:
    """Hands out each name once, in any letter case; a name that is taken gets a number."""

    def __init__(self, taken: Iterable[str] = (), joiner: str = "-") -> None:
        self._taken = {name.casefold() for name in taken}
        self._joiner = joiner
        self._tries: Counter[str] = Counter()

    def take(self, wanted: str) -> str:
        return self.numbered(wanted, first=2) if wanted.casefold() in self._taken else self._hand_out(wanted)

    def numbered(self, stem: str, first: int = 1) -> str:
        stem = stem[: MAX_ID_LENGTH - 10].rstrip(self._joiner)
        while True:
            name = f"{stem}{self._joiner}{self._tries[stem] + first}"
            self._tries[stem] += 1
            if name.casefold() not in self._taken:
                return self._hand_out(name)

    def _hand_out(self, name: str) -> str:
        self._taken.add(name.casefold())
        return name
