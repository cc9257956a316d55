"""Which figure a tree is judged by, and why."""

from collections.abc import Iterable
from typing import NamedTuple

from hazardtree.model.leaves import FormulaLeaf, Frequency, Probability
from hazardtree.model.project import Event, Model, Tree
from hazardtree.model.reach import below
from hazardtree.model.vocabulary import FIGURES, JudgedBy

RULES = 5
"""Counts the corrections of what an analysis answers. A stored result of other rules is never reused."""


class Choice(NamedTuple):
    judged_by: JudgedBy
    because: str


def choose_figure(model: Model, tree: Tree) -> Choice:
    if tree.judged_by:
        name = FIGURES[tree.judged_by].name.lower()
        return Choice(tree.judged_by, f"Judged by {name}, because the tree is set to that.")
    found = recurring(model.events) and recurring(below(model, tree.top))
    if not found:
        because = "Judged by probability, because no leaf is a demand, or is repaired or tested."
        return Choice("probability", because)
    leaf = min(found, key=lambda event: not isinstance(event.model, Frequency))
    return Choice("frequency", f'Judged by frequency, because "{leaf.id}" {recurs_by(leaf)}.')


def recurring(events: Iterable[Event]) -> list[Event]:
    """The leaves that are about demands, repairs or tests."""
    return [event for event in events if isinstance(event.model, FormulaLeaf) and event.model.recurs]


def recurs_by(event: Event) -> str:
    if isinstance(event.model, Frequency):
        return "comes so many times a year"
    if isinstance(event.model, Probability):
        return "is a probability per demand"
    return "is put right after it fails, and so can fail again"
