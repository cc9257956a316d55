"""The physics behind limit states: random variables, intermediate values and load combinations.

A distribution is given by the variable's own mean and standard deviation, or by its bounds.
"""

from hazardtree.model.base import Part


class NormalVariable(Part, frozen=True, tag="normal"):
    mean: float
    sd: float


class LognormalVariable(Part, frozen=True, tag="lognormal"):
    mean: float
    sd: float


class TruncatedNormalVariable(Part, frozen=True, tag="truncated-normal"):
    """`mean` and `sd` are those of the normal distribution before it is cut."""

    mean: float
    sd: float
    low: float | None = None
    high: float | None = None


class UniformVariable(Part, frozen=True, tag="uniform"):
    low: float
    high: float


class TriangularVariable(Part, frozen=True, tag="triangular"):
    low: float
    mode: float
    high: float


class GumbelVariable(Part, frozen=True, tag="gumbel"):
    """The distribution of maxima."""

    mean: float
    sd: float


class WeibullVariable(Part, frozen=True, tag="weibull"):
    mean: float
    sd: float


class GammaVariable(Part, frozen=True, tag="gamma"):
    mean: float
    sd: float


class BetaVariable(Part, frozen=True, tag="beta"):
    mean: float
    sd: float
    low: float = 0.0
    high: float = 1.0


class ExponentialVariable(Part, frozen=True, tag="exponential"):
    mean: float


class ConstantVariable(Part, frozen=True, tag="constant"):
    value: float


Distribution = (
    NormalVariable
    | LognormalVariable
    | TruncatedNormalVariable
    | UniformVariable
    | TriangularVariable
    | GumbelVariable
    | WeibullVariable
    | GammaVariable
    | BetaVariable
    | ExponentialVariable
    | ConstantVariable
)


class Variable(Part, frozen=True):
    """`nominal` is the value for the deterministic check; by default it is the mean."""

    id: str
    distribution: Distribution
    unit: str = ""
    description: str = ""
    nominal: float | None = None


class Correlation(Part, frozen=True):
    """The correlation of two variables' normal scores (a Gaussian copula)."""

    variables: tuple[str, str]
    coefficient: float
    id: str = ""


class Definition(Part, frozen=True):
    """A named intermediate value that margins and other definitions can use."""

    id: str
    formula: str
    unit: str = ""
    description: str = ""


class LoadCombination(Part, frozen=True):
    """A deterministic check. `values` replaces the nominal values of some variables."""

    id: str
    label: str = ""
    values: dict[str, float] = {}
