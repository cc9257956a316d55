"""The Compose file's own commands as separate processes, on the servers of DATABASE_URL and REDIS_URL."""

import os
import re
import subprocess
import sys
from contextlib import ExitStack
from pathlib import Path

import pytest
import yaml

from tests.support.postgresql import scratch_database
from tests.support.remote import finished_run, import_model, start_run
from tests.support.run_models import COOLING, PAIRS, PAIRS_PROBABILITY
from tests.support.server import Server
from tests.support.stored_data import check_restored, everything, populate
from tests.support.waiting import wait_until

pytestmark = pytest.mark.skipif(
    not {"DATABASE_URL", "REDIS_URL"} <= os.environ.keys(), reason="DATABASE_URL and REDIS_URL are not set"
)

SERVICES = yaml.safe_load((Path(__file__).parents[2] / "docker-compose.yml").read_text())["services"]


def succeeds(command, server):
    program, *arguments = (word.replace(":8000", f":{server.port}") for word in command)
    env = server.env | {"DJANGO_SETTINGS_MODULE": "config.settings"}
    return not subprocess.run([Path(sys.executable).with_name(program), *arguments], env=env).returncode


def service(name, folder, env):
    """The flags that the Compose file gives, with their defaults, but listening on this machine only."""
    _, command, *words = (re.sub(r"\$\{\w+:-(.*)\}", r"\1", word) for word in SERVICES[name]["command"])
    flags = {flag.removeprefix("--"): value for flag, value in zip(words[::2], words[1::2], strict=True)}
    assert command == "serve" and flags.pop("host", "0.0.0.0") == "0.0.0.0"
    return Server(folder, env, **flags)


def test_a_move_from_sqlite_to_the_services_of_the_compose_file(tmp_path):
    with Server(tmp_path / "sqlite").migrated() as old, old.client("owner") as client:
        project = populate(old, COOLING)
        expected = everything(client, project)
        assert old.command("backup", tmp_path / "backup.zip").returncode == 0

    with scratch_database() as database, ExitStack() as running:
        env = {"DATABASE_URL": database, "REDIS_URL": os.environ["REDIS_URL"]}
        web = service("web", tmp_path / "web", env)
        workers = [service("worker", tmp_path / f"worker{number}", env) for number in (1, 2)]
        assert succeeds(SERVICES["migrate"]["command"], web)
        restored = web.command("restore", tmp_path / "backup.zip")
        assert restored.returncode == 0, restored.stderr
        for server in (*workers, web):
            running.enter_context(server)
        for name, server in (("web", web), ("worker", workers[0])):
            check = SERVICES[name]["healthcheck"]["test"][1:]
            wait_until(lambda check=check, server=server: succeeds(check, server), f"a healthy {name}")
        check_restored(web, old.token("owner"), project, expected)

        client = running.enter_context(web.client("owner"))
        run = start_run(client, import_model(client, PAIRS), simulate=3 * 10**7)
        simulation = finished_run(client, run)["result"]["simulation"]
        assert simulation["probability"] == pytest.approx(PAIRS_PROBABILITY, abs=5e-4)
        wait_until(lambda: all(server.records(run_id=run) for server in workers), "a share for each machine")
        assert client.get(f"runs/{run}/report.pdf?wait=30&sections=summary").content.startswith(b"%PDF")

        # And back again.
        expected = everything(client, project)
        assert web.command("backup", tmp_path / "backup.zip").returncode == 0
    back = Server(tmp_path / "back", {"REDIS_URL": os.environ["REDIS_URL"]}, only="web")
    assert back.command("restore", tmp_path / "backup.zip").returncode == 0
    with back, back.client("owner", old.token("owner")) as client:
        assert everything(client, project) == expected
