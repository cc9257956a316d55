"""An issued report on a real server, with all that leads up to it, as a release stores them."""

import hashlib

from tests.support.issued_files import picture
from tests.support.remote import answer, edit, fetched


def issue_a_report(server, model):
    """Returns the paths of what was stored: those that answer JSON, and those of the issue's files."""
    with server.client("owner") as owner, server.client("reviewer") as reviewer:
        library = answer(owner.post("libraries/", json={"name": "Company data"}))["id"]
        entry = {"model": {"type": "exponential", "rate": 2e-6}, "source": "Log book"}
        edit(owner, library, {"op": "create", "event": "LS-1", "set": entry})

        imported = owner.post("projects/import/", files={"file": (model.name, model.read_bytes())})
        root = f"projects/{answer(imported)['id']}/"
        invitation = answer(owner.post(f"{root}invitations/", json={"role": "reviewer"}))
        answer(reviewer.post("invitation/accept/", json={"token": invitation["path"].partition("#")[2]}))
        answer(owner.patch(f"{root}document-control/", json={"company": "Example Ltd", "number": "HT-1"}))
        answer(owner.post(f"{root}document-control/logo/", files={"file": ("logo.png", picture())}))

        asked = answer(owner.post(f"{root}reviews/", json={"name": "Design", "reviewers": ["reviewer"]}))
        review = f"reviews/{asked['id']}/"
        answer(reviewer.post(f"{review}comments/", json={"text": "@owner Which source?"}))
        fetched(reviewer, f"{review}draft.pdf")
        answer(reviewer.post(f"{review}decisions/", json={"decision": "approve", "comment": "Checked."}))
        fetched(reviewer, f"{review}report.pdf")
    listed = [f"projects/{library}/", root, f"{root}approval/", f"{root}document-control/", review, "inbox/"]
    return listed, [f"{review}report.pdf", f"{review}issue.zip"]


def digests(client, paths):
    return {path: hashlib.sha256(fetched(client, path)).hexdigest() for path in paths}
