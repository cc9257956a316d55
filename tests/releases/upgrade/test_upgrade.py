"""The databases and backups that release 0.1.0 has made open whole, and a program for it sees the same."""

import json
import re
import sqlite3
import zipfile
from contextlib import closing

import httpx
import psycopg
import pytest

from tests.releases.upgrade.record import RECORDED, SECRET_KEY, run_program
from tests.support.answers import cut_to
from tests.support.postgresql import PostgreSQL, scratch_database
from tests.support.remote import answer
from tests.support.server import Server
from tests.support.valkey import Valkey

# Wording for people, and what differs from one server or moment to the next.
_FREE = {"message", "seconds", "version", "token", "path", "csrf_token"}
_ID_OR_TIME = re.compile(r"[0-9a-f]{8}-[0-9a-f-]{27}|\d{4}-\d\d-\d\dT.*")


def recorded(name):
    with zipfile.ZipFile(RECORDED) as archive:
        return archive.read(name)


def comparable(value, key=""):
    if key in _FREE:
        return type(value).__name__
    if key == "warnings":  # A release may add some.
        return {each["code"]: True for each in value}
    if isinstance(value, dict):
        return {key: comparable(each, key) for key, each in value.items()}
    if isinstance(value, list):
        return list(map(comparable, value))
    if isinstance(value, float):
        return float(f"{value:.9g}")
    return "an id or a time" if isinstance(value, str) and _ID_OR_TIME.fullmatch(value) else value


def test_a_program_sees_what_it_saw_then(tmp_path):
    then = comparable(json.loads(recorded("sqlite.json"))["seen"])
    with Server(tmp_path, workers=1).migrated() as server:
        now = comparable(run_program(server)["seen"])
    assert {name: now.get(name) for name in then if cut_to(now.get(name), then[name]) != then[name]} == {}


@pytest.fixture(scope="module")
def postgresql():
    with PostgreSQL() as running:
        yield running


@pytest.fixture
def servers(tmp_path, postgresql):
    with Valkey() as valkey, scratch_database(postgresql.url) as url:
        env = SECRET_KEY | {"REDIS_URL": valkey.url, "WEB_CONCURRENCY": "1"}
        yield {
            "sqlite": Server(tmp_path, env, only="web"),
            "postgresql": Server(tmp_path, env | {"DATABASE_URL": url}, only="web"),
        }


def load_database(server, name):
    """The recorded sessions would have expired by now."""
    script = recorded(f"{name}.sql").decode()
    if name == "sqlite":
        server.data_dir.mkdir()
        with closing(sqlite3.connect(server.data_dir / "hazardtree.sqlite3")) as database:
            database.executescript(f"{script}; UPDATE django_session SET expire_date = '2999-01-01 00:00:00'")
    else:
        with psycopg.connect(server.env["DATABASE_URL"]) as database:
            database.execute(f"{script}; UPDATE public.django_session SET expire_date = '2999-01-01'")


def check_whole(server, then):
    left = then["left"]
    with server.client("", left["token"]) as client:
        for path, stored in then["stored"].items():
            assert cut_to(client.get(path).json(), stored) == stored, path
        # The old history can be built on.
        root = f"projects/{left['project']}/"
        assert answer(client.post(f"{root}changes/4/undo/"))["revision"] == 5
        assert answer(client.get(root))["model"] == answer(client.get(f"{root}?revision=1"))["model"]


@pytest.mark.parametrize("name", ["sqlite", "postgresql"])
def test_a_database_opens_whole_and_signs_nobody_out(servers, name):
    server, then = servers[name], json.loads(recorded(f"{name}.json"))
    load_database(server, name)
    server.token("migrator")
    with server:
        check_whole(server, then)
        session = httpx.get(f"{server.url}/api/v1/session/", cookies=then["left"]["cookies"], trust_env=False)
        assert session.json()["user"]["username"] == "guest"


@pytest.mark.parametrize(("source", "target"), [("sqlite", "postgresql"), ("postgresql", "sqlite")])
def test_a_backup_opens_whole_on_the_other_database(servers, source, target):
    server = servers[target]
    (server.folder / "backup.zip").write_bytes(recorded(f"{source}-backup.zip"))
    restored = server.command("restore", "backup.zip")
    assert restored.returncode == 0, restored.stderr
    with server:
        check_whole(server, json.loads(recorded(f"{source}.json")))
