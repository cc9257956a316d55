"""The section with the fault tree's diagram, its key and its index."""

import math
import re
from collections.abc import Iterator

from hazardtree.model import numbers
from hazardtree.model.forks import Forks
from hazardtree.model.vocabulary import FIGURE_UNITS
from hazardtree.report.blocks import Block, Entry, Heading, Index, Paragraph, Sheets
from hazardtree.report.consequences import harmful_sequences, ranked_initiators
from hazardtree.report.dependence import Tie
from hazardtree.report.findings import Findings, given
from hazardtree.report.pictures import symbols
from hazardtree.report.pictures.captions import DEPENDENT
from hazardtree.report.pictures.diagram import TreeDiagram
from hazardtree.report.pictures.diagram_parts import MOST_PARTS
from hazardtree.report.sections.material import Material
from hazardtree.report.shortening import cut_apart
from hazardtree.report.table import Column, Table, sentences, some_of, with_label

_HEADING_AND_CAPTION = 50.0
_NOTE_LINE = 11.0
_FEWEST_INDEXED = 4
_MOST_INDEXED = 3000


def diagrams(material: Material) -> Iterator[Block]:
    findings, layout = material.findings, material.layout
    tops, shared = _tops(findings), material.shared
    if shared and not findings.tree and not shared.tops.isdisjoint(tops):
        tops = [top for top in tops if top not in shared.tops]
        yield Paragraph("A fault tree that has a chapter of its own is drawn there.")
    if not tops:
        return
    if shared and shared.parts >= MOST_PARTS:
        yield Paragraph(
            f"No further diagram is begun after {MOST_PARTS} parts. The input data has the logic, and a "
            "report on this result alone draws it."
        )
        return
    diagram = TreeDiagram(findings, tops, layout)
    if shared:
        shared.parts += len(diagram.parts)
    parts, note = diagram.parts, " ".join(f"{each}." for each in _notes(findings, diagram))
    legend = symbols.legend(diagram.symbols, layout.width)
    key: list[Block] = [legend, layout.note(note)]
    note_height = _NOTE_LINE * (1 + math.ceil(layout.lettering.width(note, 8.5) / layout.wide))
    room = layout.tall - _HEADING_AND_CAPTION - legend.height - note_height
    dependence = material.titled(_dependence(findings, diagram), 40) if diagram.meetings else []
    if len(parts) == 1 and parts[0].drawing.height <= room:
        yield from (Sheets([], parts, key), *dependence)
        return
    trees = "the tree" if len(tops) == 1 else numbers.counted(len(tops) - diagram.tops_left_out, "fault tree")
    where = f"page shows {trees}" if len(parts) == 1 else f"pages show {trees} in {len(parts):,} parts"
    if diagram.tops_left_out:
        where += f", chosen by the leading sequences. Of the other {diagram.tops_left_out:,}, the input data "
        where += "has the logic, and a report on any one of them draws it"
    if diagram.traced:
        where = (
            f"{len(parts):,} parts show only the top of the logic, and a way to each of its "
            f"{numbers.counted(len(diagram.traced), 'leading cause')}: all of it would take over "
            f"{MOST_PARTS}. The input data lists the gates"
        )
    yield from (Paragraph(f"The next {where}.", "lead-in"), *key, *dependence)
    if len(parts) >= _FEWEST_INDEXED:
        yield from _index(material, diagram)
    yield Sheets([], parts, [])


def _tops(findings: Findings) -> list[str]:
    """The tree's, then the gates that fail in the leading sequences, then the others that are asked."""
    forks, asked = Forks(findings.model), []
    ends = {branch.sequence: branch for branch in findings.model.branches}
    starts = {initiator.id: initiator.event for initiator in findings.model.initiators}
    for sequence in harmful_sequences(findings, findings.result.consequence or None):
        path = [ends[sequence.sequence]]
        while path[-1].after:
            path.append(findings.branches[path[-1].after])
        failing = (forks.condition(branch).event for branch in reversed(path) if branch.state == "fails")
        asked += [starts[sequence.initiator], *failing]
    for initiator in ranked_initiators(findings):
        trees = forks.reached_from([initiator.event_tree])
        asked += [initiator.event, *(forks.condition(b).event for tree in trees for b in forks.of_tree[tree])]
    gates = (name for name in asked if name and findings.events[name].gate)
    return list(dict.fromkeys([*([findings.tree.top] if findings.tree else []), *gates]))


def _figure_notes(findings: Findings) -> Iterator[str]:
    if findings.by_probability:
        letters, whole = "P is the probability over the mission time", "probability"
    else:
        letters, whole = "U is the mean unavailability", findings.noun
        letters += ", F the frequency" if findings.judged_by == "frequency" else ""
    if findings.result.consequence:
        share = ", and B the contribution as a share of the consequence's frequency"
        yield letters + share * findings.result.settings.importance
        yield "Gates have no figures here"
    elif findings.result.settings.importance:
        whole += " per year" if findings.period else ""
        found = findings.result.events.values()
        letters += ", g the weight" * any(given(each.weight) is not None for each in found)
        yield f"{letters}, and B the contribution as a share of the top event's {whole}"
        if any(each.kind == "gate" and findings.share(each) is not None for each in found):
            yield "Darker boxes contribute more"
        else:
            yield "Darker leaves contribute more. A gate is white because its contribution was not computed"
    else:
        yield letters
    if findings.judged_by == "frequency":
        yield "An event shows F where it starts the hazard, and U where it lets the hazard through"
    if findings.is_estimate:
        yield f"≈ marks an {'approximation' if findings.result.first_order else 'estimate'}"
    if findings.result.approximation:
        yield "A gate's figure that is not known could not be estimated closely enough, which does not mean 0"


