"""A real server's mail and audit log, through an outage, a backup, a kill and a restore."""

import sqlite3
import zipfile
from contextlib import closing

import pytest

from tests.support.mail_server import MailServer
from tests.support.remote import answer, import_model
from tests.support.run_models import COOLING
from tests.support.server import Server
from tests.support.valkey import Valkey
from tests.support.waiting import wait_until


def test_waiting_mail_outlives_a_kill_and_stays_out_of_the_backup(tmp_path):
    backup = tmp_path / "backup.zip"
    with Valkey() as valkey, MailServer() as smtp:
        smtp.stop()
        server = smtp.hazardtree(tmp_path / "first", {"REDIS_URL": valkey.url}, only="web")
        server.token("owner")
        with server, server.client("owner") as client:
            project = import_model(client, COOLING)
            body = {"role": "viewer", "email": "new@example.org"}
            path = answer(client.post(f"projects/{project}/invitations/", json=body))["path"]
            wait_until(lambda: "A mail was not sent" in server.log(), "the first attempt")
            assert server.command("backup", backup).returncode == 0
        smtp.start()
        with server:
            wait_until(lambda: smtp.envelopes, "the mail")
    [message] = smtp.messages
    assert f"{server.url}{path}" in message.get_content()

    secret = path.partition("#")[2].encode()
    assert not any(secret in file.read_bytes() for file in server.folder.rglob("*") if file.is_file())
    with zipfile.ZipFile(backup) as archive:
        assert archive.read("tables/outbox.mail.jsonl") == b""

    restored = Server(tmp_path / "second")
    assert restored.command("restore", backup).returncode == 0
    with closing(sqlite3.connect(restored.data_dir / "hazardtree.sqlite3")) as database:
        acts = [act for (act,) in database.execute("SELECT act FROM audit_entry ORDER BY id")]
        assert acts[-2:] == ["project-created", "invited-by-mail"]
        with pytest.raises(sqlite3.IntegrityError, match="only be appended"):
            database.execute("DELETE FROM audit_entry")
