"""Taking turns, places in line and checkpoints, with the test as the worker."""

from collections import Counter

import pytest
from django.db import OperationalError

from analysis.models import Checkpoint, Report, Run
from analysis.runs import requesting
from analysis.workers import (
    analysing,
    broker,
    celery_tasks,
    checkpoints,
    chunk_sharing,
    claims,
    housekeeping,
    line,
    pool,
)
from hazardtree.methods.sampling import simulation
from tests.server.test_jobs import ago
from tests.support.jobs import ask, fetch, finished, work_off

ENDLESS = {"simulate": 10**10}


def take(queue, places=2):
    claim = claims.claim_next(queue, "worker", places)
    return claim and str(claim.job_id)


def test_a_colleague_goes_first_and_may_use_the_reserve(me, colleague):
    mine = [ask(me, **ENDLESS, seed=seed)["id"] for seed in range(4)]
    assert [take("long") for _ in range(3)] == [*mine[:2], None]
    theirs = [ask(colleague, **ENDLESS, seed=seed) for seed in (11, 12, 13)]
    assert [run["place"] for run in theirs] == [1, 2, 3]
    places = {run["id"]: run["place"] for run in me.get("runs/")["runs"]}
    assert [places[run] for run in mine] == [None, None, 4, 5]
    assert [take("long"), take("long")] == [theirs[0]["id"], None]
    assert [fetch(colleague, run)["place"] for run in theirs] == [None, 1, 3]


def test_short_runs_and_reports_take_turns(me, colleague):
    for seat, seeds in (me, range(4)), (colleague, range(4, 6)):
        runs = [ask(seat, seed=seed) for seed in seeds]
    order = []
    while claim := claims.claim_next("short", "worker", 1):
        order.append(claim.held.get().author.username)
        analysing.compute(claim)
    assert order == ["owner", "editor", "owner", "editor", "owner", "owner"]

    for seat, sections in (me, ""), (me, "diagrams"), (colleague, ""):
        assert seat.caller.get(f"runs/{runs[0]['id']}/report.pdf?sections={sections}").status_code == 202
    taken = [take("reports", places=1) for _ in range(3)]
    assert [each and Report.objects.get(pk=each).author.username for each in taken] == [
        "owner",
        "editor",
        None,
    ]


@pytest.mark.parametrize("automatic", [False, True])
def test_a_run_that_a_colleague_wants_too_does_not_wait_behind_its_authors_others(me, colleague, automatic):
    shared = [ask(me, automatic=automatic, **ENDLESS, seed=seed) for seed in range(4)][-1]
    assert take("long") and take("long") and not take("long")
    again = ask(colleague, automatic=automatic, **ENDLESS, seed=3)
    assert (again["id"], again["place"], again["author"]) == (shared["id"], 1, shared["author"])
    ask(me, automatic=automatic, **ENDLESS, seed=3)
    assert take("long") == shared["id"]


class Killed(BaseException):
    pass


@pytest.fixture
def chunks(monkeypatch):
    """Counts each small chunk, and calls `chunks.meanwhile` before the fourth."""
    monkeypatch.setattr(simulation, "_CHUNK_NANOSECONDS", 1)
    monkeypatch.setattr(analysing, "_REPORT_SECONDS", 0)
    monkeypatch.setattr(analysing, "_LOOK_SECONDS", 0)
    monkeypatch.setattr(analysing, "SHORT_CPU_SECONDS", 1000)
    counts, compute = Counter(), simulation.Simulator.compute
    counts.meanwhile = lambda: None

    def counting(self, chunk):
        if chunk.index == 3:
            trouble, counts.meanwhile = counts.meanwhile, lambda: None
            trouble()
        counts[chunk.index] += 1
        return compute(self, chunk)

    monkeypatch.setattr(simulation.Simulator, "compute", counting)
    return counts


