"""How long a small edit waits while somebody else makes a very large change.

One editor works in another project, and one in the same, each making five edits a second.
"""

import argparse
import itertools
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from threading import Event
from typing import Any

import httpx
import msgspec

from benchmarks.team_server import databases, serving
from hazardtree.formats.files import write_bytes
from hazardtree.model.project import MAX_EVENTS, Model
from tests.support.bulk_changes import BULK_CHANGES, wide_project
from tests.support.server import Server

_PAUSE = 0.2


def _file(size: int, prefix: str = "E") -> dict[str, Any]:
    return {
        "file": ("model.json", write_bytes(msgspec.convert(wide_project(size, prefix), Model), "json").data)
    }


def _longest_wait(client: httpx.Client, project: str, over: Event) -> float:
    longest, root = 0.0, f"projects/{project}/"
    for n in itertools.count():
        revision = client.get(f"{root}history/?limit=1").json()["entries"][0]["revision"]
        edit = {"op": "update", "event": "OWN", "set": {"label": str(n)}}
        started = time.perf_counter()
        response = client.post(f"{root}changes/", json={"base_revision": revision, "operations": [edit]})
        # A restore takes this label back too, which is a conflict.
        assert response.status_code in (201, 409), response.text
        longest = max(longest, time.perf_counter() - started)
        if over.wait(_PAUSE):
            break
    return longest


class _Bench:
    def __init__(self, server: Server) -> None:
        self.author, self.elsewhere, self.colleague = (server.client("editor") for _ in range(3))
        self.author.timeout = self.colleague.timeout = httpx.Timeout(1200)
        self.small = self.author.post("projects/import/", files=_file(5)).json()["id"]
        self.large = ""

    def time(self, name: str, send: Callable[[], httpx.Response], *, with_colleague: bool = True) -> Any:
        over = Event()
        with ThreadPoolExecutor() as pool:
            editors = [(self.elsewhere, self.small), *[(self.colleague, self.large)] * with_colleague]
            waits = [pool.submit(_longest_wait, *each, over) for each in editors]
            started = time.perf_counter()
            try:
                response = send()
            finally:
                over.set()
            cells = [
                f"{each:.2f} s" for each in (time.perf_counter() - started, *(w.result() for w in waits))
            ]
        assert response.is_success, response.text[:1000]
        print("|", " | ".join([name, *cells, *["–"] * (not with_colleague)]), "|", flush=True)
        return msgspec.json.decode(response.content, type=_Answer)

    def rows(self, size: int, names: Iterator[str]) -> None:
        post, file = self.author.post, _file(size)
        self.large = self.time(
            "import as a new project", partial(post, "projects/import/", files=file), with_colleague=False
        ).id
        root, revision = f"projects/{self.large}/", 1
        for name in names:
            body = msgspec.json.encode({"base_revision": revision, "operations": BULK_CHANGES[name](size)})
            revision = self.time(name, partial(post, f"{root}changes/", content=body)).revision
            revision = self.time("undo that", partial(post, f"{root}changes/{revision}/undo/")).revision
        # An import is refused if anybody edits meanwhile.
        replace = partial(post, f"{root}import/", files=_file(size, "F"), data={"mode": "replace"})
        self.time("import in place of everything", replace, with_colleague=False)
        self.time("restore the first revision", partial(post, f"{root}restore/", json={"revision": 1}))


class _Answer(msgspec.Struct):
    id: str = ""
    revision: int = 0


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--events", type=int, default=MAX_EVENTS)
    parser.add_argument("--only", default="", metavar="WORDS", help="those changes whose names hold this")
    parser.add_argument("--database", choices=databases(), help="by default each")
    options = parser.parse_args()
    for database in [options.database] if options.database else databases():
        print(f"\n| {database}, {options.events:,} events | Takes | Wait elsewhere | Wait in the project |")
        print("|---|---:|---:|---:|")
        with serving(database) as server:
            _Bench(server).rows(options.events - 3, (name for name in BULK_CHANGES if options.only in name))


if __name__ == "__main__":
    main()
