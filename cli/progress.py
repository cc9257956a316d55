"""The command line's monitor: it shows progress on one line of a terminal, and uses all cores."""

import shutil
import sys
import time
from collections.abc import Iterable, Iterator

from cli.cores import Compute, map_on_cores, usable_cores
from hazardtree.engine.monitor import Chunk, Monitor, Progress, Tally
from hazardtree.model import numbers

_QUIET_SECONDS = 1.0
_REFRESH_SECONDS = 0.2


class TerminalMonitor(Monitor):
    """Writes to standard error, and only where that is a terminal. `megabytes` is the memory budget."""

    def __init__(self, megabytes: int = 0) -> None:
        self._megabytes, self._latest = megabytes, Progress("")
        self._next = time.monotonic() + _QUIET_SECONDS if sys.stderr.isatty() else float("inf")
        self._stage_started = 0.0
        self._written = False
        self.threads = usable_cores()

    def report(self, progress: Progress) -> None:
        now = time.monotonic()
        if progress.stage != self._latest.stage:
            self._stage_started = now
        self._latest = progress
        if now >= self._next:
            self._next, self._written = now + _REFRESH_SECONDS, True
            line = _describe(progress, now - self._stage_started)[: shutil.get_terminal_size().columns - 1]
            print(f"\r\x1b[K{line}", end="", file=sys.stderr, flush=True)

    def map_chunks(self, chunks: Iterable[Chunk], compute: Compute) -> Iterator[Tally]:
        return map_on_cores(
            chunks, compute, usable_cores(), self._megabytes, lambda: self.report(self._latest)
        )

    def clear(self) -> None:
        if self._written:
            print("\r\x1b[K", end="", file=sys.stderr, flush=True)


def _describe(progress: Progress, elapsed: float) -> str:
    parts = [progress.stage]
    if progress.fraction:
        left = elapsed * (1 - progress.fraction) / progress.fraction
        parts.append(f"{progress.fraction:.0%}, about {left:.0f} s left")
    if progress.estimate is not None:
        interval = f" ({numbers.interval(progress.interval)})" if progress.interval else ""
        parts.append(f"so far {numbers.probability(progress.estimate)}{interval}")
    return numbers.spelled(" · ".join(parts), sys.stderr.encoding)
