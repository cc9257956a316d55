"""A project's document control. An issue takes a copy, so a change here touches no report that is out."""

from uuid import UUID

from django.db import transaction

from accounts.models import User
from reviews.lookup import control_of
from reviews.models import DocumentControl
from trees.access import lock_project
from trees.live.broadcast import announce


@transaction.atomic
def set_control(user: User, project_id: UUID, **fields: str | bytes | None) -> DocumentControl:
    project = lock_project(user, project_id, "editor")
    control = control_of(project)
    for name, value in fields.items():
        setattr(control, name, " ".join(value.split()) if isinstance(value, str) else value)
    control.save()
    announce(project, "reviews")
    return control
