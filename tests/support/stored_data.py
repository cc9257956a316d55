"""Fills a real server with one of everything that a backup holds, and reads it all back."""

import httpx

from tests.support.remote import answer, edit, finished_run, import_model, start_run
from tests.support.run_models import set_label, set_probability

PASSWORD = "a long test phrase"


def populate(server, model):
    """`model` must have a leaf named "valve"."""
    with server.client("owner") as owner, server.client("reviewer") as reviewer:
        project = import_model(owner, model)
        root = f"projects/{project}/"
        invitation = answer(owner.post(f"{root}invitations/", json={"role": "reviewer"}))
        answer(reviewer.post("invitation/accept/", json={"token": invitation["path"].partition("#")[2]}))
        edit(owner, project, set_probability("valve", 0.02))
        edit(owner, project, set_label("valve", "Задвижка «№ 1» sticks"))
        answer(owner.post(f"{root}versions/", json={"name": "For review"}))
        thread = answer(reviewer.post(f"{root}threads/", json={"event": "valve", "text": "Which source?"}))
        answer(owner.post(f"{root}threads/{thread['id']}/comments/", json={"text": "The log book."}))
        answer(owner.patch(f"{root}threads/{thread['id']}/", json={"resolved": True}))
        finished_run(owner, start_run(owner, project))
        kept = start_run(
            owner, project, importance=True, pairs=True, cut_sets=5, path_sets=5, uncertainty=100
        )
        finished_run(owner, kept)
        answer(owner.patch(f"runs/{kept}/", json={"kept": True}))
    server.add_user("reviewer", PASSWORD)
    return project


def everything(client, project):
    """Path → answer."""
    root = f"projects/{project}/"
    lists = ("", "?revision=1", "history/", "members/", "versions/", "threads/", "trend/", "runs/?kept=true")
    found = {root + path: answer(client.get(root + path)) for path in lists}
    for run in found[f"{root}runs/?kept=true"]["runs"]:
        found[f"runs/{run['id']}/"] = answer(client.get(f"runs/{run['id']}/"))
    return found


def post_as_browser(server, path, body):
    with httpx.Client(base_url=f"{server.url}/api/v1/", trust_env=False, timeout=120) as browser:
        browser.get("session/")
        return answer(browser.post(path, json=body, headers={"X-CSRFToken": browser.cookies["csrftoken"]}))


def check_restored(server, token, project, expected):
    """The old token and password work, all is as it was, and new rows get numbers of their own."""
    post_as_browser(server, "session/", {"username": "reviewer", "password": PASSWORD})
    with server.client("owner", token) as client:
        assert everything(client, project) == expected
        assert answer(client.get(f"projects/{project}/runs/"))["count"] == 1
        assert edit(client, project, {"op": "create", "event": "new", "set": {}}) == 4
        answer(client.post(f"projects/{project}/threads/", json={"event": "new", "text": "Added later."}))
