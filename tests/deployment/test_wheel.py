"""A wheel, installed into a new environment outside the checkout, serves the whole application."""

import os
import re
import subprocess
import sys
from pathlib import Path

import httpx
import pytest

from hazardtree.examples import EXAMPLES
from tests.support.remote import answer, finished_run, start_run
from tests.support.server import Server
from tests.support.waiting import wait_until

ROOT = Path(__file__).parents[2]


@pytest.fixture
def installed(request, tmp_path):
    if not request.config.getoption("wheel"):
        pytest.skip("slow; ask for it with --wheel")
    environment, wheels = tmp_path / "environment", tmp_path / "wheels"
    subprocess.run(
        [sys.executable, "-m", "build", "--wheel", "--no-isolation", "-o", wheels, ROOT], check=True
    )
    subprocess.run([sys.executable, "-m", "venv", environment], check=True)
    install = [
        "install",
        "--quiet",
        "--constraint",
        ROOT / "requirements.txt",
        *wheels.iterdir(),
    ]
    subprocess.run([environment / "bin/pip", *install], check=True)
    subprocess.run(["chmod", "-R", "a-w", environment], check=True)
    yield environment
    subprocess.run(["chmod", "-R", "u+w", environment], check=True)


def test_a_read_only_install_serves_everything(installed, tmp_path, monkeypatch):
    for name in ("HAZARDTREE_FRONTEND", "NUMBA_CACHE_DIR", "PYTHONPATH"):
        monkeypatch.delenv(name, raising=False)
    program = installed / "bin/hazardtree"
    if os.geteuid() == 0:
        # Root writes wherever it likes, unless it gives up that power.
        program = tmp_path / "hazardtree"
        without = "-dac_override,-dac_read_search"
        program.write_text(
            f'#!/bin/sh\nexec setpriv --bounding-set={without} "{installed}/bin/hazardtree" "$@"\n'
        )
        program.chmod(0o700)
    files = set(installed.rglob("*"))

    server = Server(tmp_path / "server", {"HOME": "/nonexistent"}, program=program)
    with (
        server,
        server.client("owner") as client,
        httpx.Client(base_url=server.url, trust_env=False) as browser,
    ):
        for page in ("/projects/any", "/api/v1/docs/"):
            addresses = re.findall(r'(?:src|href)="(/[^"]+)"', browser.get(page).text)
            assert addresses and all(browser.get(address).status_code == 200 for address in addresses)
        assert [example["slug"] for example in answer(client.get("examples/"))] == list(EXAMPLES)
        project = answer(client.post("projects/", json={"example": "methane-explosion"}))["id"]
        run = start_run(client, project, importance=True)
        assert finished_run(client, run)["result"]["events"]["Z7"]["rank"] == 1
        report = f"runs/{run}/report.pdf?wait=10"
        wait_until(lambda: client.get(report).status_code != 202, "the report")
        assert client.get(report).content.startswith(b"%PDF")
        assert client.get(f"runs/{run}/tables.xlsx").content.startswith(b"PK")
    assert set(installed.rglob("*")) == files
