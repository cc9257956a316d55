"""The life of a job: a worker claims it, shows that it is alive, and ends it or loses it."""

import logging
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import timedelta
from typing import Any
from uuid import UUID

import msgspec
from django.conf import settings
from django.db import Error as DatabaseError
from django.db import connection, transaction
from django.db.models import F, QuerySet
from django.db.models.functions import Now
from django.utils import timezone

from analysis.models import ACTIVE, Checkpoint, Job, Queue, Run, Status, Turn
from analysis.payloads import Failure
from analysis.workers import broker, statistics
from analysis.workers.line import Ticket
from analysis.workers.queues import count_waiting, in_queue, read_line
from config.outages import is_outage
from hazardtree.engine.monitor import Cancelled
from hazardtree.model.faults import InputError

logger = logging.getLogger(__name__)

MOST_DEATHS = 3
_MISSED_BEATS = 4
_MOST_FAULTS = 1000
_MOST_REPLACED = 8
_RETRY_SECONDS = 0.5


class Claim:
    """A worker's hold on a job. It is lost when the job is cancelled or given to another worker."""

    def __init__(self, queue: str, job_id: UUID, attempt: int, kind: type[Job] = Run) -> None:
        self.queue, self.job_id, self.attempt, self.kind = queue, job_id, attempt, kind
        self.last_beat = time.monotonic()
        self.has_made_way = False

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
        if done:
            _after_end(self.kind, self.job_id, self.queue, Status.DONE)
        return bool(done)

    def hand_over(self, queue: str, why: statistics.Reason = "too-long", **fields: object) -> None:
        if self.held.update(status=Status.QUEUED, queue=queue, **fields):
            statistics.count("queued_again", self.queue, why)
            broker.wake(queue)

    @contextmanager
    def working(self) -> Iterator[None]:
        """Keep the heartbeat going, and turn whatever goes wrong into the job's reason for failing."""
        over, started = threading.Event(), time.monotonic()
        threading.Thread(target=self._keep_beating, args=(over,), daemon=True).start()
        try:
            yield
        except Cancelled:
            logger.info("Stopped")
        except DatabaseError as error:
            if is_outage(error):
                logger.warning("The database does not answer: %s", error)
                self._give_back_after_outage()
            else:  # Such as a full disk. Its heartbeat stops here, so the job is queued again.
                logger.exception("The database failed")
        except Exception as error:
            end(self.held, Status.FAILED, _failure(error))
        finally:
            over.set()
            statistics.observe("work", self.queue, time.monotonic() - started)

    def _give_back_after_outage(self) -> None:
        """Falling silent would count as a death."""
        while True:
            connection.close()
            try:
                return self.hand_over(self.queue, "database-away")
            except DatabaseError as error:
                if not is_outage(error):
                    raise
            time.sleep(_RETRY_SECONDS)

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


def claim_next(queue: str, worker: str, places: int = sys.maxsize) -> Claim | None:
    while ticket := (line := read_line(queue)).next_for(worker, places):
        if _take(ticket, queue, worker):
            if not ticket.attempt:
                statistics.observe("wait", queue, (timezone.now() - ticket.created).total_seconds())
            if len(line.waiting) > 1:  # The others' messages may have come while they could not start.
                broker.wake(queue)
            return Claim(queue, ticket.id, ticket.attempt + 1, ticket.kind)
    return None


@transaction.atomic
def _take(ticket: Ticket, queue: str, worker: str) -> bool:
    untaken = ticket.kind.objects.filter(pk=ticket.id, attempt=ticket.attempt, status=Status.QUEUED)
    turn = {"began": Now(), "secured": 0} if ticket.kind is Run else {}
    taken = untaken.update(
        status=Status.RUNNING, attempt=ticket.attempt + 1, worker=worker, heartbeat=Now(), **turn
    )
    if taken:
        send_to_back(ticket.user, queue)
    return bool(taken)


def send_to_back(user: int, queue: str) -> None:
    turn = Turn(user_id=user, queue=queue, time=timezone.now())
    Turn.objects.bulk_create(
        [turn], update_conflicts=True, unique_fields=["user", "queue"], update_fields=["time"]
    )


def end(jobs: QuerySet[Any], status: Status, reason: Failure, **fields: object) -> int:
    """End those of these jobs that have not ended yet, and return how many they were."""
    active, count = jobs.filter(status__in=ACTIVE), 0
    for job_id, queue in active.values_list("pk", "queue"):
        ending = {"status": status, "error": msgspec.to_builtins(reason), "finished": Now(), **fields}
        if active.filter(pk=job_id).update(**ending):
            logger.info("%s: %s", status.label, reason.code, extra={"fields": {id_name(jobs.model): job_id}})
            _after_end(jobs.model, job_id, queue, status)
            count += 1
    return count


def _after_end(kind: type[Job], job_id: UUID, queue: str, status: Status) -> None:
    if kind is Run:
        Checkpoint.objects.filter(run=job_id).delete()
    broker.announce_end(job_id)
    statistics.count("ended", queue, status)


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
            if count := jobs.filter(worker=worker).update(status=Status.QUEUED):
                statistics.count("queued_again", queue, "worker-stopped", count)


def longest_silence() -> timedelta:
    return timedelta(seconds=_MISSED_BEATS * settings.HEARTBEAT_SECONDS)


def recover(queue: str) -> None:
    """Queue again the jobs whose workers have fallen silent."""
    for jobs in in_queue(queue, Status.RUNNING):
        _queue_again(jobs.filter(heartbeat__lt=Now() - longest_silence()), queue)


def _queue_again(orphans: QuerySet[Any], queue: str) -> None:
    for job_id, deaths in orphans.values_list("pk", "deaths"):
        orphan = orphans.filter(pk=job_id)
        if deaths + 1 >= MOST_DEATHS:
            message = (
                f"A worker died {MOST_DEATHS} times while doing this, so it was given up. The usual cause is "
                "too little memory: lower the run's memory budget, or give the workers more."
            )
            end(orphan, Status.FAILED, Failure("worker-died", message), deaths=F("deaths") + 1)
        elif orphan.update(status=Status.QUEUED, deaths=F("deaths") + 1):
            statistics.count("queued_again", queue, "worker-died")
            logger.warning(
                "Queued again: its worker fell silent", extra={"fields": {id_name(orphan.model): job_id}}
            )


def replace_lost_messages(queue: str) -> None:
    """A message names no job, and each job that starts sends another, so a few are enough."""
    if waiting := min(count_waiting(queue), _MOST_REPLACED):
        for _ in range(waiting - broker.waiting_messages(queue)):
            broker.wake(queue)


def id_name(kind: type[Job]) -> str:
    """What the log calls the id of such a job."""
    return f"{kind.__name__.lower()}_id"
