"""The first page of a report on one result: its figure, its verdict, and what qualifies them."""

from hazardtree.report.blocks import Block
from hazardtree.report.consequences import other_verdicts
from hazardtree.report.findings import Findings
from hazardtree.report.sections.material import Material
from hazardtree.report.sections.verdict_box import verdict_box, verdict_of
from hazardtree.report.table import facts
from hazardtree.report.verdict import interval_words, method_words, verdict_words


def title_of(material: Material) -> str:
    findings = material.findings
    own = (findings.tree.name if findings.tree else "") or findings.top_label
    return own or material.result.top or material.stamp.project


def title_page(material: Material) -> list[Block]:
    findings, stamp, layout = material.findings, material.stamp, material.layout
    is_qualified = findings.reservations or verdict_of(findings) == "undecided"
    rows = [
        ("Project", stamp.project),
        ("Revision", "" if stamp.revision is None else str(stamp.revision)),
        (
            "Consequence" if material.result.consequence else "Top event",
            findings.top_label or material.result.top,
        ),
        (findings.noun.capitalize(), _figure(findings)),
        ("Verdict", "" if is_qualified else verdict_words(findings)),
        ("All consequences", other_verdicts(findings)),
        ("Method", method_words(findings)),
        ("Author", stamp.author),
        ("Date", stamp.date),
    ]
    rows = [(name, layout.lettering.shorten(text, 9, 800)) for name, text in rows]
    grid = layout.grid(
        facts("", rows, "This is a draft. A report is issued by approving a review of the study.")
    )
    return [grid, verdict_box(material)] if is_qualified else [grid]


def _figure(findings: Findings) -> str:
    if findings.figure is None:
        return "Not known" if findings.result.top else ""
    return findings.words(findings.figure) + interval_words(findings)