@pytest.mark.parametrize("trouble", ["stopped", "killed", "moved"])
def test_a_run_that_is_queued_again_gives_the_same_and_does_no_chunk_twice(me, chunks, trouble, monkeypatch):
    settings = {"simulate": 8 * 4096, "seed": 5}
    expected = finished(me, **settings)["result"] | {"seconds": 0}
    Run.objects.all().delete()
    chunks.clear()

    def kill():
        raise Killed

    run = ask(me, **settings)
    if trouble == "killed":
        monkeypatch.setattr(checkpoints, "_SAVE_SECONDS", 0)
        monkeypatch.setattr(checkpoints, "_WORK_PER_SAVE", 0)
        chunks.meanwhile = kill
        with pytest.raises(Killed):
            celery_tasks.work("short")
        Run.objects.update(heartbeat=ago(seconds=21))
        housekeeping.recover_jobs()
    else:
        chunks.meanwhile = {
            "stopped": lambda: claims.release(pool.this.name),
            "moved": lambda: monkeypatch.setattr(analysing, "SHORT_CPU_SECONDS", -1),
        }[trouble]
        celery_tasks.work("short")
    assert fetch(me, run)["status"] == "queued"
    assert Checkpoint.objects.get().chunks == len(chunks) >= 3

    work_off()
    assert fetch(me, run)["result"] | {"seconds": 0} == expected
    assert chunks == dict.fromkeys(range(8), 1)
    assert not Checkpoint.objects.exists()


def test_a_run_makes_way_for_a_colleagues_and_then_goes_on(me, colleague, chunks, monkeypatch):
    monkeypatch.setattr(pool, "this", pool.Pool("worker", places=2))
    monkeypatch.setattr(requesting, "is_long", lambda *_: True)
    monkeypatch.setattr(line.Ticket, "can_pause", property(lambda ticket: ticket.secured > 0))
    monkeypatch.setattr(line, "_SILENT_SECONDS", 3600)
    monkeypatch.setattr(chunk_sharing, "_ALONE_SECONDS", 3600)
    ask(me, **ENDLESS)
    take("long")
    mine, theirs = ask(me, simulate=8 * 4096), []
    chunks.meanwhile = lambda: theirs.append(ask(colleague, seed=1))
    celery_tasks.work("long")
    assert [fetch(me, run)["status"] for run in (mine, *theirs)] == ["queued", "done"]
    assert Checkpoint.objects.get().chunks == 4
    celery_tasks.work("long")
    assert fetch(me, mine)["result"]["simulation"]["trials"] == 8 * 4096
    assert chunks == dict.fromkeys(range(8), 1)


def test_a_cancelled_run_leaves_no_checkpoint(me, chunks, monkeypatch):
    monkeypatch.setattr(checkpoints, "_SAVE_SECONDS", 0)
    run = ask(me, simulate=8 * 4096)

    def cancel():
        assert Checkpoint.objects.exists()
        me.caller.post(f"runs/{run['id']}/cancel/")

    chunks.meanwhile = cancel
    work_off()
    assert fetch(me, run)["status"] == "cancelled"
    assert not Checkpoint.objects.exists()


def test_an_outage_of_the_database_is_no_death(me, chunks, monkeypatch):
    def fail(*_):
        raise OperationalError("The connection is lost")

    monkeypatch.setattr(claims.connection, "close", lambda: None)  # It holds the test's transaction.
    ask(me, simulate=8 * 4096)
    chunks.meanwhile = fail
    celery_tasks.work("short")
    assert list(Run.objects.values_list("status", "deaths")) == [("queued", 0)]

    take("short")
    Run.objects.update(heartbeat=ago(seconds=21))
    recover = housekeeping._Recovery()
    with monkeypatch.context() as outage, pytest.raises(OperationalError):
        outage.setattr(claims, "recover", fail)
        recover()
    recover()
    assert list(Run.objects.values_list("status", "deaths")) == [("running", 0)]


def test_helpers_sit_only_in_idle_places(me):
    worker = pool.Pool("worker")
    worker.open(2)
    for seed, expected in (1, 0), (2, None):
        ask(me, **ENDLESS, seed=seed)
        take("long")
        with worker.seat() as seat:
            assert seat == expected


@pytest.mark.parametrize(("workers", "passed_on"), [(1, False), (2, True)])
def test_a_full_worker_lets_another_try_before_it_uses_its_reserve(
    me, colleague, monkeypatch, workers, passed_on
):
    sent, living = [], [broker.Worker("any", "1", ["short"], 1)] * workers
    monkeypatch.setattr(pool, "this", pool.Pool("worker", places=1))
    monkeypatch.setattr(broker, "living_workers", lambda: living)
    monkeypatch.setattr(broker, "send", lambda task, queue, *arguments: sent.append(arguments))
    ask(me, seed=1)
    take("short")
    run = ask(colleague)
    celery_tasks.work("short")
    assert (sent, fetch(me, run)["status"]) == (([("short", "1")], "queued") if passed_on else ([], "done"))
    celery_tasks.work("short", "1")
    assert fetch(me, run)["status"] == "done"
