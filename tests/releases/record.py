"""Adds a release's fixtures: `python -m tests.releases.record`, once its folder has a model.json.

The files of earlier releases are never changed.
"""

import json
import sys
import tempfile
from pathlib import Path

import hazardtree
from tests.support.server import Server
from tests.support.stored_data import everything, populate


def main():
    folder = Path(__file__).with_name(hazardtree.__version__)
    if (folder / "backup.zip").exists():
        sys.exit(f"{folder} is recorded already.")
    with (
        tempfile.TemporaryDirectory() as scratch,
        Server(scratch) as server,
        server.client("owner") as client,
    ):
        project = populate(server, json.loads((folder / "model.json").read_text()))
        (folder / "answers.json").write_text(json.dumps(everything(client, project)) + "\n")
        server.command("backup", folder / "backup.zip").check_returncode()


if __name__ == "__main__":
    main()
