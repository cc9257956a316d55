"""Kills the web server, a worker, Redis or PostgreSQL at random while people edit, run and approve.

Afterwards everything that the server acknowledged is looked up. The seed settles which part is
killed and after what pause. All four are this program's own, and listen only on this machine.
"""

import argparse
import os
import random
import signal
import sys
import tempfile
import time
from collections import Counter
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass, field
from itertools import count
from pathlib import Path
from threading import Event
from typing import Any

import httpx
import msgspec

from benchmarks.team_server import add_teams
from hazardtree.model.project import Model
from tests.support.postgresql import PostgreSQL
from tests.support.process_tree import descendants
from tests.support.run_models import COOLING, PAIRS, PAIRS_PROBABILITY, set_probability
from tests.support.server import Server
from tests.support.valkey import Valkey
from tests.support.waiting import wait_until

VICTIMS = ("web server", "worker", "Redis", "PostgreSQL")
_TRIALS = 2_000_000
_PATIENCE = 300


@dataclass
class Outcome:
    kills: Counter[str] = field(default_factory=Counter)
    changes: dict[str, int] = field(default_factory=dict)
    """Each new event → the revision that was acknowledged for it."""
    runs: list[str] = field(default_factory=list)
    decisions: list[tuple[str, str]] = field(default_factory=list)
    """A review, and the decision, which is also its comment."""
    jobs_begun_again: int = 0
    slowest_return: float = 0
    """Seconds from PostgreSQL's taking connections again to the first request that worked."""
    faults: list[str] = field(default_factory=list)


class _Person:
    """Sends a request again until it gets an answer, as a careful program would."""

    def __init__(self, client: httpx.Client, project: str, outcome: Outcome) -> None:
        self.client, self.root, self.outcome = client, f"projects/{project}/", outcome

    def ask(self, path: str, body: object = None) -> httpx.Response:
        def attempt() -> httpx.Response | None:
            with suppress(httpx.TransportError):
                response = self.client.request("GET" if body is None else "POST", path, json=body)
                if response.status_code < 500:
                    return response
                if response.status_code != 503:
                    self.outcome.faults.append(f"{response.status_code} from {path}")
            return None

        return wait_until(attempt, path, _PATIENCE)

    def answer(self, path: str, body: object = None) -> Any:
        response = self.ask(path, body)
        assert response.is_success, f"{response.status_code} from {path}: {response.text}"
        return response.json()

    def change(self, key: str, operation: dict[str, Any]) -> int:
        body = {"base_revision": 1, "key": key, "client": "only", "operations": [operation]}
        return int(self.answer(f"{self.root}changes/", body)["revision"])

    def add_event(self, name: str) -> None:
        self.outcome.changes[name] = self.change(name, {"op": "create", "event": name})

    def simulate(self, seed: int) -> None:
        run = self.answer(f"{self.root}runs/", {"settings": {"simulate": _TRIALS, "seed": seed}})["id"]
        self.outcome.runs.append(run)
        # Two at a time, so that there is always one that waits or has only just begun.
        for earlier in self.outcome.runs[-2:-1]:
            self.ended_run(earlier)

    def ended_run(self, run: str) -> Any:
        def look() -> Any:
            found = self.answer(f"runs/{run}/?wait=2")
            return found["status"] not in ("queued", "running") and found

        return wait_until(look, f"the end of run {run}", _PATIENCE)

    def have_approved(self, n: int, reviewer: "_Person", username: str) -> None:
        self.change(str(n), set_probability("valve", 0.001 + n * 1e-6))
        review = self.answer(f"{self.root}reviews/", {"name": f"Review {n}", "reviewers": [username]})["id"]
        for decision in ("request-changes", "approve"):
            response = reviewer.ask(
                f"reviews/{review}/decisions/", {"decision": decision, "comment": decision}
            )
            if response.is_success:
                self.outcome.decisions.append((review, decision))
            # The first try may have worked, although its answer was lost.
            elif response.json()["code"] != "review-over":
                self.outcome.faults.append(f"A decision was refused: {response.text}")
                return
        self.issued_report(review)

    def issued_report(self, review: str) -> httpx.Response:
        def look() -> httpx.Response | None:
            if self.answer(f"reviews/{review}/")["figures"]["status"] in ("queued", "running"):
                return None
            response = self.ask(f"reviews/{review}/report.pdf?wait=2")
            return response if response.status_code != 202 else None

        return wait_until(look, f"the report of review {review}", _PATIENCE, pause=0.3)


@dataclass
class _Installation:
    database: PostgreSQL
    redis: Valkey
    web: Server
    workers: Server

    def kill(self, victim: str, rng: random.Random) -> None:
        downtime, dice = rng.uniform(0, 0.5), rng.random()
        if victim == "web server":
            _kill_one(self.web, "uvicorn", min)
        elif victim == "worker":
            # Mostly the process that has last taken a job. Else any, and so perhaps a whole queue's.
            last = self.workers.records(message="Started")[-1]["process"]
            _kill_one(
                self.workers, "celery", lambda ids: last if dice > 0.2 and last in ids else _pick(ids, dice)
            )
        else:
            service = self.redis if victim == "Redis" else self.database
            service.kill()
            time.sleep(downtime)
            service.start()


def _pick(ids: list[int], dice: float) -> int:
    return sorted(ids)[int(dice * 1000) % len(ids)]


def _kill_one(server: Server, program: str, choose: Callable[[list[int]], int]) -> None:
    def has_killed() -> bool:
        ids = [pid for pid, command in descendants(server.process.pid).items() if program in command]
        with suppress(ProcessLookupError):
            if ids:
                os.kill(choose(ids), signal.SIGKILL)
                return True
        return False

    wait_until(has_killed, f"a process of {program}", _PATIENCE)


