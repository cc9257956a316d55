"""What the processes of one worker share. It is made before they are forked."""

import fcntl
import multiprocessing
import os
import socket
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from analysis.models import Queue, Run, Status


class Pool:
    def __init__(self, name: str = "", places: int = sys.maxsize) -> None:
        self.name, self.places = name or f"{socket.gethostname()}:{os.getpid()}", places
        self.stopping = multiprocessing.RawValue("b")

    def open(self, places: int) -> None:
        self.places = places
        self._seats = tempfile.TemporaryFile()  # noqa: SIM115

    def idle_places(self) -> int:
        """Those that no long run holds, and in which processes may therefore help others."""
        running = Run.objects.filter(status=Status.RUNNING, queue=Queue.LONG, worker=self.name)
        return self.places - running.count()

    @contextmanager
    def seat(self) -> Iterator[int | None]:
        """The first idle place that has no helper. It is a lock, so it is freed if its holder dies."""
        taken = None
        for number in range(self.idle_places()):
            with suppress(OSError):
                fcntl.lockf(self._seats, fcntl.LOCK_EX | fcntl.LOCK_NB, 1, number)
                taken = number
                break
        try:
            yield taken
        finally:
            fcntl.lockf(self._seats, fcntl.LOCK_UN)


this = Pool()
