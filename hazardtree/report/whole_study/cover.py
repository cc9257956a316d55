"""A study's first page: which document it is, who stands for it, and what it finds."""

from hazardtree.model import numbers
from hazardtree.report.blocks import Block, Callout
from hazardtree.report.drawing import CONTRAST
from hazardtree.report.layout import Layout
from hazardtree.report.options import Stamp
from hazardtree.report.sections.verdict_box import VERDICT_COLORS
from hazardtree.report.study import Person, Study
from hazardtree.report.table import facts, sentences
from hazardtree.report.verdict import qualified
from hazardtree.report.whole_study.standings import Standings

_EDITED = "also edited the model"
_MOST_LINES = 4


def study_cover(
    study: Study, stamp: Stamp, standings: Standings, layout: Layout, is_copy: bool
) -> list[Block]:
    def short(text: str) -> str:
        return layout.lettering.shorten(text, 9, 1.4 * layout.width)

    rows = [
        ("Study", short(study.name) * (study.name != stamp.project)),
        ("Document number", short(study.control.number)),
        ("Issue", short(study.control.issue)),
        ("Revision", str(study.revision)),
        ("Prepared by", _people([study.prepared], layout)),
    ]
    if study.fingerprint:
        names = [Person(each.name) for each in study.checkers]
        approvers = _people(names, layout, ", ") if len(names) <= _MOST_LINES else "All who checked it"
        rows += [
            ("Checked by", _people(list(study.checkers), layout)),
            ("Approved by", f"{approvers}, on {study.date}"),
            ("Fingerprint", study.fingerprint),
        ]
        note = sentences(
            "The fingerprint identifies the model, settings and results that were approved. It shows "
            "integrity, and is not a legal signature. To check it, run hazardtree verify on this issue's "
            "download.",
            "This copy can be edited: only the PDF is the issued report." * is_copy,
        )
    else:
        asked = [Person(each.name, edited=each.edited) for each in study.checkers]
        rows += [("To be checked by", _people(asked, layout)), ("Date", study.date)]
        note = "This is a draft for the reviewers. It has not been issued."
    # An approval may come with a condition, which its readers must not miss.
    if study.commenters:
        approvals = numbers.counted(len(study.commenters), "approval comes", "approvals come")
        rows.append(("Comments", f"{approvals} with a comment, given inside"))
    return [layout.grid(facts("", rows, note)), overall_verdict(standings)]


def _people(people: list[Person], layout: Layout, between: str = "\n") -> str:
    """Many share their lines, so that all stay on the first page."""

    def words(person: Person) -> str:
        name = layout.lettering.shorten(person.name, 9, 1.4 * layout.width)
        return sentences(", ".join(filter(None, [name, person.date])), f"({_EDITED})" * person.edited)

    return (between if len(people) <= _MOST_LINES else "; ").join(map(words, people))


def overall_verdict(standings: Standings) -> Callout:
    """Green only where every top has a limit and meets it, and nothing qualifies that."""
    lines, count = standings.lines, len(standings.reservations)
    present = {line.standing for line in lines}
    if "exceeds" in present:
        title, color = "A limit is exceeded", VERDICT_COLORS["exceeds"]
    elif present & {"failed", "unknown"}:
        title, color = "The study is incomplete", CONTRAST
    elif "undecided" in present:
        title, color = "Undecided", VERDICT_COLORS["undecided"]
    elif present <= {"unlimited"}:
        title, color = "No verdict", VERDICT_COLORS[None]
    elif "unlimited" in present:
        title, color = "The limits that are set are met", CONTRAST if count else VERDICT_COLORS[None]
    else:
        title, color = "The limits are met", CONTRAST if count else VERDICT_COLORS["meets"]
    if len(lines) == 1 and (line := lines[0]).figure:
        text = f"{line.figure}." + f" Limit: {line.limit[:1].lower()}{line.limit[1:]}." * bool(line.limit)
    elif lines:
        text = (
            f"Of {numbers.counted(len(lines), 'top event or consequence', 'top events and consequences')}, "
        )
        text += f"{standings.tally()}."
    else:
        text = "The study has no top event and no consequence."
    if exceedance := max((line.exceedance for line in lines), default=0):
        subject = "it is" if len(lines) == 1 else "a figure that meets its limit is"
        share = numbers.share(exceedance, 0)
        text += f" With the inputs' uncertainty, {subject} over the limit in {share} of the trials."
    if unaccepted := standings.unaccepted:
        text += f" {numbers.counted(unaccepted, 'reservation is', 'reservations are')} not accepted."
    elif count:
        text += f" {'The' if count == 1 else 'Each'} reservation was accepted, for a reason given inside."
    if standings.warnings:
        text += f" Read it with the {numbers.counted(standings.warnings, 'warning')}."
    return Callout(qualified(title, count), text, color)
