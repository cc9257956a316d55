"""Where the server finds its files. Needs no Django, so that commands can ask before it starts."""

import fcntl
import hashlib
import os
import secrets
import stat
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from hazardtree.model.faults import Fault, InputError

_PACKAGE = Path(__file__).resolve().parent
_CHECKOUT = _PACKAGE.parent if (_PACKAGE.parent / "manage.py").exists() else None


def data_dir() -> Path:
    """The folder with the SQLite database and the secret key. It is made, private, if need be."""
    if named := os.environ.get("HAZARDTREE_DATA_DIR"):
        folder = Path(named)
    elif _CHECKOUT:
        folder = _CHECKOUT / "data"
    else:
        folder = Path(os.environ.get("XDG_DATA_HOME") or "~/.local/share") / "hazardtree"
    folder = folder.expanduser().resolve()
    try:
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    except OSError as error:
        raise _unusable(folder, error.strerror) from error
    if not os.access(folder, os.W_OK):
        raise _unusable(folder, "it is read-only")
    return folder


def frontend_dir() -> Path:
    if named := os.environ.get("HAZARDTREE_FRONTEND"):
        return Path(named).resolve()
    return _PACKAGE / "frontend"


def secret_key(folder: Path) -> str:
    path = folder / "secret-key"
    try:
        if not path.exists():
            # Linking a finished file lets processes that start together agree on one key.
            with tempfile.NamedTemporaryFile("w", dir=folder) as draft:
                draft.write(secrets.token_urlsafe(50))
                draft.flush()
                os.fsync(draft.fileno())
                _publish(Path(draft.name), path)
        return path.read_text().strip()
    except OSError as error:
        raise _unusable(folder, error.strerror) from error


def _publish(draft: Path, path: Path) -> None:
    try:
        path.hardlink_to(draft)
    except FileExistsError:
        pass
    except OSError:  # Some shared drives have no links.
        path.touch(mode=0o600)
        path.write_bytes(draft.read_bytes())


def valkey_socket(folder: Path) -> Path:
    """The embedded Valkey's socket. Its path may have only about 100 bytes, so it is not in `folder`."""
    digest = hashlib.sha256(f"{os.getuid()}:{folder}:{secret_key(folder)}".encode()).hexdigest()
    # Not TMPDIR: it can be deep too, and can differ between the server and a command run beside it.
    return Path("/tmp") / f"hazardtree-{digest[:16]}" / "valkey.sock"


@contextmanager
def locked(folder: Path, alone: bool) -> Iterator[None]:
    """Servers that share their services share this lock. The system frees it when its holder dies."""
    with (folder / "server.lock").open("w") as lock:
        try:
            fcntl.flock(lock, (fcntl.LOCK_EX if alone else fcntl.LOCK_SH) | fcntl.LOCK_NB)
        except BlockingIOError:
            message = f"Hazardtree is running already with the data in {folder}. Stop it first."
            raise InputError(Fault("in-use", message)) from None
        yield


def make_private(folder: Path) -> None:
    """Make a folder in a shared place, and refuse one that somebody else has put there."""
    folder.mkdir(mode=0o700, exist_ok=True)
    found = folder.lstat()
    if not stat.S_ISDIR(found.st_mode) or found.st_uid != os.getuid():
        raise InputError(Fault("folder", f"{folder} is not a folder of yours. Remove it and try again."))
    folder.chmod(0o700)


def _unusable(folder: Path, cause: str | None) -> InputError:
    message = f"Cannot keep data in {folder}: {cause}. Name another folder with --data-dir."
    return InputError(Fault("data-dir", message))
