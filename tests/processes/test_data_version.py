"""No way of starting accepts the data of a newer version, or data that is not yet migrated."""

import shutil
import sqlite3
import subprocess
import sys
from contextlib import closing
from pathlib import Path

import pytest

from config.folders import locked
from tests.support.server import Server

STARTS = {
    "serve": "hazardtree serve --port 0",
    "web": "hazardtree serve --port 0 --only web",
    "workers": "hazardtree serve --only workers",
    "asgi": "uvicorn config.asgi:application --port 0 --lifespan off",
    "celery": "celery --app config.celery worker --concurrency 1",
    "token": "hazardtree token someone",
    "backup": "hazardtree backup new.zip",
    "migrate": "django-admin migrate --settings config.settings",
}
NEWER_APP = """
    INSERT INTO django_migrations (app, name, applied) VALUES ('zones', '0001_initial', '2030-01-01');
    CREATE TABLE zones_zone (user_id integer REFERENCES accounts_user (id));
    INSERT INTO zones_zone VALUES (99);
"""
NEWER_MIGRATION = (
    "INSERT INTO django_migrations (app, name, applied) VALUES ('trees', '9999_x', '2030-01-01')"
)
OLDER = """
    DELETE FROM django_migrations WHERE app = 'sessions';
    DROP TABLE django_session;
"""


@pytest.fixture(scope="module")
def current(tmp_path_factory):
    server = Server(tmp_path_factory.mktemp("current")).migrated()
    server.token("owner")
    return server.data_dir


def altered(current, folder, script):
    # No start gets as far as Redis.
    server = Server(folder, {"REDIS_URL": f"unix://{folder}/absent"})
    shutil.copytree(current, server.data_dir)
    with closing(sqlite3.connect(server.data_dir / "hazardtree.sqlite3")) as database:
        database.executescript(script)
    return server


def start(server, way):
    program, *arguments = STARTS[way].split()
    command = [Path(sys.executable).with_name(program), *arguments]
    return subprocess.run(
        command, env=server.env, cwd=server.folder, capture_output=True, text=True, timeout=120
    )


def is_refused(done, advice):
    return done.returncode in (2, 3) and advice in done.stderr and "Traceback" not in done.stderr


@pytest.mark.parametrize("way", STARTS)
def test_newer_data_is_refused(current, tmp_path, way):
    done = start(altered(current, tmp_path, NEWER_MIGRATION if way == "token" else NEWER_APP), way)
    assert is_refused(done, "from a newer Hazardtree"), done.stderr


@pytest.mark.parametrize("way", ["web", "asgi", "celery"])
def test_data_that_is_not_migrated_is_refused(current, tmp_path, way):
    done = start(altered(current, tmp_path, OLDER), way)
    assert is_refused(done, "django-admin migrate"), done.stderr


def test_no_command_migrates_under_an_older_server(current, tmp_path):
    server = altered(current, tmp_path, OLDER)
    with locked(server.data_dir, alone=True):
        assert is_refused(start(server, "token"), "Stop that one first")
    assert start(server, "token").returncode == 0


def test_a_restore_leads_back_from_newer_data(current, tmp_path):
    server = altered(current, tmp_path, NEWER_APP)
    restored = server.command("restore", Path(__file__).parents[1] / "releases/0.1.0/backup.zip", "--force")
    assert restored.returncode == 0, restored.stderr
    with closing(sqlite3.connect(server.data_dir / "hazardtree.sqlite3")) as database:
        assert not database.execute("SELECT name FROM sqlite_master WHERE name LIKE 'zones%'").fetchall()
