"""A whole model: its trees, its events and everything that they refer to.

A kind of part is a `Part` with a `kind`, and a field of `Model` that holds a tuple of them.
"""

from typing import Annotated, get_args, get_origin

import msgspec

from hazardtree.model import vocabulary as words
from hazardtree.model.base import HOURS_PER_YEAR, About, Kind, Part, Quantity, Text, quantity
from hazardtree.model.event_trees import Barrier, Branch, Consequence, EventTree, Initiator, Sequence
from hazardtree.model.frequency import DEFAULT_CLASSES, FrequencyClass, SeverityField
from hazardtree.model.leaves import LeafModel
from hazardtree.model.origin import Origin
from hazardtree.model.ranges import AMOUNTS, FINITE
from hazardtree.model.uncertainty import Uncertainty
from hazardtree.model.variables import Correlation, Definition, LoadCombination, Variable

FORMAT = "hazardtree/1"
MAX_EVENTS = 200_000


class Event(Part, frozen=True):
    """A gate with `inputs`, or a leaf with a `model`. An event with neither is unfinished.

    `k` is the threshold of an `atleast` gate. `xor` occurs when an odd number of its inputs do.
    The second input of `inhibit` is its condition. `undeveloped` marks a leaf whose own causes
    were left unexamined; it changes the symbol and no figure. An `enabler` lets a hazard through
    and starts none; on a gate, that holds for the leaves that stand only below such gates.
    """

    kind = Kind("event", "event", "events", "A gate, or a leaf with a probability model.")

    id: str
    label: Text = ""
    gate: Annotated[words.Gate | None, About(choices=words.GATES)] = None
    k: Annotated[int | None, About("threshold")] = None
    inputs: Annotated[tuple[str, ...], About(refers="event", deleted="drop")] = ()
    model: Annotated[LeafModel | None, About("probability model")] = None
    category: Annotated[words.Category | None, About(choices=words.CATEGORIES)] = None
    stage: Annotated[words.Stage | None, About(choices=words.STAGES, wording=True)] = None
    undeveloped: Annotated[bool, About("undeveloped mark", wording=True)] = False
    description: Text = ""
    source: Annotated[str, About("data source", wording=True)] = ""
    attributes: Annotated[dict[str, str], About(wording=True)] = {}
    enabler: Annotated[
        bool, About("enabler mark", explanation="It lets a hazard through, and starts none.")
    ] = False
    origin: Annotated[Origin | None, About("library entry", wording=True)] = None

    @property
    def cited_source(self) -> str:
        """The source to print. It names the library entry only while the leaf has that entry's numbers."""
        if self.origin is None:
            return self.source
        # An exported table has the citation in its column of sources, and may have been read back.
        own = self.source.removeprefix(self.origin.citation).removeprefix("; ")
        return (
            "; ".join(filter(None, (self.origin.citation, own))) if self.model == self.origin.model else own
        )


class Tree(Part, frozen=True):
    """`target` is the highest allowed figure of the `top` event. `judged_by` says which figure that is."""

    kind = Kind("tree", "tree", "trees", "A top event, and the limit that it is judged against.", True)

    top: Annotated[str, About("top event", refers="event")]
    name: Text = ""
    id: str = ""
    target: float | None = None
    severity: SeverityField = None
    scope: Text = ""
    assumptions: Text = ""
    judged_by: Annotated[
        words.JudgedBy | None, About("judged figure", blank="chosen by the leaves", choices=words.FIGURES)
    ] = None


class Parameter(Part, frozen=True):
    """A named number that leaves share. It is drawn once in each trial."""

    kind = Kind("parameter", "parameter", "parameters", "A named number that leaves share.")

    id: str
    value: Annotated[Quantity, quantity("value", FINITE)]
    uncertainty: Uncertainty | None = None
    unit: str = ""
    description: Text = ""


class CommonCauseGroup(Part, frozen=True):
    """Like leaves that can fail together. Their shared model gives each one's total probability.

    `factors` is (β) for `beta-factor`, (β, γ, δ, …) for `mgl` and (α₁ … αₙ) for `alpha-factor`.
    They divide what `split` names, by default the probability.
    """

    kind = Kind("group", "common-cause group", "common-cause groups", "Like leaves that can fail together.")

    id: str
    method: Annotated[words.GroupMethod, About(choices=words.GROUP_METHODS)]
    members: Annotated[tuple[str, ...], About(refers="event", deleted="drop")] = ()
    factors: Annotated[tuple[Quantity, ...], About(formula="parameter")] = ()
    label: Text = ""
    split: Annotated[words.Split | None, About(blank="the probability", choices=words.SPLITS)] = None


class Effect(Part, frozen=True):
    """What a measure does to one `event` or one `parameter`: it applies a `factor`, or sets a `value`.

    With a `field` it acts on that number of the leaf's model. Without one, a factor scales the leaf's
    probability and its intensity, and a value switches a house event.
    """

    event: Annotated[str, About(refers="event", deleted="drop-holder")] = ""
    factor: float | None = None
    field: str = ""
    value: float | bool | None = None
    parameter: Annotated[str, About(refers="parameter", deleted="drop-holder")] = ""


class Measure(Part, frozen=True):
    """A safety measure, with its cost. Of the measures with the same `choice`, a plan takes at most one."""

    kind = Kind("measure", "measure", "safety measures", "A safety measure, with its cost and its effects.")

    id: str
    cost: Annotated[float, About(allowed=AMOUNTS)] = 0.0
    effects: tuple[Effect, ...] = ()
    label: Text = ""
    description: Text = ""
    choice: Annotated[
        str, About(explanation="Measures with the same choice are alternatives: a plan takes at most one.")
    ] = ""


class Model(Part, frozen=True, weakref=True):
    """The content of a model file, or of a project. `mission_time` is in hours."""

    name: Text = ""
    description: Text = ""
    mission_time: Annotated[float, About(unit="h")] = HOURS_PER_YEAR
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
    initiators: tuple[Initiator, ...] = ()
    event_trees: tuple[EventTree, ...] = ()
    barriers: tuple[Barrier, ...] = ()
    branches: tuple[Branch, ...] = ()
    sequences: tuple[Sequence, ...] = ()
    consequences: tuple[Consequence, ...] = ()


COLLECTIONS: dict[str, tuple[str, type[Part]]] = {
    part_type.kind.key: (field.name, part_type)
    for field in msgspec.structs.fields(Model)
    if get_origin(field.type) is tuple
    for part_type in get_args(field.type)[:1]
}
"""Each kind of part → the field of `Model` that holds such parts, and their type."""
