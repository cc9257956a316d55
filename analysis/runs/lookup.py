"""Finding, cancelling and keeping runs."""

from uuid import UUID

from django.db import transaction
from django.db.models import Max
from django.utils import timezone

from accounts.models import User
from analysis.models import Edition, Run, Status
from analysis.payloads import Failure, RunUpdate
from analysis.runs.pruning import note_visit
from analysis.workers import claims
from api.errors import Refusal, not_found
from trees.access import get_project, visible_projects


def get_run(user: User, run_id: UUID) -> Run:
    runs = Run.objects.filter(project__in=visible_projects(user).values("pk")).select_related("author")
    run = runs.filter(pk=run_id).first()
    if run is None:
        raise not_found("run")
    return run


def get_edition(run: Run, revision: int | None) -> Edition:
    edition = run.editions.filter(revision=run.revision if revision is None else revision).first()
    if edition is None:
        raise Refusal(
            404, "not-found", f"This run was not asked for at revision {revision}. Ask for it again."
        )
    if edition.automatic:
        note_visit(run, edition.revision)
    return edition


def require_result(run: Run) -> None:
    if run.status != Status.DONE:
        raise Refusal(409, "no-result", f"This run has no result: its status is “{run.status}”.")


def cancel(user: User, run: Run) -> None:
    if run.author_id != user.pk:
        get_project(user, run.project_id, "editor")
    reason = Failure("cancelled", f"Cancelled by {user.display_name}.")
    claims.end(Run.objects.filter(pk=run.pk), Status.CANCELLED, reason)


@transaction.atomic
def keep(user: User, run: Run, update: RunUpdate) -> None:
    get_project(user, run.project_id, "editor")
    if update.kept:
        require_result(run)
        revision = get_edition(run, update.revision).revision
    else:
        revision = run.editions.aggregate(latest=Max("revision"))["latest"]
    Run.objects.filter(pk=run.pk).update(kept=update.kept, revision=revision, asked=timezone.now())
