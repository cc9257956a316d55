"""The PDF report on one result."""

from typing import NamedTuple

import msgspec
import typst

from hazardtree.methods.results.result import Result
from hazardtree.model.faults import Fault
from hazardtree.model.project import Model
from hazardtree.report.blocks import Block, Break, Contents, Document, Heading
from hazardtree.report.layout import MARGIN, Layout
from hazardtree.report.lettering import TEMPLATES, Lettering, fonts
from hazardtree.report.options import ReportOptions, Stamp
from hazardtree.report.sections import Sections
from hazardtree.report.table import facts
from hazardtree.report.tables import method_words, with_member_labels

_MOST_NAMED_LETTERS = 12


class Report(NamedTuple):
    """`warnings` are about the report itself. They are printed in it, with the result's."""

    data: bytes
    warnings: list[Fault]


def render(model: Model, result: Result, options: ReportOptions, stamp: Stamp) -> Report:
    result = with_member_labels(model, result)
    lettering = Lettering(msgspec.json.encode([model, stamp, result.warnings]).decode())
    layout = Layout(options.paper, lettering)
    own_warnings = [_missing_letters(lettering.missing)] if lettering.missing else []
    sections = Sections(model, result, stamp, [*result.warnings, *own_warnings], layout)
    blocks = list(sections.blocks(options.sections))
    top = result.events[result.top].label or result.top
    title = sections.tree.name or top
    revision = "" if stamp.revision is None else str(stamp.revision)
    cover = [
        ("Project", stamp.project),
        ("Revision", revision),
        ("Top event", top),
        ("Method", method_words(result)),
        ("Author", stamp.author),
        ("Date", stamp.date),
    ]
    head = title if title == stamp.project else f"{stamp.project} · {title}"
    document = Document(
        paper={"a4": "a4", "letter": "us-letter"}[options.paper],
        margin=MARGIN,
        title=" ".join(lettering.wrap(title, 28, layout.width, 4)),
        author=lettering.shorten(stamp.author, 9, layout.width),
        running_head=lettering.shorten(head, 8.5, layout.width),
        running_foot=" · ".join([*([f"Revision {revision}"] if revision else []), stamp.date]),
        cover=layout.grid(facts("", [(name, lettering.shorten(text, 9, 1200)) for name, text in cover])),
        blocks=_with_contents(blocks),
    )
    inputs = {"document": msgspec.json.encode(document).decode()}
    compiler = typst.Compiler(TEMPLATES / "report.typ", font_paths=fonts(), sys_inputs=inputs)
    data = compiler.compile(format="pdf")
    assert isinstance(data, bytes)
    return Report(data, own_warnings)


def _with_contents(blocks: list[Block]) -> list[Block]:
    """The contents follow the summary, which is to be the first page that a reader meets."""
    after = blocks.index(Break()) + 1 if blocks[:1] == [Heading("Summary")] else 0
    return [*blocks[:after], Contents(), Break(), *blocks[after:]]


def _missing_letters(letters: list[str]) -> Fault:
    named = ", ".join(f"U+{ord(letter):04X}" for letter in letters[:_MOST_NAMED_LETTERS])
    more = f" and {len(letters) - _MOST_NAMED_LETTERS} more" if len(letters) > _MOST_NAMED_LETTERS else ""
    message = (
        f"No font has the characters {named}{more}, so they print as empty boxes. "
        "Install a font that covers them, such as Noto, where the report is made."
    )
    return Fault("missing-characters", message)
