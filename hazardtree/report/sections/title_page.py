"""The first page of a report on one result: its figure, its verdict, and what qualifies them."""

from collections.abc import Iterator

from hazardtree.model import numbers
from hazardtree.report.blocks import Block
from hazardtree.report.consequences import consequences_of, other_verdicts, verdict_on, yearly_words
from hazardtree.report.findings import Findings
from hazardtree.report.sections.material import Material
from hazardtree.report.sections.verdict_box import verdict_box, verdict_of
from hazardtree.report.table import facts
from hazardtree.report.verdict import interval_words, method_words, verdict_words

_MOST_CONSEQUENCES = 3


def title_of(material: Material) -> str:
    findings = material.findings
    own = (findings.tree.name if findings.tree else "") or findings.top_label
    return own or material.result.top or material.stamp.project


def title_page(material: Material) -> list[Block]:
    findings, stamp, layout = material.findings, material.stamp, material.layout
    needs_box = findings.reservations or verdict_of(findings) in ("undecided", "exceeds")
    warnings = len(material.warnings) - len(findings.reservations)
    rows = [
        ("Project", stamp.project),
        ("Revision", "" if stamp.revision is None else str(stamp.revision)),
        (
            "Consequence" if material.result.consequence else "Top event",
            findings.top_label or material.result.top,
        ),
        (findings.noun.capitalize(), _figure(findings)),
        ("Verdict", "" if needs_box else verdict_words(findings) or _no_verdict(findings)),
        *([] if material.result.top else _consequences(findings)),
        ("All consequences", other_verdicts(findings)),
        ("Method", method_words(findings)),
        ("Warnings", f"{warnings:,}, listed inside" * bool(warnings)),
        ("Author", stamp.author),
        ("Date", stamp.date),
    ]
    short = layout.lettering.shorten
    rows = [(short(name, 9, 300), short(text, 9, 800)) for name, text in rows]
    grid = layout.grid(
        facts("", rows, "This is a draft. A report is issued by approving a review of the study.")
    )
    return [grid, verdict_box(material)] if needs_box else [grid]


def _no_verdict(findings: Findings) -> str:
    if not findings.result.top:
        return ""
    return "None: there is no figure" if findings.figure is None else "None: no limit is set"


def _consequences(findings: Findings) -> Iterator[tuple[str, str]]:
    """Those that stand worst."""
    labels = findings.labels_of("consequence")
    for name, found in list(consequences_of(findings).items())[:_MOST_CONSEQUENCES]:
        limit = f"; the limit is {numbers.stated(found.limit)}" if found.limit else ""
        yield labels[name] or name, f"{yearly_words(findings, found)}: {verdict_on(findings, name)}{limit}"


def _figure(findings: Findings) -> str:
    if findings.figure is None:
        return "Not known" if findings.result.top else ""
    return findings.words(findings.figure) + interval_words(findings)
