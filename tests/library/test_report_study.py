"""The report on a whole study, issued and as a draft."""

import io
import re

import docx
import pytest
from msgspec import convert
from msgspec.structs import replace

from hazardtree.methods.analysis import analyze
from hazardtree.methods.settings import Settings
from hazardtree.model.faults import Fault
from hazardtree.model.project import Model, Tree
from hazardtree.report.options import ReportOptions
from hazardtree.report.rendering import render_study
from hazardtree.report.sections.verdict_box import VERDICT_COLORS
from hazardtree.report.study import Acceptance, Analysed, DocumentControl, EarlierIssue, Failed, Person, Study
from hazardtree.report.whole_study import body
from hazardtree.report.whole_study.cover import overall_verdict
from hazardtree.report.whole_study.standings import Standings
from tests.library.test_report_event_trees import spill
from tests.support.models import gate, leaf
from tests.support.reports import Pages, png

pytestmark = pytest.mark.slow

FINGERPRINT = "0123456789abcdef" * 4
DOUBT = Fault("doubt", "The pump's rate is a guess.", reservation=True)
OTHER_DOUBT = Fault("doubt", "The valve was never tested.", reservation=True)

# SAFE has 0.01 · 0.02, and RISKY 1 − 0.99 · 0.7.
EVENTS = (
    gate("SAFE", "and", "PUMP", "VALVE"),
    gate("RISKY", "or", "PUMP", "SEAL"),
    gate("OPEN", "or", "PUMP", "BLANK"),
    leaf("PUMP", 0.01, source="Handbook of pumps"),
    leaf("VALVE", 0.02),
    leaf("SEAL", 0.3),
    leaf("BLANK", None),
)
TREES = {
    "safe": Tree("SAFE", "No flow", "safe", 1e-3),
    "risky": Tree("RISKY", "Leak", "risky", 1e-3),
    "open": Tree("OPEN", "Fire", "open", 1e-3),
    "free": Tree("SAFE", "Noise", "free"),
}
MODEL = spill(name="Pump station", events=EVENTS, trees=tuple(TREES.values()))


def analysed(tree, *faults, **accepted):
    result = analyze(MODEL, Settings(tree=tree, importance=True, unfinished=True))
    result.warnings[:] = [*(each for each in result.warnings if not each.reservation), *faults]
    return Analysed(result, **accepted)


@pytest.fixture(scope="module")
def study():
    accepted = {DOUBT.message: Acceptance("The maker confirms it.", "second", "2026-03-02")}
    earlier = EarlierIssue("1", "2025-01-05", 4, "First look", ("second",), "fe" * 32, withdrawn=True)
    return Study(
        name="Annual review",
        revision=12,
        date="2026-03-04",
        tops=(
            analysed("safe", DOUBT, OTHER_DOUBT, accepted=accepted),
            analysed("risky"),
            analysed("open"),
            Failed("Noise", "It ran out of memory."),
            Analysed(analyze(MODEL, Settings(sequences=True))),
        ),
        prepared=Person("first", "2026-03-01"),
        checkers=(Person("second", "2026-03-03", edited=True), Person("third", "2026-03-04")),
        control=DocumentControl("Example Works", "HS-104", "2", png(40, 10), (earlier,)),
        fingerprint=FINGERPRINT,
    )


def pages(study, *sections):
    return Pages(render_study(MODEL, study, ReportOptions(sections) if sections else ReportOptions()))


@pytest.fixture(scope="module")
def issued(study):
    return pages(study)


def test_the_first_page_has_the_document_control_and_who_stands_for_it(issued):
    for words in (
        "Example Works",
        "Document number HS-104 Issue 2 Revision 12",
        "Prepared by first, 2026-03-01",
        "Checked by second, 2026-03-03 (also edited the model) third, 2026-03-04",
        "Approved by second, third, on 2026-03-04",
        "It shows integrity, and is not a legal signature.",
        "A limit is exceeded, with 2 reservations",
        "1 reservation is not accepted.",
    ):
        assert words in issued.pages[0]
    assert len(issued.reader.pages[0].images) == 1
    assert "1 (withdrawn) 2025-01-05 4 First look second fefefefefefefefe" in issued.text


