"""What a worker needs to know before it analyses: how long that may take, and how to get ready."""

from hazardtree.methods.analysis import analyze
from hazardtree.methods.request import select_tree
from hazardtree.methods.settings import Settings
from hazardtree.model.leaves import LimitState, Probability
from hazardtree.model.project import Event, Model, Tree
from hazardtree.model.reach import below

_SHORT_SHARED_EVENTS = 150
_SHORT_EVENTS = 20_000
_SHORT_DRAWS = 10**7


def is_long(model: Model, settings: Settings) -> bool:
    """Whether the analysis may take more than a few seconds. Repeated events are what make logic hard."""
    events = below(model, select_tree(model, settings).top)
    repeats = sum(len(event.inputs) for event in events) - (len(events) - 1)
    trials = (settings.uncertainty or 0) + (settings.simulate or 0) / 100
    plans = settings.measures or settings.meet_target or settings.budget is not None
    return (
        len(events) > _SHORT_EVENTS
        or repeats > 10 * _SHORT_SHARED_EVENTS
        or (repeats > _SHORT_SHARED_EVENTS and (settings.pairs or plans or trials > 0))
        or trials * len(events) > _SHORT_DRAWS
        or (plans and len(model.measures) > 15)
        or any(isinstance(event.model, LimitState) for event in events)
    )


def warm_up() -> None:
    """Compile or load the kernels, so that the first real analysis does not wait for them."""
    events = (
        Event("top", gate="and", inputs=("left", "right")),
        Event("left", gate="or", inputs=("a", "b")),
        Event("right", gate="atleast", k=2, inputs=("a", "b", "c")),
        *(Event(name, model=Probability(0.1), category="human") for name in "abc"),
    )
    everything = Settings(importance=True, pairs=True, cut_sets=1, path_sets=1, uncertainty=32, simulate=64)
    analyze(Model(trees=(Tree("top"),), events=events), everything)
