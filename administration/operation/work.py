"""The jobs of all projects, and the workers that do them."""

from collections import Counter
from datetime import datetime
from typing import Any
from uuid import UUID

import msgspec
from django.db import transaction
from django.db.models import F, QuerySet
from msgspec import Struct
from redis import RedisError

from accounts.models import User
from accounts.payloads import Person
from analysis.models import Job, Queue, Report, Run, Status
from analysis.payloads import Failure
from analysis.workers import broker, claims, queues
from analysis.workers.line import RESERVE, Line
from api.errors import not_found
from audit.acts import Act
from audit.log import record
from hazardtree.methods.analyses import ANALYSES
from hazardtree.methods.settings import Settings
from reviews.models import Figures, Printing

# For each kind of job, its name and the way to its project.
_KINDS: dict[type[Job], tuple[str, str]] = {
    Run: ("Run", "project"),
    Report: ("Report", "edition__run__project"),
    Figures: ("Figures of a review", "review__project"),
    Printing: ("Report of a review", "review__project"),
}
# The reason for any other failure is about the model, and quotes it.
_OF_THE_SERVER = ("worker-died", "out-of-memory", "server-error")
_MOST_LISTED = 100
_MOST_FAILURES = 10


class JobEntry(Struct):
    """A run has `analyses`, in words, and `progress` in its current stage. Only runs can be cancelled."""

    id: UUID
    kind: str
    is_run: bool
    analyses: list[str]
    automatic: bool
    project: str
    author: Person
    created: datetime
    worker: str
    place: int | None
    progress: float | None
    failure: str | None


class QueueState(Struct):
    """`jobs` has all that are running, and the first 100 that wait."""

    name: str
    running: int
    waiting: int
    jobs: list[JobEntry]


class WorkerState(Struct):
    name: str
    version: str
    queues: list[str]
    places: int
    reserve: int
    running: int


class Work(Struct):
    """`workers` is null while Redis does not answer. `failures` are the server's own latest."""

    queues: list[QueueState]
    workers: list[WorkerState] | None
    failures: list[JobEntry]


def read() -> Work:
    lines = {queue: queues.read_line(queue) for queue in Queue.values}
    failed = Run.objects.filter(status=Status.FAILED, error__code__in=_OF_THE_SERVER).order_by("-finished")
    return Work(
        [_queue_state(name, line) for name, line in lines.items()],
        _workers(Counter(ticket.worker for line in lines.values() for ticket in line.running)),
        [_entry(run, None) for run in _described(failed)[:_MOST_FAILURES]],
    )


@transaction.atomic
def cancel(admin: User, run_id: UUID) -> None:
    runs = Run.objects.filter(pk=run_id)
    if (run := runs.select_related("project", "author").defer("result").first()) is None:
        raise not_found("run")
    if claims.end(runs, Status.CANCELLED, Failure("cancelled", "Cancelled by an administrator.")):
        record(Act.RUN_CANCELLED, admin, person=run.author, project=run.project, detail=f"Run {run.pk}")


def _queue_state(name: str, line: Line) -> QueueState:
    listed = [*line.running, *line.waiting[:_MOST_LISTED]]
    places = {ticket.id: place for place, ticket in enumerate(line.waiting, 1)}
    jobs = {
        job.pk: job
        for kind in {ticket.kind for ticket in listed}
        for job in _described(kind.objects.filter(pk__in=[ticket.id for ticket in listed]))
    }
    entries = [_entry(jobs[ticket.id], places.get(ticket.id)) for ticket in listed if ticket.id in jobs]
    return QueueState(name, len(line.running), len(line.waiting), entries)


def _described(jobs: QuerySet[Any]) -> QuerySet[Any]:
    own = ("settings", "automatic", "progress") if jobs.model is Run else ()
    named = jobs.annotate(project_name=F(f"{_KINDS[jobs.model][1]}__name"))
    return named.select_related("author").only("author", "created", "worker", "status", "error", *own)


def _entry(job: Any, place: int | None) -> JobEntry:
    is_run, is_running = isinstance(job, Run), job.status == Status.RUNNING and place is None
    settings = msgspec.json.decode(job.settings, type=Settings) if is_run else Settings()
    return JobEntry(
        id=job.pk,
        kind=_KINDS[type(job)][0],
        is_run=is_run,
        analyses=[each.words for each in ANALYSES if each.is_asked(settings)],
        automatic=is_run and job.automatic,
        project=job.project_name,
        author=Person.of(job.author),
        created=job.created,
        worker="" if place else job.worker,
        place=place,
        progress=job.progress.get("progress") if is_run and is_running else None,
        failure=job.error["message"] if job.error and job.error["code"] in _OF_THE_SERVER else None,
    )


def _workers(running: Counter[str]) -> list[WorkerState] | None:
    try:
        living = broker.living_workers()
    except RedisError:
        return None
    return [
        WorkerState(
            **msgspec.structs.asdict(each),
            reserve=max(RESERVE[queue] for queue in each.queues),
            running=running[each.name],
        )
        for each in living
    ]
