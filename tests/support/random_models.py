"""A Hypothesis strategy for models with every kind of leaf, and with hostile ids and labels."""

from hypothesis import Phase, settings
from hypothesis import strategies as st
from msgspec.structs import replace

from hazardtree.model import uncertainty as spreads
from hazardtree.model.frequency import SEVERITIES
from hazardtree.model.leaves import Exponential, Inspection, PeriodicTest, Probability, Repairable, Weibull
from hazardtree.model.project import CommonCauseGroup, Model, Parameter, Tree
from tests.support.random_trees import seeded, trees

_AWKWARD = [
    *(
        "=1+1",
        "+7",
        "-",
        "-x",
        "@a",
        "'=b",
        "''",
        '"',
        'a"b',
        "a b",
        "a",
        "b",
        "A",
        "a,b",
        "a;b",
        "a|b",
        "a.b",
        "a-b",
    ),
    *(
        "a--b",
        "1",
        "0",
        "1.10",
        "01",
        "1e3",
        "true",
        "n/a",
        "none",
        "id",
        "Х3",
        "X3",
        "Отказ",
        "泵",
        "<r>x</r>",
        "&amp;",
    ),
    *("_x000D_", "_x0041_", "a-2", "not-a", "🔥", "2024-01-02", "#N/A", "sep=;"),
]
ids = st.one_of(st.sampled_from(_AWKWARD), st.text(min_size=1, max_size=8)).filter(
    lambda text: text.isprintable() and text == text.strip()
)
texts = st.one_of(
    st.sampled_from(["", "two\nlines", "tab\there", "a  b", *_AWKWARD]),
    st.text(st.characters(exclude_categories=["Cs"], exclude_characters="\x00"), max_size=12).map(str.strip),
)

_chances = st.one_of(st.sampled_from([0.0, 1.0, 0.1 + 0.2]), st.floats(1e-6, 0.99))
_rates = st.one_of(st.floats(1e-7, 1e-3), st.sampled_from(["rate", "2 * rate", "-rate * -λ"]))
_hours = st.floats(1, 5000)
_times = st.one_of(st.none(), _hours, st.just("mission_time / 3"))
_spreads = st.sampled_from(
    [
        *(
            None,
            None,
            spreads.Lognormal(3),
            spreads.Lognormal(20, 0.9),
            spreads.Normal(0.5),
            spreads.Beta(2, 30),
        ),
        *(spreads.Gamma(2, 1e-5), spreads.Uniform(0, 0.5), spreads.Triangular(0, 1e-5, 0.1)),
        spreads.Histogram((0, 0.1, 0.3), (2, 1)),
    ]
)
_leaves = st.one_of(
    st.builds(Probability, st.one_of(_chances, st.just("λ / 2")), _spreads),
    st.builds(Probability, st.just(0.25), st.just(spreads.Uniform(0, 0.5))),
    st.builds(Exponential, _rates, _times, _spreads),
    st.builds(Repairable, _rates, st.floats(1e-3, 1), _chances, _times, _spreads),
    st.builds(
        Weibull,
        _hours,
        st.floats(0.5, 3),
        st.floats(0, 10),
        _times,
        st.sampled_from([None, spreads.Lognormal(2)]),
    ),
    st.builds(
        PeriodicTest,
        _rates,
        st.floats(100.5, 999.5),
        st.sampled_from([None, 0.0, 30.0]),
        st.sampled_from([None, 0.05]),
    ),
    st.builds(Inspection, st.integers(0, 5), st.integers(5, 50)),
)


def unshrunk(examples):
    """Seeded settings. Shrinking a model this rich would take minutes."""
    return settings(seeded(examples), phases=[Phase.generate])


@st.composite
def models(draw, finished=False):
    plain = draw(trees(most_leaves=5, most_gates=4))
    size = len(plain.events)
    names = dict(
        zip(
            (e.id for e in plain.events),
            draw(st.lists(ids, min_size=size, max_size=size, unique=True)),
            strict=True,
        )
    )
    events = []
    for event in plain.events:
        is_basic = isinstance(event.model, Probability)
        events.append(
            replace(
                event,
                id=names[event.id],
                inputs=tuple(names[name] for name in event.inputs),
                model=draw(_leaves if finished else st.one_of(_leaves, st.none()))
                if is_basic
                else event.model,
                label=draw(texts),
                description=draw(texts),
                stage=draw(st.sampled_from([None, "cause", "hazardous-situation"])),
                undeveloped=is_basic and draw(st.booleans()),
                attributes=draw(
                    st.dictionaries(
                        st.sampled_from(["room", "flavor", "a b", "hazardtree"]),
                        texts.filter(bool),
                        max_size=2,
                    )
                ),
            )
        )
    groups = ()
    if events[0].model and draw(st.booleans()):
        events[1] = replace(events[1], model=events[0].model)
        method, factors = draw(
            st.sampled_from([("beta-factor", ("λ",)), ("mgl", (0.2,)), ("alpha-factor", (0.9, 0.1))])
        )
        groups = (CommonCauseGroup(draw(ids), method, (events[0].id, events[1].id), factors, draw(texts)),)
    tops = dict.fromkeys([events[-1].id, draw(st.sampled_from(events)).id])
    targets, severities = st.sampled_from([None, 1e-4]), st.sampled_from([None, *SEVERITIES])
    return Model(
        name=draw(ids),
        mission_time=draw(st.sampled_from([8760.0, 24.0, 43_800.5])),
        trees=tuple(
            Tree(top, draw(ids), f"tree-{n}", draw(targets), draw(severities), draw(texts))
            for n, top in enumerate(tops, 1)
        ),
        events=tuple(events),
        parameters=(
            Parameter("rate", 2e-5, draw(_spreads), "1/h", draw(texts)),
            Parameter("λ", draw(st.sampled_from([0.1, "rate * 1000"]))),
        ),
        groups=groups,
    )
