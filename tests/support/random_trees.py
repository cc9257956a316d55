"""A Hypothesis strategy for small models with repeats, negation, votes, constants and extreme numbers."""

from hypothesis import HealthCheck, settings
from hypothesis import strategies as st

from hazardtree.model.leaves import House, Probability
from hazardtree.model.project import Event, Model, Tree

COHERENT_GATES = ("or", "and", "or", "and", "atleast", "inhibit")
ALL_GATES = (*COHERENT_GATES, "not", "nand", "nor", "xor")

probabilities = st.one_of(
    st.sampled_from([0.1, 0.5, 1e-18, 1e-9, 0.25, 1 - 2**-50, 1.0, 0.0]),
    st.floats(-18, 0).map(lambda exponent: 10.0**exponent),
    st.floats(0.01, 0.99),
)


def seeded(examples):
    """Settings under which every run tries the same examples."""
    return settings(
        max_examples=examples,
        derandomize=True,
        database=None,
        deadline=None,
        suppress_health_check=list(HealthCheck),
    )


@st.composite
def trees(draw, most_leaves=7, most_gates=9, coherent=None, values=probabilities):
    """A valid model with leaves E0…, house events H0… and gates G0…. The last gate is the top."""
    if coherent is None:
        coherent = draw(st.booleans())
    categories = st.sampled_from([None, "human", "machine", "environment"])
    events = [
        Event(f"E{index}", model=Probability(draw(values)), category=draw(categories))
        for index in range(most_leaves - draw(st.integers(0, most_leaves - 2)))
    ]
    events += [
        Event(f"H{index}", model=House(draw(st.booleans()))) for index in range(draw(st.integers(-2, 2)))
    ]
    unused = [event.id for event in events]
    count = most_gates - draw(st.integers(0, most_gates - 1))
    for index in range(count):
        gate = draw(st.sampled_from(COHERENT_GATES if coherent else ALL_GATES))
        size = {"not": 1, "inhibit": 2}.get(gate) or draw(st.integers(2, min(4, len(events))))
        inputs = []
        for _ in range(size):
            # Favouring unused events keeps most of the model below the top.
            fresh = [id_ for id_ in unused if id_ not in inputs]
            others = [event.id for event in events if event.id not in inputs]
            inputs.append(draw(st.sampled_from(fresh if fresh and draw(st.booleans()) else others)))
        if index == count - 1 and gate not in ("not", "inhibit"):
            inputs += [id_ for id_ in unused if id_ not in inputs and id_.startswith("G")]
        k = draw(st.integers(1, len(inputs))) if gate == "atleast" else None
        events.append(Event(f"G{index}", gate=gate, k=k, inputs=tuple(inputs)))
        unused = [id_ for id_ in unused if id_ not in inputs] + [f"G{index}"]
    return Model(trees=(Tree(events[-1].id, id="tree"),), events=tuple(events))