def _notes(findings: Findings, diagram: TreeDiagram) -> Iterator[str]:
    if findings.result.events:
        yield from _figure_notes(findings)
    else:
        yield "These are the fault trees of initiators and barriers. The input data has each leaf's numbers"
    if findings.sequence_model and any(branch.houses for branch in findings.sequence_model.branches):
        yield "A house event is shown in its usual state, which branches may switch"
    if diagram.ties:
        yield "A box with a coloured edge does not fail independently, and names what it shares"
    if diagram.meetings:
        yield f"{DEPENDENT} marks a gate whose inputs depend on each other"
    if diagram.has_repeats:
        yield "×n marks an event that stands in n places, and counts once"
        if findings.tree:
            yield "Where a gate's inputs share such an event, its figure cannot be worked out from theirs"
    if "transfer" in diagram.symbols:
        yield "A triangle leads to the part of that number, whose caption leads back"
    if diagram.captions.is_shortened:
        yield "Text with … is given in full with the input data"
    if diagram.left_out:
        transfers = numbers.counted(diagram.left_out, "transfer is", "transfers are")
        yield f'{transfers} marked "left out": what lies below is not drawn'


def _dependence(findings: Findings, diagram: TreeDiagram) -> Table:
    def written(name: str) -> str:
        kind, value = findings.own_figure(name)
        if value is None:
            return ""
        return sentences(numbers.probability(value), FIGURE_UNITS[kind] if kind == "frequency" else "")

    failures = {tuple(e.members): name for name, e in findings.result.events.items() if e.members}

    def of_member(name: str) -> str:
        """The parts are independent events, so the whole can be a little less than was entered."""
        alone, whole = written(failures.get((name,), "")), findings.own_figure(name)[1]
        if not alone or whole is None:
            return ""
        return f" {name} fails alone at {alone}, and in any way at {numbers.probability(whole, 4)}."

    def through(tie: Tie) -> str:
        if not tie.group:
            return f"Shared variables: {some_of(tie.variables)}."
        together = written(failures.get(tie.members, ""))
        figure = f" One cause takes all of them at {together}." if together else ""
        figure += of_member(tie.members[0]) if findings.by_probability else ""
        return f"Common cause {tie.group.label or tie.group.id}, of {some_of(tie.members)}.{figure}"

    def product(name: str) -> float | None:
        gate = findings.events[name]
        inputs = [findings.own_figure(each)[1] for each in gate.inputs]
        known = [each for each in inputs if each is not None]
        multiplies = findings.by_probability and gate.gate in ("and", "inhibit") and known == inputs
        return math.prod(known) if multiplies else None

    def cause(ties: list[Tie]) -> str:
        variables = Tie((), None, tuple(dict.fromkeys(name for tie in ties for name in tie.variables)))
        return sentences(
            *(through(tie) for tie in ties if tie.group), through(variables) if variables.variables else ""
        )

    columns = [Column("Gate", labels=findings.labels), Column("What its inputs share")]
    columns += [Column("Its figure", "probability"), Column("Product of its inputs", "probability")]
    rows = [
        (name, cause(ties), written(name), product(name)) for name, ties in reversed(diagram.meetings.items())
    ]
    note = "Each gate's figure allows for what its inputs share, so it cannot be worked out from theirs."
    if any(tie.group for tie in diagram.ties):
        note += " The figure of a group's member includes the common cause."
    title = "Gates whose inputs depend on each other"
    return Table(title, columns, rows, sentences(note, findings.caveat)).without_empty_columns()


def _index(material: Material, diagram: TreeDiagram) -> Iterator[Block]:
    layout, labels, places = material.layout, material.findings.labels, diagram.places
    yield Heading("Where each gate is drawn", 2)
    if len(places) > _MOST_INDEXED:
        places = diagram.heads
        yield Paragraph("Only the gates that head a part are listed.", "lead-in")
    is_labelled = any(labels.get(name) or len(name) > 12 for name in places)
    columns = 2 if is_labelled else 4
    room = layout.width / columns - 30
    short = cut_apart(
        (labels.get(name, "") for name in places), lambda text: layout.lettering.shorten(text, 8.5, 2 * room)
    )
    shown = {name: short[labels.get(name, "")] for name in places}
    entries = [
        Entry(layout.lettering.breakable(with_label(name, shown), 8.5, room), places[name])
        for name in sorted(places, key=_as_counted)
    ]
    yield Index(entries, columns)


def _as_counted(name: str) -> str:
    """So that g2 comes before g10."""
    return re.sub(r"\d+", lambda digits: digits[0].zfill(20), name.casefold())
