"""Nothing that was acknowledged is lost when Redis or the web server dies."""

import json
import os
import signal
from concurrent.futures import ThreadPoolExecutor

import httpx
import pytest
from websockets.sync.client import connect

from tests.support.process_tree import descendants
from tests.support.remote import answer, edit, finished_run, import_model, start_run
from tests.support.run_models import COOLING, cooling_probability, set_label, set_probability
from tests.support.waiting import wait_until


def next_message(socket, condition):
    while not condition(message := json.loads(socket.recv(timeout=60))):
        pass
    return message


def test_redis_is_stopped_emptied_and_started_again(cluster):
    client, server = cluster.client, cluster.server
    project = import_model(client, COOLING)
    address = f"ws://127.0.0.1:{server.port}/ws/projects/{project}/"
    with connect(
        address, additional_headers={"Authorization": client.headers["Authorization"]}, proxy=None
    ) as socket:
        cluster.valkey.kill()
        try:
            health = client.get("health/")
            assert (health.status_code, health.json()["broker"]) == (503, False)
            revision = edit(client, project, set_probability("valve", 0.03))
            run = start_run(client, project)
            assert answer(client.get(f"runs/{run}/", params={"wait": 0.1}))["status"] == "queued"
        finally:
            cluster.valkey.start()

        assert finished_run(client, run)["result"]["probability"] == pytest.approx(cooling_probability(0.03))
        next_message(socket, lambda message: message.get("revision") == revision)
        server.wait_until_healthy()

        def is_live_again():
            latest = edit(client, project, set_label("valve", os.urandom(4).hex()))
            news = next_message(
                socket, lambda message: message.get("change", message).get("revision") == latest
            )
            return news["type"] == "change"

        wait_until(is_live_again, "live changes")


def test_the_web_server_is_killed_during_a_stream_of_edits(cluster):
    client, server = cluster.client, cluster.server
    project = import_model(client, COOLING)
    acknowledged, interrupted = {}, []

    def send(name):
        change = {"base_revision": 1, "key": name, "operations": [{"op": "create", "event": name, "set": {}}]}
        try:
            return answer(client.post(f"projects/{project}/changes/", json=change))["revision"]
        except httpx.TransportError:
            interrupted.append(name)
            return None

    def stream(writer):
        count = 0
        while count < 30 or not interrupted:
            name = f"{writer}-{count}"
            acknowledged[name] = wait_until(lambda name=name: send(name), "an acknowledgement")
            count += 1

    (web,) = (pid for pid, command in descendants(server.process.pid).items() if "uvicorn" in command)
    with ThreadPoolExecutor() as pool:
        streams = [pool.submit(stream, writer) for writer in "abc"]
        wait_until(lambda: len(acknowledged) > 10, "the first edits")
        os.kill(web, signal.SIGKILL)
        for each in streams:
            each.result()

    # Sent again to a process that has never seen them.
    for name in list(acknowledged)[:10]:
        assert send(name) == acknowledged[name]
    state = answer(client.get(f"projects/{project}/"))
    assert {event["id"] for event in state["model"]["events"]} >= acknowledged.keys()
    assert sorted(acknowledged.values()) == list(range(2, state["revision"] + 1))


def test_an_endless_upload_cannot_fill_the_disk(cluster):
    megabytes = (bytes(2**20) for _ in range(201))
    refused = cluster.client.post("projects/import/", content=megabytes)
    assert (refused.status_code, refused.json()["code"]) == (413, "too-large")
