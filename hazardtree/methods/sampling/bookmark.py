"""Lets an analysis that was stopped go on from the chunks that it had added up."""

import hashlib
from collections.abc import Callable, Iterable, Iterator
from itertools import islice

from hazardtree.engine.monitor import Chunk, Monitor, Tally


class Bookmark:
    """The place of one loop over chunks. `sums` gives all that the loop carries from chunk to chunk.

    `aims` tell the loop from the others of its analysis. `found` has the sums of an earlier attempt.
    """

    def __init__(self, monitor: Monitor, sums: Callable[[], Tally], *aims: object) -> None:
        self._monitor, self._sums = monitor, sums
        self._name = hashlib.sha256(repr(aims).encode()).hexdigest()
        earlier = monitor.recall(self._name) or {"chunks": 0, "is_over": False, "sums": None}
        self._chunks, self._is_over = earlier["chunks"], earlier["is_over"]
        self.found: Tally | None = earlier["sums"]

    def rest_of(self, chunks: Iterable[Chunk]) -> Iterator[Chunk]:
        return iter(()) if self._is_over else islice(chunks, self._chunks, None)

    def advance(self, is_over: bool = False) -> None:
        """Call this once a chunk is in the sums, and before the monitor is given a report."""
        self._chunks, self._is_over = self._chunks + 1, is_over
        self._monitor.note(self._name, self._state)

    def _state(self) -> Tally:
        return {"chunks": self._chunks, "is_over": self._is_over, "sums": self._sums()}
