"""A document as a Word file: its cover, header, footer and properties."""

import io
import zipfile
from datetime import datetime

import docx
from docx.document import Document as WordFile
from docx.opc.constants import RELATIONSHIP_TYPE
from docx.shared import Pt

from hazardtree.report.blocks import Break, Document
from hazardtree.report.layout import PAPERS
from hazardtree.report.word.body import Body
from hazardtree.report.word.markup import Element, clean, field, paragraph, run, w
from hazardtree.report.word.pictures import Pictures
from hazardtree.report.word.styles import set_styles

_LOGO = (160.0, 56.0)
_LONGEST_PROPERTY = 255
_WORD_2013 = "15"


def as_docx(document: Document) -> bytes:
    file = docx.Document()
    short, long = (side - 2 * document.margin for side in PAPERS[document.paper])
    set_styles(file)
    _set_page(file, document)
    _set_properties(file, document)
    pictures = Pictures(file)
    body = Body(file.element.body.sectPr, short, long, pictures)
    if document.logo:
        body.add(paragraph("Picture", pictures.of_logo(document.logo, *_LOGO)))
    if document.company:
        body.add(paragraph("Company", run(document.company)))
    draft = [] if document.fingerprint else [run(" · "), _draft_mark("DRAFT")]
    body.add(
        paragraph("Subtitle", run("Hazard tree analysis"), *draft), paragraph("Title", run(document.title))
    )
    body.write([*document.cover, Break(), *document.blocks])
    body.finish()
    pictures.draw()
    return _saved(file)


def _draft_mark(text: str) -> Element:
    return run(text, w("rStyle", val="DraftMark"))


def _set_page(file: WordFile, document: Document) -> None:
    """Header and footer keep to the left, so that one of each serves upright and turned pages."""
    section = file.sections[0]
    section.page_width, section.page_height = map(Pt, PAPERS[document.paper])
    section.left_margin = section.right_margin = section.top_margin = section.bottom_margin = Pt(
        document.margin
    )
    section.header_distance, section.footer_distance = Pt(26), Pt(22)
    status = run(document.status, w("b")) if document.fingerprint else _draft_mark(document.status)
    section.header.paragraphs[0]._p.extend([status, run(f" · {document.running_head}")])
    foot = [run(f"{document.running_foot} · Page "), *field("PAGE"), run(" of "), *field("NUMPAGES")]
    if document.fingerprint:
        foot.append(run(f"\nFingerprint {document.fingerprint}"))
    section.footer.paragraphs[0]._p.extend(foot)


def _set_properties(file: WordFile, document: Document) -> None:
    own = file.core_properties
    own.title, own.author = (clean(text)[:_LONGEST_PROPERTY] for text in (document.title, document.author))
    own.content_status, own.keywords, own.comments = document.status, document.fingerprint, ""
    own.created = own.modified = datetime.fromisoformat(document.date[:10])
    package = file.part.package
    for key in [key for key, each in package.rels.items() if each.reltype == RELATIONSHIP_TYPE.THUMBNAIL]:
        del package.rels[key]
    compatibility = file.settings.element.find(w("compat").tag)
    for mode in compatibility.findall(f"*[@{w('name').tag}='compatibilityMode']"):
        mode.set(w("val").tag, _WORD_2013)
    compatibility.addprevious(w("updateFields", val="true"))


def _saved(file: WordFile) -> bytes:
    """Packed again without the time of day, which would make each file differ."""
    stamped, timeless = io.BytesIO(), io.BytesIO()
    file.save(stamped)
    with zipfile.ZipFile(stamped) as source, zipfile.ZipFile(timeless, "w") as target:
        for name in source.namelist():
            target.writestr(zipfile.ZipInfo(name), source.read(name), zipfile.ZIP_DEFLATED)
    return timeless.getvalue()
