"""Steps that the tests of signing in share."""

import threading
from concurrent.futures import ThreadPoolExecutor

from django.db import connection

from audit.models import Entry
from tests.support.api import PASSWORD
from tests.support.identity import code_for


def token_of(path):
    return path.partition("#")[2]


def signed_in_as(caller):
    """A user name or None, on which the session's description and a guarded route must agree."""
    user = caller.get("session/").json()["user"]
    assert caller.get("projects/").status_code == (200 if user else 401)
    return user and user["username"]


def needs(answer):
    session = answer.json()
    assert session["user"] is None, session
    return session["waiting"]["needs"]


def add_second_factor(caller, moment=None):
    """The key, and the recovery codes."""
    key = caller.post("second-factor/key/", {"password": PASSWORD}).json()["key"]
    return key, caller.post("second-factor/", {"code": code_for(key, moment)}).json()["codes"]


def logged():
    """The audit log as (act, actor, person), by user name."""
    return list(Entry.objects.order_by("pk").values_list("act", "actor__username", "person__username"))


def at_once(*calls):
    """Each in a thread, and so on a database connection, of its own."""
    start = threading.Barrier(len(calls))

    def run(call):
        try:
            connection.ensure_connection()
            start.wait(60)
            return call()
        finally:
            connection.close()

    with ThreadPoolExecutor(len(calls)) as pool:
        return list(pool.map(run, calls))
