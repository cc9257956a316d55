"""Removing a deleted project for good."""

from typing import Any
from uuid import UUID

from django.db import transaction
from django.db.models import Count, QuerySet

from accounts.models import User
from analysis.models import Edition, Run, Status
from analysis.payloads import Failure
from analysis.workers import claims
from api.errors import Refusal, not_found
from audit.acts import Act
from audit.log import record
from trees.access import wait_for_writers
from trees.models import Project
from trees.models.history import EditRow
from trees.storage.bulk import Statements, batches, delete, run_in_slices
from trees.storage.writing import erasing


def deleted_projects() -> QuerySet[Any]:
    return Project.objects.exclude(deleted=None).annotate(issued_reports=Count("issues"))


def purge(admin: User, project_id: UUID, issued_reports: int) -> None:
    """`issued_reports` is how many the administrator knows to go with it.

    On SQLite the bulk goes in short transactions, so that nobody's edit waits for long. If the server stops
    meanwhile, the rest is still listed, and can only be purged again.
    """
    run_in_slices(_removal(_give_up(admin, project_id, issued_reports)))


@transaction.atomic
def _give_up(admin: User, project_id: UUID, issued_reports: int) -> Project:
    """Without members, nobody can bring it back."""
    wait_for_writers(project_id)
    project = deleted_projects().filter(pk=project_id).first()
    if project is None:
        raise not_found("deleted project")
    if project.issued_reports != issued_reports:
        message = (
            f"Purging destroys the project's issued reports, of which it has {project.issued_reports}. "
            "To go ahead, give that number as issued_reports."
        )
        raise Refusal(409, "issued-reports", message)
    record(Act.PROJECT_PURGED, admin, project=project, detail=f"At revision {project.revision}")
    for number, fingerprint in project.issues.order_by("number").values_list("number", "fingerprint"):
        record(Act.ISSUE_PURGED, admin, project=project, detail=f"Issue {number}, fingerprint {fingerprint}")
    project.members.all().delete()
    claims.end(Run.objects.filter(project=project), Status.CANCELLED, Failure("cancelled", "Purged."))
    return project


def _removal(project: Project) -> Statements:
    yield from delete(EditRow.objects.filter(change__project=project))
    yield from delete(project.changes.all())
    yield from erasing(project)
    # Each of these may hold megabytes.
    heavy: list[QuerySet[Any]]
    heavy = [Edition.objects.filter(run__project=project), project.runs.all(), project.reviews.all()]
    for rows in heavy:
        for some in batches(list(rows.values_list("pk", flat=True)), 10):
            rows.filter(pk__in=some).only("pk").delete()
            yield
    project.delete()
