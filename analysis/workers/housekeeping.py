"""The web server's rounds: they recover lost jobs and prune. Any number of servers may make them at once."""

import logging
import threading
import time
from collections.abc import Awaitable, Callable
from contextlib import suppress
from typing import Any

from django.conf import settings
from django.core.management import call_command
from django.db import Error as DatabaseError
from django.db import connection
from redis import RedisError

from analysis.models import Queue
from analysis.runs.pruning import prune
from analysis.workers import chores, claims
from config.outages import is_outage

logger = logging.getLogger(__name__)

_PRUNE_SECONDS = 600


class _Recovery:
    """While the database is away no worker can be heard, so after that they get time to speak up."""

    def __init__(self) -> None:
        self.patient_until = 0.0

    def __call__(self) -> None:
        try:
            for queue in Queue:
                if time.monotonic() > self.patient_until:
                    claims.recover(queue)
                with suppress(RedisError):
                    claims.replace_lost_messages(queue)
        except DatabaseError as error:
            if is_outage(error):
                self.patient_until = time.monotonic() + claims.longest_silence().total_seconds()
            raise


recover_jobs = _Recovery()


def _clear_out() -> None:
    prune()
    call_command("clearsessions")


def _repeat(chore: Callable[[], None], seconds: float) -> None:
    while True:
        try:
            chore()
        except Exception as error:
            if is_outage(error):
                logger.warning("The database does not answer: %s", error)
            else:
                logger.exception("Housekeeping failed, and will be tried again")
        finally:
            connection.close()
        time.sleep(seconds)


async def lifespan(
    scope: object, receive: Callable[[], Awaitable[Any]], send: Callable[[Any], Awaitable[None]]
) -> None:
    """The ASGI application that is told when the web server starts and stops."""
    await receive()
    own: dict[Callable[[], None], float] = {
        recover_jobs: settings.HEARTBEAT_SECONDS,
        _clear_out: _PRUNE_SECONDS,
    }
    for chore in (own | chores.added).items():
        threading.Thread(target=_repeat, args=chore, daemon=True).start()
    await send({"type": "lifespan.startup.complete"})
    await receive()
    await send({"type": "lifespan.shutdown.complete"})
