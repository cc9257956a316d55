"""What a result says of its consequences together, and of the initiators and sequences behind them."""

import math
from collections import Counter, defaultdict

from hazardtree.methods.results.sequences import ConsequenceResult, SequenceResult
from hazardtree.model import numbers
from hazardtree.model.event_trees import Initiator
from hazardtree.model.faults import Fault
from hazardtree.model.vocabulary import FIGURE_UNITS, Verdict
from hazardtree.report.findings import Findings, given
from hazardtree.report.verdict import qualified

PER_YEAR = FIGURE_UNITS["frequency"]

_WORST_FIRST: tuple[Verdict | None, ...] = ("exceeds", "undecided", None, "meets")


def consequences_of(findings: Findings) -> dict[str, ConsequenceResult]:
    """The top first, then the worst verdicts, then those furthest from their limits."""

    def standing(item: tuple[str, ConsequenceResult]) -> tuple[bool, int, float, float]:
        name, found = item
        verdict = _WORST_FIRST.index(found.verdict or None)
        return (
            name != findings.result.consequence,
            verdict,
            -(found.risk_reduction or 0),
            -(found.frequency or 0),
        )

    return dict(sorted((findings.result.consequences or {}).items(), key=standing))


def reservations_on(findings: Findings, name: str) -> list[Fault]:
    """Its own, and those on the whole model, such as a file that could not be included."""
    found = findings.result.consequences or {}
    placed = {fault for each in found.values() for fault in each.reservations}
    general = [f for f in findings.reservations if f not in placed and not (findings.tree and f.kind)]
    return [*found[name].reservations, *general]


def verdict_on(findings: Findings, name: str) -> str:
    verdict = (findings.result.consequences or {})[name].verdict or "no verdict"
    return qualified(verdict, len(reservations_on(findings, name)))


def worst_verdict(findings: Findings) -> Verdict | None:
    verdicts = {each.verdict or None for each in consequences_of(findings).values()}
    return min(verdicts, key=_WORST_FIRST.index, default=None)


def tally(findings: Findings) -> str:
    """As in "1 exceeds its limit, 2 meet their limits"."""
    words = {
        "exceeds": ("exceeds its limit", "exceed their limits"),
        "undecided": ("is undecided", "are undecided"),
        None: ("has no verdict", "have no verdict"),
        "doubted": ("meets its limit only with reservations", "meet their limits only with reservations"),
        "meets": ("meets its limit", "meet their limits"),
    }
    counts = Counter(
        "doubted" if each.verdict == "meets" and reservations_on(findings, name) else each.verdict or None
        for name, each in consequences_of(findings).items()
    )
    return ", ".join(numbers.counted(counts[key], *forms) for key, forms in words.items() if counts[key])


def other_verdicts(findings: Findings) -> str:
    """The tally, unless it would only repeat the verdict on the top."""
    return tally(findings) if consequences_of(findings).keys() - {findings.result.consequence} else ""


def frequency_words(findings: Findings, found: ConsequenceResult) -> str:
    """Without its unit."""
    if found.frequency is None:
        return f"at least {numbers.probability(found.at_least)}" if found.at_least else "not known"
    bounds = [found.limit or 0, *(each.lower for each in findings.model.frequency_classes)]
    return "≈ " * bool(found.interval) + numbers.beside(found.frequency, bounds)


def yearly_words(findings: Findings, found: ConsequenceResult) -> str:
    has_number = found.frequency is not None or found.at_least
    return frequency_words(findings, found) + f" {PER_YEAR}" * bool(has_number)


def harmful_sequences(findings: Findings, consequence: str | None = None) -> list[SequenceResult]:
    sequences = findings.result.sequences or []
    return [s for s in sequences if (consequence in s.consequences if consequence else s.consequences)]


def branch_chances(findings: Findings, initiator: Initiator) -> dict[str, float]:
    """Each branch's probability, given the initiator and the branches before it, where that is known."""
    found = (findings.result.initiators or {}).get(initiator.id)
    shares = found.branches if found else {}
    entries = defaultdict[str, list[float | None]](list, {initiator.event_tree: [1.0]})
    for name, share in shares.items():
        entries[findings.branches[name].link].append(share)
    entered = {
        tree: None if None in each else math.fsum(filter(None, each)) for tree, each in entries.items()
    }
    chances = {}
    for name, share in shares.items():
        branch = findings.branches[name]
        before = shares.get(branch.after) if branch.after else entered.get(branch.event_tree)
        if share is not None and before:
            # A branch that is always taken comes out a rounding error from 1.
            chances[name] = 1.0 if math.isclose(share, before, rel_tol=1e-13) else share / before
    return chances


def is_estimated_after(findings: Findings, initiator: Initiator) -> bool:
    return any(each.interval for each in findings.result.sequences or () if each.initiator == initiator.id)


def ranked_initiators(findings: Findings) -> list[Initiator]:
    """By what they bring to the top consequence, or else to any."""
    harm = defaultdict[str, float](float)
    for each in harmful_sequences(findings, given(findings.result.consequence)):
        harm[each.initiator] += each.frequency or 0
    initiators = findings.sequence_model.initiators if findings.sequence_model else ()
    return sorted(initiators, key=lambda each: -harm[each.id])
