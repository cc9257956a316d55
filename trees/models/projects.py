"""Projects, and who may work in them."""

import uuid
from typing import Literal, get_args

from django.db import models
from django.db.models import Q
from django.utils import timezone

from accounts.models import User
from hazardtree.model.base import HOURS_PER_YEAR

Role = Literal["viewer", "reviewer", "editor", "owner"]
ROLES: tuple[Role, ...] = get_args(Role)
"""Each role may do all that those before it may."""


class Project(models.Model):
    id = models.UUIDField(primary_key=True, default=uuid.uuid4)
    name = models.TextField()
    description = models.TextField()
    mission_time = models.FloatField(default=HOURS_PER_YEAR)
    revision = models.PositiveIntegerField(default=0)
    created = models.DateTimeField(default=timezone.now)
    modified = models.DateTimeField(default=timezone.now)
    deleted = models.DateTimeField(null=True)
    # A library of failure data is a project whose events are its entries.
    is_library = models.BooleanField(db_default=False, default=False)
    # Kept here so that adding an event needs no pass over the others.
    event_count = models.PositiveIntegerField(default=0)
    next_position = models.BigIntegerField(default=0)
    # A large change is being written in slices, or was cut off. See `trees.changes.committing`.
    is_being_written = models.BooleanField(db_default=False, default=False)
    abandoned_writes = models.PositiveIntegerField(db_default=0, default=0)

    role: Role
    """That of the user for whom `trees.access` fetched the project."""

    class Meta:
        constraints = [models.CheckConstraint(name="mission_time_positive", condition=Q(mission_time__gt=0))]

    def __str__(self) -> str:
        return self.name


class Member(models.Model):
    project = models.ForeignKey(Project, models.CASCADE, related_name="members", db_index=False)
    user = models.ForeignKey(User, models.PROTECT, related_name="+")
    role: "models.CharField[Role, Role]" = models.CharField(max_length=10)
    joined = models.DateTimeField(default=timezone.now)

    class Meta:
        constraints = [
            models.UniqueConstraint(name="member_once", fields=["project", "user"]),
            models.CheckConstraint(name="member_role_known", condition=Q(role__in=ROLES)),
        ]

    def __str__(self) -> str:
        return f"{self.user}, {self.role}"


class Invitation(models.Model):
    """A link that lets one person join. Only the hash of its secret is stored.

    `email` is the address that it was mailed to, if any.
    """

    project = models.ForeignKey(Project, models.CASCADE, related_name="invitations")
    digest = models.CharField(max_length=64, unique=True)
    role: "models.CharField[Role, Role]" = models.CharField(max_length=10)
    author = models.ForeignKey(User, models.PROTECT, related_name="+")
    created = models.DateTimeField(default=timezone.now)
    expires = models.DateTimeField()
    email = models.EmailField(blank=True, default="")

    class Meta:
        constraints = [models.CheckConstraint(name="invitation_role_known", condition=Q(role__in=ROLES))]

    def __str__(self) -> str:
        return f"{self.role} of {self.project}"
