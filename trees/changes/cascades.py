"""What becomes of a part's references, other than inputs, when their target is renamed or deleted."""

from typing import Any

from msgspec.structs import replace

from hazardtree.model import formula
from hazardtree.model.leaves import LimitState
from hazardtree.model.project import CommonCauseGroup, Event, Measure, Parameter, Tree
from hazardtree.model.quantities import quantities
from hazardtree.model.references import Reference, references
from hazardtree.model.variables import Correlation, Definition, LoadCombination
from trees.storage.entries import Address


def meanings(reference: Reference) -> list[Address]:
    """The parts that a reference may mean."""
    kinds = ("variable", "definition") if reference.kind == "physics" else (reference.kind,)
    return [(kind, reference.id) for kind in kinds]


def refers_to(part: Any, address: Address) -> bool:
    return any(each.id == address[1] and address in meanings(each) for each in references(part))


def after_rename(part: Any, address: Address, new: str) -> Any:
    """`part` must refer to the part at `address`."""
    kind, old = address

    def name(each: str) -> str:
        return new if each == old else each

    def quantity(value: Any) -> Any:
        try:
            return formula.rename(value, old, new) if isinstance(value, str) else value
        except formula.FormulaError:
            # The check of the whole change reports it.
            return value

    match part:
        case Tree():
            return replace(part, top=new)
        case CommonCauseGroup() if kind == "event":
            return replace(part, members=tuple(map(name, part.members)))
        case CommonCauseGroup():
            return replace(part, factors=tuple(map(quantity, part.factors)))
        case Measure():
            return replace(
                part, effects=tuple(replace(each, event=name(each.event)) for each in part.effects)
            )
        case Parameter():
            return replace(part, value=quantity(part.value))
        case Definition():
            return replace(part, formula=quantity(part.formula))
        case Correlation():
            return replace(part, variables=tuple(map(name, part.variables)))
        case LoadCombination():
            return replace(part, values={name(each): value for each, value in part.values.items()})
        case Event(model=LimitState() as state):
            return replace(
                part, model=LimitState(*map(quantity, (state.margin, state.resistance, state.load)))
            )
        case Event(model=leaf) if leaf:
            return replace(
                part, model=replace(leaf, **{field: quantity(value) for field, value in quantities(leaf)})
            )
    return part


def after_deletion(part: Any, address: Address) -> Any:
    """None if the part goes too. Formulas and trees stay as they are, so that the deletion is refused."""
    kind, old = address
    match part:
        case CommonCauseGroup() if kind == "event":
            return replace(part, members=tuple(each for each in part.members if each != old))
        case Measure():
            return replace(part, effects=tuple(each for each in part.effects if each.event != old))
        case Correlation():
            return None
        case LoadCombination():
            return replace(part, values={name: value for name, value in part.values.items() if name != old})
    return part
