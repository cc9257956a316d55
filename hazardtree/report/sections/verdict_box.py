"""The coloured box with the verdict and its reservations."""

from hazardtree.model import numbers
from hazardtree.model.vocabulary import Verdict
from hazardtree.report.blocks import Callout
from hazardtree.report.consequences import consequences_of, frequency_words, tally, worst_verdict
from hazardtree.report.drawing import CONTRAST, MUTED
from hazardtree.report.findings import Findings
from hazardtree.report.sections.material import Material
from hazardtree.report.table import sentences
from hazardtree.report.verdict import ALWAYS_TOLERATED, qualified, verdict_title, why_undecided

VERDICT_COLORS = {"meets": "#1f6b4f", "exceeds": "#a52a22", "undecided": CONTRAST, None: MUTED}
_MOST_RESERVATIONS = 3
_RESERVATION_LINES = 4


def verdict_of(findings: Findings) -> Verdict | None:
    """On the top, or else the worst on a consequence."""
    return (findings.result.verdict or None) if findings.result.top else worst_verdict(findings)


def verdict_box(material: Material) -> Callout:
    """Green is for a "meets" that nothing qualifies."""
    findings = material.findings
    verdict, count = verdict_of(findings), len(findings.reservations)
    title, text = _on_top(findings, verdict) if material.result.top else _on_consequences(findings, verdict)
    if others := len(material.warnings) - count:
        text += f" Read it with the {numbers.counted(others, 'warning')} that follow{'s' * (others == 1)}."
    color = CONTRAST if count and verdict != "exceeds" else VERDICT_COLORS[verdict]
    return Callout(title, text, color, _reservations(material))


def _on_top(findings: Findings, verdict: Verdict | None) -> tuple[str, str]:
    result = findings.result
    subject = f"The {'consequence' if result.consequence else 'top event'}"
    found = consequences_of(findings).get(result.consequence or "")
    if found and found.at_least:
        known = findings.with_unit(frequency_words(findings, found))
        text = f"{subject}'s frequency is {known}; the rest is not known."
    elif findings.figure is None and result.probability is None:
        text = f"{subject} has no {findings.noun} yet."
    elif findings.figure is None:
        text = f"{subject}'s {findings.noun} could not be computed."
    else:
        verb = (
            "is approximated as"
            if result.first_order
            else "is estimated at"
            if findings.is_estimate
            else "is"
        )
        text = f"{subject}'s {findings.noun} {verb} {findings.with_unit(findings.digits(findings.figure))}"
        if findings.limit is None:
            text += f". {ALWAYS_TOLERATED.capitalize()}." if verdict else ". No limit is set for it."
        else:
            text += f", against a limit of {numbers.stated(findings.limit)}."
    judged = findings.noun if findings.judged_by == "unavailability" else "risk"
    return verdict_title(verdict, len(findings.reservations), judged), sentences(
        text, why_undecided(findings)
    )


def _on_consequences(findings: Findings, verdict: Verdict | None) -> tuple[str, str]:
    count, reservations = len(consequences_of(findings)), len(findings.reservations)
    if not count:
        alone = findings.result.settings.initiator is not None
        why = (
            "The sequences of one initiator settle no consequence."
            if alone
            else "The model has no consequence."
        )
        return verdict_title(None, reservations), why
    titles = {
        "exceeds": "A limit is exceeded",
        "undecided": "Undecided",
        "meets": "The limits are met" if reservations else "Every consequence meets its limit",
        None: "No verdict on the whole",
    }
    return qualified(
        titles[verdict], reservations
    ), f"Of {numbers.counted(count, 'consequence')}, {tally(findings)}."


def _reservations(material: Material) -> list[str]:
    reservations, lettering = material.findings.reservations, material.layout.lettering
    width = material.layout.width - 40
    points = [
        lettering.shorten(each.message, 9.5, _RESERVATION_LINES * width)
        for each in reservations[:_MOST_RESERVATIONS]
    ]
    if (more := len(reservations) - len(points)) > 0:
        points.append(f"And {more:,} more, under Warnings.")
    return [lettering.breakable(point, 9.5, width) for point in points]
