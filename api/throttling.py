"""Rate limits. Each web process counts for itself, and compares counts with the others through Redis.

A thread of its own does that, so no edit waits for Redis. Without Redis, each process counts alone.
"""

import logging
import uuid
from concurrent.futures import ThreadPoolExecutor
from time import monotonic, time
from typing import Any

from django.conf import settings
from django.core.cache.backends.locmem import LocMemCache
from redis import RedisError
from rest_framework.request import Request
from rest_framework.throttling import BaseThrottle

from api.errors import Refusal
from config import redis_client

logger = logging.getLogger(__name__)

_WINDOW = 60
# A process compares each time that it has counted this share of a limit.
_COMPARISONS = 300
_PATIENCE = 0.25
_REST_SECONDS = 2


class TooSoon(Refusal):
    """`wait` is in seconds, and becomes the header `Retry-After`."""

    def __init__(self, code: str, message: str, wait: float) -> None:
        super().__init__(429, code, message)
        self.wait = wait


class SharedCounts:
    def __init__(self) -> None:
        self._name = uuid.uuid4().hex
        options = {"TIMEOUT": 2 * _WINDOW, "OPTIONS": {"MAX_ENTRIES": 100_000}}
        self._known = LocMemCache(self._name, options)
        self._messenger = ThreadPoolExecutor(1, "rate-limits")
        self._resting_until = 0.0

    def add(self, key: str, limit: int) -> int:
        """Count one request, and give the number in all processes, as far as it is known.

        Only under a limit so low that each request matters, as for passwords, is the answer waited for.
        """
        self._known.add(key, 0)
        own = self._known.incr(key)
        stride = max(limit // _COMPARISONS, 1)
        if own % stride == 0 and self._total(key, own) <= limit and monotonic() >= self._resting_until:
            comparison = self._messenger.submit(self._compare, key)
            try:
                if stride == 1:
                    comparison.result(_PATIENCE)
            except TimeoutError:
                self._rest()
        return self._total(key, own)

    def clear(self) -> None:
        self._known.clear()

    def _total(self, key: str, own: int) -> int:
        return own + int(self._known.get(f"others:{key}", 0))

    def _compare(self, key: str) -> None:
        """Each process states its whole count, so a message that is lost or repeated does no harm."""
        if monotonic() < self._resting_until:
            return
        own, shared = self._known.get(key, 0), redis_client.key("rate", key)
        try:
            steps = redis_client.client(1).pipeline()
            steps.hset(shared, self._name, own)
            steps.expire(shared, 2 * _WINDOW)
            steps.hvals(shared)
            self._known.set(f"others:{key}", sum(map(int, steps.execute()[-1])) - own)
        except RedisError as error:
            logger.warning("Rate limits are counted in this process alone: %s", error)
            self._rest()

    def _rest(self) -> None:
        self._resting_until = monotonic() + _REST_SECONDS


counts = SharedCounts()


class MinuteThrottle(BaseThrottle):
    """One counter for each minute. DRF's throttles keep each request's time: slow at these rates."""

    def allow_request(self, request: Request, view: Any) -> bool:
        signed_in = request.user.is_authenticated
        scope = view.rate_scope() or ("user" if signed_in else "anonymous")
        caller = request.user.pk if signed_in else request.META.get("REMOTE_ADDR")
        limit = settings.REQUESTS_PER_MINUTE[scope]
        return counts.add(f"{scope}:{caller}:{int(time() // _WINDOW)}", limit) <= limit

    def wait(self) -> float:
        return _WINDOW - time() % _WINDOW
