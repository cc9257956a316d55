"""The analyses that a report is expected to have."""

from typing import Any

from msgspec.structs import replace

from hazardtree.methods.request import aims_of, select_tree
from hazardtree.methods.settings import Settings
from hazardtree.methods.verdict.rule import choose_figure
from hazardtree.model.ids import with_ids
from hazardtree.model.project import Model

_REPORTED_SETS = 10
_REPORTED_TIMES = 200


def for_report(settings: Settings, model: Model) -> Settings:
    model = with_ids(model)
    aims = aims_of(model, settings)
    implied: dict[str, Any] = {"measures": settings.measures or bool(model.measures)}
    if aims.tree or settings.consequence is not None:
        implied["importance"] = True
    if aims.event_trees:
        implied |= {"sequences": True, "barriers": True}
        if settings.cut_sets is None:
            implied["cut_sets"] = _REPORTED_SETS
    if aims.tree and choose_figure(model, select_tree(model, settings)).judged_by != "probability":
        implied["over_time"] = settings.over_time or _REPORTED_TIMES
    return replace(settings, **implied)
