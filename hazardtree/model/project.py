"""A whole model: its trees, its events and everything that they refer to."""

from typing import Literal

from hazardtree.model.base import HOURS_PER_YEAR, Part, Quantity
from hazardtree.model.frequency import DEFAULT_CLASSES, FrequencyClass, Severity
from hazardtree.model.leaves import LeafModel
from hazardtree.model.uncertainty import Uncertainty
from hazardtree.model.variables import Correlation, Definition, LoadCombination, Variable

FORMAT = "hazardtree/1"
MAX_EVENTS = 200_000

Gate = Literal["and", "or", "atleast", "not", "nand", "nor", "xor", "inhibit"]
Category = Literal["human", "machine", "environment"]
Stage = Literal["cause", "intermediate", "hazardous-situation", "critical-situation", "consequence"]


class Event(Part, frozen=True):
    """A gate with `inputs`, or a leaf with a `model`. An event with neither is unfinished.

    `k` is the threshold of an `atleast` gate. `xor` occurs when an odd number of its inputs do.
    The second input of `inhibit` is its condition. `undeveloped` marks a leaf whose own causes
    were left unexamined; it changes the symbol and no figure.
    """

    id: str
    label: str = ""
    gate: Gate | None = None
    k: int | None = None
    inputs: tuple[str, ...] = ()
    model: LeafModel | None = None
    category: Category | None = None
    stage: Stage | None = None
    undeveloped: bool = False
    description: str = ""
    source: str = ""
    attributes: dict[str, str] = {}


class Tree(Part, frozen=True):
    """`target` is the highest allowed annual probability of the `top` event."""

    top: str
    name: str = ""
    id: str = ""
    target: float | None = None
    severity: Severity | None = None
    scope: str = ""
    assumptions: str = ""


class Parameter(Part, frozen=True):
    """A named number that leaves share. It is drawn once in each trial."""

    id: str
    value: Quantity
    uncertainty: Uncertainty | None = None
    unit: str = ""
    description: str = ""


class CommonCauseGroup(Part, frozen=True):
    """Like leaves that can fail together. Their shared model gives each one's total probability.

    `factors` is (β) for `beta-factor`, (β, γ, δ, …) for `mgl` and (α₁ … αₙ) for `alpha-factor`.
    """

    id: str
    method: Literal["beta-factor", "mgl", "alpha-factor"]
    members: tuple[str, ...] = ()
    factors: tuple[Quantity, ...] = ()
    label: str = ""


class Effect(Part, frozen=True):
    event: str
    factor: float


class Measure(Part, frozen=True):
    """A safety measure: for its cost, it multiplies the probabilities of some leaves."""

    id: str
    cost: float = 0.0
    effects: tuple[Effect, ...] = ()
    label: str = ""
    description: str = ""


class Model(Part, frozen=True):
    """The content of a model file, or of a project. `mission_time` is in hours."""

    name: str = ""
    description: str = ""
    mission_time: float = HOURS_PER_YEAR
    trees: tuple[Tree, ...] = ()
    events: tuple[Event, ...] = ()
    parameters: tuple[Parameter, ...] = ()
    groups: tuple[CommonCauseGroup, ...] = ()
    variables: tuple[Variable, ...] = ()
    correlations: tuple[Correlation, ...] = ()
    definitions: tuple[Definition, ...] = ()
    combinations: tuple[LoadCombination, ...] = ()
    measures: tuple[Measure, ...] = ()
    frequency_classes: tuple[FrequencyClass, ...] = DEFAULT_CLASSES


COLLECTIONS: dict[str, tuple[str, type[Part]]] = {
    "tree": ("trees", Tree),
    "event": ("events", Event),
    "parameter": ("parameters", Parameter),
    "group": ("groups", CommonCauseGroup),
    "variable": ("variables", Variable),
    "correlation": ("correlations", Correlation),
    "definition": ("definitions", Definition),
    "combination": ("combinations", LoadCombination),
    "measure": ("measures", Measure),
    "frequency_class": ("frequency_classes", FrequencyClass),
}
"""Each kind of part → the field of `Model` that holds such parts, and their type."""
