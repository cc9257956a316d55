"""A program gets a report issued by real workers, and the same bytes come out of a backup."""

from concurrent.futures import ThreadPoolExecutor

from tests.support.issued_files import pages_of
from tests.support.remote import answer, fetched, import_model
from tests.support.run_models import COOLING
from tests.support.server import Server


def test_an_issue_from_the_request_to_a_restored_backup(cluster, tmp_path):
    server, client, names = cluster.server, cluster.client, ["checker", "approver"]
    project = import_model(client, COOLING)
    for name in names:
        link = answer(client.post(f"projects/{project}/invitations/", json={"role": "reviewer"}))["path"]
        with server.client(name) as theirs:
            answer(theirs.post("invitation/accept/", json={"token": link.partition("#")[2]}))
    asked = answer(client.post(f"projects/{project}/reviews/", json={"name": "Design", "reviewers": names}))
    review = f"reviews/{asked['id']}/"

    def approve(name):
        with server.client(name) as theirs:
            answer(theirs.post(f"{review}decisions/", json={"decision": "approve"}))

    with ThreadPoolExecutor() as pool:
        list(pool.map(approve, names))
    files = {name: fetched(client, review + name) for name in ("report.pdf", "issue.zip")}
    state = answer(client.get(review))
    assert state["status"] == "approved"
    assert all(state["fingerprint"] in page for page in pages_of(files["report.pdf"]))

    assert server.command("backup", tmp_path / "backup.zip").returncode == 0
    restored = Server(tmp_path, {"REDIS_URL": cluster.valkey.url}, only="web")
    assert restored.command("restore", tmp_path / "backup.zip").returncode == 0
    with restored, restored.client("owner", server.token("owner")) as again:
        assert {name: again.get(review + name).content for name in files} == files
        assert answer(again.get(review)) == state
