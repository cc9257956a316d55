"""One simulation on one Celery worker and on two, and how soon a server starts, cancels and recovers.

With `fairness`: how soon a colleague's run starts while others keep two workers busy.
"""

import argparse
import os
import random
import signal
import statistics
import tempfile
import time
from contextlib import ExitStack
from datetime import datetime
from pathlib import Path
from typing import Any

import httpx
import msgspec
from msgspec.structs import replace

from benchmarks.reliability_problems import rp8
from benchmarks.team_server import bushy_tree
from hazardtree.formats.files import read, write_bytes
from hazardtree.methods.settings import MAX_TRIALS
from hazardtree.model.leaves import Probability
from hazardtree.model.project import Event, Model, Tree
from tests.support.remote import answer, finished_run, run_under_way, start_run
from tests.support.server import Server
from tests.support.waiting import wait_until

TRIALS = 100_000_000
SEEDS = (1, 2, 3)

_SETTLING_SECONDS = 4


def sample(client: httpx.Client, project: str, seed: int, trials: int = TRIALS) -> str:
    return str(start_run(client, project, limit_state_method="monte-carlo", trials=trials, seed=seed))


def timed_runs(client: httpx.Client) -> tuple[float, list[Any]]:
    """The median time from the request to the result, and the probabilities."""
    project = import_file(client, rp8())
    finished_run(client, sample(client, project, seed=0, trials=TRIALS // 2))  # Lets the workers get ready.
    seconds, probabilities = [], []
    for seed in SEEDS:
        started = time.perf_counter()
        run = sample(client, project, seed)
        answer(client.get(f"runs/{run}/", params={"wait": 30}))
        probabilities.append(finished_run(client, run)["result"]["probability"])
        seconds.append(time.perf_counter() - started)
    return statistics.median(seconds), probabilities


def seconds_to_cancel(server: Server, client: httpx.Client) -> float:
    run = sample(client, import_file(client, rp8()), seed=0, trials=10**10)
    run_under_way(client, run)
    asked = time.time()
    answer(client.post(f"runs/{run}/cancel/"))
    (stopped,) = wait_until(lambda: server.records(run_id=run, message="Stopped"), "the worker to stop")
    return datetime.fromisoformat(stopped["time"]).timestamp() - asked


def seconds_to_recover(server: Server, client: httpx.Client, expected: float) -> float:
    run = sample(client, import_file(client, rp8()), SEEDS[0])
    run_under_way(client, run)
    os.kill(server.records(run_id=run, message="Started")[0]["process"], signal.SIGKILL)
    killed = time.perf_counter()
    assert finished_run(client, run)["result"]["probability"] == expected
    return time.perf_counter() - killed


def import_file(client: httpx.Client, model: Model) -> str:
    file = "model.json", write_bytes(model, "json").data
    return str(answer(client.post("projects/import/", files={"file": file}))["id"])


def seconds_to_start(
    server: Server, model: Model, settings: dict[str, Any], users: int, runs: int
) -> tuple[float, float, int]:
    """Until a colleague's dam run starts and until it is done, and how many other runs were left then."""
    with ExitStack() as stack:
        colleague = stack.enter_context(server.client("colleague"))
        dam = answer(colleague.post("projects/", json={"example": "gravity-dam"}))["id"]
        clients = [stack.enter_context(server.client(f"busy-{user}")) for user in range(users)]
        busy = []
        for client, project in [(client, import_file(client, model)) for client in clients]:
            for seed in range(runs):
                run = start_run(client, project, **settings, seed=seed)
                stack.callback(client.post, f"runs/{run}/cancel/")
                busy.append((client, run))
        wait_until(lambda: server.records(run_id=busy[0][1], message="Started"), "the workers", 300)
        time.sleep(_SETTLING_SECONDS)
        asked = time.time()
        run = start_run(colleague, dam)
        left = sum(answer(client.get(f"runs/{each}/"))["finished"] is None for client, each in busy)
        finished_run(colleague, run)
        done = time.time() - asked
    started = server.records(run_id=run, message="Started")[0]
    return datetime.fromisoformat(started["time"]).timestamp() - asked, done, left


def fairness(only: str | None, plant: list[Path]) -> None:
    loads: dict[str, tuple[Model, dict[str, Any]]] = {
        "simulation": (rp8(), {"simulate": MAX_TRIALS, "limit_state_method": "monte-carlo"}),
        "limit-states": (rp8(), {"trials": MAX_TRIALS, "limit_state_method": "monte-carlo"}),
        "uncertainty": (uncertain(bushy_tree(2000)), {"uncertainty": 10**7}),
        "exact": (tangle(), {"importance": True, "pairs": True, "memory": 700}),
    }
    if plant:
        loads["plant"] = read(plant).model, {"sequences": True}
    print("| Others' work | Users × runs | Of them unfinished | Started after | Done after |")
    print("|---|---:|---:|---:|---:|")
    for users, runs in (1, 8), (8, 1):  # A server each, or the second would find the diagrams built.
        with tempfile.TemporaryDirectory(prefix="hazardtree-") as folder, Server(folder, workers=2) as server:
            for name in [only] if only else loads:
                started, done, left = seconds_to_start(server, *loads[name], users, runs)
                print(f"| {name} | {users} × {runs} | {left} | {started:.2f} s | {done:.1f} s |", flush=True)
    print("\nThe target is a start within 5 s.")


def uncertain(model: Model) -> Model:
    leaf = msgspec.convert(
        {"type": "probability", "value": 0.01, "uncertainty": {"type": "lognormal", "error_factor": 3}},
        Probability,
    )
    events = tuple(replace(event, model=leaf) if event.model else event for event in model.events)
    return replace(model, events=events)


def tangle() -> Model:
    """Random cut sets over shared leaves have no good order, so the diagram grows to its budget."""
    draw, leaves = random.Random(1), [Event(f"L{n}", model=Probability(0.1)) for n in range(300)]
    gates = [
        Event(f"G{n}", gate="and", inputs=tuple(leaf.id for leaf in draw.sample(leaves, 4)))
        for n in range(900)
    ]
    top = Event("top", gate="or", inputs=tuple(gate.id for gate in gates))
    return Model("Tangle", trees=(Tree("top"),), events=(top, *gates, *leaves))


def sharing() -> None:
    with tempfile.TemporaryDirectory(prefix="hazardtree-") as folder:
        with Server(folder, workers=1) as server, server.client("owner") as client:
            one, alone = timed_runs(client)
        started = time.perf_counter()
        with Server(folder, workers=2) as server:
            start = time.perf_counter() - started
            with server.client("owner") as client:
                two, shared = timed_runs(client)
                assert shared == alone, "The result depends on the number of workers."
                cancel = seconds_to_cancel(server, client)
                recovery = seconds_to_recover(server, client, alone[0])
    print("| What | Measured | Target |\n|---|---:|---:|")
    print(f"| rp8, {TRIALS:,} plain trials, one worker | {one:.2f} s | |")
    print(f"| The same, two workers, same results | {two:.2f} s | |")
    print(f"| Gain from the second worker | {one / two:.2f} × | 1.7 × |")
    print(f"| From cancelling until the worker has stopped | {cancel:.2f} s | 2 s |")
    print(f"| From killing its worker until that run is done | {recovery:.0f} s | 60 s |")
    print(f"| From a second `hazardtree serve` until it is healthy | {start:.1f} s | 10 s |")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("what", nargs="?", choices=("sharing", "fairness"), default="sharing")
    parser.add_argument("--only", metavar="WORK", help="one kind of the others' work")
    parser.add_argument("--plant", nargs="+", type=Path, default=[], metavar="FILE", help="a further kind")
    options = parser.parse_args()
    if options.what == "fairness":
        fairness(options.only, options.plant)
    else:
        sharing()
