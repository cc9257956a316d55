"""The sections on what the risk rests on: single causes, pairs and sets."""

from collections.abc import Iterator
from dataclasses import replace

from hazardtree.report.blocks import Block, Paragraph
from hazardtree.report.pictures import rankings
from hazardtree.report.sections.material import Material
from hazardtree.report.table import Column, sentences, with_label
from hazardtree.report.tables.causes import first_place, split_for_reading
from hazardtree.report.tables.logic import single_points

_MAPPED = 12


def leading_causes(material: Material, most: int) -> Iterator[Block]:
    findings = material.findings
    ranked = [(name, event) for name, event in findings.ranked_leaves() if findings.share(event) is not None]
    if not ranked:
        yield Paragraph("The analysis gave no contributions.")
        return
    shown, rest = ranked[:most], ranked[most:]
    if tie := first_place(findings):
        yield Paragraph(tie, "lead-in")
    bars = [rankings.Bar(name, event.label, findings.share(event) or 0) for name, event in shown]
    yield rankings.bars(bars, material.layout)
    equal = sum(event.rank == shown[-1][1].rank for _, event in rest)
    whole = "risk" if findings.by_probability else findings.noun
    share = "An estimate of the share" if findings.is_estimate else "The share"
    yield material.layout.note(
        sentences(
            f"{share} of the {whole} that goes when the cause is ruled out. Shares overlap.",
            rankings.left_out(len(rest), equal, "cause"),
        )
    )


def contributions(material: Material) -> Iterator[Block]:
    leaves = material.tables.get("events")
    if leaves is None or {"Weight", "Share"}.isdisjoint(leaves.header):
        return
    explanation = (
        "A contribution uses the real probabilities; a weight comes from the logic alone. "
        "They rank causes differently."
    )
    unseen = "In an estimate, a contribution of 0 means that none was found, not that there is none."
    said = sentences(
        explanation * ("Weight" in leaves.header),
        "Equal ranks are ties.",
        unseen * bool(material.result.approximation),
    )
    yield Paragraph(said, "lead-in")
    yield from leading_causes(material, 20)
    ranking, *further = split_for_reading(material.findings, leaves)
    most = 200 if material.result.consequence or material.result.approximation else 1000
    for table in (replace(ranking, title="Ranking"), *further):
        yield from material.titled(table, most)
    yield from material.named("categories", "ranking", "gates", most_rows=200)


def pairs(material: Material) -> Iterator[Block]:
    findings, layout = material.findings, material.layout
    if not (found := material.result.pairs):
        return
    whole = material.result.probability if findings.by_probability else findings.figure
    table = material.tables["pairs"]
    joints = {
        frozenset(pair.events): pair.joint if findings.by_probability else pair.figure_joint for pair in found
    }
    if whole and (
        shares := {pair: joint / whole for pair, joint in joints.items() if isinstance(joint, float)}
    ):
        paired = {name for pair in shares for name in pair}
        names = [name for name, _ in findings.ranked_leaves() if name in paired][:_MAPPED]
        yield rankings.heat_map(shares, names, findings.labels, layout)
        which = f"the first {len(names)} of {len(paired)} events" if len(paired) > len(names) else "all pairs"
        of = "risk" if findings.by_probability else findings.noun
        yield layout.note(f"Joint contributions of {which}, in percent of the {of}. A dot is under 0.05%.")
    # Two columns of labels would leave the figures no room.
    rows = [
        ("\n".join(with_label(str(name), findings.labels) for name in row[:2]), *row[2:])
        for row in table.rows
    ]
    if any(findings.labels.get(name) for pair in found for name in pair.events):
        table = replace(
            table, columns=[Column("Pair", labels=findings.labels), *table.columns[2:]], rows=rows
        )
    yield from layout.table(table, 60)


def sets(material: Material) -> Iterator[Block]:
    if cuts := material.result.cut_sets:
        yield material.layout.paragraph(single_points(cuts, material.findings.labels))
    yield from material.named(*material.by_section["sets"], most_rows=200)
