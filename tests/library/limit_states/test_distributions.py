import math

import numpy as np
import pytest
from scipy import stats
from scipy.special import ndtr

from hazardtree.methods.limit_states.exponentials import affine_exp
from hazardtree.methods.limit_states.fast_marginals import fast_marginal
from hazardtree.methods.limit_states.marginals import marginal
from hazardtree.methods.limit_states.normals import draw_points
from hazardtree.methods.limit_states.preview import preview_physics
from hazardtree.model import variables as kinds
from hazardtree.model.project import Model


def by_moments(kind, reference, *bounds):
    return kind(float(reference.mean()), float(reference.std()), *bounds), reference


REFERENCES = [
    by_moments(kinds.NormalVariable, stats.norm(3, 2)),
    by_moments(kinds.LognormalVariable, stats.lognorm(0.6, scale=40)),
    by_moments(kinds.GumbelVariable, stats.gumbel_r(1300, 270)),
    by_moments(kinds.WeibullVariable, stats.weibull_min(2.4, scale=7)),
    by_moments(kinds.WeibullVariable, stats.weibull_min(0.5, scale=7)),
    by_moments(kinds.GammaVariable, stats.gamma(3.5, scale=2)),
    by_moments(kinds.GammaVariable, stats.gamma(0.2, scale=2)),
    by_moments(kinds.BetaVariable, stats.beta(2, 6, 0, 30), 0, 30),
    (kinds.ExponentialVariable(4), stats.expon(scale=4)),
    (kinds.UniformVariable(0, 10), stats.uniform(0, 10)),
    (kinds.TriangularVariable(1, 2, 5), stats.triang(0.25, 1, 4)),
    (kinds.TriangularVariable(1, 5, 5), stats.triang(1, 1, 4)),
    (kinds.TruncatedNormalVariable(5, 2, 4, 11), stats.truncnorm(-0.5, 3, 5, 2)),
    (kinds.TruncatedNormalVariable(0, 1, low=9), stats.truncnorm(9, math.inf)),
    (kinds.TruncatedNormalVariable(0, 1, high=-1), stats.truncnorm(-math.inf, -1)),
]


@pytest.mark.parametrize("form", [marginal, fast_marginal])
@pytest.mark.parametrize(("distribution", "reference"), REFERENCES, ids=lambda each: type(each).__name__)
def test_quantiles_agree_with_scipy_in_both_tails(distribution, reference, form):
    z = np.linspace(0.003, 5, 300)
    from_score = form(distribution).from_score
    assert marginal(distribution).mean == pytest.approx(reference.mean(), rel=1e-9)
    assert from_score(-z) == pytest.approx(reference.ppf(ndtr(-z)), rel=1e-8, abs=0)
    assert from_score(z) == pytest.approx(reference.isf(ndtr(-z)), rel=1e-8, abs=0)
    far = from_score(np.linspace(-45, 45, 181))
    assert np.isfinite(far).all()
    assert (np.diff(far) >= 0).all()


@pytest.mark.parametrize(("distribution", "reference"), REFERENCES[:7] + REFERENCES[8:9])
def test_an_open_tail_is_accurate_where_one_minus_phi_is_zero(distribution, reference):
    z = np.array([9.0, 12.0])
    assert reference.sf(fast_marginal(distribution).from_score(z)) == pytest.approx(ndtr(-z), rel=1e-7, abs=0)


def test_the_preview_shows_the_true_density():
    distribution, reference = REFERENCES[2]
    variables = kinds.Variable("load", distribution), kinds.Variable("g", kinds.ConstantVariable(9.81))
    load, constant = preview_physics(Model(variables=variables)).variables
    values, densities = np.array(load.density).T
    assert densities == pytest.approx(reference.pdf(values), rel=1e-6)
    assert [load.p05, load.p95] == pytest.approx(reference.ppf([0.05, 0.95]))
    assert constant.density == []


def test_normal_numbers_are_normal_also_in_the_tails():
    points = draw_points(np.random.Generator(np.random.SFC64(1)), 4, 2_000_000)
    edges = np.array([-np.inf, *np.linspace(-4.4, 4.4, 89), np.inf])
    counts, _ = np.histogram(points, edges)
    assert stats.chisquare(counts, np.diff(ndtr(edges)) * points.size).pvalue > 0.001
    assert np.abs(np.corrcoef(points) - np.eye(4)).max() < 0.003


def test_the_vectorised_exponential_is_accurate():
    z = np.linspace(-690, 690, 100_001)
    assert np.abs(affine_exp(z, 0.5, 1.0) / np.exp(0.5 + z) - 1).max() < 5e-16
