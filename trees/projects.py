"""Creating a project, deleting it and bringing it back."""

from uuid import UUID

from django.db import transaction
from django.utils import timezone

from accounts.models import User
from audit.acts import Act
from audit.log import record
from hazardtree.model.ids import with_ids
from hazardtree.model.project import Model
from hazardtree.model.validation import validate
from trees.access import get_project, lock_project, wait_for_writers
from trees.changes.service import begin
from trees.live.broadcast import announce_state
from trees.models import Member, Project


def create_project(user: User, model: Model, summary: str = "", *, is_library: bool = False) -> Project:
    """The user becomes its owner. `summary` is the first line of its history."""
    model = with_ids(model)
    validate(model)
    project = Project(is_library=is_library)

    def admit() -> None:
        project.role = Member.objects.create(project=project, user=user, role="owner").role
        record(Act.PROJECT_CREATED, user, project=project, detail="As its owner")

    # In no transaction, since a large model is written in several.
    begin(project, user, model, summary or "Created the project", admit)
    return project


@transaction.atomic
def delete_project(user: User, project_id: UUID) -> None:
    """Nothing is erased. The project is hidden from all members until an owner brings it back."""
    project = lock_project(user, project_id, "owner")
    project.deleted = timezone.now()
    project.save(update_fields=["deleted"])
    record(Act.PROJECT_DELETED, user, project=project)
    announce_state(project)


@transaction.atomic
def bring_back(user: User, project_id: UUID) -> Project:
    wait_for_writers(project_id)
    project = get_project(user, project_id, "owner", deleted=True)
    project.deleted = None
    project.save(update_fields=["deleted"])
    record(Act.PROJECT_BROUGHT_BACK, user, project=project)
    return project
