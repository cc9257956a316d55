from typing import Annotated, Any, cast
from uuid import UUID

import msgspec
from django.http import HttpResponse
from msgspec import Meta, Struct

from accounts.models import User
from accounts.payloads import Person
from analysis.models import Run, Status
from analysis.payloads import (
    AtRevision,
    RunDetail,
    RunEntry,
    RunPage,
    RunRequest,
    RunStatus,
    RunUpdate,
    Trend,
    Wait,
)
from analysis.runs import lookup, trend
from analysis.runs.keys import labelled_json
from analysis.runs.requesting import ask
from analysis.runs.summaries import summary_of
from analysis.workers import claims
from analysis.workers.queues import places_in_line
from api.errors import json_response
from api.views import endpoint
from hazardtree.methods.results.result import Result
from trees.access import get_project


class Waiting(Struct):
    wait: Wait = 0


class RunQuery(AtRevision):
    wait: Wait = 0


class RunFilter(Struct):
    status: list[RunStatus] = []
    kept: bool | None = None
    automatic: bool | None = None
    offset: Annotated[int, Meta(ge=0, le=10**9)] = 0
    limit: Annotated[int, Meta(ge=1, le=200)] = 50


@endpoint(answers={200: RunDetail, 201: RunDetail})
def start_run(user: User, project_id: UUID, body: RunRequest, query: Waiting) -> HttpResponse:
    """Ask for an analysis.

    The same logic, numbers and settings give the same run (200), whatever has become of the labels.
    Pass the answer's `revision` to the run's other routes, to get the labels of that revision.
    """
    edition, is_new = ask(user, get_project(user, project_id), body)
    claims.wait_for(edition.run, query.wait)
    return json_response(
        _detail(lookup.get_run(user, edition.run_id), edition.revision), 201 if is_new else 200
    )


@endpoint()
def get_run(user: User, run_id: UUID, query: RunQuery) -> RunDetail:
    """A run's progress, and its result once it is done.

    `revision` is one at which the run was asked for: by default the latest, or the one that was kept.
    """
    run = lookup.get_run(user, run_id)
    if claims.wait_for(run, query.wait):
        run = lookup.get_run(user, run_id)
    return _detail(run, query.revision)


@endpoint()
def list_runs(user: User, project_id: UUID, query: RunFilter) -> RunPage:
    """A project's runs, newest first, without what-ifs and those that gave way to a newer one."""
    found = Run.objects.filter(project=get_project(user, project_id))
    found = found.exclude(status=Status.CANCELLED, error__code="superseded").exclude(revision=0)
    filters = {"status__in": query.status or None, "kept": query.kept, "automatic": query.automatic}
    found = found.filter(**{name: value for name, value in filters.items() if value is not None})
    page = found.select_related("author").defer("result").order_by("-created")[query.offset :][: query.limit]
    places = places_in_line(page)
    is_last = 0 < len(page) < query.limit
    count = query.offset + len(page) if is_last else found.count()
    return RunPage(count, [RunEntry(**_fields(run, places)) for run in page])


@endpoint()
def cancel_run(user: User, run_id: UUID) -> RunEntry:
    """Stop a run of your own or, as an editor, anyone's. A run that has ended stays as it is."""
    lookup.cancel(user, lookup.get_run(user, run_id))
    return RunEntry(**_fields(lookup.get_run(user, run_id)))


@endpoint()
def update_run(user: User, run_id: UUID, body: RunUpdate) -> RunEntry:
    """Keep a finished run, or stop keeping it."""
    lookup.keep(user, lookup.get_run(user, run_id), body)
    return RunEntry(**_fields(lookup.get_run(user, run_id)))


@endpoint()
def get_trend(user: User, project_id: UUID) -> Trend:
    """Each tree's figures over the revisions that were analysed."""
    return trend.read(get_project(user, project_id))


def _detail(run: Run, revision: int | None) -> RunDetail:
    edition = lookup.get_edition(run, revision)
    result = msgspec.Raw(labelled_json(run.result, edition)) if run.status == Status.DONE else None
    return RunDetail(**_fields(run) | {"revision": edition.revision}, result=cast(Result, result))


def _fields(run: Run, places: dict[UUID, int] | None = None) -> dict[str, Any]:
    places = places_in_line([run]) if places is None else places
    plain = ("id", "status", "revision", "top", "version", "created", "finished", "automatic", "kept")
    return {
        **{name: getattr(run, name) for name in (*plain, "error")},
        "summary": summary_of(run),
        "project": run.project_id,
        "settings": msgspec.Raw(run.settings),
        "author": Person.of(run.author),
        "progress": float(run.status == Status.DONE),
        "stage": "",
        "seconds_left": None,
        "so_far": None,
        "place": places.get(run.pk) if run.status == Status.QUEUED else None,
        **(run.progress if run.status == Status.RUNNING else {}),
    }
