"""What each event, category and pair of events contributes."""

from collections.abc import Sequence

from hazardtree.methods.results.logic import EventResult
from hazardtree.model import numbers
from hazardtree.model.numbers import Cell
from hazardtree.model.vocabulary import CATEGORIES, FIGURE_UNITS, FIGURES
from hazardtree.report.findings import Findings, given
from hazardtree.report.table import Column, NamedTables, Table, sentences, term_column, texts

_CATEGORY = Column("Category", choices=CATEGORIES)
_NAMES = {"rank": Column("Rank", "count"), "id": Column("Event"), "label": Column("Label")}
_WEIGHTS = {
    "weight": term_column("weight", "ratio"),
    "weight_share": term_column("weight_share", "share", "Weight share"),
    "weight_rank": Column("Weight rank", "count"),
}
_OF_PROBABILITY = {
    "birnbaum": term_column("birnbaum", "probability"),
    "diagnosis": term_column("diagnosis", "probability"),
    "raw": term_column("raw", "ratio"),
    "rrw": term_column("rrw", "ratio"),
    "fussell_vesely": term_column("fussell_vesely", "probability"),
    "ratio": term_column("ratio", "ratio"),
}
_OF_FIGURE = {"acts_by": Column("Acts by", choices=FIGURES), "figure_raw": term_column("figure_raw", "ratio")}
_FURTHER = list(
    dict.fromkeys(
        each.name for each in (_WEIGHTS["weight_share"], *_OF_PROBABILITY.values(), *_OF_FIGURE.values())
    )
)
# Shares that differ by less look the same in print.
_VISIBLE = 5e-4


def event_tables(findings: Findings) -> NamedTables:
    own = {"category": _CATEGORY, **_own_columns(findings)}
    columns = _NAMES | own | _contribution_columns(findings) | _WEIGHTS
    columns |= (_OF_PROBABILITY if findings.by_probability else _OF_FIGURE) | _annual_share(findings)
    if findings.judged_by != "frequency" or findings.result.consequence:
        columns.pop("acts_by", None)
    yield "events", _events(findings, "Leaves", columns, findings.ranked_leaves(), first_place(findings))
    if gates := [(name, event) for name, event in findings.result.events.items() if event.kind == "gate"]:
        further = {key: columns[key] for key in ("ratio", "acts_by") if key in columns}
        yield "gates", _events(findings, "Gates", _NAMES | own | further, gates[::-1], _on_members(findings))


def _on_members(findings: Findings) -> str:
    if not any(event.members for event in findings.result.events.values()):
        return ""
    return "A member of a common-cause group counts as a gate: it fails alone, or by a common cause."


def split_for_reading(findings: Findings, leaves: Table) -> list[Table]:
    """The table of leaves is too wide for a page or a terminal: the ranking, and any further measures."""
    ranking, further = leaves.without("Category", *_FURTHER), leaves.only("Event", *_FURTHER)
    if not findings.result.settings.importance or len(further.columns) == 1:
        return [leaves.without("Category")]
    columns = [Column("Event", labels=findings.labels), *further.columns[1:]]
    note = further.note.replace(first_place(findings), "").strip()
    return [ranking, Table("Further measures of importance", columns, further.rows, note)]


def first_place(findings: Findings) -> str:
    """A sentence, where no one cause leads."""
    tied = sum(event.rank == 1 for event in findings.result.events.values())
    return f"No one cause leads: {numbers.count(tied)} share the first place." if tied > 1 else ""


def contribution_tables(findings: Findings) -> NamedTables:
    result, columns = findings.result, _contribution_columns(findings)
    if result.categories:
        keys = ("contribution", "share") if findings.by_probability else tuple(columns)
        rows = [
            (name, each.leaves, *(given(getattr(each, key)) for key in keys))
            for name, each in result.categories.items()
        ]
        note = sentences("The shares need not add up to 100%.", findings.period, findings.caveat)
        header = [_CATEGORY, Column("Leaves", "count"), *columns.values()]
        yield "categories", Table("Categories", header, rows, note)
    ranked = [item for item in result.events.items() if item[1].overall_rank or item[1].overall_weight_rank]
    if any(event.kind == "gate" for _, event in ranked):
        last = len(ranked) + 1
        ranked.sort(key=lambda item: (item[1].overall_rank or last, item[1].overall_weight_rank or last))
        columns = {
            "overall_rank": _NAMES["rank"],
            **{key: _NAMES[key] for key in ("id", "label")},
            "kind": Column("Kind"),
            **columns,
            **_annual_share(findings),
            "weight": _WEIGHTS["weight"],
            "overall_weight_rank": _WEIGHTS["weight_rank"],
        }
        note = "A gate is ranked as a leaf is, with its output set by decree and all leaves left as they are."
        note = sentences(note, _on_members(findings))
        yield "ranking", _events(findings, "Gates and leaves together", columns, ranked, note)


def pair_tables(findings: Findings) -> NamedTables:
    if (pairs := given(findings.result.pairs)) is None:
        return
    columns = {
        key if findings.by_probability else f"figure_{key}": (
            term_column(key, "probability", key.capitalize())
            if findings.by_probability
            else term_column(key, "probability", unit=findings.unit)
        )
        for key in ("total", "joint", "separate")
    }
    columns |= {key: term_column(key, "ratio") for key in ("weight_total", "weight_joint", "weight_double")}
    rows = [(*pair.events, *(given(getattr(pair, key)) for key in columns)) for pair in pairs]
    note = sentences(findings.period, findings.caveat)
    yield "pairs", Table("Pairs", [*texts("Event", "With"), *columns.values()], rows, note)


def _own_columns(findings: Findings) -> dict[str, Column]:
    if findings.by_probability:
        return {"probability": Column("Probability", "probability")}
    return {
        "frequency": Column(f"{FIGURES['frequency'].name} ({FIGURE_UNITS['frequency']})", "probability"),
        "unavailability": Column(FIGURES["unavailability"].name, "probability"),
    }


def _contribution_columns(findings: Findings) -> dict[str, Column]:
    if findings.by_probability:
        amount, share, unit = "contribution", "contribution_share", ""
    else:
        amount, share, unit = "figure_contribution", "figure_share", findings.unit
    return {amount: term_column(amount, "probability", unit=unit), share: term_column(share, "share")}


def _annual_share(findings: Findings) -> dict[str, Column]:
    """Where the mission is not a year and the risk is high, a share of it is not one of the annual figure."""
    differs = findings.by_probability and any(
        abs((findings.share(event) or 0) - (event.contribution_share or 0)) > _VISIBLE
        for event in findings.result.events.values()
    )
    return {"figure_share": Column("Share per year", "share")} if differs else {}


def _events(
    findings: Findings,
    title: str,
    columns: dict[str, Column],
    events: Sequence[tuple[str, EventResult]],
    note: str = "",
) -> Table:
    def value(name: str, event: EventResult, key: str) -> Cell:
        if key == "unavailability":
            return findings.unavailability(name)
        return name if key == "id" else given(getattr(event, key))

    rows = [[value(name, event, key) for key in columns] for name, event in events]
    note = sentences(note, findings.period, findings.caveat)
    return Table(title, list(columns.values()), rows, note).without_empty_columns()
