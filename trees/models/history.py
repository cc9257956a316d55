"""What was changed, by whom, and how to take it back."""

# NULL says that the part did not exist.

from django.db import models
from django.db.models import Q
from django.utils import timezone

from accounts.models import User
from hazardtree.model.ids import MAX_ID_LENGTH
from trees.models.parts import JsonText
from trees.models.projects import Project


class Change(models.Model):
    """The step to `revision`. Revision 1 is the project as it was created, and has no edits.

    `key` and `digest` recognise a request that is sent again. `size` is the number of edits.
    """

    project = models.ForeignKey(Project, models.CASCADE, related_name="changes", db_index=False)
    revision = models.PositiveIntegerField()
    author = models.ForeignKey(User, models.PROTECT, related_name="+")
    time = models.DateTimeField(default=timezone.now)
    summary = models.TextField()
    size = models.PositiveIntegerField(default=0)
    undoes = models.PositiveIntegerField(null=True)
    client = models.CharField(max_length=100, blank=True)
    key = models.CharField(max_length=100, blank=True)
    digest = models.CharField(max_length=64, blank=True)

    class Meta:
        indexes = [models.Index(name="change_by_key", fields=["project", "key"])]
        constraints = [
            models.UniqueConstraint(name="revision_once", fields=["project", "revision"]),
            models.UniqueConstraint(
                name="change_once", fields=["project", "key", "author"], condition=~Q(key="")
            ),
        ]

    def __str__(self) -> str:
        return f"{self.revision}: {self.summary}"


class EditRow(models.Model):
    """One part before and after a change. `before` is the inverse: undo and old revisions come from it.

    Each is JSON, or else refers to a `LongText`.
    """

    change = models.ForeignKey(Change, models.CASCADE, related_name="edits", db_index=False)
    kind = models.CharField(max_length=20)
    key = models.CharField(max_length=MAX_ID_LENGTH)
    before = JsonText(null=True)
    position_before = models.BigIntegerField(null=True)
    after = JsonText(null=True)
    position_after = models.BigIntegerField(null=True)
    renamed_from = models.CharField(max_length=MAX_ID_LENGTH, blank=True)
    place = models.PositiveIntegerField(null=True)

    class Meta:
        constraints = [models.UniqueConstraint(name="edit_once", fields=["change", "kind", "key"])]

    def __str__(self) -> str:
        return f"{self.kind} {self.key}"


class LongText(models.Model):
    """A large part as some edit found or left it. `data` is the text, or a delta if there is a `base`.

    `family` is the digest of the whole text that its chain of `depth` deltas starts from.
    """

    project = models.ForeignKey(Project, models.CASCADE, related_name="+")
    digest = models.CharField(max_length=32)
    base = models.CharField(max_length=32, blank=True)
    family = models.CharField(max_length=32)
    depth = models.PositiveIntegerField(default=0)
    data = models.TextField()

    class Meta:
        indexes = [models.Index(name="long_text_by_family", fields=["family"])]
        constraints = [models.UniqueConstraint(name="long_text_once", fields=["digest"])]

    def __str__(self) -> str:
        return self.digest


class Version(models.Model):
    """A name for a revision."""

    project = models.ForeignKey(Project, models.CASCADE, related_name="versions", db_index=False)
    revision = models.PositiveIntegerField()
    name = models.CharField(max_length=200)
    author = models.ForeignKey(User, models.PROTECT, related_name="+")
    created = models.DateTimeField(default=timezone.now)

    class Meta:
        constraints = [models.UniqueConstraint(name="version_name_once", fields=["project", "name"])]

    def __str__(self) -> str:
        return self.name
