"""Where the workers of a machine keep what they have built from logic alone."""

import hashlib
import shutil
import socket
from contextlib import suppress
from functools import cache
from pathlib import Path

from django.conf import settings

import hazardtree
from hazardtree.engine.shelf import Shelf

_SHELF_BYTES = 10**9
_BOOT_ID = Path("/proc/sys/kernel/random/boot_id")


def shelf() -> Shelf:
    return Shelf(_machine() / _era(), _SHELF_BYTES, hazardtree.__version__)


def clear_stale() -> None:
    """The rest outlives the worker, so that its runs need not build their diagrams again."""
    current = _era()
    if not _BOOT_ID.exists():
        shelf().clear()
    with suppress(OSError):
        for each in _machine().iterdir():
            if not each.is_dir():
                each.unlink(missing_ok=True)
            elif each.name != current:
                shutil.rmtree(each, ignore_errors=True)


def _machine() -> Path:
    return Path(settings.DATA_DIR, "diagrams", socket.gethostname())


@cache
def _era() -> str:
    """It ends when the machine stops, since the files are not synced to the disk, or the program changes."""
    boot = _BOOT_ID.read_text() if _BOOT_ID.exists() else ""
    changed = sorted(each.stat().st_mtime_ns for each in Path(hazardtree.__file__).parent.rglob("*.py"))
    return hashlib.sha256(f"{boot}{changed}".encode()).hexdigest()[:16]
