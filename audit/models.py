"""The log names people only by their accounts, so that erasing a person changes none of its entries."""

from django.conf import settings
from django.db import models
from django.utils import timezone


class Entry(models.Model):
    """`actor` did `act`, to `person` or in a project. The database refuses to change or delete it.

    The project is no foreign key, since its entries outlive a purge.
    """

    time = models.DateTimeField(default=timezone.now, db_index=True)
    act = models.CharField(max_length=40, db_index=True)
    actor = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")
    person = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")
    project_id = models.UUIDField(null=True, db_index=True)
    project_name = models.TextField(blank=True)
    detail = models.TextField(blank=True)
    by_token = models.BooleanField(default=False)

    def __str__(self) -> str:
        return self.act


class Trace(models.Model):
    """The personal part of an entry, which can be erased: where the request came from, and a `note`."""

    entry = models.OneToOneField(Entry, models.PROTECT, primary_key=True, related_name="trace")
    address = models.CharField(max_length=64, blank=True)
    note = models.TextField(blank=True)

    def __str__(self) -> str:
        return self.address
