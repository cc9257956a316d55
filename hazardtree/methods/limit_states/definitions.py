"""The order in which intermediate values are computed."""

from collections.abc import Iterable

from hazardtree.model.formula import Formula, parse
from hazardtree.model.ordering import dependencies_first
from hazardtree.model.project import Model


def needed_definitions(model: Model, formulas: Iterable[Formula]) -> tuple[dict[str, Formula], set[str]]:
    """The definitions that the formulas use, each after those that it uses; and all names that are used."""
    texts = {definition.id: definition.formula for definition in model.definitions}
    roots = [name for formula in formulas for name in sorted(formula.names)]
    order = dependencies_first(roots, lambda name: sorted(parse(texts[name]).names) if name in texts else ())
    return {name: parse(texts[name]) for name in order if name in texts}, set(order)
