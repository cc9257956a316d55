"""Those who change one project's model take turns. Waiting for a turn holds up no other project."""

import fcntl
import os
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from uuid import UUID
from weakref import WeakValueDictionary

from django.conf import settings
from django.db import connection, transaction

from trees.access import wait_for_writers
from trees.storage.bulk import has_one_writer

_queues: WeakValueDictionary[UUID, threading.Semaphore] = WeakValueDictionary()
_finding_a_queue = threading.Lock()


@contextmanager
def turn(project_id: UUID) -> Iterator[None]:
    """It ends when its holder dies. On PostgreSQL it is a transaction. On SQLite it must be outside any."""
    if has_one_writer():
        with _file_lock(project_id):
            yield
    else:
        with _first_in_this_process(project_id), transaction.atomic():
            wait_for_writers(project_id)
            yield


@contextmanager
def _first_in_this_process(project_id: UUID) -> Iterator[None]:
    """The others wait without a connection, or a dozen of them would leave none for anybody else."""
    with _finding_a_queue:
        queue = _queues.setdefault(project_id, threading.Semaphore())
    if not queue.acquire(blocking=False):
        if not connection.in_atomic_block:
            connection.close()
        queue.acquire()
    try:
        yield
    finally:
        queue.release()


@contextmanager
def _file_lock(project_id: UUID) -> Iterator[None]:
    """Each holder removes the file. So whoever gets the lock must see that it is not a removed one's."""
    path = settings.DATA_DIR / f"{project_id}.lock"
    while True:
        with path.open("ab") as file:
            fcntl.flock(file, fcntl.LOCK_EX)
            is_current = False
            with suppress(FileNotFoundError):
                is_current = os.path.samestat(os.fstat(file.fileno()), path.stat())
            if is_current:
                try:
                    yield
                finally:
                    path.unlink(missing_ok=True)
                return
