"""Names for revisions."""

from datetime import datetime
from typing import Annotated
from uuid import UUID

from django.db import transaction
from msgspec import Meta, Struct

from accounts.models import User
from accounts.payloads import Person
from api.decoding import Body
from api.errors import invalid, not_found
from api.views import endpoint
from audit.acts import Act
from audit.log import record
from trees.access import get_project, lock_project, require_revision
from trees.live.broadcast import announce
from trees.models import Version


class NamedVersion(Struct):
    id: int
    name: str
    revision: int
    author: Person
    created: datetime

    @classmethod
    def of(cls, version: Version) -> "NamedVersion":
        return cls(version.pk, version.name, version.revision, Person.of(version.author), version.created)


class NewVersion(Body):
    """`revision` is by default the latest."""

    name: Annotated[str, Meta(max_length=200)]
    revision: int | None = None


@endpoint()
def list_versions(user: User, project_id: UUID) -> list[NamedVersion]:
    """The named versions, the latest revision first."""
    versions = get_project(user, project_id).versions.select_related("author").order_by("-revision", "-pk")
    return [NamedVersion.of(version) for version in versions]


@endpoint(status=201)
@transaction.atomic
def create_version(user: User, project_id: UUID, body: NewVersion) -> NamedVersion:
    """Give a revision a name."""
    project = lock_project(user, project_id, "editor")
    name, revision = body.name.strip(), project.revision if body.revision is None else body.revision
    require_revision(project, revision)
    if not name:
        raise invalid("name", "A version needs a name.")
    if taken := project.versions.filter(name=name).first():
        raise invalid("name", f"Revision {taken.revision} has this name already. Choose another.")
    announce(project, "versions")
    return NamedVersion.of(project.versions.create(name=name, revision=revision, author=user))


@endpoint()
@transaction.atomic
def delete_version(user: User, project_id: UUID, version_id: int) -> None:
    """Remove a name. The revision itself stays in the history."""
    project = lock_project(user, project_id, "editor")
    version = project.versions.filter(pk=version_id).first()
    if version is None:
        raise not_found("version")
    record(Act.VERSION_DELETED, user, project=project, detail=f"Of revision {version.revision}")
    version.delete()
    announce(project, "versions")
