"""The web server's rounds: they recover lost jobs and prune. Any number of servers may make them at once."""

import logging
import threading
import time
from collections.abc import Awaitable, Callable
from contextlib import suppress
from typing import Any

from django.conf import settings
from django.core.management import call_command
from django.db import connection
from redis import RedisError

from analysis.models import Queue
from analysis.runs.pruning import prune
from analysis.workers import chores, claims

logger = logging.getLogger(__name__)

_PRUNE_SECONDS = 600


def recover_jobs() -> None:
    for queue in Queue:
        claims.recover(queue)
        with suppress(RedisError):
            claims.replace_lost_messages(queue)


def _clear_out() -> None:
    prune()
    call_command("clearsessions")


def _repeat(chore: Callable[[], None], seconds: float) -> None:
    while True:
        try:
            chore()
        except Exception:
            logger.exception("Housekeeping failed, and will be tried again")
        finally:
            connection.close()
        time.sleep(seconds)


async def lifespan(
    scope: object, receive: Callable[[], Awaitable[Any]], send: Callable[[Any], Awaitable[None]]
) -> None:
    """The ASGI application that is told when the web server starts and stops."""
    await receive()
    own = {recover_jobs: settings.HEARTBEAT_SECONDS, _clear_out: _PRUNE_SECONDS}
    for chore in (own | chores.added).items():
        threading.Thread(target=_repeat, args=chore, daemon=True).start()
    await send({"type": "lifespan.startup.complete"})
    await receive()
    await send({"type": "lifespan.shutdown.complete"})
