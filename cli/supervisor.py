"""Keeps the server's processes running, and sees to it that none outlives the command."""

import logging
import os
import subprocess
import time
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

logger = logging.getLogger(__name__)

_GRACE_SECONDS = 5
_RESTART_SECONDS = 3


class Service:
    """A program in a process group of its own, together with a shell that waits on a pipe from here.

    When the pipe closes, even because this process was killed, the shell kills the whole group.
    """

    def __init__(self, name: str, command: Sequence[str], folder: Path, variables: Mapping[str, str]) -> None:
        self.name, self.command, self.folder = name, command, folder
        self.variables = {**os.environ, **variables}

    def start(self) -> None:
        self.started = time.monotonic()
        self.guard = subprocess.Popen(
            ["/bin/sh", "-c", "trap '' HUP INT TERM; read _; kill -s KILL 0"],
            stdin=subprocess.PIPE,
            process_group=0,
        )
        self.process = subprocess.Popen(
            self.command,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.DEVNULL,  # Banners only. The logs go to standard error.
            cwd=self.folder,
            env=self.variables,
            process_group=self.guard.pid,
        )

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


def stop(services: Iterable[Service]) -> None:
    services = list(services)
    for service in services:
        service.process.terminate()
    deadline = time.monotonic() + _GRACE_SECONDS
    while time.monotonic() < deadline and not all(service.has_ended() for service in services):
        time.sleep(0.05)
    for service in services:
        service.kill()
