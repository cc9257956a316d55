"""This installation's Redis. With `rediss://`, `settings.REDIS_URL` itself demands a verified certificate."""

from functools import cache

import redis
from django.conf import settings
from redis.backoff import NoBackoff
from redis.retry import Retry


@cache
def client(patience: float = 3) -> redis.Redis:
    """`patience` is how many seconds an answer may take. Any call can raise `redis.RedisError`."""
    return redis.Redis.from_url(
        settings.REDIS_URL,
        socket_connect_timeout=min(patience, 1),
        socket_timeout=patience,
        # One retry replaces a connection that a restart of Redis has broken.
        retry=Retry(NoBackoff(), 1),
    )


def key(*parts: object) -> str:
    """Installations that share a Redis have keys of their own."""
    return ":".join(map(str, (settings.REDIS_PREFIX, *parts)))
