"""What an analysis is asked to do."""

from typing import Annotated, Literal

import msgspec

MAX_TRIALS = 10**10

Trials = Annotated[int, msgspec.Meta(ge=1, le=MAX_TRIALS)]
Listed = Annotated[int, msgspec.Meta(ge=0, le=100_000)]


class SetFilter(msgspec.Struct, frozen=True, omit_defaults=True, forbid_unknown_fields=True):
    """Which cut sets and path sets to list. `events` must all be in a set."""

    max_order: Annotated[int, msgspec.Meta(ge=1, le=200_000)] | None = None
    min_probability: Annotated[float, msgspec.Meta(ge=0, le=1)] | None = None
    events: tuple[str, ...] = ()


class Settings(msgspec.Struct, frozen=True, omit_defaults=True, forbid_unknown_fields=True):
    """The fields are named like the flags of `hazardtree analyze`.

    - `top`: any event; by default the first tree's top. `tree` picks a tree by id instead.
    - `precision`: the coefficient of variation that a sampled probability should reach.
    - `limit_state_method`, `trials`: how limit states are sampled, and a fixed number of trials.
    - `over_time`: the number of points in the curve of probability over time.
    - `measures`: report each measure's effect and the curve of risk against cost.
    - `apply`: ids of measures whose joint effect to report. The other figures stay without them.
    - `budget`, `meet_target`: the best plan within a cost, or the cheapest that meets the norm.
    - `memory`: the budget for exact methods, in megabytes.
    """

    top: str | None = None
    tree: str | None = None
    importance: bool = False
    pairs: bool = False
    cut_sets: Listed | None = None
    path_sets: Listed | None = None
    set_filter: SetFilter = SetFilter()
    uncertainty: Trials | None = None
    sampling: Literal["monte-carlo", "latin-hypercube"] = "monte-carlo"
    simulate: Trials | None = None
    precision: Annotated[float, msgspec.Meta(ge=1e-5, le=1)] | None = None
    limit_state_method: Literal["auto", "monte-carlo", "rare-event"] = "auto"
    trials: Trials | None = None
    over_time: Annotated[int, msgspec.Meta(ge=2, le=10_000)] | None = None
    measures: bool = False
    apply: tuple[str, ...] = ()
    budget: Annotated[float, msgspec.Meta(ge=0, le=1e300)] | None = None
    meet_target: bool = False
    seed: Annotated[int, msgspec.Meta(ge=0, le=2**53)] = 0
    memory: Annotated[int, msgspec.Meta(ge=1, le=1_000_000)] = 2000
