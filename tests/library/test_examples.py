"""The examples give the figures of the published work that they follow."""

import itertools
import math

import pytest

from hazardtree.examples import EXAMPLES, load_example
from hazardtree.methods.analysis import analyze
from hazardtree.methods.settings import Settings
from hazardtree.model.faults import InputError
from hazardtree.model.gaps import find_gaps
from hazardtree.model.reach import below

EXTERNAL_HEAT = [0.213, 0.035, 0.059, 0.046, 0.158, 0.103, 0.089, 0.086, 0.069, 0.053, 0.089]
COMBUSTION = [
    0.329,
    0.123,
    0.171,
    0.066,
    0.051,
    0.013,
    0.051,
    0.044,
    0.057,
    0.059,
    0.007,
    0.006,
    0.004,
    0.019,
]
SHARES = {
    "underground-fire": [0.45 * share for share in EXTERNAL_HEAT] + [0.55 * share for share in COMBUSTION],
    "gassing": [0.077, 0.118, 0.168, 0.152, 0.180, 0.096, 0.044, 0.038, 0.055, 0.072],
    "dust-explosion": [0.387, 0.364, 0.249],
}


@pytest.mark.parametrize("slug", EXAMPLES)
def test_example_is_finished_and_documented(slug):
    model = load_example(slug)
    assert find_gaps(model) == []
    assert "illustrative" in model.description.lower()
    assert len(model.measures) >= 3
    assert all(measure.label and measure.cost > 0 and measure.effects for measure in model.measures)
    assert all(tree.scope and tree.assumptions and (tree.target or tree.severity) for tree in model.trees)
    assert {event.id for tree in model.trees for event in below(model, tree.top)} == {
        event.id for event in model.events
    }
    assert all(event.label for event in model.events)
    assert all(event.category and event.source for event in model.events if not event.gate)


def test_unknown_example_is_refused_with_the_known_ones():
    with pytest.raises(InputError, match=r'no example "\.\./secret".*methane-explosion'):
        load_example("../secret")


def test_methane_gives_the_published_figures():
    result = analyze(load_example("methane-explosion"), Settings(importance=True))
    assert result.probability == pytest.approx(0.11804e-9, rel=5e-5, abs=0)
    leaves = [result.events[f"Z{n}"] for n in range(1, 11)]
    assert [round(leaf.weight, 3) for leaf in leaves] == [0.205, *[0.068] * 4, 0.205, 0.342, *[0.049] * 3]
    assert [leaf.rank for leaf in leaves] == [2, 9, 9, 7, 7, 3, 1, 5, 5, 4]
    assert (result.frequency_class, result.verdict) == ("practically impossible", "meets")


def test_gas_and_dust_has_the_published_cut_sets():
    result = analyze(load_example("gas-and-dust-explosion"), Settings(cut_sets=1000))
    found = {frozenset(each.events) for each in result.cut_sets.listed}
    dust = ["x36", "x37"]
    fuel = [f"x{n}" for n in (45, *range(5), 8, 10, *range(12, 17), 18, 19, 47, *range(49, 54))]
    initiators = [f"x{n}" for n in (20, 21, *range(23, 28), 29, 30, 31, 33, 34, 39, 40)]
    assert found == set(map(frozenset, itertools.product(["x43"], dust, fuel, initiators)))
    assert set(result.cut_sets.listed[0].events) == {"x43", "x36", "x45", "x25"}
    assert {"x43", "x36", "x4", "x25"} in found


@pytest.mark.parametrize("slug", SHARES)
def test_causes_divide_the_total_by_the_published_shares(slug):
    model = load_example(slug)
    result = analyze(model)
    total = model.parameters[0].value
    rates = [-math.log1p(-event.probability) for event in result.events.values() if event.kind == "leaf"]
    assert sorted(rate / total for rate in rates) == pytest.approx(sorted(SHARES[slug]))
    assert result.probability == pytest.approx(-math.expm1(-total), rel=1e-9, abs=0)


def test_dust_explosion_has_its_total():
    assert analyze(load_example("dust-explosion")).probability == pytest.approx(1.35824e-7, rel=1e-6, abs=0)


def test_tractor_follows_its_event_flow_and_a_rigid_cab_helps():
    def injury(frame):
        thrown = 3 / 48 * 0.02 * 0.3
        crushed = 11 / 48 * 0.2 * 0.15 * 0.25 * frame
        return (thrown + crushed - thrown * crushed) * 0.4

    model = load_example("tractor-roll-over")
    result = analyze(model, Settings(apply=("rigid-cab",)))
    assert result.probability == pytest.approx(injury(0.6))
    assert result.applied.probability == pytest.approx(injury(0.6 * 0.05))
    assert analyze(model, Settings(tree="shaft")).probability == pytest.approx(0.9 * 4 / 48 * 0.008)
    stages = {event.id: event.stage for event in model.events}
    flow = ["cause", "intermediate", "hazardous-situation", "critical-situation", "consequence"]
    assert [stages[name] for name in ("TYRES", "SKID", "OVERTURN", "CRUSHED", "INJURY")] == flow


@pytest.mark.parametrize("slug", [*SHARES, "gas-and-dust-explosion", "tractor-roll-over"])
def test_some_of_the_measures_bring_an_exceeding_tree_within_its_limit(slug):
    model = load_example(slug)
    result = analyze(model, Settings(meet_target=True))
    assert (result.verdict, result.plan.verdict) == ("exceeds", "meets")
    assert 0 < len(result.plan.measures) < len(model.measures)
