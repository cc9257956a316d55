"""Discussions of events."""

from django.db import models
from django.utils import timezone

from accounts.models import User
from hazardtree.model.ids import MAX_ID_LENGTH
from trees.models.projects import Project


class Thread(models.Model):
    """`removed_in` is the revision that deleted the event. Undo and restore bring the thread back with it."""

    project = models.ForeignKey(Project, models.CASCADE, related_name="threads")
    event = models.CharField(max_length=MAX_ID_LENGTH)
    removed_in = models.PositiveIntegerField(null=True)
    resolved = models.DateTimeField(null=True)
    resolved_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")

    def __str__(self) -> str:
        return f"On {self.event}"


class Comment(models.Model):
    thread = models.ForeignKey(Thread, models.CASCADE, related_name="comments")
    author = models.ForeignKey(User, models.PROTECT, related_name="+")
    text = models.TextField()
    created = models.DateTimeField(default=timezone.now)
    edited = models.DateTimeField(null=True)

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.text
