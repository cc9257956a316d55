"""Asking for a run: finding the one that has these figures already, or queueing a new one."""

import logging
from collections import Counter
from collections.abc import Callable

import msgspec
from django.conf import settings as server
from django.db import IntegrityError, transaction
from django.db.models import Q, QuerySet
from django.utils import timezone

import hazardtree
from accounts.models import User
from analysis.models import ACTIVE, REUSABLE, Edition, Queue, Run, Status
from analysis.payloads import Failure, RunRequest
from analysis.runs import trend
from analysis.runs.keys import run_key
from analysis.runs.packing import pack
from analysis.runs.pruning import drop_overtaken
from analysis.workers import broker, claims, queues
from api.errors import Refusal, invalid
from hazardtree.methods.request import aims_of, check_settings, select_tree
from hazardtree.methods.verdict.rule import RULES
from hazardtree.methods.workload import is_long
from hazardtree.model.project import Model, Tree
from trees.models import Project
from trees.snapshots import load_for

logger = logging.getLogger(__name__)

# Pages ask for many runs at once, such as one for each tree, so those have more room than the cap.
_ROOM_FOR_AUTOMATIC = 4
_ROOM_FOR_SHORT = 50


def ask(
    user: User, project: Project, request: RunRequest, what_if: Callable[[Model], Model] | None = None
) -> tuple[Edition, bool]:
    """Return the run's edition for the revision, and whether the run is new.

    `what_if` alters the model first. Such an edition has the revision 0, which no project has, and no tree,
    so that neither a page nor the trend takes its figures for the project's.
    """
    settings = request.settings
    if settings.memory > server.RUN_MEMORY_LIMIT:
        message = f"settings.memory: this server allows a run at most {server.RUN_MEMORY_LIMIT:,} MB."
        raise invalid("settings.memory", message)
    revision = project.revision if request.revision is None else request.revision
    settings_text = msgspec.json.encode(settings).decode()
    alike = _reusable(project, request.automatic).filter(settings=settings_text)

    known = Edition.objects.filter(revision=revision, run__in=alike).select_related("run")
    edition = known.defer("model", "run__result").order_by("-run__created").first()
    if edition and not what_if and request.automatic and edition.run.asked.date() == timezone.now().date():
        _sponsor(user, edition.run)
        return edition, False  # Everyone who has the tree open asks this, so it seldom writes.

    model = load_for(project, settings, revision)
    if what_if:
        model, revision = what_if(model), 0
    check_settings(model, settings)
    tree = select_tree(model, settings) if aims_of(model, settings).tree else Tree(settings.consequence or "")
    draft = Run(
        project=project,
        author=user,
        queue=Queue.LONG if is_long(model, settings) else Queue.SHORT,
        key=run_key(model, settings),
        settings=settings_text,
        version=hazardtree.__version__,
        top=tree.top,
        revision=revision,
        automatic=request.automatic,
    )
    edition = Edition(revision=revision, tree=tree.id, automatic=request.automatic, model=pack(model))
    if what_if:
        edition.tree = ""
    elif draft.automatic:
        _supersede(draft)
    try:
        edition, is_new = _store(draft, edition)
    except IntegrityError:  # Someone else has just asked for the same.
        edition, is_new = _store(draft, edition)
    _sponsor(user, edition.run)
    if request.automatic:
        drop_overtaken(edition.run)
    return edition, is_new


def _sponsor(user: User, run: Run) -> None:
    """Whoever asks for a busy colleague's run need not wait behind that colleague's other runs."""
    present = run.sponsor_id or run.author_id
    if run.status in ACTIVE and present != user.pk:
        line = queues.read_line(run.queue)
        loads = Counter(each.user for each in (*line.running, *line.waiting) if each.id != run.pk)
        if loads[user.pk] < loads[present]:
            Run.objects.filter(pk=run.pk).update(sponsor=user)
            broker.wake(run.queue)


def _reusable(project: Project, automatic: bool) -> QuerySet[Run]:
    """A person may try a failed run again. A page would only fail it once more after each edit."""
    statuses = (*REUSABLE, Status.FAILED) if automatic else REUSABLE
    current = ~Q(status=Status.DONE) | Q(summary__rules=RULES)
    return Run.objects.filter(current, project=project, version=hazardtree.__version__, status__in=statuses)


@transaction.atomic
def _store(draft: Run, edition: Edition) -> tuple[Edition, bool]:
    # One ask at a time for each user, or a burst of them would pass the cap together.
    User.objects.select_for_update(no_key=True).only("pk").get(pk=draft.author_id)
    same = _reusable(draft.project, draft.automatic).filter(key=draft.key).defer("result")
    run = same.select_for_update().order_by("-created").first()
    if run is None:
        _check_cap(draft)
        run = draft
        run.save(force_insert=True)
        broker.wake(run.queue)
        logger.info("Queued", extra={"fields": {"run_id": run.pk, "queue": run.queue}})
    else:
        run.asked = timezone.now()
        run.automatic &= draft.automatic
        run.revision = run.revision if run.kept else max(run.revision, draft.revision)
        run.save(update_fields=["asked", "automatic", "revision"])
    edition.run = run
    if stored := run.editions.filter(revision=edition.revision).defer("model").first():
        stored.automatic &= edition.automatic
        stored.save(update_fields=["automatic"])
        return stored, False
    edition.save()
    if run.summary:
        trend.record(run, [edition])
    return edition, run is draft


def _supersede(newer: Run) -> None:
    """A short run that has begun may finish: amid steady editing there would else never be a result."""
    older = Run.objects.filter(
        Q(status=Status.QUEUED) | Q(queue=Queue.LONG),
        project=newer.project,
        settings=newer.settings,
        automatic=True,
        revision__lt=newer.revision,
    )
    reason = Failure("superseded", f"The model has changed since, in revision {newer.revision}.")
    claims.end(older.exclude(key=newer.key), Status.CANCELLED, reason)


def _check_cap(draft: Run) -> None:
    active = Run.objects.filter(author=draft.author, status__in=ACTIVE)
    limit = server.RUNS_PER_USER
    if draft.queue == Queue.SHORT:
        limit *= _ROOM_FOR_SHORT
    else:
        active = active.filter(queue=Queue.LONG, automatic=draft.automatic)
        limit *= _ROOM_FOR_AUTOMATIC if draft.automatic else 1
    if active.count() >= limit:
        message = f"You have {limit} runs waiting or running, which is the limit. Cancel one, or wait for it."
        raise Refusal(429, "too-many-runs", message)
