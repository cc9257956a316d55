"""Everybody's deleted projects and libraries."""

from collections import defaultdict
from datetime import datetime
from uuid import UUID

from msgspec import Struct

from accounts.models import User
from accounts.payloads import Person
from accounts.users import require_admin
from administration.people import purging
from api.views import endpoint
from trees.models import Member


class DeletedProject(Struct):
    id: UUID
    name: str
    is_library: bool
    deleted: datetime
    issued_reports: int
    owners: list[Person]


class PurgeConsent(Struct):
    """`issued_reports` must be the number that the project has."""

    issued_reports: int = 0


@endpoint()
def list_deleted_projects(user: User) -> list[DeletedProject]:
    """The deleted projects and libraries of all users, the last deleted first. For administrators."""
    require_admin(user)
    owners = defaultdict(list)
    for each in Member.objects.filter(role="owner", project__deleted__isnull=False).select_related("user"):
        owners[each.project_id].append(Person.of(each.user))
    return [
        DeletedProject(
            each.pk, each.name, each.is_library, each.deleted, each.issued_reports, owners[each.pk]
        )
        for each in purging.deleted_projects().order_by("-deleted")
    ]


@endpoint()
def purge_project(user: User, project_id: UUID, query: PurgeConsent) -> None:
    """Remove a deleted project for good, with its issued reports. For administrators."""
    require_admin(user)
    purging.purge(user, project_id, query.issued_reports)
