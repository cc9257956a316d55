"""Mail waits in rows, so that no request depends on the mail server. A row goes once it is sent."""

import uuid

from django.conf import settings
from django.db import models
from django.utils import timezone


class Mail(models.Model):
    """`sealed` is a `Letter`, encrypted. `due` is the next attempt, or the end of the one under way.

    `topic` and `number` name what it tells of. `problem` is why the last attempt failed.
    One that the server has refused for good has no letter any more.
    """

    id = models.UUIDField(primary_key=True, default=uuid.uuid4)
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, null=True, related_name="+")
    topic = models.CharField(max_length=40, blank=True)
    number = models.BigIntegerField(default=0)
    sealed = models.TextField()
    created = models.DateTimeField(default=timezone.now)
    expires = models.DateTimeField()
    due = models.DateTimeField(default=timezone.now, db_index=True)
    attempts = models.PositiveIntegerField(default=0)
    problem = models.TextField(blank=True)

    def __str__(self) -> str:
        return f"mail {self.pk}"


class OptOut(models.Model):
    """This user wants no mail but what they ask for themselves."""

    user = models.OneToOneField(settings.AUTH_USER_MODEL, models.CASCADE, primary_key=True, related_name="+")

    def __str__(self) -> str:
        return f"no mail to user {self.pk}"
