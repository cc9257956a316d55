"""Posts JSON for a fraction of httpx's processor time, which a benchmark's clients take from the server."""

import asyncio
import json
from typing import Any
from urllib.parse import urlsplit

_PATIENCE = 30


class LightClient:
    """One connection, kept alive as a browser keeps it. A request that fails raises `OSError`."""

    def __init__(self, url: str, headers: dict[str, str]) -> None:
        self._url = urlsplit(url)
        fields = {"Host": self._url.netloc, "Content-Type": "application/json", **headers}
        self._fields = "".join(f"{name}: {value}\r\n" for name, value in fields.items())
        self._streams: tuple[asyncio.StreamReader, asyncio.StreamWriter] | None = None

    async def post(self, path: str, body: object) -> Any:
        try:
            async with asyncio.timeout(_PATIENCE):
                return await self._exchange(path, json.dumps(body))
        except (OSError, EOFError) as error:
            self.close()
            raise OSError(f"POST {path} failed: {error!r}") from error

    def close(self) -> None:
        if self._streams:
            self._streams[1].close()
            self._streams = None

    async def _exchange(self, path: str, text: str) -> Any:
        self._streams = self._streams or await asyncio.open_connection(self._url.hostname, self._url.port)
        reader, writer = self._streams
        start = f"POST {self._url.path}{path} HTTP/1.1\r\n{self._fields}"
        writer.write(f"{start}Content-Length: {len(text)}\r\n\r\n{text}".encode())
        status, *lines = (await reader.readuntil(b"\r\n\r\n")).decode().lower().strip().split("\r\n")
        fields = dict(line.split(": ", 1) for line in lines)
        if not status.startswith("http/1.1 2"):
            raise OSError(status)
        content = await reader.readexactly(int(fields["content-length"]))
        if fields.get("connection") == "close":
            self.close()
        return json.loads(content)
