"""The styles of the Word file. Headings, contents and captions have Word's own, so they adapt when pasted."""

from docx.document import Document
from docx.enum.style import WD_STYLE_TYPE
from docx.shared import Pt, RGBColor

from hazardtree.report.drawing import ACCENT, CONTRAST, INK, MUTED, RULE
from hazardtree.report.word.markup import Element, twips, w

TABLE_STYLE = "ReportTable"
TABLE_TEXT_SIZE = 8.0
CAPTION_SIZE = 8.0
HEADING_LEVELS = 3

_FONT = "Arial"
_BODY_SIZE = 10.0
_CELL_MARGIN = 3.0
_NUMBERING = 90

# Size, colour, whether bold, and the space before and after.
_PARAGRAPHS = {
    "Normal": (_BODY_SIZE, INK, False, 0, 6),
    "Title": (25, INK, True, 8, 30),
    "Subtitle": (13, ACCENT, True, 90, 0),
    "Company": (13, INK, True, 0, 0),
    "Heading 1": (15, ACCENT, True, 18, 6),
    "Heading 2": (11.5, ACCENT, True, 14, 4),
    "Heading 3": (_BODY_SIZE, ACCENT, True, 12, 4),
    "TOC Heading": (15, ACCENT, True, 18, 6),
    "toc 1": (_BODY_SIZE, INK, False, 4, 0),
    "toc 2": (_BODY_SIZE, INK, False, 0, 0),
    "Caption": (CAPTION_SIZE, INK, False, 0, 3),
    "Header": (8, MUTED, False, 0, 0),
    "Footer": (8, MUTED, False, 0, 0),
    "Picture": (1, INK, False, 0, 8),
    "Small Print": (8, MUTED, False, 3, 6),
    "Verdict": (_BODY_SIZE, INK, False, 0, 4),
    "Verdict Title": (14, INK, True, 6, 4),
    "Table Text": (TABLE_TEXT_SIZE, INK, False, 2, 2),
    "Table Figure": (TABLE_TEXT_SIZE, INK, False, 2, 2),
    "Index Entry": (8, INK, False, 0, 1),
    "Spacer": (1, INK, False, 0, 6),
}


def hex_of(color: str) -> str:
    return color.removeprefix("#").upper()


def set_styles(file: Document) -> None:
    """A style's id, by which a paragraph names it, is its name without the spaces."""
    styles = file.styles
    for name, (size, color, bold, before, after) in _PARAGRAPHS.items():
        if name not in styles:
            added = styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH, builtin=name.startswith("toc"))
            added.base_style = styles["Normal"]
        if (own := styles[name].element.rPr) is not None:
            own.remove_all("w:rFonts", "w:spacing")
        font, spacing = styles[name].font, styles[name].paragraph_format
        font.name, font.size, font.bold, font.italic = _FONT, Pt(size), bold, False
        font.color.rgb = RGBColor.from_string(hex_of(color))
        spacing.space_before, spacing.space_after, spacing.line_spacing = Pt(before), Pt(after), 1.0
    for level in (1, 2):
        spacing = styles[f"toc {level}"].paragraph_format
        spacing.left_indent, spacing.first_line_indent = Pt(26 * level), Pt(-26)
        spacing.tab_stops.add_tab_stop(Pt(26 * level))
    styles["Table Figure"].element.pPr.append(w("jc", val="right"))
    for name, color in (("Hyperlink", ACCENT), ("Draft Mark", CONTRAST)):
        font = styles.add_style(name, WD_STYLE_TYPE.CHARACTER, builtin=name == "Hyperlink").font
        font.color.rgb, font.bold = RGBColor.from_string(hex_of(color)), name == "Draft Mark"
    styles.element.append(_table_style())
    _number_headings(file)


def _table_style() -> Element:
    def rule(side: str, color: str = RULE, eighths: int = 4) -> Element:
        return w(side, val="single", sz=eighths, space=0, color=hex_of(color))

    margins = (w(side, w=twips(_CELL_MARGIN), type="dxa") for side in ("left", "right"))
    return w(
        "style",
        w("name", val="Report Table"),
        w("basedOn", val="TableNormal"),
        w("tblPr", w("tblBorders", rule("bottom"), rule("insideH")), w("tblCellMar", *margins)),
        w("tblStylePr", w("tcPr", w("tcBorders", rule("bottom", INK, 6))), type="firstRow"),
        type="table",
        customStyle=1,
        styleId=TABLE_STYLE,
    )


def _number_headings(file: Document) -> None:
    levels = [
        w(
            "lvl",
            w("start", val=1),
            w("numFmt", val="decimal"),
            w("pStyle", val=f"Heading{depth + 1}"),
            w("suff", val="space"),
            w("lvlText", val=".".join(f"%{n + 1}" for n in range(depth + 1))),
            ilvl=depth,
        )
        for depth in range(HEADING_LEVELS)
    ]
    numbering = file.part.numbering_part.element
    numbering.insert(
        0, w("abstractNum", w("multiLevelType", val="multilevel"), *levels, abstractNumId=_NUMBERING)
    )
    number = numbering.add_num(_NUMBERING).numId
    numbered = [(f"Heading {depth + 1}", depth, number) for depth in range(HEADING_LEVELS)]
    for name, depth, used in (*numbered, ("TOC Heading", 0, 0)):
        own = file.styles[name].element.pPr.get_or_add_numPr()
        own.get_or_add_ilvl().val, own.get_or_add_numId().val = depth, used
