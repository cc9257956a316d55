"""Adds a release's fixtures: `python -m tests.releases.record`, once its folder has a model.json.

The files of earlier releases are never changed.
"""

import json
import sys
import tempfile
from pathlib import Path

import hazardtree
from tests.support.remote import answer
from tests.support.server import Server
from tests.support.stored_data import everything, populate
from tests.support.stored_issue import digests, issue_a_report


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
        listed, issued = issue_a_report(server, Path(hazardtree.__file__).parent / "examples/tank-lopa.json")
        answers = everything(client, project) | {path: answer(client.get(path)) for path in listed}
        (folder / "answers.json").write_text(json.dumps(answers) + "\n")
        (folder / "issued.json").write_text(json.dumps(digests(client, issued), indent=1) + "\n")
        server.command("backup", folder / "backup.zip").check_returncode()


if __name__ == "__main__":
    main()
