"""Importing large models through the API, and refusing those past the limits.

Times are whole HTTP requests to a real server on SQLite. Run: python -m benchmarks.imports
"""

import io
import time
import zipfile
from collections.abc import Iterator

import httpx

from benchmarks.team_server import SQLITE, bushy_tree, serving
from hazardtree.formats.files import Format, write_bytes
from hazardtree.formats.limits import MAX_FILE_BYTES, MAX_UNPACKED_BYTES, MEGABYTE
from hazardtree.model.project import MAX_EVENTS

FORMATS: tuple[Format, ...] = ("json", "xml", "csv", "xlsx")
TARGET_SECONDS = {10_000: 3, 100_000: 40}


def _upload(client: httpx.Client, name: str, data: bytes, status: int) -> tuple[float, httpx.Response]:
    start = time.perf_counter()
    response = client.post("projects/import/", files={"file": (name, data)}, timeout=600)
    if response.status_code != status:
        raise RuntimeError(f"{name}: {response.status_code} {response.text[:300]}")
    return time.perf_counter() - start, response


def _past_the_limits() -> Iterator[tuple[str, str, bytes]]:
    yield "A file over 50 MB", "m.json", b" " * (MAX_FILE_BYTES + 1)
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/worksheets/sheet1.xml", bytes(MAX_UNPACKED_BYTES + 1))
    yield "A workbook that unpacks to over 200 MB", "m.xlsx", packed.getvalue()
    model = bushy_tree(MAX_EVENTS + 1)
    for format in FORMATS:
        yield f"200,001 events as {format.upper()}", f"m.{format}", write_bytes(model, format).data


def main() -> None:
    with serving(SQLITE) as server, server.client("editor") as client:
        for format in FORMATS:
            _upload(client, f"warm.{format}", write_bytes(bushy_tree(10), format).data, 201)
        print("| Events | Format | MB | Seconds | Target |\n|--:|---|--:|--:|--:|")
        for size, target in TARGET_SECONDS.items():
            model = bushy_tree(size)
            for format in FORMATS:
                data = write_bytes(model, format).data
                seconds, _ = _upload(client, f"m.{format}", data, 201)
                figures = f"{len(data) / MEGABYTE:.1f} | {seconds:.2f} | {target}"
                print(f"| {size:,} | {format.upper()} | {figures} |", flush=True)
        print("\n| Refused | Seconds |\n|---|--:|")
        for words, name, data in _past_the_limits():
            seconds, response = _upload(client, name, data, 400)
            if "limit" not in response.json()["message"]:
                raise RuntimeError(f"{words}: {response.text[:300]}")
            print(f"| {words} | {seconds:.2f} |", flush=True)


if __name__ == "__main__":
    main()
