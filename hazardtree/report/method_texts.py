"""How each figure in a report was found."""

from collections.abc import Iterator

from hazardtree.methods.results.result import Result
from hazardtree.model.project import Model

MEASURES_OF_IMPORTANCE = [
    ("Contribution", "B = Q − Q(i=0) = p · ∂Q/∂p", "How much of the risk goes when the event is ruled out."),
    (
        "Weight",
        "g = P(flipping i flips the top), all leaves at ½",
        "How much the logic alone rests on the event.",
    ),
    ("Birnbaum", "∂Q/∂p", "How fast the risk grows with the event's probability."),
    ("Diagnosis", "p · Q(i=1) / Q", "The chance that the event occurred, given the top event."),
    ("RAW", "Q(i=1) / Q", "How many times the risk grows when the event is certain."),
    ("RRW", "Q / Q(i=0)", "How many times the risk falls when the event is ruled out."),
    (
        "Fussell–Vesely",
        "Σ P(cut sets that hold i) / Σ P(all cut sets)",
        "The event's part in the minimal cut sets.",
    ),
    ("Ratio", "P(event) / Q", "How much more often the event or gate occurs than the top event."),
]


def method_texts(model: Model, result: Result) -> Iterator[str]:
    yield (
        "Q is the top event's probability over the mission time T, p a leaf's probability, and Q(i=0) is Q "
        "with leaf i ruled out. The probability per year is 1 − (1 − Q)^(8760 h / T). Leaves are taken as "
        "independent, apart from common-cause groups and limit states that share variables."
    )
    if result.method == "exact":
        yield (
            "The logic was turned into a binary decision diagram. This gives every gate's probability "
            "exactly, also where events repeat, with no cut-off and no rare-event approximation."
        )
    elif result.reliability:
        yield (
            "A limit state occurs when its margin is below zero. Each trial drew every variable once and "
            "tested all limit states on that draw, which keeps their dependence. The rest of the tree was "
            "then taken exactly. The reliability index is β = −Φ⁻¹(probability). Intervals cover the "
            "sampling error only."
        )
    else:
        yield (
            "The logic did not fit the memory budget, so the probabilities of gates were estimated by "
            "simulation."
        )
    if any(event.members for event in result.events.values()):
        yield (
            "Each member of a common-cause group fails alone, written [A], or with others by one cause, "
            "written [A B]. The group's factors divide its total probability among these. Alpha factors "
            "assume tests that are not staggered."
        )
    if result.pairs:
        yield (
            "The joint contribution of a pair is Q − Q(i=0) − Q(j=0) + Q(i=0, j=0). It is negative where "
            "either event can stand in for the other. The total is the sum of the two contributions less "
            "the joint one, and the separate contribution is that sum less twice the joint one."
        )
    if result.cut_sets or result.path_sets:
        yield (
            "A minimal cut set is a smallest set of leaves whose occurrence causes the top event, and its "
            "share is its probability divided by Q. A minimal path set is a smallest set whose prevention "
            "rules the top event out. All were counted exactly, on a zero-suppressed decision diagram."
        )
    if result.uncertainty:
        yield (
            "For the uncertainty, each trial drew every uncertain input once and evaluated Q exactly. A "
            "lognormal input is given by its mean and its error factor, the 95% quantile divided by the "
            "median."
        )
    if result.simulation:
        yield (
            "The simulation drew every leaf and evaluated the gates. Its interval is the exact "
            "Clopper–Pearson one."
        )
    if result.over_time:
        yield (
            "The average over time is the integral of the probability, found by adaptive quadrature, "
            "divided by T."
        )
    if model.measures and (result.measures or result.plan or result.applied):
        yield (
            "A measure multiplies the probabilities of some leaves by its factors, and several on one leaf "
            "multiply. Its effect was found by analysing again. Plans were searched by branch and bound."
        )
