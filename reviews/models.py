"""A review's steps are only ever added to, and an issue never changes once its download is made."""

import uuid
from typing import Literal, get_args

from django.db import models
from django.db.models import Q
from django.utils import timezone

from accounts.models import User
from analysis.models import Job, Queue
from hazardtree.issued.record import Paper
from trees.models import Project

ReviewStatus = Literal["open", "changes-requested", "approved", "withdrawn"]
UNDER_WAY: tuple[ReviewStatus, ...] = ("open", "changes-requested")

Decision = Literal["approve", "request-changes"]
StepKind = Literal[Decision, "comment", "accept", "recompute", "withdraw"]

Concern = Literal["exceeds", "undecided", "reservations", ""]

Form = Literal["issue", "pdf", "docx"]


class Review(models.Model):
    """Of one `revision`. Every write to a review and its rows is made under the project's lock."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4)
    project = models.ForeignKey(Project, models.CASCADE, related_name="reviews")
    revision = models.PositiveIntegerField()
    name = models.CharField(max_length=200)
    description = models.TextField(blank=True)
    author = models.ForeignKey(User, models.PROTECT, related_name="+")
    created = models.DateTimeField(default=timezone.now)
    status: "models.CharField[ReviewStatus, ReviewStatus]" = models.CharField(max_length=20, default="open")
    replaces = models.ForeignKey("self", models.SET_NULL, null=True, related_name="successors")

    class Meta:
        constraints = [
            models.CheckConstraint(name="review_status_known", condition=Q(status__in=get_args(ReviewStatus)))
        ]

    def __str__(self) -> str:
        return self.name


class Reviewer(models.Model):
    """Someone who must approve. They have `edited` if the revision holds work of theirs."""

    review = models.ForeignKey(Review, models.CASCADE, related_name="reviewers", db_index=False)
    user = models.ForeignKey(User, models.PROTECT, related_name="+")
    edited = models.BooleanField()

    class Meta:
        ordering = ["pk"]
        constraints = [models.UniqueConstraint(name="reviewer_once", fields=["review", "user"])]

    def __str__(self) -> str:
        return str(self.user)


class Step(models.Model):
    """What someone did in a review. `reservation` is the key of the one that `text` is the reason for."""

    review = models.ForeignKey(Review, models.CASCADE, related_name="steps")
    kind: "models.CharField[StepKind, StepKind]" = models.CharField(max_length=20)
    author = models.ForeignKey(User, models.PROTECT, related_name="+")
    time = models.DateTimeField(default=timezone.now)
    text = models.TextField(blank=True)
    reservation = models.CharField(max_length=16, blank=True)

    class Meta:
        ordering = ["pk"]
        constraints = [
            models.CheckConstraint(name="step_kind_known", condition=Q(kind__in=get_args(StepKind))),
            models.CheckConstraint(
                name="acceptance_has_reason", condition=~Q(kind="accept") | ~(Q(text="") | Q(reservation=""))
            ),
        ]

    def __str__(self) -> str:
        return f"{self.kind} by {self.author}"


class Figures(Job):
    """The analysis of a review's revision. It is no run, so that nothing prunes or cancels it.

    `model` and `results` are the files of the download, compressed, and `digests` has their SHA-256.
    `depth` and `findings` are JSON text. `rules` are those that the results were computed by.
    """

    done_by = "reviews.jobs.compute_figures"
    queues = (Queue.SHORT, Queue.LONG)

    review = models.OneToOneField(Review, models.CASCADE, related_name="+")
    depth = models.TextField()
    model = models.BinaryField()
    results = models.BinaryField(null=True)
    digests = models.JSONField()
    findings = models.TextField(blank=True)
    rules = models.PositiveIntegerField(default=0)
    progress = models.JSONField(default=dict)

    def __str__(self) -> str:
        return f"figures of {self.review}"


class Issue(models.Model):
    """What an approval froze. `download` is the archive, which holds the PDF; it is written once.

    `concern` is the gravest thing that its verdicts say, so that "approved" is never taken for "safe".
    """

    review = models.OneToOneField(Review, models.CASCADE, related_name="+")
    project = models.ForeignKey(Project, models.CASCADE, related_name="issues", db_index=False)
    number = models.PositiveIntegerField()
    created = models.DateTimeField()
    fingerprint = models.CharField(max_length=64)
    record = models.BinaryField()
    logo = models.BinaryField(null=True)
    download = models.BinaryField(null=True)
    pdf_digest = models.CharField(max_length=64, blank=True)
    concern: "models.CharField[Concern, Concern]" = models.CharField(max_length=20, blank=True, default="")

    class Meta:
        constraints = [models.UniqueConstraint(name="issue_number_once", fields=["project", "number"])]

    def __str__(self) -> str:
        return f"issue {self.number}"


class Printing(Job):
    """The making of the `issue` itself, or of a draft or a copy, which is then in `data`.

    `order` is the record that a draft is printed from.
    """

    done_by = "reviews.jobs.print_review"

    review = models.ForeignKey(Review, models.CASCADE, related_name="printings", db_index=False)
    form: "models.CharField[Form, Form]" = models.CharField(max_length=10)
    order = models.TextField(blank=True)
    data = models.BinaryField(null=True)

    class Meta(Job.Meta):
        constraints = [models.UniqueConstraint(name="one_printing_of_a_form", fields=["review", "form"])]

    def __str__(self) -> str:
        return f"{self.form} of {self.review}"


class DocumentControl(models.Model):
    """What the project's next issue is to carry. `logo` is a PNG."""

    project = models.OneToOneField(Project, models.CASCADE, primary_key=True, related_name="+")
    company = models.CharField(max_length=200, blank=True)
    number = models.CharField(max_length=100, blank=True)
    paper: "models.CharField[Paper, Paper]" = models.CharField(max_length=10, default="a4")
    logo = models.BinaryField(null=True)

    def __str__(self) -> str:
        return self.number
