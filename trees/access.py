"""Fetching a project for a user. An outsider cannot tell it from one that does not exist."""

from functools import cache
from typing import Any
from uuid import UUID

from django.db import connection
from django.db.models import F, QuerySet

from accounts.models import User
from api.compiled_queries import CompiledQuery, Slot, columns_of, instance_of
from api.errors import Refusal, not_found
from api.statements import execute
from trees.models import ROLES, Project, Role


def visible_projects(user: User, *, deleted: bool = False) -> QuerySet[Project]:
    """The projects of which the user is a member, each with its `role`."""
    projects = Project.objects.filter(members__user=user, deleted__isnull=not deleted)
    return projects.annotate(role=F("members__role"))  # type: ignore[no-redef]


def get_project(user: User, project_id: UUID, role: Role = "viewer", *, deleted: bool = False) -> Project:
    """`role` is the least that is needed."""
    project = find_project(user, project_id, deleted=deleted)
    if project is None:
        raise not_found("project")
    require_role(project, role)
    return project


def find_project(user: User, project_id: UUID, *, deleted: bool = False) -> Project | None:
    for row in _visible_project(deleted)(user.pk, project_id):
        project = instance_of(Project, row)
        project.role = row[-1]
        return project
    return None


@cache
def _visible_project(deleted: bool) -> CompiledQuery:
    def query(user: Slot, project: Slot) -> QuerySet[Any, Any]:
        found = visible_projects(user, deleted=deleted).filter(pk=project)
        return found.values_list(*columns_of(Project), "role")

    return CompiledQuery(query)


def lock_project(user: User, project_id: UUID, role: Role) -> Project:
    """As `get_project`, after waiting for all other writers. The lock lasts until the transaction ends."""
    wait_for_writers(project_id)
    return get_project(user, project_id, role)


def wait_for_writers(project_id: UUID) -> None:
    # SQLite has one writer at a time anyway. NO KEY lets rows that point at the project be added meanwhile.
    if connection.vendor != "sqlite":
        execute("SELECT 1 FROM trees_project WHERE id = %s FOR NO KEY UPDATE", [project_id])


def require_role(project: Project, role: Role) -> None:
    if ROLES.index(project.role) < ROLES.index(role):
        message = (
            f"This needs the role {role}, and yours is {project.role}. An owner of the project can change it."
        )
        raise Refusal(403, "forbidden", message)


def require_revision(project: Project, revision: int) -> None:
    if not 1 <= revision <= project.revision:
        raise Refusal(404, "not-found", f"The project has the revisions 1 to {project.revision} only.")
