"""Deletes the results that nobody has kept."""

from datetime import timedelta
from typing import Any

from django.conf import settings
from django.db import transaction
from django.db.models import Exists, F, OuterRef, Q, QuerySet, Subquery
from django.utils import timezone

from analysis.models import ACTIVE, Edition, Report, Run, Status
from trees.models import Change

_OUTDATED_LIFE = timedelta(hours=1)
_REPORT_LIFE = timedelta(days=1)
_BATCH = 100
_LATEST = 3
# Long enough for whoever waits for a result to fetch it.
_GRACE = timedelta(seconds=10)
_LAG = timedelta(seconds=15)


def prune() -> None:
    now = timezone.now()
    loose = Run.objects.filter(kept=False).exclude(status__in=ACTIVE)
    _delete(loose.filter(asked__lt=now - timedelta(days=settings.RUN_KEEP_DAYS)))

    # What a page asked for by itself goes soon, unless a page may still be showing it.
    newer = Run.objects.filter(
        project=OuterRef("project"), settings=OuterRef("settings"), revision__gt=OuterRef("revision")
    )
    _delete(loose.filter(Exists(newer), automatic=True, asked__lt=now - _OUTDATED_LIFE))
    later = Edition.objects.filter(run=OuterRef("run"), revision__gt=OuterRef("revision"))
    outdated = Edition.objects.filter(Exists(later), automatic=True, created__lt=now - _OUTDATED_LIFE)
    _delete(outdated.exclude(revision=F("run__revision")))

    _delete(Report.objects.filter(finished__lt=now - _REPORT_LIFE))


def drop_overtaken(latest: Run) -> None:
    """Pages ask for a run after every edit, and each holds a model and a result. The last few are enough.

    What someone has gone back to, or has ordered a report of, is left to `prune`.
    """
    now = timezone.now()
    alike = Run.objects.filter(project=latest.project_id, settings=latest.settings, revision__gt=0)
    # Amid quick edits, only the first in each period of grace looks. Looking takes as long as an edit.
    period_began = now - timedelta(seconds=now.timestamp() % _GRACE.total_seconds())
    if Edition.objects.filter(run__in=alike, created__gt=period_began).count() > 1:
        return
    untouched = alike.exclude(revisited__gt=now - _OUTDATED_LIFE)
    reported = Report.objects.filter(edition__run__project=latest.project_id)

    answered = _last_but_some(alike.filter(status__in=(Status.DONE, Status.FAILED)))
    overtaken = Q(revision__lt=answered) | Q(status=Status.CANCELLED, error__code="superseded")
    loose = untouched.filter(automatic=True, kept=False, asked__lt=now - _GRACE, finished__lt=now - _GRACE)
    _delete(loose.filter(overtaken).exclude(pk__in=reported.values("edition__run")))

    # A change of wording adds an edition to the run that exists.
    editions = Edition.objects.filter(run__in=untouched, automatic=True, created__lt=now - _GRACE)
    worded = _last_but_some(Edition.objects.filter(run__in=alike))
    outdated = editions.filter(revision__lt=worded, revision__gt=0).exclude(revision=F("run__revision"))
    _delete(outdated.exclude(pk__in=reported.values("edition")))


def note_visit(run: Run, revision: int) -> None:
    """Spare an old revision's figures for a while: whoever reads them now is not just lagging behind."""
    now = timezone.now()
    if not revision or (run.revisited and run.revisited > now - _OUTDATED_LIFE / 2):
        return
    if Change.objects.filter(project=run.project_id, revision=revision + 1, time__lt=now - _LAG).exists():
        Run.objects.filter(pk=run.pk).update(revisited=now)


def _last_but_some(rows: QuerySet[Any]) -> Subquery:
    """The revision of the oldest of the `_LATEST`. There is none while they are fewer."""
    return Subquery(rows.order_by("-revision").values("revision")[_LATEST - 1 : _LATEST])


def _delete(rows: QuerySet[Any]) -> None:
    """In small transactions, so that no edit waits long for SQLite's one lock."""
    while batch := list(rows.values_list("pk", flat=True)[:_BATCH]):
        with transaction.atomic():
            # Locked and filtered again, in case someone has just kept one.
            still = list(
                rows.filter(pk__in=batch).select_for_update(of=["self"]).values_list("pk", flat=True)
            )
            rows.model.objects.filter(pk__in=still).only("pk").delete()
