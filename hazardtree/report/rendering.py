"""The report on one result, and that on a whole study. The same input gives the same bytes."""

from collections.abc import Sequence
from typing import NamedTuple

import msgspec
from msgspec.structs import replace

from hazardtree.methods.results.result import Result
from hazardtree.model.faults import Fault, InputError
from hazardtree.model.ids import with_ids
from hazardtree.model.project import Model
from hazardtree.report.blocks import Block, Break, Contents, Document, Heading
from hazardtree.report.findings import Findings
from hazardtree.report.layout import MARGIN, Layout
from hazardtree.report.lettering import Lettering
from hazardtree.report.logo import checked_logo
from hazardtree.report.options import SECTION_TITLES, ReportOptions, Stamp
from hazardtree.report.pdf import as_pdf
from hazardtree.report.sections import report_blocks
from hazardtree.report.sections.material import Material
from hazardtree.report.sections.title_page import title_of, title_page
from hazardtree.report.study import Analysed, Study
from hazardtree.report.whole_study.body import study_blocks
from hazardtree.report.whole_study.cover import study_cover
from hazardtree.report.whole_study.standings import Standings

_MOST_NAMED_LETTERS = 12
# A Word file is set in whatever font its reader has, and no figure may break across lines.
_WORD_SPREAD = 1.22
_DRAFT = "DRAFT · not an issued report"


class Report(NamedTuple):
    """`warnings` are about the report itself. They are printed in it, with the result's."""

    data: bytes
    warnings: list[Fault]


def render(
    model: Model, result: Result, options: ReportOptions, stamp: Stamp, notices: Sequence[Fault] = ()
) -> Report:
    """Always a draft. `notices` are warnings that neither the model nor the result knows of."""
    layout = _layout(options, model, stamp, result.warnings, notices)
    own_warnings = [*notices, *_missing_letters(layout.lettering.missing)]
    findings = Findings(model, result)
    material = Material(findings, layout, stamp, options.sections, [*result.warnings, *own_warnings])
    blocks = _with_contents(list(report_blocks(material)))
    document = _draft(title_of(material), stamp, options, layout, title_page(material), blocks)
    return Report(_written(document, options), own_warnings)


def render_study(model: Model, study: Study, options: ReportOptions) -> Report:
    """`model` is the whole one, of which each result may have seen only a part."""
    control, lettered = study.control, replace(study, tops=(), control=replace(study.control, logo=None))
    said = [(top.result.warnings, top.accepted) if isinstance(top, Analysed) else top for top in study.tops]
    layout = _layout(options, model, lettered, said)
    logo, logo_faults = _usable(control.logo)
    own_warnings = [*study.notices, *logo_faults, *_missing_letters(layout.lettering.missing)]
    stamp = Stamp(model.name or study.name, study.revision, study.prepared.name, study.date)
    standings = Standings(with_ids(model), study.tops, own_warnings)
    cover = study_cover(study, stamp, standings, layout, is_copy=options.format != "pdf")
    blocks = list(study_blocks(study, stamp, standings, layout, options.sections, own_warnings))
    document = _draft(stamp.project, stamp, options, layout, cover, blocks)
    short = layout.lettering.shorten
    named = [short(control.number, 8.5, 170), short(f"Issue {control.issue}", 8.5, 70) * bool(control.issue)]
    document.running_foot = " · ".join(filter(None, [*named, document.running_foot]))
    document.company = " ".join(layout.lettering.wrap(control.company, 13, layout.width - 200, 3))
    document.logo, document.fingerprint = logo, study.fingerprint
    if study.fingerprint:
        document.status = "Issued" if options.format == "pdf" else "Editable copy of an issued report"
    return Report(_written(document, options), own_warnings)


def _layout(options: ReportOptions, *texts: object) -> Layout:
    spread = 1.0 if options.format == "pdf" else _WORD_SPREAD
    return Layout(options.paper, Lettering(msgspec.json.encode(texts).decode()), spread)


def _draft(
    title: str, stamp: Stamp, options: ReportOptions, layout: Layout, cover: list[Block], blocks: list[Block]
) -> Document:
    lettering = layout.lettering
    head = title if title == stamp.project else f"{stamp.project} · {title}"
    return Document(
        paper=options.paper,
        margin=MARGIN,
        title=" ".join(lettering.wrap(title, 28, layout.width, 4)),
        author=lettering.shorten(stamp.author, 9, layout.width),
        date=stamp.date,
        running_head=lettering.shorten(head, 8.5, layout.width - 175),
        running_foot=stamp.date if stamp.revision is None else f"Revision {stamp.revision} · {stamp.date}",
        status=_DRAFT,
        cover=cover,
        blocks=blocks,
    )


def _written(document: Document, options: ReportOptions) -> bytes:
    if options.format == "pdf":
        return as_pdf(document)
    from hazardtree.report.word.document import as_docx  # A PDF need not wait for python-docx.

    return as_docx(document)


def _with_contents(blocks: list[Block]) -> list[Block]:
    """The contents follow the summary, which is to be the first page that a reader meets."""
    after = blocks.index(Break()) + 1 if blocks[:1] == [Heading(SECTION_TITLES["summary"])] else 0
    return [*blocks[:after], Contents(), Break(), *blocks[after:]]


def _usable(logo: bytes | None) -> tuple[bytes, list[Fault]]:
    """A bad logo must not cost a study its report."""
    try:
        return checked_logo(logo) if logo else b"", []
    except InputError:
        return b"", [Fault("logo", "The logo could not be read, and is left out.")]


def _missing_letters(letters: list[str]) -> list[Fault]:
    if not letters:
        return []
    named = ", ".join(f"U+{ord(letter):04X}" for letter in letters[:_MOST_NAMED_LETTERS])
    more = f" and {len(letters) - _MOST_NAMED_LETTERS} more" if len(letters) > _MOST_NAMED_LETTERS else ""
    message = (
        f"No font has the characters {named}{more}, so they print as empty boxes. "
        "Install a font that covers them, such as Noto, where the report is made."
    )
    return [Fault("missing-characters", message)]
