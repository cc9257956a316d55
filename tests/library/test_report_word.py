"""The report for Word, read back with python-docx."""

import io
import re
import zipfile

import docx
import pytest
from docx.enum.section import WD_ORIENTATION
from docx.oxml.ns import qn

from hazardtree.examples import load_example
from hazardtree.methods.analysis import analyze
from hazardtree.methods.settings import Settings
from hazardtree.report.logo import png_size
from hazardtree.report.options import ReportOptions, Stamp
from hazardtree.report.rendering import render
from tests.support.models import gate, leaf, tree
from tests.support.reports import STAMP, Pdf

pytestmark = pytest.mark.slow


class Word:
    def __init__(self, model, stamp=STAMP, **options):
        result = analyze(model, Settings(importance=True))
        self.data = render(model, result, ReportOptions(format="docx", **options), stamp).data
        self.file = docx.Document(io.BytesIO(self.data))
        self.find = self.file.element.xpath
        self.rows = [[cell.text for cell in row.cells] for table in self.file.tables for row in table.rows]

    def styled(self, *styles):
        return [each.text for each in self.file.paragraphs if each.style.name in styles]


@pytest.fixture(scope="module")
def methane():
    return Word(load_example("methane-explosion"))


def test_it_has_the_pdfs_headings_and_lists_them_as_contents(methane):
    def titles(outline):
        return [t for each in outline for t in (titles(each) if isinstance(each, list) else [each.title])]

    numbered = titles(Pdf(load_example("methane-explosion")).reader.outline)
    assert methane.styled("Heading 1", "Heading 2") == [title.split(" ", 1)[1] for title in numbered]
    assert [" ".join(entry.split()) for entry in methane.styled("toc 1", "toc 2")] == numbered
    assert methane.find("//w:instrText")[0].text.startswith("TOC ")


def test_figures_stand_in_real_tables_whose_headers_repeat(methane):
    assert ["Probability per year", "1.18\u00a0×\u00a010⁻¹⁰"] in methane.rows
    [ranking, *_] = (table for table in methane.file.tables if table.cell(0, 0).text == "Rank")
    assert [cell.text for cell in ranking.column_cells(1)][:5] == ["Event", "Z7", "Z1", "Z6", "Z10"]
    assert [row._tr.trPr.find(qn("w:tblHeader")) is not None for row in ranking.rows] == [True] + [False] * 10


def test_pictures_are_sharp_described_and_within_the_page(methane):
    for shape in methane.file.inline_shapes:
        [key] = shape._inline.xpath(".//a:blip/@r:embed")
        width, height = png_size(methane.file.part.related_parts[key].blob)
        assert width / shape.width.inches >= 280
        assert width / height == pytest.approx(shape.width / shape.height, rel=0.01)
        assert shape.width.pt <= 738 and shape.height.pt <= 491
    described = methane.find("//wp:docPr/@descr")
    assert len(described) == len(methane.file.inline_shapes) and all(described)
    assert any("(EXPLOSION): AND of EMISSION, VENTILATION, IGNITION." in text for text in described)


def test_the_diagram_lies_flat_and_every_section_is_marked_as_a_draft(methane):
    sections = methane.file.sections
    assert [each.orientation == WD_ORIENTATION.LANDSCAPE for each in sections] == [False, True, False]
    assert [each.page_width > each.page_height for each in sections] == [False, True, False]
    assert all(each.header.paragraphs[0].text.startswith("DRAFT") for each in sections)
    assert all(each.footer.paragraphs[0].text.startswith("Revision 12 · 2026-03-01") for each in sections)


def test_each_transfer_leads_to_the_part_that_has_its_gate():
    events = [gate("T", "and", "A", "B"), *(gate(name, "or", "S1", "S2", "S3", f"x{name}") for name in "AB")]
    events += [gate(f"S{n}", "and", f"y{n}", "xA") for n in (1, 2, 3)]
    word = Word(
        tree(*events, *(leaf(n, 0.1) for n in ("xA", "xB", "y1", "y2", "y3"))), sections=("diagrams",)
    )
    marks = word.find("//w:bookmarkStart/@w:name")
    assert len(marks) == len(set(marks)) and set(word.find("//w:hyperlink/@w:anchor")) <= set(marks)

    def pictured(bookmark):
        return word.find(f"//w:bookmarkStart[@w:name='{bookmark}']/following::wp:docPr/@descr")[0]

    [first] = word.find("//w:p[w:pPr/w:pStyle/@w:val='Caption'][w:r/w:t='Part 1']")
    links = {each.text: each.anchor for each in first.hyperlink_lst}
    transfers = set(re.findall(r"(S\d) \(part (\d)\)", pictured(first.xpath("w:bookmarkStart/@w:name")[0])))
    assert len(transfers) == len(links) == 3
    assert all(pictured(links[n]).startswith(f"Fault tree, part {n}. {name}: AND") for name, n in transfers)
    # An empty section between the index and the diagrams would be a blank page.
    assert all(
        any(each.text for each in s.iter_inner_content() if hasattr(each, "text")) for s in word.file.sections
    )


def test_user_text_stays_text():
    labels = [
        '</w:t></w:r><w:r><w:instrText>PAGE</w:instrText> & "more"',
        '{ INCLUDETEXT "notes.txt" }',
        "Відмова насоса №2",
        "W" * 300,
        "a\x13 PAGE \x14b\x15\x01\x0b\uffffc",
    ]
    leaves = [leaf(f"L{n}", 0.1, label=label) for n, label in enumerate(labels)]
    model = tree(gate("T", "or", *(each.id for each in leaves), label=labels[4] + labels[0]), *leaves)
    stamp = Stamp(labels[4] + labels[3], 1, labels[0], "2026-03-01")
    word = Word(model, stamp, sections=("diagrams", "inputs"))
    shown = [row[1] for row in word.rows if re.fullmatch(r"L\d", row[0])]
    assert shown == [*labels[:4], "a  PAGE  b    c"]
    codes = {each.text.split()[0] for each in word.find("//w:instrText")}
    assert codes == {"TOC", "PAGEREF"}
    assert word.file.core_properties.author == labels[0]


def test_the_file_holds_no_time_of_day(methane):
    assert Word(load_example("methane-explosion")).data == methane.data
    assert {each.date_time for each in zipfile.ZipFile(io.BytesIO(methane.data)).infolist()} == {
        (1980, 1, 1, 0, 0, 0)
    }
