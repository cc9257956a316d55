"""The inputs of a gate while a change edits them. No edit goes through all of them."""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from itertools import accumulate, chain

BLOCK = 256


class InputList:
    """An ordered set, kept in short blocks."""

    def __init__(self, names: Sequence[str]) -> None:
        names = list(dict.fromkeys(names))
        self._blocks = [names[first : first + BLOCK] for first in range(0, len(names), BLOCK)] or [[]]
        self._block_of = {name: block for block in self._blocks for name in block}

    def __contains__(self, name: str) -> bool:
        return name in self._block_of

    def __iter__(self) -> Iterator[str]:
        return chain.from_iterable(self._blocks)

    def insert(self, name: str, index: int | None) -> None:
        """Of a name that it does not hold. By default at the end."""
        number, offset = len(self._blocks) - 1, len(self._blocks[-1])
        if index is not None and index < len(self._block_of):
            starts = [0, *accumulate(map(len, self._blocks))]
            number = bisect_right(starts, index) - 1
            offset = index - starts[number]
        block = self._block_of[name] = self._blocks[number]
        block.insert(offset, name)
        if len(block) > 2 * BLOCK:
            rest = block[BLOCK:]
            del block[BLOCK:]
            self._blocks.insert(number + 1, rest)
            self._block_of.update(dict.fromkeys(rest, rest))

    def remove(self, name: str) -> None:
        self._block_of.pop(name).remove(name)

    def rename(self, old: str, new: str) -> None:
        """It keeps its place, even if the change has linked the new name already."""
        if new in self:
            self.remove(new)
        block = self._block_of[new] = self._block_of.pop(old)
        block[block.index(old)] = new
