"""One open socket.

Presence is stored nowhere: each socket tells the others about itself, and forgets those that fall silent.
"""

import asyncio
import contextlib
import time
import uuid
from collections.abc import Coroutine
from typing import Any, get_args

import msgspec
from channels.db import database_sync_to_async
from channels.generic.websocket import AsyncWebsocketConsumer
from channels.layers import get_channel_layer
from django.db import Error as DatabaseError

from accounts.payloads import Person
from hazardtree.model.ids import MAX_ID_LENGTH
from trees.live import broadcast, messages
from trees.live.admission import Denied, Handshake

HEARTBEAT_SECONDS = 4.0

_SILENT_BEATS = 4
_MOST_SELECTED = 500
_UNREADABLE = 1007
_SERVER_FAILED = 1011


class ProjectConsumer(AsyncWebsocketConsumer):
    # Channels would refuse the socket while Redis is down, so `_subscribe` joins the layer instead.
    channel_layer_alias = "none"

    def __init__(self) -> None:
        super().__init__()
        self.tasks: list[asyncio.Task[None]] = []
        self.channel = ""
        self.subscriptions: list[str] = []
        self.others: dict[str, tuple[messages.Presence, float]] = {}
        self.missed_messages = False
        self.is_open = False
        self.opened = asyncio.Event()

    async def __call__(self, scope: Any, receive: Any, send: Any) -> None:
        try:
            await super().__call__(scope, receive, send)
        finally:
            await self._leave()

    async def connect(self) -> None:
        self.handshake = Handshake.of(self.scope)
        try:
            user, project = await database_sync_to_async(self.handshake.admit)()
        except Denied as denial:
            await self.close(denial.code)
            return
        except DatabaseError:
            # To close the socket now would answer 403, which says that there is no use in trying again.
            await self.base_send({"type": "websocket.http.response.start", "status": 503, "headers": []})
            await self.base_send({"type": "websocket.http.response.body", "body": b""})
            return
        self.me = messages.Presence(uuid.uuid4().hex, Person.of(user), [])
        self.state = messages.StateMessage(project.revision, project.role)
        self.group = broadcast.project_group(project.pk)
        await self._subscribe()
        await self.accept()
        self.is_open = True
        # Read again, for what was committed before the subscription.
        await self._check()
        self.opened.set()
        await self._introduce(newcomer=True)
        self._start(self._beat())

    async def receive(self, text_data: str | None = None, bytes_data: bytes | None = None) -> None:
        try:
            message = msgspec.json.decode(text_data or bytes_data or b"", type=messages.ClientMessage)
        except (msgspec.DecodeError, UnicodeError, RecursionError):
            await self._close(_UNREADABLE)
            return
        if isinstance(message, messages.PingMessage):
            await self._tell(self.state)
        elif self.is_open:
            self.me.selection = [name[:MAX_ID_LENGTH] for name in message.events[:_MOST_SELECTED]]
            await self._introduce()

    async def _subscribe(self) -> None:
        layer = get_channel_layer()
        groups = [self.group, broadcast.user_group(self.me.user.id)]
        with contextlib.suppress(*broadcast.UNREACHABLE):
            async with asyncio.timeout(broadcast.PATIENCE):
                if not self.channel:
                    self.channel = await layer.new_channel()
                    self._start(self._listen())
                for group in groups[len(self.subscriptions) :]:
                    await layer.group_add(group, self.channel)
                    self.subscriptions.append(group)

    async def _listen(self) -> None:
        while True:
            message = await get_channel_layer().receive(self.channel)
            await self.opened.wait()
            match message["type"]:
                case "change" | "notice":
                    self.state.revision = max(self.state.revision, message.get("revision", 0))
                    await self._tell_text(message["text"])
                case "check":
                    await self._check()
                case "here":
                    await self._meet(
                        msgspec.convert(message["presence"], messages.Presence), message["newcomer"]
                    )
                case "gone":
                    await self._forget([message["connection"]])

    async def _beat(self) -> None:
        while self.is_open:
            await asyncio.sleep(HEARTBEAT_SECONDS)
            await self._check()
            await self._subscribe()
            await self._introduce()
            limit = time.monotonic() - _SILENT_BEATS * HEARTBEAT_SECONDS
            await self._forget([name for name, (_, heard) in self.others.items() if heard < limit])

    async def _check(self) -> None:
        try:
            user, project = await database_sync_to_async(self.handshake.admit)()
        except Denied as denial:
            await self._close(denial.code)
        except DatabaseError:
            await self._close(_SERVER_FAILED)
        else:
            self.me.user = Person.of(user)
            self.state = messages.StateMessage(project.revision, project.role)
            await self._tell(self.state)

    async def _introduce(self, *, newcomer: bool = False) -> None:
        if not self.is_open:
            return
        message = {"type": "here", "presence": msgspec.to_builtins(self.me), "newcomer": newcomer}
        sent = await broadcast.send(self.group, message)
        if sent and self.missed_messages:
            for topic in get_args(messages.Topic):
                await self._tell(messages.NoticeMessage(topic))
        self.missed_messages = not sent

    async def _meet(self, other: messages.Presence, newcomer: bool) -> None:
        if other.connection == self.me.connection:
            return
        known, _ = self.others.get(other.connection, (None, 0.0))
        self.others[other.connection] = other, time.monotonic()
        if other != known:
            await self._tell_presence()
        if newcomer:
            await self._introduce()

    async def _forget(self, connections: list[str]) -> None:
        if [name for name in connections if self.others.pop(name, None)]:
            await self._tell_presence()

    async def _tell_presence(self) -> None:
        await self._tell(messages.PresenceMessage([other for other, _ in self.others.values()]))

    async def _tell(self, message: messages.ServerMessage) -> None:
        await self._tell_text(msgspec.json.encode(message).decode())

    async def _tell_text(self, text: str) -> None:
        # The peer may have gone before the server has said so.
        if self.is_open:
            with contextlib.suppress(OSError, RuntimeError):
                await self.send(text)

    async def _close(self, code: int) -> None:
        if self.is_open:
            self.is_open = False
            with contextlib.suppress(OSError, RuntimeError):
                await self.close(code)

    async def _leave(self) -> None:
        self.is_open = False
        for task in self.tasks:
            task.cancel()
        await asyncio.gather(*self.tasks, return_exceptions=True)
        for group in self.subscriptions:
            with contextlib.suppress(*broadcast.UNREACHABLE):
                async with asyncio.timeout(broadcast.PATIENCE):
                    await get_channel_layer().group_discard(group, self.channel)
        if self.subscriptions:
            await broadcast.send(self.group, {"type": "gone", "connection": self.me.connection})

    def _start(self, work: Coroutine[Any, Any, None]) -> None:
        self.tasks.append(asyncio.create_task(work))