@contextmanager
def _installation() -> Iterator[_Installation]:
    with ExitStack() as stack:
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory(prefix="hazardtree-")))
        database, redis = stack.enter_context(PostgreSQL()), stack.enter_context(Valkey())
        env = {"DATABASE_URL": database.url, "REDIS_URL": redis.url}
        env |= {"WEB_CONCURRENCY": "1", "HAZARDTREE_HEARTBEAT": "0.5"}
        web, workers = (
            Server(folder / "web", env, only="web"),
            Server(folder / "workers", env, only="workers"),
        )
        web.token("migrator")
        yield _Installation(database, redis, stack.enter_context(web), stack.enter_context(workers))


def _keep_at(act: Callable[[int], None], pause: float, over: Event) -> None:
    for n in count(1):
        act(n)
        if over.wait(pause):
            return


def try_kills(kills: int, seed: int) -> Outcome:
    rng, outcome, over = random.Random(seed), Outcome(), Event()
    victims = [VICTIMS[n % len(VICTIMS)] for n in range(kills)]
    rng.shuffle(victims)
    with _installation() as parts, ExitStack() as stack:
        models = [
            msgspec.convert({name: value for name, value in each.items() if name != "format"}, Model)
            for each in (COOLING, PAIRS, COOLING)
        ]
        first, second, runner, watcher, asker, reviewer = (
            _Person(stack.enter_context(parts.web.client("", token)), project, outcome)
            for model in models
            for project, tokens in add_teams(parts.web, model, [2]).items()
            for token in tokens
        )
        username = reviewer.answer("session/")["user"]["username"]
        pool = stack.enter_context(ThreadPoolExecutor(4))
        stack.callback(over.set)
        at_work = [
            pool.submit(_keep_at, lambda n: first.add_event(f"first{n}"), 0.1, over),
            pool.submit(_keep_at, lambda n: second.add_event(f"second{n}"), 0.1, over),
            pool.submit(_keep_at, runner.simulate, 0.5, over),
            pool.submit(_keep_at, lambda n: asker.have_approved(n, reviewer, username), 0.5, over),
        ]
        wait_until(lambda: parts.workers.records(message="Started"), "the first job", _PATIENCE)
        for victim in victims:
            if any(each.done() for each in at_work):
                break
            time.sleep(rng.uniform(0.2, 1.5))
            parts.kill(victim, rng)
            outcome.kills[victim] += 1
            back = time.perf_counter()
            watcher.answer("projects/")
            if victim == "PostgreSQL":
                outcome.slowest_return = max(outcome.slowest_return, time.perf_counter() - back)
        over.set()
        for each in at_work:
            each.result()
        outcome.faults += [*_lost_changes(first), *_lost_runs(runner), *_lost_decisions(asker)]
        outcome.jobs_begun_again = sum(
            each["attempt"] > 1 for each in parts.workers.records(message="Started")
        )
    return outcome


def _lost_changes(editor: _Person) -> Iterator[str]:
    made: dict[int, list[str]] = {}
    while changes := editor.answer(f"{editor.root}changes/?since={len(made) + 1}")["changes"]:
        made |= {each["revision"]: [event["id"] for event in each["patch"]["events"]] for each in changes}
    present = {event["id"] for event in editor.answer(editor.root)["model"]["events"]}
    for name, revision in editor.outcome.changes.items():
        if made.pop(revision, None) != [name] or name not in present:
            yield f"Revision {revision}, which added {name}, is lost."
    yield from (f"Revision {revision} was never acknowledged." for revision in made)


def _lost_runs(runner: _Person) -> Iterator[str]:
    error = (PAIRS_PROBABILITY * (1 - PAIRS_PROBABILITY) / _TRIALS) ** 0.5
    for run in map(runner.ended_run, runner.outcome.runs):
        if run["status"] != "done":
            yield f"Run {run['id']} has no result: {run['error']}"
        elif abs(run["result"]["simulation"]["probability"] - PAIRS_PROBABILITY) > 6 * error:
            yield f"Run {run['id']} has a wrong result."


def _lost_decisions(asker: _Person) -> Iterator[str]:
    for review, decision in asker.outcome.decisions:
        found = asker.answer(f"reviews/{review}/")
        if decision not in [step["text"] for step in found["steps"]]:
            yield f"The decision {decision} of review {review} is lost."
        elif decision == "approve" and not asker.issued_report(review).content.startswith(b"%PDF"):
            yield f"Review {review} is {found['status']}, and has no issued report."


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--kills", type=int, default=100)
    parser.add_argument("--seed", type=int, default=0)
    options = parser.parse_args()
    outcome = try_kills(options.kills, options.seed)
    rows = {f"Kills: {victim}": outcome.kills[victim] for victim in VICTIMS} | {
        "Changes acknowledged": len(outcome.changes),
        "Runs queued": len(outcome.runs),
        "Decisions acknowledged": len(outcome.decisions),
        "Jobs that were begun again": outcome.jobs_begun_again,
        "Lost, wrong, or answered with 500": len(outcome.faults),
    }
    print("| | |\n|---|---:|", *(f"| {name} | {value:,} |" for name, value in rows.items()), sep="\n")
    print(f"| From PostgreSQL's return to a working request, at worst | {outcome.slowest_return:.2f} s |")
    sys.exit("\n".join(outcome.faults) or None)


if __name__ == "__main__":
    main()
