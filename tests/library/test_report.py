import re
from functools import partial

import pytest
import typst

from hazardtree.examples import load_example
from hazardtree.methods.analysis import analyze
from hazardtree.methods.settings import Settings
from hazardtree.model import numbers
from hazardtree.model.project import CommonCauseGroup, Event
from hazardtree.report import lettering
from hazardtree.report.tables import result_tables
from hazardtree.report.text import describe
from tests.support.models import gate, leaf, tree
from tests.support.reports import Pdf

EVERYTHING = Settings(
    importance=True,
    pairs=True,
    cut_sets=5,
    path_sets=9,
    uncertainty=2000,
    simulate=1000,
    over_time=5,
    measures=True,
)


@pytest.fixture(scope="module")
def methane():
    return Pdf(load_example("methane-explosion"), EVERYTHING)


@pytest.fixture
def no_system_fonts(monkeypatch):
    monkeypatch.setattr(typst, "Fonts", partial(typst.Fonts, include_system_fonts=False))
    lettering.fonts.cache_clear()
    yield
    lettering.fonts.cache_clear()


def test_the_title_page_and_the_one_page_summary(methane):
    title, summary, contents = methane.pages[:3]
    assert all(
        words in title
        for words in ("North district", "Revision 12", "owner", "2026-03-01", "1.18 × 10⁻¹⁰ per year")
    )
    assert not re.search("Signature|Prepared by|Checked by|Approved by", title)
    assert all("DRAFT" in page for page in methane.pages)
    assert "The risk meets its limit" in summary
    assert "1.18 × 10⁻¹⁰ per year" in summary
    assert re.findall(r"(Z\d+) ·", summary)[:4] == ["Z7", "Z1", "Z6", "Z10"]
    assert "Recommended measures" in summary
    assert "Contents" in contents


def test_the_diagram_carries_the_papers_figures(methane):
    [diagram] = [page for page in methane.pages if "Part 1" in page]
    assert "P = 1.00 × 10⁻⁴ g = 0.342 B = 100.0%" in diagram
    assert "P = 0.100 g = 0.0488 B = 83.1%" in diagram


def test_a_shortened_list_says_what_it_left_out(methane):
    assert "Of 12 sets, the analysis listed the 5 most probable, and left out 7." in methane.text


def test_no_text_is_under_seven_points_and_charts_are_vectors(methane):
    assert min(methane.sizes) >= 7
    assert not any(page.images for page in methane.reader.pages)


def test_the_report_says_how_to_reproduce_it(methane):
    assert "hazardtree analyze MODEL.json --importance --pairs --cut-sets 5 --path-sets 9" in methane.text


def test_sections_and_paper_are_the_users_choice_but_warnings_are_not():
    model = tree(gate("T", "xor", "A", "B", "C"), *(leaf(name, 0.1) for name in "ABC"))
    pdf = Pdf(model, sections=("inputs",), paper="letter")
    assert [float(side) for side in pdf.reader.pages[0].mediabox[2:]] == [612, 792]
    assert "Input data" in pdf.text
    assert "odd number" in pdf.text
    assert "Summary" not in pdf.text


@pytest.mark.usefixtures("no_system_fonts")
def test_labels_print_as_typed_and_a_missing_character_gives_a_warning():
    labels = ["Обрушение кровлі", "Façade défaut", '#read("x") *a* $b$', "<b>_c_</b> @d //", "瓦"]
    leaves = [leaf(f"E{n}", 0.1, label=label) for n, label in enumerate(labels)]
    pdf = Pdf(tree(gate("T", "or", *(each.id for each in leaves)), *leaves))
    assert all(label in pdf.text for label in labels[:4])
    [warning] = pdf.report.warnings
    assert re.findall(r"U\+\w+", warning.message) == ["U+74E6"]
    assert "U+74E6" in pdf.text


def test_a_large_tree_is_split_with_transfers_that_lead_both_ways():
    shared = gate("SHARED", "and", "E0_0", "E1_1")
    branches = [gate(f"G{g}", "or", "SHARED", *(f"E{g}_{n}" for n in range(12))) for g in range(11)]
    leaves = [leaf(f"E{g}_{n}", 0.01) for g in range(11) for n in range(12)]
    pdf = Pdf(tree(gate("T", "and", *(each.id for each in branches)), shared, *branches, *leaves))
    page_of, sources = {}, {}
    for page, text in enumerate(pdf.pages, 1):
        for number, caption in re.findall(r"Part (\d+)((?:(?: from|,) part \d+ \(p\. \d+\))*)", text):
            page_of[number], sources[number] = page, re.findall(r"part (\d+) \(p\. (\d+)\)", caption)
    assert len(page_of) > 11
    for number, page in page_of.items():
        assert sources[number] or number == "1"
        for source, printed in sources[number]:
            assert page_of[source] == int(printed)
            assert f"{number} p. {page}" in pdf.pages[page_of[source] - 1]
    drawn = " ".join(pdf.pages[page - 1] for page in set(page_of.values())).split()
    assert all(each.id in drawn for each in leaves)
    assert all(pdf.reader.pages[page - 1].annotations for page in page_of.values())
    assert min(pdf.sizes) >= 7