def test_every_page_has_the_fingerprint_and_none_says_draft(issued):
    assert all(FINGERPRINT in page for page in issued.pages)
    assert "draft" not in issued.text.lower()
    assert issued.reader.metadata["/Keywords"] == FINGERPRINT


def test_the_summary_has_every_top_with_the_worst_first(issued):
    lines = [
        "Petrol spills (SPILL) Frequency 5.00 × 10⁻⁴ per year 1 × 10⁻⁵ per year Exceeds",
        "Leak (RISKY) Probability 0.307 per year 1 × 10⁻³ per year Exceeds",
        "Noise No verdict: the analysis failed. It ran out of memory.",
        "Fire (OPEN) Probability not known",
        "the model has gaps.",
        "No flow (SAFE) Probability 2.00 × 10⁻⁴ per year 1 × 10⁻³ per year Meets, with 2 reservations",
    ]
    assert re.search(".*".join(map(re.escape, lines)), issued.pages[1])


def test_each_reservation_has_its_reason_or_is_not_accepted(issued):
    assert "never tested. Bears on: No flow (SAFE). NOT ACCEPTED" in issued.text
    accepted = "a guess. Bears on: No flow (SAFE). Accepted by second, 2026-03-02: The maker confirms it."
    assert accepted in issued.text


def test_each_result_has_a_chapter_and_the_input_data_comes_once(issued):
    titles = [each.title.split(" ", 1)[1] for each in issued.reader.outline if not isinstance(each, list)]
    assert titles[-5:] == [
        "No flow (SAFE)",
        "Leak (RISKY)",
        "Fire (OPEN)",
        "Sequences and consequences",
        "Input data and sources",
    ]
    assert issued.text.count("Handbook of pumps") == 1


def test_each_chapters_transfers_stay_in_that_chapter(study):
    events = [gate(top, "and", f"{top}1", f"{top}2") for top in "AB"]
    for top in "AB":
        events += [gate(f"{top}{n}", "or", f"{top}-shared", f"{top}{n}x") for n in (1, 2)]
        events += [
            gate(f"{top}-shared", "or", f"{top}-deep"),
            *(leaf(top + n, 0.1) for n in ("1x", "2x", "-deep")),
        ]
    model = Model(events=tuple(events), trees=(Tree("A", id="a"), Tree("B", id="b")))
    tops = tuple(Analysed(analyze(model, Settings(tree=name))) for name in "ab")
    made = Pages(render_study(model, replace(study, tops=tops), ReportOptions(("diagrams",))))
    for top in "AB":
        [drawn] = [page for page in made.pages if f"{top}1x" in page]
        [target] = set(re.findall(r"\b2 ?p\. (\d+)", drawn))
        assert f"{top}-deep" in made.pages[int(target) - 1]


def test_the_same_study_gives_the_same_bytes(study, issued):
    assert render_study(MODEL, study, ReportOptions()).data == issued.report.data


def test_a_draft_names_nobody_as_having_approved(study):
    draft = pages(replace(study, fingerprint=""), "summary")
    assert all("DRAFT" in page for page in draft.pages)
    assert "To be checked by second (also edited the model) third" in draft.pages[0]
    assert not re.search("Approved by|Fingerprint|Issued", draft.pages[0])


def test_a_damaged_logo_is_left_out(study):
    made = pages(replace(study, control=DocumentControl(logo=png(40, 10, rows=2))), "scope")
    assert [each.code for each in made.report.warnings] == ["logo"]
    assert "The logo could not be read" in made.text


