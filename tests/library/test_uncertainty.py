import math

import msgspec
import pytest
from scipy import stats

from hazardtree.engine.monitor import Monitor
from hazardtree.methods.analysis import analyze, chunk_computer
from hazardtree.methods.settings import Settings
from hazardtree.model import uncertainty as spreads
from hazardtree.model.leaves import Exponential, Inspection, Probability
from hazardtree.model.project import CommonCauseGroup, Parameter
from tests.support.models import codes, gate, leaf, tree

SIGMA = math.log(3) / 1.6448536269514722
DISTRIBUTIONS = {
    "lognormal": (
        Probability(1e-3, spreads.Lognormal(3)),
        stats.lognorm(SIGMA, scale=1e-3 / math.exp(SIGMA**2 / 2)),
    ),
    "normal": (Probability(0.3, spreads.Normal(0.01)), stats.norm(0.3, 0.01)),
    "beta": (Probability(0.2, spreads.Beta(2, 8)), stats.beta(2, 8)),
    "gamma": (Probability(0.003, spreads.Gamma(3, 1e-3)), stats.gamma(3, scale=1e-3)),
    "uniform": (Probability(0.2, spreads.Uniform(0.1, 0.4)), stats.uniform(0.1, 0.3)),
    "triangular": (Probability(0.2, spreads.Triangular(0.1, 0.2, 0.5)), stats.triang(0.25, 0.1, 0.4)),
    "histogram": (
        Probability(0.2, spreads.Histogram((0.1, 0.2, 0.3, 0.6), (1, 0, 3))),
        stats.rv_histogram(([1, 0, 3], [0.1, 0.2, 0.3, 0.6]), density=False),
    ),
    "inspection": (Inspection(3, 40), stats.beta(3.5, 37.5)),
}


def spread_of(model, trials=100_000, **settings):
    return analyze(model, Settings(uncertainty=trials, **settings)).uncertainty


@pytest.mark.parametrize("sampling", ["monte-carlo", "latin-hypercube"])
@pytest.mark.parametrize(("model", "reference"), DISTRIBUTIONS.values(), ids=DISTRIBUTIONS)
def test_one_leaf_has_its_own_distribution(model, reference, sampling):
    found = spread_of(tree(leaf("A", model), target=float(reference.ppf(0.8))), sampling=sampling)
    expected = [reference.mean(), reference.std(), *reference.ppf([0.05, 0.5, 0.95]), 0.2]
    got = [found.mean, found.sd, found.p05, found.p50, found.p95, found.exceedance]
    assert got == pytest.approx(expected, rel=0.02 if sampling == "monte-carlo" else 0.005)
    assert sum(found.histogram.counts) == 100_000
    assert len(found.histogram.edges) == len(found.histogram.counts) + 1


def test_a_shared_parameter_is_drawn_once_in_each_trial():
    shared = Parameter("x", 0.5, spreads.Uniform(0, 1))
    model = tree(gate("T", "and", "A", "B"), leaf("A", "x"), leaf("B", "x"), parameters=(shared,))
    assert spread_of(model).mean == pytest.approx(1 / 3, rel=0.01)


def test_the_members_of_a_group_share_one_draw():
    total = Probability(0.5, spreads.Uniform(0, 1))
    group = CommonCauseGroup("G", "beta-factor", ("A", "B"), (0.0,))
    model = tree(gate("T", "and", "A", "B"), leaf("A", total), leaf("B", total), groups=(group,))
    assert spread_of(model).mean == pytest.approx(1 / 3, rel=0.01)


def test_an_uncertain_rate():
    found = spread_of(tree(leaf("A", Exponential(1e-4, uncertainty=spreads.Gamma(2, 5e-5)))))
    assert found.mean == pytest.approx(1 - (1 + 5e-5 * 8760) ** -2, rel=0.01)


def test_the_drivers_of_a_product_share_the_variance_of_its_logarithm():
    wide, narrow = Probability(1e-5, spreads.Lognormal(9)), Probability(1e-5, spreads.Lognormal(3))
    found = spread_of(tree(gate("T", "and", "A", "B"), leaf("A", narrow), leaf("B", wide)))
    assert [driver.id for driver in found.drivers] == ["B", "A"]
    assert [driver.share for driver in found.drivers] == pytest.approx([0.8, 0.2], abs=0.02)


def test_draws_outside_the_range_are_counted_and_reported():
    result = analyze(tree(leaf("A", Probability(0.1, spreads.Normal(0.1)))), Settings(uncertainty=100_000))
    assert result.uncertainty.clipped == pytest.approx(15_866, rel=0.03)
    assert result.uncertainty.p05 == 0
    assert "draws-clipped" in codes(result)


@pytest.mark.parametrize("trials", [1, 1000])
def test_without_uncertain_inputs_there_is_no_spread(trials):
    result = analyze(tree(leaf("A", 0.25)), Settings(uncertainty=trials))
    found = result.uncertainty
    assert (found.mean, found.sd, found.p05, found.p95, found.drivers) == (0.25, 0, 0.25, 0.25, [])
    assert "no-uncertainty" in codes(result)


def test_chunks_give_the_same_result_when_another_process_computes_them():
    model = tree(leaf("A", Probability(1e-3, spreads.Lognormal(3))))
    settings = Settings(uncertainty=4_000_000, simulate=5_000_000, seed=5)
    elsewhere, kinds = chunk_computer(model, settings), set()

    class Sharing(Monitor):
        def map_chunks(self, chunks, compute):
            for chunk in chunks:
                kinds.add(chunk.kind)
                yield msgspec.json.decode(msgspec.json.encode(elsewhere(chunk)))

    here, shared = analyze(model, settings), analyze(model, settings, Sharing())
    assert kinds == {"uncertainty", "simulation"}
    assert (here.uncertainty, here.simulation) == (shared.uncertainty, shared.simulation)


def test_a_tiny_probability_keeps_its_standard_deviation():
    found = spread_of(tree(leaf("A", Probability(1e-305, spreads.Normal(1e-306)))))
    assert found.sd == pytest.approx(1e-306, rel=0.02, abs=0)


@pytest.mark.parametrize(("value", "warned"), [(0.001, True), (0.1, False), (0.4, False), (0.5, True)])
def test_a_value_outside_its_own_uncertainty_is_pointed_out(value, warned):
    result = analyze(tree(leaf("A", Probability(value, spreads.Uniform(0.1, 0.4)))), Settings(uncertainty=10))
    assert ("uncertainty-apart" in codes(result)) == warned
