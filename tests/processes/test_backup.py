import itertools
import json
import stat
import threading
import zipfile
from concurrent.futures import ThreadPoolExecutor
from types import SimpleNamespace

import pytest

from tests.support.remote import answer, edit, import_model
from tests.support.run_models import COOLING
from tests.support.server import Server
from tests.support.stored_data import check_restored, everything, populate


@pytest.fixture(scope="module")
def taken(cluster, tmp_path_factory):
    """A backup taken amid edits, each of which adds one event."""
    client, file = cluster.client, tmp_path_factory.mktemp("backup") / "backup.zip"
    quiet, busy = populate(cluster.server, COOLING), import_model(client, COOLING)
    library = _library_for(client, busy)
    bow_tie = answer(client.post("projects/", json={"example": "conveyor-fire"}))["id"]
    enough = threading.Event()

    def keep_editing():
        for count in itertools.takewhile(lambda _: not enough.is_set(), itertools.count()):
            operations = [{"op": "create", "event": f"new{count}", "set": {}}]
            answer(
                client.post(f"projects/{busy}/changes/", json={"base_revision": 1, "operations": operations})
            )

    with ThreadPoolExecutor() as pool:
        editing = pool.submit(keep_editing)
        done = cluster.server.command("backup", file)
        enough.set()
        editing.result()
    assert done.returncode == 0, done.stderr
    return SimpleNamespace(
        file=file,
        quiet=quiet,
        busy=busy,
        library=library,
        bow_tie=answer(client.get(f"projects/{bow_tie}/")),
        expected=everything(client, quiet),
    )


def _create(event, **fields):
    return {"op": "create", "event": event, "set": fields}


def _library_for(client, project):
    """With one entry, which the project follows."""
    library = answer(client.post("libraries/", json={"name": "Company data"}))["id"]
    edit(client, library, _create("V-1", model={"type": "probability", "value": 0.25}))
    client.post(f"projects/{project}/library/", json={"entries": [{"library": library, "entry": "V-1"}]})
    return library


def test_a_backup_taken_amid_edits_is_restored_whole(cluster, taken, tmp_path):
    assert stat.S_IMODE(taken.file.stat().st_mode) == 0o600
    restored = Server(tmp_path, {"REDIS_URL": cluster.valkey.url}, only="web").migrated()
    restored.token("stranger")
    refused = restored.command("restore", taken.file)
    assert refused.returncode == 2 and "--force" in refused.stderr
    done = restored.command("restore", taken.file, "--force")
    assert done.returncode == 0, done.stderr

    # A backup that turns out to be damaged halfway through leaves the data alone, even when forced.
    damaged = _altered(taken.file, tmp_path / "damaged.zip", "tables/trees.comment.jsonl", lambda data: b"")
    refused = restored.command("restore", damaged, "--force")
    assert refused.returncode == 2 and "damaged" in refused.stderr

    token = cluster.server.token("owner")
    with restored, restored.client("owner", token) as client:
        assert "running already" in restored.command("restore", taken.file, "--force").stderr
        check_restored(restored, token, taken.quiet, taken.expected)
        assert answer(client.get(f"projects/{taken.bow_tie['id']}/")) == taken.bow_tie
        state = answer(client.get(f"projects/{taken.busy}/"))
        latest = answer(client.get(f"projects/{taken.busy}/history/"))["entries"][0]
        assert 1 < state["revision"] == latest["revision"]
        assert len(state["model"]["events"]) == len(COOLING["events"]) + state["revision"] - 1
        (origin,) = answer(client.get("libraries/entries/"))["entries"]
        assert (origin["library"], origin["model"]["value"]) == (taken.library, 0.25)
        edit(client, taken.busy, _create("taken", origin=origin, model=origin["model"]))
        assert answer(client.get(f"projects/{taken.busy}/library/"))["links"][0]["state"] == "current"


def test_files_that_are_no_backup_for_this_release_are_refused(taken, tmp_path):
    def from_the_future(data):
        manifest = json.loads(data)
        return json.dumps(manifest | {"migrations": [*manifest["migrations"], ["trees", "9999_later"]]})

    server, notes = Server(tmp_path), tmp_path / "notes.txt"
    notes.write_text("precious")
    newer = _altered(taken.file, tmp_path / "newer.zip", "manifest.json", from_the_future)
    for arguments, cause in (
        (("restore", notes), "not a backup"),
        (("restore", newer), "newer"),
        (("backup", notes), "not a backup"),
        (("backup", tmp_path / "empty.zip"), "no data"),
    ):
        refused = server.command(*arguments)
        assert refused.returncode == 2 and cause in refused.stderr, refused.stderr
    assert notes.read_text() == "precious"


def _altered(source, target, name, alter):
    with zipfile.ZipFile(source) as old, zipfile.ZipFile(target, "w") as new:
        for member in old.namelist():
            new.writestr(member, alter(old.read(member)) if member == name else old.read(member))
    return target
