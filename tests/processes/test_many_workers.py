"""Long simulations: shared between workers, shown as they go, and out of the way of short runs."""

import os
import signal
import sqlite3
from contextlib import closing
from uuid import UUID

import msgspec
import pytest

from hazardtree.methods.analysis import analyze
from hazardtree.methods.settings import Settings
from hazardtree.model.project import Model
from tests.support.remote import answer, finished_run, import_model, run_under_way, run_when, start_run
from tests.support.run_models import COOLING, PAIRS, PAIRS_PROBABILITY, cooling_probability
from tests.support.waiting import wait_until

SETTINGS = {"simulate": 2 * 10**7, "seed": 7}
ENDLESS = {"simulate": 10**10}


@pytest.fixture(scope="module")
def alone():
    """What one process finds by itself."""
    model = msgspec.convert({key: value for key, value in PAIRS.items() if key != "format"}, Model)
    simulation = analyze(model, Settings(**SETTINGS)).simulation
    assert simulation.probability == pytest.approx(PAIRS_PROBABILITY, abs=5e-4)
    return msgspec.json.decode(msgspec.json.encode(simulation))


def holder(server, run, attempt):
    """The process of the test's own server that holds the run."""
    started = wait_until(lambda: server.records(run_id=run, message="Started", attempt=attempt), "a worker")
    return started[0]["process"]


def test_four_workers_find_what_one_does(cluster, alone):
    client = cluster.client
    run = start_run(client, import_model(client, PAIRS), **SETTINGS)
    assert finished_run(client, run)["result"]["simulation"] == alone
    wait_until(
        lambda: any(line["chunks"] for line in cluster.server.records(run_id=run, message="Helped")), "help"
    )


def test_another_worker_finishes_the_run_of_a_killed_one(cluster, alone):
    client, server = cluster.client, cluster.server
    run = start_run(client, import_model(client, PAIRS), **SETTINGS)
    run_under_way(client, run)
    killed = holder(server, run, attempt=1)
    os.kill(killed, signal.SIGKILL)
    assert finished_run(client, run)["result"]["simulation"] == alone
    assert holder(server, run, attempt=2) != killed


def test_a_run_that_keeps_killing_its_worker_fails_with_a_reason(cluster):
    client = cluster.client
    run = start_run(client, import_model(client, PAIRS), **ENDLESS)
    for attempt in (1, 2, 3):
        os.kill(holder(cluster.server, run, attempt), signal.SIGKILL)
    error = run_when(client, run, lambda found: found["status"] == "failed", "the failure")["error"]
    assert error["code"] == "worker-died" and "memory" in error["message"]


def test_long_runs_displace_helpers_but_not_short_runs_and_can_be_cancelled(cluster):
    client, server = cluster.client, cluster.server
    pairs = import_model(client, PAIRS)
    first = start_run(client, pairs, **ENDLESS)
    shown = run_when(client, first, lambda found: found["seconds_left"], "the time left")
    assert 0 < shown["progress"] < 1 and shown["stage"]
    assert shown["so_far"]["probability"] == pytest.approx(PAIRS_PROBABILITY, abs=0.01)

    others = [start_run(client, pairs, **ENDLESS, seed=seed) for seed in (1, 2, 3, 4)]
    for run in others[:3]:
        run_under_way(client, run)
    result = finished_run(client, start_run(client, import_model(client, COOLING)))["result"]
    assert result["probability"] == pytest.approx(cooling_probability())
    assert answer(client.get(f"runs/{others[3]}/"))["status"] == "queued"

    for run in (*reversed(others), first):
        assert answer(client.post(f"runs/{run}/cancel/"))["status"] == "cancelled"
    for run in (first, *others[:3]):
        wait_until(lambda run=run: server.records(run_id=run, message="Stopped"), "the worker to stop")
    assert not server.records(run_id=others[3], message="Started")


def test_a_colleague_starts_beside_endless_runs_of_which_one_makes_way_and_goes_on(cluster):
    client, server = cluster.client, cluster.server
    pairs = import_model(client, PAIRS)
    endless = [start_run(client, pairs, **ENDLESS, seed=seed) for seed in range(8)]
    try:
        for run in endless[:4]:
            run_under_way(client, run)
        assert [answer(client.get(f"runs/{run}/"))["place"] for run in endless] == [None] * 4 + [1, 2, 3, 4]

        with server.client("colleague") as colleague:
            own = start_run(colleague, import_model(colleague, PAIRS), **ENDLESS)
            try:
                run_under_way(colleague, own)
                made_way = wait_until(lambda: server.records(message="Made way"), "a run to make way")[0]
            finally:
                answer(colleague.post(f"runs/{own}/cancel/"))
        assert made_way["run_id"] in endless[:4] and not made_way["setback"]
        again = wait_until(lambda: server.records(run_id=made_way["run_id"], message="Going on"), "its turn")
        assert again[0]["chunks"] > 0
        assert not any(server.records(run_id=run, message="Started") for run in endless[4:])
    finally:
        for run in reversed(endless):
            answer(client.post(f"runs/{run}/cancel/"))


@pytest.mark.parametrize("trouble", ["worker stopped", "worker killed and Redis emptied"])
def test_a_run_goes_on_from_its_chunks(cluster, trouble):
    client, server = cluster.client, cluster.server
    run = start_run(client, import_model(client, PAIRS), **ENDLESS)
    try:
        process = holder(server, run, attempt=1)
        with closing(sqlite3.connect(server.data_dir / "hazardtree.sqlite3", timeout=60)) as database:
            query = "SELECT chunks FROM analysis_checkpoint WHERE run_id = ?", [UUID(run).hex]
            (saved,) = wait_until(lambda: database.execute(*query).fetchone(), "a checkpoint")
        if trouble == "worker stopped":
            worker = server.records(run_id=run, message="Started")[0]["worker"]
            os.kill(int(worker.rpartition(":")[2]), signal.SIGTERM)
        else:
            os.kill(process, signal.SIGKILL)
            cluster.valkey.kill()
            cluster.valkey.start()
        again = wait_until(lambda: server.records(run_id=run, message="Going on"), "another worker", 120)
        assert again[0]["chunks"] >= saved > 0
        assert holder(server, run, attempt=2) != process
    finally:
        answer(client.post(f"runs/{run}/cancel/"))
