"""Signals between processes. Any of them may be lost: that costs time, and nothing else."""

import logging
import socket
import time
from collections.abc import Callable
from contextlib import closing, suppress
from uuid import UUID

import msgspec
import redis
from django.db import connection, transaction
from kombu.exceptions import KombuError

from config.celery import app
from config.redis_client import client, key

logger = logging.getLogger(__name__)

PRESENCE_SECONDS = 1
_LOOK_AGAIN_SECONDS = 1.0


def send(task: str, queue: str, *arguments: str) -> None:
    try:
        app.send_task(task, arguments, queue=queue, ignore_result=True)
    except (KombuError, redis.RedisError, OSError) as error:
        logger.warning("The broker took no message: %s", error)


def wake(queue: str) -> None:
    """Have a worker take the next job of a queue, once the current transaction is committed."""
    transaction.on_commit(lambda: send("work", queue, queue))


def waiting_messages(queue: str) -> int:
    return int(client().llen(key(queue)))


class Worker(msgspec.Struct):
    name: str
    version: str
    queues: list[str]
    places: int


def announce_worker(worker: Worker) -> None:
    seconds = 5 * PRESENCE_SECONDS
    with suppress(redis.RedisError), client().pipeline(transaction=False) as pipeline:
        for queue in worker.queues:
            for here in (False, True):
                pipeline.set(_presence(queue, here), 1, ex=seconds)
        pipeline.set(key("workers", worker.name), msgspec.json.encode(worker), ex=seconds)
        pipeline.sadd(key("workers"), key("workers", worker.name))
        pipeline.execute()


def living_workers() -> list[Worker]:
    names = sorted(client().smembers(key("workers")))
    found = dict(zip(names, client().mget(names), strict=True)) if names else {}
    if gone := [name for name, worker in found.items() if worker is None]:
        client().srem(key("workers"), *gone)
    return [msgspec.json.decode(worker, type=Worker) for worker in found.values() if worker]


def has_worker(queue: str, here: bool = False) -> bool:
    return bool(client().exists(_presence(queue, here)))


def _presence(queue: str, here: bool) -> str:
    return key("worker", queue, socket.gethostname() if here else "")


def announce_end(job_id: UUID) -> None:
    def publish() -> None:
        with suppress(redis.RedisError):
            client().publish(key("ended", job_id), "")

    transaction.on_commit(publish)


def wait_for_end(job_id: UUID, seconds: float, has_ended: Callable[[], bool]) -> None:
    deadline = time.monotonic() + seconds
    with closing(client().pubsub()) as listener:
        with suppress(redis.RedisError):
            listener.subscribe(key("ended", job_id))
        # The subscription's own confirmation prompts a second look, which closes the gap before it.
        while (left := deadline - time.monotonic()) > 0 and not has_ended():
            if connection.vendor == "postgresql" and not connection.in_atomic_block:
                connection.close()  # Back to the pool, which has fewer connections than there are waiters.
            pause = min(left, _LOOK_AGAIN_SECONDS)
            try:
                listener.get_message(timeout=pause)
            except (redis.RedisError, RuntimeError):
                time.sleep(pause)