def test_the_word_file_of_an_issue_calls_itself_a_copy(study):
    file = docx.Document(
        io.BytesIO(render_study(MODEL, study, ReportOptions(("scope",), format="docx")).data)
    )
    assert "Editable copy" in file.sections[0].header.paragraphs[0].text
    assert FINGERPRINT in file.sections[0].footer.paragraphs[0].text
    headings = [(each.style.name, each.text) for each in file.paragraphs if "Heading " in each.style.name]
    start = headings.index(("Heading 1", "Leak (RISKY)"))
    assert headings[start + 1 : start + 3] == [("Heading 2", "Scope and assumptions"), ("Heading 3", "Scope")]


def test_past_the_limit_the_tops_that_stand_worst_keep_their_chapters(study, monkeypatch):
    monkeypatch.setattr(body, "_MOST_CHAPTERS", 2)
    made = pages(study, "scope")
    titles = [each.title.split(" ", 1)[1] for each in made.reader.outline if not isinstance(each, list)]
    assert titles[-3:] == ["Earlier issues", "Leak (RISKY)", "Sequences and consequences"]
    assert "2 have none" in made.text and "The maker confirms it." in made.text


def test_a_result_without_a_chapter_keeps_its_warnings(study, monkeypatch):
    monkeypatch.setattr(body, "_MOST_CHAPTERS", 1)
    tops = analysed("risky"), analysed("free", Fault("aside", "The sets were cut short."))
    assert "The sets were cut short. Noise (SAFE)" in pages(replace(study, tops=tops), "scope").text


def test_an_approvers_comment_is_named_on_the_first_page_and_is_no_warning(study):
    checkers = (Person("second", "2026-03-03", comment="Only with monthly tests."),)
    made = pages(replace(study, tops=(analysed("safe"),), checkers=checkers), "scope")
    assert "1 approval comes with a comment" in made.pages[0] and "warning" not in made.pages[0]
    assert "second: Only with monthly tests." in made.pages[1]


def test_a_limit_that_is_met_comes_with_the_share_of_trials_over_it(study):
    # Uniform from 0 to 0.2, so a quarter of it lies above the target.
    spread = {"type": "uniform", "low": 0, "high": 0.2}
    event = {"id": "A", "model": {"type": "probability", "value": 0.1, "uncertainty": spread}}
    model = convert({"events": [event], "trees": [{"id": "a", "top": "A", "target": 0.15}]}, Model)
    tops = (Analysed(analyze(model, Settings(uncertainty=100_000))),)
    made = Pages(render_study(model, replace(study, tops=tops), ReportOptions(("scope",))))
    assert "The limits are met" in made.pages[0] and "over the limit in 25% of the trials" in made.pages[0]
    assert "Meets Over the limit in 25% of the trials" in made.pages[1]


@pytest.mark.parametrize(
    ("trees", "tops", "notices", "title"),
    [
        (["safe"], ["safe"], (), "The limits are met"),
        (["safe"], ["safe"], (DOUBT,), "The limits are met, with 1 reservation"),
        (["safe", "free"], ["safe", "free"], (), "The limits that are set are met"),
        (["free"], ["free"], (), "No verdict"),
        ([], [], (), "No verdict"),
        (["safe", "open"], ["safe", "open"], (), "The study is incomplete"),
        (["safe", "risky"], ["safe"], (), "The study is incomplete"),
        (["safe", "open", "risky"], ["safe", "open", "risky"], (), "A limit is exceeded"),
    ],
)
def test_a_study_is_green_only_if_every_top_plainly_meets_its_limit(trees, tops, notices, title):
    model = Model(events=EVENTS, trees=tuple(TREES[name] for name in trees))
    box = overall_verdict(Standings(model, [analysed(name) for name in tops], notices))
    assert box.title == title
    assert (box.color == VERDICT_COLORS["meets"]) == (title == "The limits are met")


def test_a_consequence_without_a_result_is_named():
    standings = Standings(replace(MODEL, trees=(TREES["safe"],)), [analysed("safe")], ())
    assert standings.lines[0][:3] == ("Petrol spills (SPILL)", "failed", "No verdict: not analysed.")
