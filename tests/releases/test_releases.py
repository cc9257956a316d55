"""What any release has written, every later one opens whole."""

import json
import subprocess
from pathlib import Path

import pytest

import hazardtree
from hazardtree.formats.files import read, write_bytes
from hazardtree.methods.analysis import analyze
from tests.support.answers import cut_to
from tests.support.remote import fetched
from tests.support.run_models import cooling_probability
from tests.support.server import Server
from tests.support.stored_data import PASSWORD, post_as_browser
from tests.support.stored_issue import digests
from tests.support.valkey import Valkey

RELEASES = sorted(path.parent for path in Path(__file__).parent.glob("*/backup.zip"))
each_release = pytest.mark.parametrize("release", RELEASES, ids=lambda folder: folder.name)


def test_this_release_is_recorded():
    assert hazardtree.__version__ in [folder.name for folder in RELEASES], "See tests/releases/record.py."


@each_release
def test_its_model_file_is_read_whole(release):
    stored = json.loads((release / "model.json").read_text())
    model = read([release / "model.json"]).model
    assert cut_to(json.loads(write_bytes(model, "json").data), stored) == stored
    assert analyze(model).probability == pytest.approx(cooling_probability())


@each_release
def test_its_backup_is_restored_whole(release, tmp_path):
    recorded = json.loads((release / "answers.json").read_text())
    with Valkey() as valkey:
        server = Server(tmp_path, {"REDIS_URL": valkey.url}, only="web")
        restored = server.command("restore", release / "backup.zip")
        assert restored.returncode == 0, restored.stderr
        with server, server.client("owner") as client:
            post_as_browser(server, "session/", {"username": "reviewer", "password": PASSWORD})
            for path, then in recorded.items():
                assert cut_to(client.get(path).json(), then) == then
                if path.startswith("runs/"):
                    assert client.get(f"{path}tables.xlsx").status_code == 200
            if (release / "issued.json").exists():
                _check_issue(server, client, json.loads((release / "issued.json").read_text()))


def _check_issue(server, client, recorded):
    assert digests(client, recorded) == recorded
    download = server.folder / "issue.zip"
    download.write_bytes(fetched(client, next(path for path in recorded if path.endswith(".zip"))))
    # Not the figures: a later release may correct a method, and must then say that they differ.
    verified = subprocess.run([server.program, "verify", download, "--files-only"], capture_output=True)
    assert verified.returncode == 0, verified.stdout + verified.stderr
