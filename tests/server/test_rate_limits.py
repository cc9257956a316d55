"""Each `SharedCounts` stands for a web process: they share nothing but Redis."""

import signal

import pytest
import redis

from api import throttling
from api.throttling import SharedCounts
from config import redis_client
from tests.support.api import update
from tests.support.valkey import Valkey


@pytest.fixture
def valkey(monkeypatch):
    # On a busy machine a sound Redis may be slow.
    monkeypatch.setattr(throttling, "_PATIENCE", 30)
    with Valkey() as own, redis.Redis.from_url(own.url) as client:
        monkeypatch.setattr(redis_client, "client", lambda patience: client)
        yield own


def allowed(processes, requests, limit):
    return sum(processes[n % len(processes)].add("key", limit) <= limit for n in range(requests))


def test_a_low_limit_holds_exactly_across_processes(valkey):
    assert allowed([SharedCounts() for _ in range(3)], 400, 300) == 300


def test_a_high_limit_holds_within_a_percent(valkey):
    processes, passed = [SharedCounts(), SharedCounts()], 0
    for _ in range(400):
        passed += allowed(processes, 10, 3000)
        for each in processes:
            each._messenger.submit(int).result()
    assert 3000 <= passed <= 3030


def test_without_redis_each_process_counts_alone_and_later_catches_up(valkey, monkeypatch):
    monkeypatch.setattr(throttling, "_REST_SECONDS", 0)
    first, second, third = (SharedCounts() for _ in range(3))
    valkey.kill()
    assert (allowed([first], 12, 10), allowed([second], 6, 10)) == (10, 6)
    valkey.start()
    assert allowed([second, third], 10, 10) == 4


def test_an_edit_does_not_wait_for_a_frozen_redis(valkey, me, settings, monkeypatch):
    settings.REQUESTS_PER_MINUTE = {"user": 600}
    monkeypatch.setattr(throttling, "counts", counts := SharedCounts())
    monkeypatch.setattr(throttling, "time", lambda: 6000.0)
    valkey.process.send_signal(signal.SIGSTOP)
    try:
        for label in "abc":
            me.edit(update("A", label=label))
        assert not counts._messenger.submit(int).done()
        assert counts._resting_until == 0
    finally:
        valkey.process.send_signal(signal.SIGCONT)
        counts._messenger.shutdown()
