"""What each user has been told."""

from typing import Literal

from django.db import models
from django.db.models import Q
from django.utils import timezone

from accounts.models import User
from trees.models import Project

NoticeKind = Literal["mention", "reply", "request", "decision", "handover"]


class Notice(models.Model):
    """It reads as the actor's name and then the `deed`, so it holds no name that an erasure would miss.

    `page` is an address within the project. `source` names what it tells of, such as "comment:12".
    """

    user = models.ForeignKey(User, models.CASCADE, related_name="+", db_index=False)
    project = models.ForeignKey(Project, models.CASCADE, related_name="+")
    actor = models.ForeignKey(User, models.PROTECT, related_name="+")
    kind: "models.CharField[NoticeKind, NoticeKind]" = models.CharField(max_length=10)
    deed = models.TextField()
    excerpt = models.TextField(blank=True)
    page = models.TextField(blank=True)
    source = models.CharField(max_length=100, blank=True, db_index=True)
    created = models.DateTimeField(default=timezone.now)
    read = models.DateTimeField(null=True)

    class Meta:
        indexes = [models.Index(name="notice_by_user", fields=["user", "read"])]
        constraints = [
            models.UniqueConstraint(name="told_once", fields=["user", "source"], condition=~Q(source=""))
        ]

    def __str__(self) -> str:
        return self.deed

    @property
    def path(self) -> str:
        return f"/projects/{self.project_id}/{self.page}".removesuffix("/")
