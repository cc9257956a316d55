"""One simulation on one Celery worker and on two, and how soon a server starts, cancels and recovers."""

import os
import signal
import statistics
import tempfile
import time
from datetime import datetime
from typing import Any

import httpx

from benchmarks.reliability_problems import rp8
from hazardtree.formats.files import write_bytes
from tests.support.remote import answer, finished_run, run_under_way, start_run
from tests.support.server import Server
from tests.support.waiting import wait_until

TRIALS = 100_000_000
SEEDS = (1, 2, 3)


def sample(client: httpx.Client, project: str, seed: int, trials: int = TRIALS) -> str:
    return str(start_run(client, project, limit_state_method="monte-carlo", trials=trials, seed=seed))


def new_project(client: httpx.Client) -> str:
    file = "rp8.json", write_bytes(rp8(), "json").data
    return str(answer(client.post("projects/import/", files={"file": file}))["id"])


def timed_runs(client: httpx.Client) -> tuple[float, list[Any]]:
    """The median time from the request to the result, and the probabilities."""
    project = new_project(client)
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
    run = sample(client, new_project(client), seed=0, trials=10**10)
    run_under_way(client, run)
    asked = time.time()
    answer(client.post(f"runs/{run}/cancel/"))
    (stopped,) = wait_until(lambda: server.records(run_id=run, message="Stopped"), "the worker to stop")
    return datetime.fromisoformat(stopped["time"]).timestamp() - asked


def seconds_to_recover(server: Server, client: httpx.Client, expected: float) -> float:
    run = sample(client, new_project(client), SEEDS[0])
    run_under_way(client, run)
    os.kill(server.records(run_id=run, message="Started")[0]["process"], signal.SIGKILL)
    killed = time.perf_counter()
    assert finished_run(client, run)["result"]["probability"] == expected
    return time.perf_counter() - killed


def main() -> None:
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
    main()
