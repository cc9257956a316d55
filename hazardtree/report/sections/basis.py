"""What a report rests on: its scope, its input data, and the command that reproduces it."""

import shlex
from collections.abc import Iterator

import msgspec

from hazardtree.methods.results.result import Result
from hazardtree.model import numbers
from hazardtree.model.reach import events_asked
from hazardtree.model.vocabulary import FIGURES, SEVERITY_TERMS
from hazardtree.report.blocks import Block, Heading, Paragraph
from hazardtree.report.sections.material import Material
from hazardtree.report.table import facts, sentences
from hazardtree.report.tables.event_tree_inputs import event_tree_inputs
from hazardtree.report.tables.inputs import input_tables
from hazardtree.report.verdict import method_words

MOST_INPUT_ROWS = 3000

_UNSTATED = "None stated"


def scope(material: Material) -> Iterator[Block]:
    findings, layout, tree = material.findings, material.layout, material.findings.tree
    if findings.model.description and not material.shared:
        yield layout.paragraph(findings.model.description)
    rows = [("Mission time", f"{numbers.amount(findings.model.mission_time)} h")]
    if tree:
        for title, text in (("Scope", tree.scope), ("Assumptions", tree.assumptions)):
            yield from (Heading(title, 2), layout.paragraph(text or f"{_UNSTATED}."))
    asked = set(events_asked(findings.sequence_model)) if findings.sequence_model else set()
    asked -= material.shared.tops if material.shared else set()
    for other in findings.model.trees:
        if other is not tree and other.top in asked and (other.scope or other.assumptions):
            yield layout.heading(other.name or other.top)
            yield from map(layout.paragraph, filter(None, [other.scope, other.assumptions]))
    consequence = next((c for c in findings.model.consequences if c.id == material.result.consequence), None)
    if top := tree or consequence:
        figure = FIGURES[findings.judged_by]
        rows += [
            ("Judged figure", sentences(f"{figure.name}.", figure.explanation if tree else "")),
            ("Why", material.result.judged_because or ""),
            ("Severity", SEVERITY_TERMS[top.severity].name if top.severity else _UNSTATED),
            ("Target", _UNSTATED if top.target is None else findings.with_unit(numbers.stated(top.target))),
        ]
    yield from material.titled(facts("Basis of the verdict", rows))


def inputs(material: Material) -> Iterator[Block]:
    findings = material.findings
    of_sequences = (
        event_tree_inputs(findings.sequence_model, findings.labels) if findings.sequence_model else ()
    )
    for table in (*of_sequences, *input_tables(findings)):
        yield from material.titled(table, MOST_INPUT_ROWS)


def reproduction(material: Material) -> Iterator[Block]:
    result, revision = material.result, material.stamp.revision
    yield Paragraph("The same model, settings and version give the same figures.", "lead-in")
    rows = [
        ("Project", material.stamp.project),
        ("Revision", "" if revision is None else str(revision)),
        ("Version", f"Hazardtree {result.version}"),
        ("Method", method_words(material.findings)),
        ("Seed", str(result.settings.seed)),
        ("Command", _command_for(result)),
    ]
    yield from material.layout.table(facts("", rows))


def _command_for(result: Result) -> str:
    """The settings as flags, which have the same names."""
    settings = msgspec.to_builtins(result.settings)
    settings |= settings.pop("set_filter", {})
    words = ["hazardtree", "analyze", "MODEL.json"]
    for name, value in settings.items():
        flag = "--containing" if name == "events" else f"--{name.replace('_', '-')}"
        for each in value if isinstance(value, list | tuple) else [value]:
            words += [flag] if each is True else [flag, str(each)]
    return shlex.join(words)
