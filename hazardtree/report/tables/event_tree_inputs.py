"""The data of event trees, as tables."""

from collections.abc import Iterator, Mapping

from hazardtree.model import numbers
from hazardtree.model.base import Quantity
from hazardtree.model.event_trees import Barrier, Branch, Initiator
from hazardtree.model.project import Model
from hazardtree.model.vocabulary import BARRIER_ROLES, BRANCH_STATES, SEVERITY_TERMS
from hazardtree.report.consequences import PER_YEAR
from hazardtree.report.table import Column, Table, sentences, texts, with_label
from hazardtree.report.tables.inputs import with_uncertainty


def event_tree_inputs(model: Model, labels: Mapping[str, str]) -> Iterator[Table]:
    """Those with any rows."""
    return (table.without_empty_columns() for table in _tables(model, labels) if table.rows)


def _tables(model: Model, labels: Mapping[str, str]) -> Iterator[Table]:
    def stated(part: Initiator | Barrier, number: Quantity | None, unit: str = "") -> tuple[str, str]:
        if part.event:
            return f"When {with_label(part.event, labels)} occurs", part.source
        words = "Not given" if number is None else sentences(numbers.stated(number), unit)
        return with_uncertainty(words, part.uncertainty), part.source or "none given"

    yield Table(
        "Initiators",
        texts("Initiator", "Label", "Event tree", "It occurs", "Source", "Description"),
        [
            (i.id, i.label, i.event_tree, *stated(i, i.frequency, PER_YEAR), i.description)
            for i in model.initiators
        ],
    )
    yield Table(
        "Event trees",
        texts("Event tree", "Label", "Description"),
        [(each.id, each.label, each.description) for each in model.event_trees if each.description],
    )
    asked = {branch.barrier for branch in model.branches}
    yield Table(
        "Barriers",
        [
            *texts("Barrier", "Label"),
            Column("Role", choices=BARRIER_ROLES),
            *texts("It fails", "Source", "Description"),
        ],
        [
            (b.id, b.label, b.role, *stated(b, b.probability), b.description)
            for b in model.barriers
            if b.id in asked
        ],
        "A barrier with no role is a protection layer. A condition or a modifier fails when true.",
    )
    yield Table(
        "Branches with data of their own",
        [
            *texts("Branch", "Label", "Barrier"),
            Column("State", choices=BRANCH_STATES),
            Column("Taken"),
            Column("Switches", lists=True),
        ],
        [
            (b.id, b.label, b.barrier, b.state, _condition(b), switch_words(b))
            for b in model.branches
            if b.event or b.probability is not None or b.houses
        ],
        "Every other branch follows its barrier.",
    )
    yield Table(
        "Consequences",
        [
            *(*texts("Consequence", "Label"), Column("Severity", choices=SEVERITY_TERMS)),
            *(Column(name, "amount") for name in (f"Target ({PER_YEAR})", "Loss", "Lives")),
            Column("Description"),
        ],
        [(c.id, c.label, c.severity, c.target, c.loss, c.lives, c.description) for c in model.consequences],
    )


def _condition(branch: Branch) -> str:
    event = f"when {branch.event} {'does not occur' if branch.negated else 'occurs'}" if branch.event else ""
    number = "" if branch.probability is None else f"with {numbers.stated(branch.probability)}"
    return ", ".join(filter(None, [event, number]))


def switch_words(branch: Branch) -> str:
    return ", ".join(f"{name} {'on' if state else 'off'}" for name, state in branch.houses.items())
