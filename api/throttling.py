"""Rate limits. Each web process counts for itself, so that no request depends on Redis."""

from time import time
from typing import Any

from django.conf import settings
from django.core.cache.backends.locmem import LocMemCache
from rest_framework.request import Request
from rest_framework.throttling import BaseThrottle

_WINDOW = 60

counts = LocMemCache("rate-limits", {"TIMEOUT": 2 * _WINDOW, "OPTIONS": {"MAX_ENTRIES": 100_000}})


class MinuteThrottle(BaseThrottle):
    """One counter for each minute. DRF's throttles keep each request's time: slow at these rates."""

    def allow_request(self, request: Request, view: Any) -> bool:
        signed_in = request.user.is_authenticated
        scope = view.rate_scope() or ("user" if signed_in else "anonymous")
        caller = request.user.pk if signed_in else request.META.get("REMOTE_ADDR")
        key = f"{scope}:{caller}:{int(time() // _WINDOW)}"
        counts.add(key, 0)
        return counts.incr(key) <= settings.REQUESTS_PER_MINUTE[scope]

    def wait(self) -> float:
        return _WINDOW - time() % _WINDOW
