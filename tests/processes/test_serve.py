"""`hazardtree serve` with nothing but its embedded services."""

import os
import signal
import socket
import stat

import pytest

from tests.support.process_tree import descendants, living
from tests.support.remote import edit, finished_run, import_model, run_under_way, start_run
from tests.support.run_models import COOLING, PAIRS, cooling_probability, set_probability
from tests.support.server import Server
from tests.support.stored_data import PASSWORD, post_as_browser
from tests.support.waiting import wait_until


def test_a_server_survives_being_stopped_and_being_killed(tmp_path):
    # Far deeper than a Unix socket's path may be.
    server = Server(tmp_path, data_dir=tmp_path / ("deep folder " * 10) / ("данные" * 10))
    with server, server.client("owner") as client:
        assert server.first_link.startswith(f"{server.url}/")
        for private in (
            server.data_dir,
            server.data_dir / "secret-key",
            server.data_dir / "hazardtree.sqlite3",
        ):
            assert stat.S_IMODE(private.stat().st_mode) & 0o077 == 0
        second = server.command("serve", "--port", 0)
        assert second.returncode == 2 and "running already" in second.stderr
        secret = server.first_link.partition("#")[2]
        post_as_browser(server, "setup/", {"token": secret, "username": "admin", "password": PASSWORD})
        cooling, pairs = import_model(client, COOLING), import_model(client, PAIRS)
        endless = start_run(client, pairs, simulate=10**10)
        run_under_way(client, endless)

        processes = descendants(server.process.pid)
        assert any("valkey" in command for command in processes.values())
        server.process.send_signal(signal.SIGINT)
        assert server.process.wait(60) == 0
        _wait_for_end_of(processes)

        server.start()
        assert server.first_link is None
        run_under_way(client, endless)
        assert not [line for line in server.records(run_id=endless) if "fell silent" in line["message"]]
        edit(client, cooling, set_probability("valve", 0.02))

        processes = descendants(server.process.pid)
        server.kill()
        _wait_for_end_of(processes)

        server.start()
        result = finished_run(client, start_run(client, cooling))["result"]
        assert result["probability"] == pytest.approx(cooling_probability(valve=0.02))

        # The embedded Valkey is started again when it dies.
        (valkey,) = (pid for pid, command in descendants(server.process.pid).items() if "valkey" in command)
        os.kill(valkey, signal.SIGKILL)
        assert finished_run(client, start_run(client, cooling, importance=True))["result"]


def _wait_for_end_of(processes):
    wait_until(lambda: not processes.keys() & living().keys(), "the end of every process", seconds=20)


def test_a_port_in_use_is_named(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        refused = Server(tmp_path).command("serve", "--port", port)
    assert refused.returncode == 2
    assert f"Port {port} is already in use" in refused.stderr and "--port" in refused.stderr


@pytest.mark.parametrize(
    ("name", "value"),
    [("DATABASE_URL", "mysql://db/x"), ("HAZARDTREE_URL", "example.org"), ("HAZARDTREE_KEEP_DAYS", "soon")],
)
def test_a_bad_setting_is_named(tmp_path, name, value):
    refused = Server(tmp_path, env={name: value}).command("serve", "--port", 0)
    assert refused.returncode == 2
    assert name in refused.stderr and "Traceback" not in refused.stderr
