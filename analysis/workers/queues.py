"""Reads what is waiting and running."""

from collections.abc import Iterable
from typing import Any
from uuid import UUID

from django.apps import apps
from django.db.models import QuerySet

from analysis.models import ACTIVE, Job, Run, Status, Turn
from analysis.workers.line import Line, Ticket

_OF_A_JOB = ("id", "author", "status", "created", "worker", "attempt", "heartbeat")
_OF_A_RUN = ("sponsor", "began", "secured", "setbacks")


def in_queue(queue: str, *statuses: Status) -> list[QuerySet[Any]]:
    """The jobs of each kind that this queue takes."""
    kinds = (kind for kind in apps.get_models() if issubclass(kind, Job) and queue in kind.queues)
    return [kind.objects.filter(queue=queue, status__in=statuses) for kind in kinds]


def count_waiting(queue: str) -> int:
    return sum(jobs.count() for jobs in in_queue(queue, Status.QUEUED))


def read_line(queue: str) -> Line:
    tickets = []
    for jobs in in_queue(queue, *ACTIVE):
        for row in jobs.values(*_OF_A_JOB, *_OF_A_RUN * (jobs.model is Run)):
            author, sponsor = row.pop("author"), row.pop("sponsor", None)
            if row.pop("status") == Status.QUEUED:
                row["worker"] = ""
            tickets.append(Ticket(user=sponsor or author, kind=jobs.model, **row))
    users = {ticket.user for ticket in tickets if not ticket.worker}
    turns = Turn.objects.filter(queue=queue, user__in=users if len(users) > 1 else ())
    return Line(queue, tickets, dict(turns.values_list("user", "time")))


def places_in_line(jobs: Iterable[Job]) -> dict[UUID, int]:
    """The place of each that waits, as things stand. The next to start in its queue has place 1."""
    queues = {job.queue for job in jobs if job.status == Status.QUEUED}
    return {each.id: place for queue in queues for place, each in enumerate(read_line(queue).waiting, 1)}