def test_a_long_table_repeats_its_header():
    leaves = [leaf(f"E{n}", 0.001) for n in range(120)]
    pdf = Pdf(tree(gate("T", "or", *(each.id for each in leaves)), *leaves), sections=("inputs",))
    with_rows = [page for page in pdf.pages if "none given" in page]
    assert len(with_rows) >= 3
    assert all("Event Model Source Probability" in page for page in with_rows)


def test_an_unfinished_tree_gets_no_figure_and_no_verdict():
    pdf = Pdf(tree(gate("T", "or", "A", "X"), leaf("A", 0.1), Event("X"), target=0.5))
    assert "No verdict" in pdf.pages[1]
    assert "P not known" in pdf.text


def test_sampled_figures_are_marked_as_estimates():
    pdf = Pdf(load_example("gravity-dam"), Settings(importance=True, measures=True, precision=0.2))
    assert "is estimated at" in pdf.pages[1]
    assert "95% interval" in pdf.pages[1]
    assert "P ≈" in pdf.text
    assert "Safety factors" in pdf.text


@pytest.mark.parametrize(
    ("written", "expected"),
    [
        (numbers.probability(9.996e-5), "1.00 × 10⁻⁴"),
        (numbers.probability(0.99999), "0.999990"),
        (numbers.probability(-2.5e-3), "−2.50 × 10⁻³"),
        (numbers.share(1e-7), "< 0.1%"),
        (numbers.share(0.999999), "> 99.9%"),
        (numbers.stated(1.2345678e-4), "1.2345678 × 10⁻⁴"),
        (numbers.amount(1234.5), "1,234.5"),
        (numbers.stated(1e20), "1 × 10²⁰"),
        (numbers.count(3 * 10**400), "≈ 3.00 × 10⁴⁰⁰"),
    ],
)
def test_rounding_never_changes_the_message(written, expected):
    assert written.replace("\u00a0", " ") == expected


def test_common_causes_are_named_by_their_members_labels():
    group = CommonCauseGroup("G", "beta-factor", ("P1", "P2"), (0.1,))
    pumps = leaf("P1", 0.01, label="Main pump"), leaf("P2", 0.01, label="Spare pump")
    model = tree(gate("T", "and", "P1", "P2"), *pumps, groups=(group,))
    pdf = Pdf(model, sections=("summary",))
    labels = [row[0] for row in result_tables(model, pdf.result)["events"].only("Label").rows]
    assert labels == [
        "Main pump and Spare pump (common cause)",
        "Main pump (alone)",
        "Spare pump (alone)",
    ]
    assert "Main pump (alone)" in pdf.text
    assert "group counts as a gate" in result_tables(model, pdf.result)["gates"].note


@pytest.mark.parametrize(
    ("value", "words"),
    [(2.0004e-4, "2.0004 × 10⁻⁴"), (9.9996e-6, "9.9996 × 10⁻⁶"), (2e-4, "2.00 × 10⁻⁴")],
)
def test_the_annual_probability_is_not_rounded_onto_its_limit_or_a_class_bound(value, words):
    model = tree(leaf("A", value), target=2e-4)
    assert f"Probability per year    {words}" in describe(model, analyze(model))


def test_many_warnings_of_one_kind_do_not_bury_another():
    gaps = [Event(f"E{n}") for n in range(80)]
    model = tree(gate("T", "or", *(each.id for each in gaps)), *gaps)
    text = describe(model, analyze(model, Settings(importance=True)))
    assert text.count("no probability yet") == 50
    assert "30 more warnings" in text
    assert "The tree is unfinished" in text


def test_a_very_long_set_is_cut_short_for_reading_and_whole_in_a_sheet():
    leaves = [leaf(f"E{n}", 0.001) for n in range(230)]
    model = tree(gate("T", "or", *(each.id for each in leaves)), *leaves)
    table = result_tables(model, analyze(model, Settings(path_sets=1)))["path-sets"]
    assert table.written()[0][1].endswith("E199, and 30 more")
    assert table.rows[0][1].endswith("E229")
