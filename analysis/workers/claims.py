"""The life of a job: a worker claims it, shows that it is alive, and ends it or loses it."""

import logging
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import timedelta
from typing import Any
from uuid import UUID

import msgspec
from django.apps import apps
from django.conf import settings
from django.db import Error as DatabaseError
from django.db import connection
from django.db.models import F, QuerySet
from django.db.models.functions import Now

from analysis.models import ACTIVE, Job, Queue, Run, Status
from analysis.payloads import Failure
from analysis.workers import broker
from hazardtree.engine.monitor import Cancelled
from hazardtree.model.faults import InputError

logger = logging.getLogger(__name__)

MOST_DEATHS = 3
_MISSED_BEATS = 4
_MOST_FAULTS = 1000


def in_queue(queue: str, status: Status) -> list[QuerySet[Any]]:
    """The jobs of each kind that this queue takes."""
    kinds = (kind for kind in apps.get_models() if issubclass(kind, Job) and queue in kind.queues)
    return [kind.objects.filter(queue=queue, status=status) for kind in kinds]


def count_waiting(queue: str) -> int:
    return sum(jobs.count() for jobs in in_queue(queue, Status.QUEUED))


class Claim:
    """A worker's hold on a job. It is lost when the job is cancelled or given to another worker."""

    def __init__(self, queue: str, job_id: UUID, attempt: int, kind: type[Job] = Run) -> None:
        self.queue, self.job_id, self.attempt, self.kind = queue, job_id, attempt, kind
        self.last_beat = time.monotonic()

    @property
    def held(self) -> QuerySet[Any]:
        return self.kind.objects.filter(pk=self.job_id, attempt=self.attempt, status=Status.RUNNING)

    def beat(self, **fields: object) -> bool:
        """Return whether the job is still held, as far as can be told."""
        try:
            return bool(self.held.update(heartbeat=Now(), **fields))
        except DatabaseError as error:
            logger.warning("The database took no heartbeat: %s", error)
            connection.close()
            return True
        finally:
            self.last_beat = time.monotonic()

    def finish(self, **fields: object) -> bool:
        done = self.held.update(status=Status.DONE, finished=Now(), **fields)
        broker.announce_end(self.job_id)
        return bool(done)

    def hand_over(self, queue: str) -> None:
        if self.held.update(status=Status.QUEUED, queue=queue):
            broker.wake(queue)

    @contextmanager
    def working(self) -> Iterator[None]:
        """Keep the heartbeat going, and turn whatever goes wrong into the job's reason for failing."""
        over = threading.Event()
        threading.Thread(target=self._keep_beating, args=(over,), daemon=True).start()
        try:
            yield
        except Cancelled:
            logger.info("Stopped")
        except DatabaseError:
            # Not the job's fault. Its heartbeat stops here, so it is queued again.
            logger.exception("The database failed")
        except Exception as error:
            end(self.held, Status.FAILED, _failure(error))
        finally:
            over.set()

    def _keep_beating(self, over: threading.Event) -> None:
        while not over.wait(settings.HEARTBEAT_SECONDS / 2):
            if time.monotonic() - self.last_beat > settings.HEARTBEAT_SECONDS / 2:
                self.beat()
        connection.close()


def _failure(error: Exception) -> Failure:
    if isinstance(error, InputError):
        return Failure("invalid", str(error), list(error.faults[:_MOST_FAULTS]))
    logger.exception("Failed")
    if isinstance(error, MemoryError):
        return Failure("out-of-memory", "The worker ran out of memory. Ask for less, or give it more.")
    message = f"Hazardtree has failed, through no fault of the model ({type(error).__name__}). "
    return Failure("server-error", message + "The server's log has the details.")


def claim_next(queue: str, worker: str) -> Claim | None:
    for jobs in in_queue(queue, Status.QUEUED):
        while oldest := jobs.order_by("created").values_list("pk", "attempt").first():
            job_id, attempt = oldest
            untaken = jobs.filter(pk=job_id, attempt=attempt)
            if untaken.update(status=Status.RUNNING, attempt=attempt + 1, worker=worker, heartbeat=Now()):
                return Claim(queue, job_id, attempt + 1, jobs.model)
    return None


def end(jobs: QuerySet[Any], status: Status, reason: Failure, **fields: object) -> None:
    """End those of these jobs that have not ended yet."""
    active = jobs.filter(status__in=ACTIVE)
    for job_id in active.values_list("pk", flat=True):
        ending = {"status": status, "error": msgspec.to_builtins(reason), "finished": Now(), **fields}
        if active.filter(pk=job_id).update(**ending):
            logger.info("%s: %s", status.label, reason.code, extra={"fields": {id_name(jobs.model): job_id}})
            broker.announce_end(job_id)


def wait_for(job: Job, seconds: float) -> bool:
    """Wait until the job ends or the time is up. Return whether `job` may be out of date by now."""
    if not seconds or job.status not in ACTIVE:
        return False
    active = type(job).objects.filter(pk=job.pk, status__in=ACTIVE)
    broker.wait_for_end(job.pk, seconds, lambda: not active.exists())
    return True


def release(worker: str) -> None:
    """Give back the jobs of a worker that has been told to stop. That is held against none of them."""
    for queue in Queue:
        for jobs in in_queue(queue, Status.RUNNING):
            jobs.filter(worker=worker).update(status=Status.QUEUED)


def recover(queue: str) -> None:
    """Queue again the jobs whose workers have fallen silent."""
    silence = timedelta(seconds=_MISSED_BEATS * settings.HEARTBEAT_SECONDS)
    for jobs in in_queue(queue, Status.RUNNING):
        _queue_again(jobs.filter(heartbeat__lt=Now() - silence))


def _queue_again(orphans: QuerySet[Any]) -> None:
    for job_id, deaths in orphans.values_list("pk", "deaths"):
        orphan = orphans.filter(pk=job_id)
        if deaths + 1 >= MOST_DEATHS:
            message = (
                f"A worker died {MOST_DEATHS} times while doing this, so it was given up. The usual cause is "
                "too little memory: lower the run's memory budget, or give the workers more."
            )
            end(orphan, Status.FAILED, Failure("worker-died", message), deaths=F("deaths") + 1)
        elif orphan.update(status=Status.QUEUED, deaths=F("deaths") + 1):
            logger.warning(
                "Queued again: its worker fell silent", extra={"fields": {id_name(orphan.model): job_id}}
            )


def replace_lost_messages(queue: str) -> None:
    """A message names no job, so all that matters is that there are enough of them."""
    if waiting := count_waiting(queue):
        for _ in range(waiting - broker.waiting_messages(queue)):
            broker.wake(queue)


def id_name(kind: type[Job]) -> str:
    """What the log calls the id of such a job."""
    return f"{kind.__name__.lower()}_id"
