"""Each tree's and each consequence's headline figures over the revisions."""

import math
from collections.abc import Iterable, Iterator
from typing import Any

import msgspec
from django.db.models import F, Subquery, Window
from django.db.models.functions import RowNumber

from analysis.models import Edition, Run, TrendPoint
from analysis.payloads import Trend, TrendEntry
from analysis.runs.summaries import with_figure
from hazardtree.methods.verdict.rule import RULES
from trees.models import Project

_POINTS_SHOWN = 200


def record(run: Run, editions: Iterable[Edition]) -> None:
    """Where several runs have analysed one revision, the most precise one counts."""
    for edition in editions:
        for kind, name, summary in (
            _subjects(run.summary, edition) if run.summary and edition.revision else ()
        ):
            subject = {"project_id": run.project_id, "kind": kind, "tree": name}
            point, is_new = TrendPoint.objects.get_or_create(
                **subject, revision=edition.revision, defaults={"summary": summary}
            )
            if is_new:
                points = TrendPoint.objects.filter(**subject)
                oldest = points.order_by("-revision").values("revision")[_POINTS_SHOWN - 1 : _POINTS_SHOWN]
                points.filter(revision__lt=Subquery(oldest)).delete()
            elif _doubt(summary) < _doubt(point.summary):
                point.summary = summary
                point.save(update_fields=["summary"])


def _subjects(summary: dict[str, Any], edition: Edition) -> Iterator[tuple[str, str, dict[str, Any]]]:
    own = summary | {"consequences": {}}
    if edition.tree:
        yield "tree", edition.tree, own
    if summary.get("consequence"):
        yield "consequence", summary["consequence"], own
    for name, each in summary.get("consequences", {}).items():
        yield "consequence", name, each | {"rules": summary["rules"]}


def _doubt(summary: dict[str, Any]) -> float:
    if summary.get("rules") != RULES or summary["figure"] is None:
        return math.inf
    low, high = summary["figure_interval"] or (0, math.inf if summary["method"] == "approximate" else 0)
    return float(high - low)


def read(project: Project) -> Trend:
    age = Window(RowNumber(), partition_by=["kind", "tree"], order_by=F("revision").desc())
    points = TrendPoint.objects.filter(project=project).annotate(age=age).filter(age__lte=_POINTS_SHOWN)
    trend = Trend(project.revision, {}, {})
    for point in points.order_by("revision"):
        entry = {**with_figure(point.summary), "revision": point.revision, "created": point.created}
        of_kind = trend.trees if point.kind == "tree" else trend.consequences
        of_kind.setdefault(point.tree, []).append(msgspec.convert(entry, TrendEntry))
    return trend
