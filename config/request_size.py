"""Django stores a whole request before any view can refuse it, even a stranger's. This sets a limit first."""

from collections.abc import Awaitable, Callable
from typing import Any

import msgspec

from api.errors import Error

Message = dict[str, Any]
Receive = Callable[[], Awaitable[Message]]
Send = Callable[[Message], Awaitable[None]]
Application = Callable[..., Awaitable[None]]

# Several files of the largest size. Each file and each JSON body has its own, lower limit.
MOST_MEGABYTES = 200


def limit_size(application: Application) -> Application:
    async def limited(scope: Message, receive: Receive, send: Send) -> None:
        left = MOST_MEGABYTES * 2**20

        async def counted() -> Message:
            nonlocal left
            message = await receive()
            left -= len(message.get("body", b""))
            if left >= 0:
                return message
            await _refuse(send)
            return {"type": "http.disconnect"}

        await application(scope, counted, send)

    return limited


async def _refuse(send: Send) -> None:
    message = f"The request is too large. The limits are 50 MB a file and {MOST_MEGABYTES} MB in all."
    await send(
        {"type": "http.response.start", "status": 413, "headers": [(b"content-type", b"application/json")]}
    )
    await send({"type": "http.response.body", "body": msgspec.json.encode(Error("too-large", message, []))})
