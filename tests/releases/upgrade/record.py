"""Made `recorded.zip`: `python -m tests.releases.upgrade.record FOLDER`, where FOLDER has 0.1.0's source.

It runs `program.py` against that release, on each database, and keeps what the program saw, what the
routes then answered, a backup, and the database as SQL.
"""

import json
import sqlite3
import subprocess
import sys
import tempfile
import zipfile
from contextlib import closing
from pathlib import Path

from tests.support.postgresql import PostgreSQL
from tests.support.server import Server

RECORDED = Path(__file__).with_name("recorded.zip")
SECRET_KEY = {"HAZARDTREE_SECRET_KEY": "for these recorded sessions only"}


def run_program(server):
    command = [sys.executable, Path(__file__).with_name("program.py"), server.url, server.first_link]
    return json.loads(subprocess.check_output(command, env=server.env, cwd=server.folder))


def _record(archive, name, server, dump):
    with server:
        found = run_program(server)
        with server.client("", found["left"]["token"]) as client:
            found["stored"] = {path: client.get(path).json() for path in found["left"]["paths"]}
        server.command("backup", server.folder / "backup.zip").check_returncode()
    archive.writestr(f"{name}.json", json.dumps(found))
    archive.writestr(f"{name}.sql", dump(server))
    archive.write(server.folder / "backup.zip", f"{name}-backup.zip")


def _dump_sqlite(server):
    with closing(sqlite3.connect(server.data_dir / "hazardtree.sqlite3")) as database:
        return "\n".join(database.iterdump())


def _dump_postgresql(server):
    lines = subprocess.check_output(
        ["pg_dump", "--inserts", "--no-owner", server.env["DATABASE_URL"]], text=True
    )
    return "".join(line for line in lines.splitlines(keepends=True) if not line.startswith("\\"))


def main():
    env = SECRET_KEY | {"PYTHONPATH": str(Path(sys.argv[1]).resolve())}
    with (
        tempfile.TemporaryDirectory() as scratch,
        PostgreSQL() as postgresql,
        zipfile.ZipFile(RECORDED, "x", zipfile.ZIP_DEFLATED) as archive,
    ):
        _record(archive, "sqlite", Server(f"{scratch}/1", env), _dump_sqlite)
        on_postgresql = Server(f"{scratch}/2", env | {"DATABASE_URL": postgresql.url})
        _record(archive, "postgresql", on_postgresql, _dump_postgresql)


if __name__ == "__main__":
    main()
