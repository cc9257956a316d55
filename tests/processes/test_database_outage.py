"""While PostgreSQL is away requests get 503, and once it is back the very next one works."""

import json
from concurrent.futures import ThreadPoolExecutor

import httpx
import psycopg
import pytest
from websockets.exceptions import ConnectionClosed, InvalidStatus
from websockets.sync.client import connect

from tests.support.postgresql import PostgreSQL
from tests.support.remote import answer, edit, import_model
from tests.support.run_models import COOLING, set_label
from tests.support.server import Server
from tests.support.stored_data import PASSWORD
from tests.support.valkey import Valkey
from tests.support.waiting import wait_until


@pytest.fixture(scope="module")
def database():
    with PostgreSQL() as running:
        yield running


@pytest.fixture(scope="module")
def server(database, tmp_path_factory):
    with Valkey() as valkey:
        env = {"DATABASE_URL": database.url, "REDIS_URL": valkey.url, "WEB_CONCURRENCY": "1"}
        # Without the rounds of housekeeping, the requests are the only ones to connect.
        web = Server(tmp_path_factory.mktemp("outage"), env | {"HAZARDTREE_HEARTBEAT": "3600"}, only="web")
        web.token("owner")
        with web:
            yield web


def refusal(response):
    return response.status_code, response.json()["code"], response.headers.get("Retry-After")


def test_a_restart_refuses_cleanly_and_signs_nobody_out(server, database):
    server.add_user("owner", PASSWORD)
    with (
        server.client("owner") as program,
        httpx.Client(base_url=program.base_url, trust_env=False, timeout=120) as browser,
    ):
        browser.get("session/")
        credentials = {"username": "owner", "password": PASSWORD}
        answer(
            browser.post("session/", json=credentials, headers={"X-CSRFToken": browser.cookies["csrftoken"]})
        )
        project = import_model(program, COOLING)

        def open_socket():
            address = f"ws://127.0.0.1:{server.port}/ws/projects/{project}/"
            headers = {"Authorization": program.headers["Authorization"]}
            return connect(address, additional_headers=headers, proxy=None)

        with open_socket() as socket:
            socket.recv(timeout=60)
            database.stop()
            try:
                # More than the pool has places, none of which may be lost.
                for _ in range(15):
                    assert refusal(program.post("projects/", json={"name": "x"})) == (503, "unavailable", "1")
                assert refusal(browser.get("session/")) == (503, "unavailable", "1")
                assert program.get("health/").status_code == 503
                with pytest.raises(InvalidStatus, match="503"):
                    open_socket()
                with pytest.raises(ConnectionClosed, match="1011"):
                    list(socket)
            finally:
                database.start()

        assert answer(browser.get("session/"))["user"]["username"] == "owner"
        assert len(answer(program.get("projects/"))) == 1
        with open_socket() as socket:
            assert json.loads(socket.recv(timeout=60))["revision"] == 1

        # A crash between two requests goes unnoticed.
        database.kill()
        database.start()
        assert edit(program, project, set_label("valve", "After the crash")) == 2
    assert not server.records(level="error")


def test_a_request_that_was_writing_is_not_called_safe_to_repeat(server, database):
    with (
        server.client("owner") as client,
        psycopg.connect(database.url) as other,
        ThreadPoolExecutor() as pool,
    ):
        other.execute("LOCK TABLE trees_member IN SHARE MODE")
        sent = pool.submit(client.post, "projects/", json={"name": "Cut off"})
        end_waiter = "SELECT pg_terminate_backend(pid) FROM pg_locks WHERE NOT granted"
        wait_until(lambda: other.execute(end_waiter).fetchall(), "the request to wait")
        assert refusal(sent.result()) == (503, "interrupted", "1")
