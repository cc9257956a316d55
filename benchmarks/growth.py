"""How the database grows while one person edits with the dashboard open.

The server's own code runs in this process, on SQLite or in a new database beside that of `DATABASE_URL`.
After an edit it gets the dashboard's request, and plays the worker. Its clock goes on by one second with
each such request, so the sizes do not depend on the speed of the machine.
"""

import argparse
import os
import random
import tempfile
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from datetime import timedelta
from pathlib import Path
from typing import Any
from unittest import mock

import msgspec
from django.db import connection
from django.utils import timezone
from msgspec.structs import replace

from benchmarks.team_server import bushy_tree, set_probability
from config.folders import valkey_socket
from config.setup import migrate, set_up
from hazardtree.model.project import Model
from tests.support.postgresql import scratch_database
from tests.support.valkey import Valkey

DASHBOARD = {"settings": {"importance": True}, "automatic": True}


def project_of(size: int) -> Model:
    """Half of its events are in a bushy tree, and the others are the inputs of one gate."""
    bushy = bushy_tree(size // 2)
    top, *rest = bushy.events
    leaves = [replace(rest[-1], id=f"W{n}", label=f"Weld {n}") for n in range(size // 2 - 1)]
    wide = replace(top, id="wide", gate="or", inputs=tuple(leaf.id for leaf in leaves))
    return replace(bushy, events=(replace(top, inputs=(*top.inputs, "wide")), *rest, wide, *leaves))


def edits(model: Model) -> Iterator[list[dict[str, Any]]]:
    """Of every ten, six change a number, two a label, and two add or remove an input of the wide gate."""
    draw, leaves = random.Random(1), [event.id for event in model.events if event.model]
    while True:
        for _ in range(6):
            yield [set_probability(draw.choice(leaves), round(draw.uniform(0.001, 0.1), 6))]
        for _ in range(2):
            yield [{"op": "update", "event": draw.choice(leaves), "set": {"label": f"Leaf {draw.random()}"}}]
        leaf = set_probability(f"N{draw.getrandbits(32)}", 0.01) | {"op": "create"}
        yield [leaf, {"op": "link", "event": "wide", "input": leaf["event"]}]
        yield [{"op": "delete", "event": leaf["event"]}]


@contextmanager
def django_in(folder: Path) -> Iterator[None]:
    with ExitStack() as stack:
        if url := os.environ.get("DATABASE_URL"):
            os.environ["DATABASE_URL"] = stack.enter_context(scratch_database(url))
        os.environ.pop("REDIS_URL", None)
        os.environ["HAZARDTREE_LOG_LEVEL"] = "warning"
        set_up(folder)
        stack.enter_context(Valkey(valkey_socket(folder)))
        migrate()
        if connection.vendor == "sqlite":
            connection.cursor().execute("PRAGMA synchronous=OFF")
        stack.callback(connection.close)
        yield


class Clock:
    """Stands in for `datetime` where Django reads the time."""

    def __init__(self) -> None:
        # Ahead of the database's own clock, however slowly this one goes.
        self.time = timezone.now() + timedelta(days=1)

    def now(self, tz: object) -> object:
        return self.time


def measure(size: int, count: int, every: int) -> list[int]:
    """The size of the database with the project, after half of the edits, and after all."""
    from administration.operation.storage import database_size
    from tests.support.api import Caller, Seat
    from tests.support.jobs import work_off
    from trees.changes.operations import Operation
    from trees.changes.service import submit
    from trees.projects import create_project

    model, caller, clock = project_of(size), Caller(f"editor-{size}"), Clock()
    project = create_project(caller.user, model)
    seat, sizes = Seat(caller, project), [database_size()]
    with mock.patch.object(timezone, "datetime", clock):
        for done, operations in zip(range(1, count + 1), edits(model), strict=False):
            submit(caller.user, project.pk, done, msgspec.convert(operations, list[Operation]))
            if done % every == 0:
                clock.time += timedelta(seconds=1)
                assert seat.post("runs/", DASHBOARD).status_code in (200, 201)
                work_off()
            if connection.vendor == "postgresql" and done % 100 == 0:
                connection.cursor().execute("VACUUM")  # In real time, autovacuum would have come by.
            if done in (count // 2, count):
                sizes.append(database_size())
    assert {run["status"] for run in seat.get("runs/")["runs"]} == {"done"}
    return sizes


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("events", type=int, help="the size of the project, such as 20 or 5000")
    parser.add_argument("--edits", type=int, default=10_000)
    parser.add_argument("--every", type=int, default=1, metavar="N", help="analyse only each Nth revision")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory(prefix="hazardtree-") as folder, django_in(Path(folder).resolve()):
        start, half, end = measure(options.events, options.edits, options.every)
    print(
        f"| Events | Database at first | Growth over {options.edits:,} edits | For each of the later half |"
    )
    print("|---:|---:|---:|---:|")
    later = (end - half) / (options.edits - options.edits // 2)
    print(
        f"| {options.events:,} | {start / 1e6:.1f} MB | {(end - start) / 1e6:.1f} MB | {later:,.0f} bytes |"
    )


if __name__ == "__main__":
    main()
