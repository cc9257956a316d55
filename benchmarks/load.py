"""Many editors, each with an open socket and one edit a second, while a long simulation runs.

Times count from the moment at which an edit was due, so a stalled server cannot hide behind fewer
requests. Afterwards each acknowledged edit is looked up in the project's history.
"""

import argparse
import asyncio
import json
import random
import time
from dataclasses import dataclass, field
from typing import Any

import httpx
import uvloop
from websockets.asyncio.client import ClientConnection, connect

from benchmarks.light_client import LightClient
from benchmarks.team_server import (
    POSTGRESQL,
    add_teams,
    bushy_tree,
    databases,
    percentile,
    serving,
    set_probability,
)
from hazardtree.methods.settings import MAX_TRIALS
from tests.support.server import Server
from tests.support.waiting import wait_until

EVENTS = 500
TEAM = 5

_CSRF = "c" * 32


@dataclass
class Editor:
    project: str
    session: str
    event: str
    revision: int = 1
    failed: int = 0
    waits: list[float] = field(default_factory=list)
    acknowledged: dict[int, tuple[float, float]] = field(default_factory=dict)
    """Revision → the probability that was sent, and when it was due."""
    heard: dict[int, float] = field(default_factory=dict)

    def headers(self, url: str) -> dict[str, str]:
        """As a browser sends them."""
        return {"Cookie": f"sessionid={self.session}; csrftoken={_CSRF}", "X-CSRFToken": _CSRF, "Origin": url}

    async def listen(self, socket: ClientConnection) -> None:
        async for text in socket:
            if change := json.loads(text).get("change"):
                self.heard[change["revision"]] = time.perf_counter()
                self.revision = max(self.revision, change["revision"])

    async def edit(self, client: LightClient, start: float, seconds: int) -> None:
        for n in range(seconds):
            due, value = start + n, 0.1 + (n + 1) / 10_000
            await asyncio.sleep(due - time.perf_counter())
            body = {
                "base_revision": self.revision,
                "operations": [set_probability(self.event, value)],
                "key": f"{self.event}-{n}",
                "client": self.event,
            }
            try:
                revision = (await client.post(f"projects/{self.project}/changes/", body))["revision"]
            except OSError:
                self.failed += 1
            else:
                self.acknowledged[revision] = value, due
                self.revision = max(self.revision, revision)
            self.waits.append(time.perf_counter() - due)


async def _work(url: str, editors: list[Editor], seconds: int) -> None:
    clients = [LightClient(f"{url}/api/v1/", each.headers(url)) for each in editors]
    sockets = [
        await connect(
            f"ws{url[4:]}/ws/projects/{each.project}/", additional_headers=each.headers(url), proxy=None
        )
        for each in editors
    ]
    listeners = [
        asyncio.create_task(each.listen(socket)) for each, socket in zip(editors, sockets, strict=True)
    ]
    start, phases = time.perf_counter() + 0.5, random.Random(0)
    await asyncio.gather(
        *(
            each.edit(client, start + phases.random(), seconds)
            for each, client in zip(editors, clients, strict=True)
        )
    )
    await asyncio.sleep(1)
    for client in clients:
        client.close()
    await asyncio.gather(*(each.close() for each in sockets), *listeners)


def _client(server: Server, editor: Editor) -> httpx.Client:
    return httpx.Client(
        base_url=f"{server.url}/api/v1/", headers=editor.headers(server.url), timeout=60, trust_env=False
    )


def _lost(server: Server, editor: Editor) -> int:
    stored: dict[int, Any] = {}
    revision = 1
    with _client(server, editor) as client:
        while changes := client.get(f"projects/{editor.project}/changes/?since={revision}").json()["changes"]:
            stored |= {change["revision"]: change["patch"]["events"][0] for change in changes}
            revision = changes[-1]["revision"]
        events = client.get(f"projects/{editor.project}/").json()["model"]["events"]
    sent = {revision: value for revision, (value, _) in editor.acknowledged.items()}
    kept = {n: event["model"]["value"] for n, event in stored.items() if event["id"] == editor.event}
    final = next(event["model"]["value"] for event in events if event["id"] == editor.event)
    return len(sent.items() - kept.items()) + (bool(sent) and final != sent[max(sent)])


def _measure(database: str, teams: int, seconds: int) -> str:
    with serving(database) as server:
        editors = [
            Editor(project, session, f"E{EVENTS - 1 - n}")
            for project, sessions in add_teams(
                server, bushy_tree(EVENTS), [TEAM] * teams, in_browsers=True
            ).items()
            for n, session in enumerate(sessions)
        ]
        with _client(server, editors[0]) as client:
            run = client.post(
                f"projects/{editors[0].project}/runs/", json={"settings": {"simulate": MAX_TRIALS}}
            )
            path = f"runs/{run.raise_for_status().json()['id']}/"
            wait_until(lambda: client.get(path).json()["status"] == "running", "the simulation")
            uvloop.run(_work(server.url, editors, seconds))
            simulation = client.get(path).json()["status"]
            client.post(f"{path}cancel/")
        lost = sum(_lost(server, each) for each in editors)
    waits = [wait for each in editors for wait in each.waits]
    deliveries = [
        (other.heard.get(revision), due)
        for each in editors
        for other in editors
        if other is not each and other.project == each.project
        for revision, (_, due) in each.acknowledged.items()
    ]
    delays = [heard - due for heard, due in deliveries if heard]
    counts = [
        len(editors),
        teams,
        len(waits),
        sum(each.failed for each in editors),
        lost,
        len(deliveries) - len(delays),
    ]
    times = [percentile(waits, 0.5), percentile(waits, 0.95), max(waits), percentile(delays, 0.95)]
    return " | ".join(
        [database, *(f"{n:,}" for n in counts), *(f"{1000 * t:.0f} ms" for t in times), simulation]
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=int, default=60)
    parser.add_argument("--editors", type=int, help="by default 100 on PostgreSQL and 20 on SQLite")
    parser.add_argument("--database", choices=databases(), help="by default each")
    options = parser.parse_args()
    print(
        "| Database | Editors | Projects | Edits | Failed | Lost | Broadcasts missed | Median "
        "| 95th percentile | Slowest | At a colleague, 95th percentile | Simulation at the end |"
    )
    print("|---|" + "---:|" * 10 + "---|")
    for database in [options.database] if options.database else databases():
        editors = options.editors or (100 if database == POSTGRESQL else 20)
        print(f"| {_measure(database, max(editors // TEAM, 1), options.seconds)} |", flush=True)


if __name__ == "__main__":
    main()
