"""Where there is a web process for each core, each keeps to a core of its own.

Its threads take turns anyway. Left alone, the system can put both processes on one core, and a
simulation on the other.
"""

import os
import socket
import sys
from contextlib import suppress

_claims: list[socket.socket] = []


def web_processes() -> int:
    return int(os.environ.get("WEB_CONCURRENCY") or 1)


def take_a_core() -> None:
    """Call it before any thread is started. A claim ends with its process, so a successor gets that core."""
    if sys.platform != "linux" or len(cores := os.sched_getaffinity(0)) != web_processes():
        return
    claim = socket.socket(socket.AF_UNIX)
    _claims.append(claim)
    for core in sorted(cores):
        with suppress(OSError):
            claim.bind(f"\0hazardtree-{os.getppid()}-core-{core}")
            os.sched_setaffinity(0, {core})
            return
