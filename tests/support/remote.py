"""Works with projects and runs on a real server, through a client from `Server.client`."""

import json
import time

from tests.support.waiting import wait_until


def answer(response):
    assert response.is_success, f"{response.status_code} from {response.url}: {response.text}"
    return response.json()


def fetched(client, path):
    while (response := client.get(path)).status_code == 202:
        time.sleep(0.2)
    assert response.status_code == 200, response.text
    return response.content


def import_model(client, model):
    return answer(client.post("projects/import/", files={"file": ("model.json", json.dumps(model))}))["id"]


def edit(client, project, *operations):
    base = answer(client.get(f"projects/{project}/"))["revision"]
    change = {"base_revision": base, "operations": operations}
    return answer(client.post(f"projects/{project}/changes/", json=change))["revision"]


def start_run(client, project, **settings):
    return answer(client.post(f"projects/{project}/runs/", json={"settings": settings}))["id"]


def run_when(client, run, condition, what):
    def look():
        found = answer(client.get(f"runs/{run}/", params={"wait": 0.2}))
        if condition(found):
            return found
        assert found["status"] in ("queued", "running"), f"Ended before {what}: {found['error']}"
        return None

    return wait_until(look, what, seconds=300)


def finished_run(client, run):
    return run_when(client, run, lambda found: found["status"] == "done", "the result")


def run_under_way(client, run):
    return run_when(client, run, lambda found: found["so_far"], "a first estimate")
