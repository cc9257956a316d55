"""What the uncertainty adds to a verdict of "meets"."""

from hazardtree.methods.results.result import Result


def hidden_exceedance(result: Result) -> float:
    """The share of the trials over the limit, where the verdict alone would not let a reader suspect any."""
    if result.verdict == "meets" and result.uncertainty:
        return result.uncertainty.exceedance or 0.0
    return 0.0
