"""Keeps the server's processes running, and sees to it that none outlives the command."""

import logging
import os
import subprocess
import time
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from pathlib import Path

logger = logging.getLogger(__name__)

_GRACE_SECONDS = 5
_RESTART_SECONDS = 3
_GUARD = """trap '' HUP INT TERM; read group || exit; read _; kill -s KILL -- "-$group" 2>/dev/null"""
_NAME_GROUP_AND_RUN = 'echo $$; exec "$@" >/dev/null'  # Banners only. The logs go to standard error.


class Service:
    """A program in a process group of its own, and a shell that waits on a pipe from here.

    When the pipe closes, even because this process was killed, the shell kills the program's whole group.
    """

    def __init__(
        self, name: str, command: Sequence[str], folder: Path, variables: Mapping[str, str], niceness: int = 0
    ) -> None:
        self.name, self.folder, self.niceness = name, folder, niceness
        self.command = ["nice", "-n", str(niceness), *command] if niceness else command
        self.variables = {**os.environ, **variables}

    def start(self) -> None:
        self.started = time.monotonic()
        self.guard = subprocess.Popen(["/bin/sh", "-c", _GUARD], stdin=subprocess.PIPE, process_group=0)
        self.process = subprocess.Popen(
            ["/bin/sh", "-c", _NAME_GROUP_AND_RUN, "sh", *self.command],
            stdin=subprocess.DEVNULL,
            stdout=self.guard.stdin,
            cwd=self.folder,
            env=self.variables,
            start_new_session=bool(self.niceness),
            process_group=None if self.niceness else 0,
        )
        if self.niceness:
            _make_session_nice(self.process.pid, self.niceness)

    def has_ended(self) -> bool:
        return self.process.poll() is not None

    def revive(self) -> None:
        if self.has_ended() and time.monotonic() - self.started > _RESTART_SECONDS:
            logger.error(
                "The %s ended with status %s, and is started again", self.name, self.process.returncode
            )
            self.kill()
            self.start()

    def kill(self) -> None:
        self.guard.communicate()
        self.process.kill()
        self.process.wait()


def _make_session_nice(pid: int, niceness: int) -> None:
    """Linux may share the cores between sessions first. `nice` alone would then not yield to PostgreSQL."""
    with suppress(OSError):
        for _ in range(5):
            try:
                Path(f"/proc/{pid}/autogroup").write_text(str(niceness))
                return
            except BlockingIOError:  # The kernel allows this ten times a second.
                time.sleep(0.11)


def stop(services: Iterable[Service]) -> None:
    services = list(services)
    for service in services:
        service.process.terminate()
    deadline = time.monotonic() + _GRACE_SECONDS
    while time.monotonic() < deadline and not all(service.has_ended() for service in services):
        time.sleep(0.05)
    for service in services:
        service.kill()
