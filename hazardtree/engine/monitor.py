"""How a long computation reports progress, gets cancelled and shares out its work."""

from collections.abc import Callable, Iterable, Iterator
from typing import Any

import msgspec

from hazardtree.engine.shelf import Shelf


class Cancelled(Exception):
    """Raised by a monitor to stop the analysis."""


class OverBudget(Exception):
    """An exact method needs more memory than the run may use."""


class Progress(msgspec.Struct, frozen=True, omit_defaults=True):
    """`stage` is in words for the user. `fraction` is the share of that stage that is done, if known."""

    stage: str
    fraction: float | None = None
    trials: int | None = None
    estimate: float | None = None
    interval: tuple[float, float] | None = None


class Chunk(msgspec.Struct, frozen=True):
    """A piece of work that any process can compute from the model and the settings.

    Its random numbers depend only on the seed, `kind` and `index`. `plan` is plain JSON data. A chunk
    that states the `megabytes` which it may take is worth sharing out from the first one on.
    """

    kind: str
    index: int
    size: int
    plan: dict[str, Any] = {}
    megabytes: int = 0


Tally = dict[str, Any]
"""What a chunk found: plain JSON data, all numbers finite, of a size that does not grow with the trials.

It may hold a `bytearray`, which can come back from another process as base64.
"""


class Monitor:
    """Runs everything in this process, in silence. Subclasses show progress or share chunks out."""

    shelf: Shelf | None = None
    threads = 1
    """How many may work on one array together."""

    def report(self, progress: Progress) -> None:
        """Called at least twice a second, and possibly far more often. May raise `Cancelled`."""

    def map_chunks(self, chunks: Iterable[Chunk], compute: Callable[[Chunk], Tally]) -> Iterator[Tally]:
        """Yield each chunk's tally, in order.

        `chunks` may be very long and may be read ahead; the caller stops when it has enough.
        """
        for chunk in chunks:
            yield compute(chunk)

    def recall(self, name: str) -> Tally | None:
        """What an earlier attempt at this very analysis noted under the name, if that was kept."""

    def note(self, name: str, state: Callable[[], Tally]) -> None:
        """`state` may be called during any later `report`, until the next note of this name.

        What it gives may also hold arrays, which come back as lists.
        """


class AtFraction(Monitor):
    """Reports the work on one of many things as a share of all."""

    def __init__(self, monitor: Monitor, stage: str, fraction: float) -> None:
        self._monitor, self._progress, self.shelf = monitor, Progress(stage, fraction), monitor.shelf
        monitor.report(self._progress)

    def report(self, progress: Progress) -> None:
        self._monitor.report(self._progress)
