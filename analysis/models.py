"""Runs and reports are rows, so that neither a lost message nor a lost worker loses one."""

import uuid
from typing import ClassVar

from django.db import models
from django.utils import timezone

from accounts.models import User
from trees.models import Project


class Status(models.TextChoices):
    QUEUED = "queued"
    RUNNING = "running"
    DONE = "done"
    FAILED = "failed"
    CANCELLED = "cancelled"


class Queue(models.TextChoices):
    SHORT = "short"
    LONG = "long"
    REPORTS = "reports"


ACTIVE = (Status.QUEUED, Status.RUNNING)
REUSABLE = (*ACTIVE, Status.DONE)


class Job(models.Model):
    """Work for a worker. Only the holder of the latest `attempt` may write to a running job.

    `deaths` counts the workers that fell silent while they held it. `error` is a `Failure`.

    Any app may add a kind of job: a subclass whose `done_by` names the function that does it, given a
    `Claim`. Save one in one of its `queues`, and call `broker.wake`. The function may be called again
    after a crash, so it writes only in a transaction in which `claim.finish` has returned true.
    """

    done_by: ClassVar[str]
    queues: ClassVar[tuple[Queue, ...]] = (Queue.REPORTS,)

    id = models.UUIDField(primary_key=True, default=uuid.uuid4)
    author = models.ForeignKey(User, models.PROTECT, related_name="+")
    status = models.CharField(max_length=10, choices=Status, default=Status.QUEUED)
    queue = models.CharField(max_length=10, choices=Queue)
    created = models.DateTimeField(default=timezone.now)
    finished = models.DateTimeField(null=True)
    heartbeat = models.DateTimeField(null=True)
    worker = models.CharField(max_length=300, blank=True)
    attempt = models.PositiveIntegerField(default=0)
    deaths = models.PositiveIntegerField(default=0)
    error = models.JSONField(null=True)

    objects = models.Manager()

    class Meta:
        abstract = True
        indexes = [models.Index(fields=["status", "queue", "created"], name="%(class)s_in_line")]


class Run(Job):
    """One analysis. `key` stands for all that its figures depend on, so it can serve many revisions.

    `revision` is the one that it is shown for by default. An `automatic` run is one that only pages
    have asked for, by themselves. `settings` is JSON text, and `result` is packed and has no labels.

    In line it counts against its `sponsor`, who has asked for it too, or else against its author. `began`,
    `secured` and `setbacks` are those of a `Ticket`. `revisited` is when it was last opened as an old run.
    """

    done_by = "analysis.workers.analysing.compute"
    queues = (Queue.SHORT, Queue.LONG)

    project = models.ForeignKey(Project, models.CASCADE, related_name="runs")
    key = models.CharField(max_length=64)
    settings = models.TextField()
    version = models.CharField(max_length=40)
    top = models.TextField()
    revision = models.PositiveBigIntegerField()
    automatic = models.BooleanField(default=False)
    kept = models.BooleanField(default=False)
    asked = models.DateTimeField(default=timezone.now)
    progress = models.JSONField(default=dict)
    summary = models.JSONField(null=True)
    result = models.BinaryField(null=True)
    sponsor = models.ForeignKey(User, models.SET_NULL, null=True, related_name="+", db_index=False)
    began = models.DateTimeField(null=True)
    secured = models.FloatField(db_default=0)
    setbacks = models.PositiveIntegerField(db_default=0)
    revisited = models.DateTimeField(null=True)

    class Meta(Job.Meta):
        indexes = [
            *Job.Meta.indexes,
            models.Index(fields=["project", "key"], name="run_by_key"),
            models.Index(fields=["project", "created"], name="run_by_age"),
        ]
        constraints = [
            models.UniqueConstraint(
                fields=["project", "key"], condition=models.Q(status__in=REUSABLE), name="one_run_for_a_key"
            )
        ]

    def __str__(self) -> str:
        return f"run {self.pk}"


class Checkpoint(models.Model):
    """The sums of the first `chunks` of one loop of an unfinished run."""

    run = models.ForeignKey(Run, models.CASCADE, related_name="+", db_index=False)
    name = models.TextField()
    chunks = models.PositiveBigIntegerField()
    state = models.BinaryField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["run", "name"], name="one_checkpoint_for_a_loop")]

    def __str__(self) -> str:
        return f"run {self.run_id} after {self.chunks} chunks"


class Turn(models.Model):
    """When a user was last served in a queue."""

    user = models.ForeignKey(User, models.CASCADE, related_name="+", db_index=False)
    queue = models.CharField(max_length=10, choices=Queue)
    time = models.DateTimeField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["user", "queue"], name="one_turn_in_a_queue")]

    def __str__(self) -> str:
        return f"turn of {self.user_id} in the {self.queue} queue"


class Edition(models.Model):
    """A revision that a run's figures hold for, with the model as it was then, labels and all.

    `tree` is the id of the tree that the top event headed, if any.
    """

    run = models.ForeignKey(Run, models.CASCADE, related_name="editions")
    revision = models.PositiveBigIntegerField(db_index=True)
    tree = models.TextField(blank=True)
    automatic = models.BooleanField(default=False)
    created = models.DateTimeField(default=timezone.now)
    model = models.BinaryField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["run", "revision"], name="one_edition_for_a_revision")]

    def __str__(self) -> str:
        return f"run {self.run_id} at revision {self.revision}"


class Report(Job):
    """A PDF. `order` is JSON text: its options and its stamp."""

    done_by = "analysis.reports.make_report"

    edition = models.ForeignKey(Edition, models.CASCADE, related_name="reports")
    order = models.TextField()
    warnings = models.JSONField(default=list)
    pdf = models.BinaryField(null=True)

    def __str__(self) -> str:
        return f"report {self.pk}"


class TrendPoint(models.Model):
    """The figures of a `tree` at one revision, or of a consequence with that id. It outlives their run."""

    project = models.ForeignKey(Project, models.CASCADE, related_name="+")
    kind = models.CharField(max_length=20, db_default="tree")
    tree = models.TextField()
    revision = models.PositiveBigIntegerField()
    created = models.DateTimeField(default=timezone.now)
    summary = models.JSONField()

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["project", "kind", "tree", "revision"], name="one_point_for_a_revision"
            )
        ]

    def __str__(self) -> str:
        return f"{self.tree} at revision {self.revision}"
