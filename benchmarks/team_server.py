"""A real server with users and projects, for the benchmarks of editing."""

import itertools
import os
import sys
import tempfile
from collections.abc import Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from contextlib import ExitStack, contextmanager
from multiprocessing import get_context
from pathlib import Path
from typing import Any

import msgspec
import psycopg
from django.conf import settings
from django.test import Client

from config.setup import set_up
from hazardtree.model.leaves import Probability
from hazardtree.model.project import Event, Model, Tree
from tests.support.postgresql import scratch_database
from tests.support.server import Server

POSTGRESQL, SQLITE = "PostgreSQL", "SQLite"

_FAN_OUT = 5


def databases() -> list[str]:
    """Those that can be measured here. PostgreSQL is the one of `DATABASE_URL`, or else a local one."""
    try:
        psycopg.connect(_postgresql_url(), connect_timeout=5).close()
    except psycopg.OperationalError:
        print(
            "PostgreSQL is skipped: set DATABASE_URL to a server that may be given a new database.",
            file=sys.stderr,
        )
        return [SQLITE]
    return [POSTGRESQL, SQLITE]


@contextmanager
def serving(database: str) -> Iterator[Server]:
    with ExitStack() as stack:
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory(prefix="hazardtree-")))
        env = {}
        if database == POSTGRESQL:
            env["DATABASE_URL"] = stack.enter_context(scratch_database(_postgresql_url()))
        yield stack.enter_context(Server(folder, env))


def bushy_tree(size: int) -> Model:
    """Events E0, E1, …, each gate with five inputs. The last four fifths are leaves."""
    events = []
    for n in range(size):
        inputs = tuple(f"E{each}" for each in range(_FAN_OUT * n + 1, min(_FAN_OUT * (n + 1) + 1, size)))
        if inputs:
            events.append(Event(f"E{n}", f"Gate {n}", "or" if n % 3 else "and", inputs=inputs))
        else:
            events.append(Event(f"E{n}", f"Leaf {n}", model=Probability(0.1)))
    return Model(f"{size} events", trees=(Tree("E0"),), events=tuple(events))


def set_probability(event: str, value: float) -> dict[str, Any]:
    return {"op": "update", "event": event, "set": {"model": msgspec.to_builtins(Probability(value))}}


def percentile(values: Sequence[float], share: float) -> float:
    return sorted(values)[min(int(share * len(values)), len(values) - 1)]


def add_teams(
    server: Server, model: Model, sizes: Sequence[int], *, in_browsers: bool = False
) -> dict[str, list[str]]:
    """A project for each team → its editors' tokens or sessions. The API would hash a password for each."""
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        return pool.submit(_add_teams, server.env, model, sizes, in_browsers).result()


def _add_teams(
    env: dict[str, str], model: Model, sizes: Sequence[int], in_browsers: bool
) -> dict[str, list[str]]:
    os.environ.clear()
    os.environ.update(env)
    set_up(None)
    from accounts.models import User
    from accounts.tokens import issue_token
    from trees.projects import create_project

    def admit(user: User) -> str:
        if not in_browsers:
            return issue_token(user, "Benchmark")[1]
        browser = Client()
        browser.force_login(user, settings.SESSION_BACKEND)
        return browser.cookies[settings.SESSION_COOKIE_NAME].value

    teams, numbers = {}, itertools.count(User.objects.count())
    for size in sizes:
        users = [User.objects.create_user(f"editor-{next(numbers)}") for _ in range(size)]
        project = create_project(users[0], model)
        for user in users[1:]:
            project.members.create(user=user, role="editor")
        teams[str(project.pk)] = list(map(admit, users))
    return teams


def _postgresql_url() -> str:
    return os.environ.get("DATABASE_URL", "postgresql://127.0.0.1/postgres")
