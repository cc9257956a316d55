"""The connections of one web process.

psycopg's own pool connects in the background, with pauses that double, and a request cannot tell
a busy pool from a dead server. Here the request itself connects, and so learns the truth at once.
"""

import select
import threading
from collections.abc import Callable
from typing import Any

import psycopg
from psycopg.pq import TransactionStatus

Connection = psycopg.Connection[Any]


class Pool:
    def __init__(self, size: int, patience: float) -> None:
        self._patience = patience
        self._places = threading.BoundedSemaphore(size)
        self._idle: list[Connection] = []
        self._failure = ""
        """Why the last attempt to connect failed, if it did."""
        self._trying_again = threading.Lock()

    def take(self, connect: Callable[[], Connection]) -> Connection:
        if not self._places.acquire(timeout=self._patience):
            raise psycopg.OperationalError(f"No connection became free in {self._patience} s.")
        try:
            while connection := self._next_idle():
                if not _has_hung_up(connection):
                    return connection
                connection.close()
            return self._connect(connect)
        except BaseException:
            self._places.release()
            raise

    def give_back(self, connection: Connection) -> None:
        if connection.info.transaction_status == TransactionStatus.IDLE:
            self._idle.append(connection)
        else:
            # A machine that has lost power has hung up on none of the others, but has forgotten them all.
            while connection.broken and (other := self._next_idle()):
                other.close()
            connection.close()
        self._places.release()

    def _next_idle(self) -> Connection | None:
        try:
            return self._idle.pop()
        except IndexError:
            return None

    def _connect(self, connect: Callable[[], Connection]) -> Connection:
        """While the server is down, one request at a time finds out whether it is back."""
        failure = self._failure
        if failure and not self._trying_again.acquire(blocking=False):
            raise psycopg.OperationalError(failure)
        try:
            connection = connect()
            self._failure = ""
            return connection
        except psycopg.OperationalError as error:
            self._failure = str(error)
            raise
        finally:
            if failure:
                self._trying_again.release()


def _has_hung_up(connection: Connection) -> bool:
    """A server says nothing on an idle connection but goodbye. Looking for that costs no round trip."""
    poll = select.poll()
    poll.register(connection.fileno(), select.POLLIN)
    return bool(poll.poll(0))
