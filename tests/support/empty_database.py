"""A migrated SQLite file without data. Migrating takes a server longer than all the rest of its start."""

import fcntl
import hashlib
import os
import subprocess
import sys
from pathlib import Path

_ROOT = Path(__file__).parents[2]
_MIGRATE = "from config.setup import migrate, set_up; set_up(None); migrate()"


def empty_database():
    """It is kept beside pytest's cache until a migration or a package changes."""
    sources = [_ROOT / "requirements.txt", *sorted(_ROOT.glob("*/migrations/*.py"))]
    digest = hashlib.sha256(b"".join(each.read_bytes() for each in sources)).hexdigest()
    folder = _ROOT / ".pytest_cache" / f"database-{digest[:12]}"
    folder.mkdir(parents=True, exist_ok=True)
    with (folder / "turn").open("w") as turn:
        fcntl.flock(turn, fcntl.LOCK_EX)
        if not (folder / "done").exists():
            env = os.environ | {"HAZARDTREE_DATA_DIR": str(folder), "DATABASE_URL": ""}
            subprocess.run([sys.executable, "-c", _MIGRATE], env=env, check=True)
            (folder / "done").touch()
    return folder / "hazardtree.sqlite3"
