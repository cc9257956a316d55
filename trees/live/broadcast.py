"""Tells the open sockets what has been committed.

Delivery is a courtesy: each socket also looks at the database every few seconds. So a Redis that
is down or frozen neither fails a request nor holds it up.
"""

import asyncio
import logging
from contextvars import ContextVar
from typing import Any
from uuid import UUID

import msgspec
from asgiref.sync import async_to_sync
from channels.layers import get_channel_layer
from django.db import transaction
from redis.exceptions import RedisError

from accounts.models import User
from trees.changes.patches import AppliedChange
from trees.live.messages import ChangeMessage, NoticeMessage, Topic
from trees.models import Project

UNREACHABLE = (RedisError, OSError)
PATIENCE = 2.0

_QUICK = 0.05
_LARGEST_MESSAGE = 500_000
_MOST_PARTS = 20_000

logger = logging.getLogger(__name__)
# The event loop holds its tasks weakly.
_under_way: set[asyncio.Task[bool]] = set()

event_loop: ContextVar[asyncio.AbstractEventLoop | None] = ContextVar("event_loop", default=None)
"""The web server's. A request hands its messages to it, and does not wait."""


def project_group(project_id: UUID) -> str:
    return f"project.{project_id}"


def user_group(user_id: int) -> str:
    return f"user.{user_id}"


def announce_change(project: Project, change: AppliedChange, parts: int) -> None:
    if parts > _MOST_PARTS:  # Merely encoding it would hold up other requests.
        announce_state(project)
        return

    def hand_over() -> None:
        text = msgspec.json.encode(ChangeMessage(change))
        message: dict[str, Any] = {"type": "check"}
        if len(text) <= _LARGEST_MESSAGE:
            message = {"type": "change", "text": text.decode(), "revision": change.revision}
        _hand_over(project_group(project.pk), message)

    transaction.on_commit(hand_over, robust=True)


def announce(project: Project, topic: Topic) -> None:
    text = msgspec.json.encode(NoticeMessage(topic)).decode()
    _after_commit(project_group(project.pk), {"type": "notice", "text": text})


def announce_state(project: Project) -> None:
    """Have each socket look up its access and the revision now."""
    _after_commit(project_group(project.pk), {"type": "check"})


def announce_withdrawal(user: User, **signal: Any) -> None:
    _after_commit(user_group(user.pk), {"type": "check"})


async def send(group: str, message: dict[str, Any]) -> bool:
    """False if Redis did not take it."""
    try:
        async with asyncio.timeout(PATIENCE):
            await get_channel_layer().group_send(group, message)
    except UNREACHABLE as error:
        logger.warning("A live update was not sent: %r", error)
        return False
    return True


def _after_commit(group: str, message: dict[str, Any]) -> None:
    transaction.on_commit(lambda: _hand_over(group, message), robust=True)


def _hand_over(group: str, message: dict[str, Any]) -> None:
    if loop := event_loop.get():
        loop.call_soon_threadsafe(_start_sending, group, message)
    else:
        async_to_sync(_send_if_quick)(group, message)


def _start_sending(group: str, message: dict[str, Any]) -> asyncio.Task[bool]:
    task = asyncio.create_task(send(group, message))
    _under_way.add(task)
    task.add_done_callback(_under_way.discard)
    return task


async def _send_if_quick(group: str, message: dict[str, Any]) -> None:
    await asyncio.wait([_start_sending(group, message)], timeout=_QUICK)
