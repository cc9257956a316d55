"""A study's pages after the first."""

from collections import defaultdict
from collections.abc import Collection, Iterator

from hazardtree.model import numbers
from hazardtree.model.faults import Fault
from hazardtree.report.blocks import Block, Break, Chapter, Contents, Heading, Paragraph
from hazardtree.report.layout import Layout
from hazardtree.report.options import SECTION_TITLES, Section, Stamp
from hazardtree.report.sections import report_blocks
from hazardtree.report.sections.basis import MOST_INPUT_ROWS
from hazardtree.report.sections.material import Material, Shared
from hazardtree.report.study import EarlierIssue, Study
from hazardtree.report.table import Column, Table, sentences, some_of, texts
from hazardtree.report.tables.event_tree_inputs import event_tree_inputs
from hazardtree.report.tables.inputs import model_inputs
from hazardtree.report.whole_study.cover import overall_verdict
from hazardtree.report.whole_study.standings import WORST_FIRST, Line, Standings, Subject

_MOST_CHAPTERS = 40
_MOST_TOPS_NAMED = 6
_FINGERPRINT_SHOWN = 16
_OF_ALL_SEQUENCES = ("scope", "event-trees", "diagrams", "sequences", "barriers")


def study_blocks(
    study: Study,
    stamp: Stamp,
    standings: Standings,
    layout: Layout,
    chosen: Collection[Section],
    warnings: list[Fault],
) -> Iterator[Block]:
    """`warnings` are those on the report itself."""
    model, subjects = standings.model, _with_chapters(standings.subjects)
    yield from _summary(standings, len(standings.subjects) - len(subjects), layout)
    if standings.reservations:
        yield from (Heading("Reservations"), *_whole(_reservations(standings), layout))
    if study.commenters:
        yield Heading("Approvers' comments")
        yield from (layout.paragraph(f"{each.name}: {each.comment}") for each in study.commenters)
    if warnings:
        yield Heading("Warnings on this report")
        yield from (layout.paragraph(each.message) for each in warnings)
    if (homeless := _without_chapter(standings.subjects, subjects)).rows:
        yield from (Heading("Warnings on results without a chapter"), *_whole(homeless, layout))
    if study.control.earlier:
        yield from (Heading("Earlier issues"), *_whole(_earlier(study.control.earlier), layout))
    if model.description and "scope" in chosen:
        yield from (Heading("About the study"), layout.paragraph(model.description))
    yield from (Break(), Contents())
    yield from _chapters(subjects, stamp, layout, chosen)
    if "inputs" in chosen:
        yield from (Break(), Heading(SECTION_TITLES["inputs"]))
        labels = {event.id: event.label for event in model.events}
        for table in (*event_tree_inputs(model, labels), *model_inputs(model)):
            yield from (layout.heading(table.title), *layout.table(table, MOST_INPUT_ROWS))


def _whole(table: Table, layout: Layout) -> list[Block]:
    return layout.table(table, len(table.rows))


def _with_chapters(subjects: list[Subject]) -> list[Subject]:
    """Of too many, the sequences and the tops that stand worst, in the study's order.

    Trees without a limit are then mostly those of barriers, which the sequences' chapter draws.
    """
    if len(subjects) <= _MOST_CHAPTERS:
        return subjects
    ranks = {n: each.rank if each.findings.result.top else -1 for n, each in enumerate(subjects)}
    judged = [n for n in ranks if ranks[n] < WORST_FIRST.index("unlimited")]
    return [subjects[n] for n in sorted(sorted(judged or ranks, key=ranks.__getitem__)[:_MOST_CHAPTERS])]


def _summary(standings: Standings, without_chapter: int, layout: Layout) -> Iterator[Block]:
    rows = [(line.name, line.figure, line.limit, _verdict(line)) for line in standings.lines]
    unlisted = numbers.counted(standings.unlisted, "further fault tree has", "further fault trees have")
    note = sentences(
        "The worst come first." * (len(rows) > 1),
        "≈ marks an estimate or an approximation." * any("≈" in line.figure for line in standings.lines),
        f"{unlisted} neither a limit nor an analysis here." * bool(standings.unlisted),
        f"Chapters are kept for the results that matter most; {without_chapter:,} have none."
        * bool(without_chapter),
    )
    yield from (Heading("Summary of verdicts"), overall_verdict(standings))
    columns = texts("Top event or consequence", "Judged figure", "Limit", "Verdict")
    yield from _whole(Table("", columns, rows, note), layout)


def _verdict(line: Line) -> str:
    if not line.exceedance:
        return line.verdict
    return f"{line.verdict}\nOver the limit in {numbers.share(line.exceedance, 0)} of the trials"


def _without_chapter(subjects: list[Subject], with_chapters: list[Subject]) -> Table:
    """The first page counts these warnings too, so a reader must be able to find them."""
    kept, tops = set(map(id, with_chapters)), defaultdict[str, list[str]](list)
    for subject in (each for each in subjects if id(each) not in kept):
        for message in dict.fromkeys(
            w.message for w in subject.findings.result.warnings if not w.reservation
        ):
            tops[message].append(subject.title)
    rows = [(message, some_of(names, most=_MOST_TOPS_NAMED)) for message, names in tops.items()]
    return Table("", texts("Warning", "Bears on"), rows)


def _reservations(standings: Standings) -> Table:
    ordered = sorted(standings.reservations.items(), key=lambda item: item[0][1] is not None)
    rows = [
        (
            number,
            f"{message}\nBears on: {some_of(list(tops), most=_MOST_TOPS_NAMED)}.",
            f"Accepted by {accepted.by}, {accepted.date}:\n{accepted.reason}" if accepted else "NOT ACCEPTED",
        )
        for number, ((message, accepted), tops) in enumerate(ordered, 1)
    ]
    note = "A reservation could overturn a verdict. Accepting one changes neither the figure nor the verdict."
    return Table("", [Column("No.", "count"), *texts("Reservation", "Acceptance")], rows, note)


def _earlier(issues: tuple[EarlierIssue, ...]) -> Table:
    columns = [
        *texts("Issue", "Date", "Revision", "Study", "Approved by"),
        Column("Fingerprint begins", "count"),
    ]
    rows = [
        (
            sentences(e.issue, "(withdrawn)" * e.withdrawn),
            e.date,
            str(e.revision),
            e.name,
            ", ".join(e.approved_by),
            e.fingerprint[:_FINGERPRINT_SHOWN],
        )
        for e in issues
    ]
    return Table("", columns, rows)


def _chapters(
    subjects: list[Subject], stamp: Stamp, layout: Layout, chosen: Collection[Section]
) -> Iterator[Chapter]:
    has_sequences = any(not each.findings.result.top for each in subjects)
    shared = Shared({each.findings.tree.top for each in subjects if each.findings.tree})
    for title, findings, _, _ in subjects:
        repeats = _OF_ALL_SEQUENCES if has_sequences and findings.result.consequence else ()
        sections = [name for name in chosen if name not in ("inputs", *repeats)]
        material = Material(findings, layout, stamp, sections, findings.result.warnings, shared)
        blocks = list(report_blocks(material)) or [Paragraph("The summary of verdicts has this result.")]
        name = layout.lettering.shorten(title, 15, 2.5 * layout.width)
        yield Chapter(layout.lettering.breakable(name, 15, layout.width - 40, bold=True), blocks)
