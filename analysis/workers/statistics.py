"""Counts what becomes of jobs, in Redis, where the workers of all machines meet. A loss only resets them."""

from bisect import bisect_left
from contextlib import suppress
from typing import Any, Literal

from django.db import transaction
from redis import RedisError

from analysis.workers import broker

Count = Literal["ended", "queued_again"]
Reason = Literal["made-way", "too-long", "worker-stopped", "worker-died", "database-away"]
Timing = Literal["wait", "work"]

BOUNDS = (0.1, 0.5, 1, 2, 5, 15, 60, 300, 1800, 7200)
"""Seconds. A timing is counted under the index of the first bound that it does not pass."""


def count(name: Count, queue: str, label: str, times: int = 1) -> None:
    if times:
        _add({f"{name} {queue} {label}": times})


def observe(name: Timing, queue: str, seconds: float) -> None:
    _add({f"{name} {queue} {bisect_left(BOUNDS, seconds)}": 1, f"{name} {queue} sum": max(seconds, 0)})


def read() -> dict[tuple[str, ...], float]:
    """By name, queue and label."""
    found: Any = broker.client().hgetall(broker.key("statistics"))
    return {tuple(field.decode().split()): float(value) for field, value in found.items()}


def _add(amounts: dict[str, float]) -> None:
    def send() -> None:
        with suppress(RedisError), broker.client().pipeline() as pipeline:
            for field, amount in amounts.items():
                pipeline.hincrbyfloat(broker.key("statistics"), field, amount)
            pipeline.execute()

    transaction.on_commit(send)
