"""Event trees in the terminal, the tables and the PDF."""

import re
from itertools import combinations

import pytest
from msgspec.structs import replace

from hazardtree.methods.analyses import ANALYSES
from hazardtree.methods.analysis import analyze
from hazardtree.methods.settings import Settings
from hazardtree.model.event_trees import (
    Barrier,
    Branch,
    Consequence,
    EventTree,
    Initiator,
    Sequence,
    SequenceOutcome,
)
from hazardtree.model.faults import Fault
from hazardtree.model.forks import Forks
from hazardtree.model.leaves import Frequency, Probability
from hazardtree.model.project import Effect, Measure, Model
from hazardtree.report.drawing import Text
from hazardtree.report.findings import Findings
from hazardtree.report.layout import Layout
from hazardtree.report.lettering import Lettering
from hazardtree.report.pictures.bow_tie import bow_tie as draw_bow_tie
from hazardtree.report.pictures.event_tree import EventTreePicture
from hazardtree.report.pictures.threats import threats_of
from hazardtree.report.tables import OF_SECTION, result_tables
from hazardtree.report.text import describe
from tests.support.models import gate, leaf
from tests.support.reports import Pdf

ALL = Settings(sequences=True, barriers=True, cut_sets=3, measures=True)


def chain(barriers, tree="ET", end=None):
    """Each barrier stops the hazard, or hands it to the next."""
    branches, after = [], ""
    for name in barriers:
        branches.append(Branch(f"{name}+", tree, after, name, "works", sequence=f"{tree}-OK"))
        branches.append(Branch(after := f"{name}-", tree, branches[-1].after, name, "fails"))
    branches[-1] = replace(branches[-1], **end or {"sequence": "BAD"})
    return tuple(branches)


def spill(target=1e-5, **fields):
    """0.5 a year, an alarm that fails once in 10 and a trip once in 100: 5e-4 spills a year."""
    parts = {
        "initiators": (Initiator("FILL", "Gauge sticks", "ET", 0.5),),
        "event_trees": (EventTree("ET", barriers=("ALARM", "TRIP")),),
        "barriers": (Barrier("ALARM", "High alarm", probability=0.1), Barrier("TRIP", probability=0.01)),
        "branches": chain(["ALARM", "TRIP"]),
        "sequences": (Sequence("ET-OK", "ET"), Sequence("BAD", "ET", outcomes=(SequenceOutcome("SPILL"),))),
        "consequences": (Consequence("SPILL", "Petrol spills", "complication", target, 1000.0, 2.0),),
    }
    return Model(**parts | fields)


def bow_tie():
    """A power cut, 0.1 a year, starts it and fails the trip too."""
    events = (
        gate("TOP", "or", "SURGE", "CUT", label="Level rises"),
        leaf("SURGE", Frequency(0.4)),
        leaf("CUT", Frequency(0.1), label="Power cut"),
        gate("NO-TRIP", "or", "CUT", "VALVE"),
        leaf("VALVE", Probability(0.01, per="demand")),
    )
    barriers = Barrier("ALARM", "High alarm", probability=0.1), Barrier("TRIP", event="NO-TRIP")
    measures = (Measure("M", 4.0, (Effect("CUT", 0.5),)),)
    return spill(
        events=events,
        barriers=barriers,
        measures=measures,
        initiators=(Initiator("FILL", "", "ET", event="TOP"),),
    )


def overlap(a, b):
    return a[0] < b[2] and b[0] < a[2] and a[1] < b[3] and b[1] < a[3]


def test_every_analysis_has_its_tables():
    assert {each.section for each in ANALYSES} <= OF_SECTION.keys()


def test_a_project_with_no_fault_tree():
    pdf = Pdf(spill(), ALL)
    assert "1 exceeds its limit" in pdf.pages[0]
    assert "A limit is exceeded" in pdf.pages[1] and "Expected loss 0.500 per year" in pdf.pages[1]
    [sheet] = [page for page in pdf.pages if "Sheet 1" in page]
    assert re.findall(r"(?:works|fails) ([\d.]+)", sheet) == ["0.900", "0.100", "0.990", "0.0100"]
    assert "3 5.00 × 10⁻⁴ BAD Petrol spills" in sheet
    assert "Reduction needed for this scenario alone 50.0 (SIL 1)" in pdf.text
    assert all(title in pdf.text for title in ("Risk matrix", "F–N curve", "0.5 per year none given"))
    assert min(pdf.sizes) >= 7
    assert re.search(r"SPILL .* 5.00 × 10⁻⁴ .* 1 × 10⁻⁵ +exceeds", describe(spill(), pdf.result))


def test_the_tables_of_a_bow_tie():
    tables = result_tables(bow_tie(), analyze(bow_tie(), ALL))
    spills = 0.1 * (0.1 + 0.4 * 0.01)
    assert tables["sequences"].rows[-1][-2:] == [pytest.approx(spills), "SPILL"]
    assert tables["sequence-cut-sets"].only("Sequence", "Events").rows[-2] == ["BAD", "CUT, ALARM"]
    exact = tables["scenarios"].only("If independent (per year)", "Mitigated (per year)")
    assert exact.rows == [pytest.approx([5e-4, spills])]
    assert tables["dependences"].only("Barriers", "They share").rows == [["TRIP", "CUT"]]
    assert tables["benefits"].only("Loss avoided (per year)", "Pays back in (years)").rows == [
        pytest.approx([5, 0.8])
    ]
    assert tables["fn-curve"].rows == [pytest.approx([2, spills])]


def test_a_consequence_as_the_top_of_a_bow_tie():
    pdf = Pdf(bow_tie(), replace(ALL, consequence="SPILL", importance=True))
    assert "The consequence's frequency is 0.0104 per year" in pdf.pages[1]
    assert "ALARM · High alarm CUT · Power cut SURGE VALVE 100.0% 96.2% 3.8% 3.8%" in pdf.pages[1]
    [sheet] = [page for page in pdf.pages if "Bow-tie of" in page]
    assert all(words in sheet for words in ("Power cut", "High alarm", "OR of its causes 0.500 per year"))
    assert any("Part 2" in page and "NO-TRIP" in page for page in pdf.pages)
    assert "TRIP and the initiator share CUT" in pdf.text


def test_a_bow_tie_has_its_preventive_barriers_and_their_probabilities():
    events = (
        gate("TOP", "or", "FLOOD", "BOTH"),
        gate("FLOOD", "and", "RELIEF", "SURGE"),
        gate("BOTH", "and", "X", "Y"),
        leaf("SURGE", Frequency(0.4)),
        leaf("RELIEF", Probability(0.02, per="demand"), label="Relief valve"),
        *(leaf(name, 0.1) for name in "XY"),
    )
    model = spill(events=events, initiators=(Initiator("FILL", "", "ET", event="TOP"),))
    threats, is_any = threats_of({each.id: each for each in events}, "TOP", 7)
    assert is_any
    assert [(each.start.id, [guard.id for guard in each.guards]) for each in threats] == [
        ("SURGE", ["RELIEF"]),
        ("BOTH", []),
    ]
    [sheet] = [page for page in Pdf(model, ALL, sections=("event-trees",)).pages if "Bow-tie of" in page]
    assert "Relief valve 0.02 per demand" in sheet
    assert "High alarm fails: 0.100 TRIP fails: 0.0100" in sheet


def test_a_crowded_bow_tie_fits_its_page_and_says_what_it_leaves_out():
    long, names = "with a long name that goes on and on " * 3, [f"B{n}" for n in range(7)]
    events = [gate("TOP", "or", *(f"G{n}" for n in range(9)))]
    for n in range(9):
        guards = [leaf(f"P{n}-{m}", Probability(1.5e-3, per="demand"), label=f"{m} {long}") for m in range(3)]
        events += [gate(f"G{n}", "and", f"S{n}", *(each.id for each in guards)), *guards]
        events.append(leaf(f"S{n}", Frequency(0.1), label=f"{n} {long}"))
    model = spill(
        events=tuple(events),
        initiators=(Initiator("FILL", "", "ET", event="TOP"),),
        barriers=tuple(Barrier(name, f"{name} {long}", probability=2.5e-3) for name in names),
        branches=chain(names),
        event_trees=(EventTree("ET", barriers=tuple(names)),),
    )
    layout, findings = Layout("a4", Lettering("")), Findings(model, analyze(model, Settings(sequences=True)))
    drawing = draw_bow_tie(findings, Forks(model), model.initiators[0], layout)
    text = " ".join(" ".join(mark.text for mark in drawing.marks if isinstance(mark, Text)).split())
    assert (text.count("fails: 2.50 × 10⁻³"), text.count("1.5 × 10⁻³ per demand")) == (3, 6)
    assert all(words in text for words in ("3 more causes", "2 more barriers", "4 more barriers"))
    boxes = [(*mark.start, *mark.segments[1]) for mark in drawing.marks if getattr(mark, "fill", None)]
    assert drawing.height < layout.tall - 25
    assert all(min(box) >= 0 and box[2] <= drawing.width and box[3] <= drawing.height for box in boxes)
    assert not any(overlap(a, b) for a, b in combinations(boxes, 2))


def test_causes_that_must_come_together_are_not_drawn_as_alternatives():
    events = gate("TOP", "and", "EITHER", "Z"), gate("EITHER", "or", "X", "Y"), *(leaf(n, 0.1) for n in "XYZ")
    threats, is_any = threats_of({each.id: each for each in events}, "TOP", 7)
    assert ([each.start.id for each in threats], is_any) == (["EITHER", "Z"], False)


def test_the_cover_has_each_consequences_frequency():
    cover = Pdf(spill(), ALL, sections=("scope",)).pages[0]
    assert "Petrol spills 5.00 × 10⁻⁴ per year: exceeds; the limit is 1 × 10⁻⁵" in cover


@pytest.mark.parametrize("settings", [Settings(consequence="SPILL"), Settings(initiator="FILL")])
def test_a_report_on_a_part_of_the_event_trees(settings):
    pdf = Pdf(spill(), settings)
    assert any("Sheet 1" in page for page in pdf.pages)
    assert ("settle no consequence" in pdf.pages[1]) == bool(settings.initiator)


def test_a_reservation_on_the_model_qualifies_each_consequence():
    model = spill(target=1e-3)
    result = analyze(model, ALL)
    assert "Every consequence meets its limit" in Pdf(model, result=result, sections=("summary",)).text
    result.warnings.append(Fault("include", "A file is missing.", reservation=True))
    pdf = Pdf(model, result=result, sections=("summary",))
    assert "only with reservations" in pdf.pages[0] and "A file is missing." in pdf.pages[0]
    assert "Every consequence" not in pdf.text
    assert "meets, with 1 reservation" in describe(model, result)


def test_an_unfinished_event_tree_gives_no_frequency():
    model = spill(barriers=(Barrier("ALARM", probability=0.1), Barrier("TRIP")))
    pdf = Pdf(model, replace(ALL, unfinished=True))
    assert "Undecided" in pdf.pages[0]
    assert "not known" in pdf.pages[1]


def test_a_link_names_the_page_on_which_it_goes_on():
    model = spill(
        event_trees=(EventTree("ET"), EventTree("NEXT")),
        branches=(*chain(["ALARM"], end={"link": "NEXT"}), *chain(["TRIP"], "NEXT")),
        sequences=(Sequence("ET-OK", "ET"), Sequence("NEXT-OK", "NEXT"), Sequence("BAD", "NEXT")),
        consequences=(),
    )
    pdf = Pdf(model, ALL, sections=("event-trees",))
    [page] = re.findall(r"Goes on in NEXT sheet 2, p\. (\d+)", pdf.text)
    assert re.search(r"Sheet 2 .* works 0.990 fails 0.0100 .* 5.00 × 10⁻⁴ BAD", pdf.pages[int(page) - 1])


@pytest.mark.parametrize("count", [1, 8, 9, 40, 70])
def test_every_path_is_drawn_on_the_page_and_no_words_overlap(count):
    names = [f"B{n}" for n in range(count)]
    barriers = tuple(
        Barrier(name, f"A barrier with a long name, number {name}", probability=0.5) for name in names
    )
    model = spill(
        barriers=barriers, branches=chain(names), event_trees=(EventTree("ET", barriers=tuple(names[::-1])),)
    )
    layout, findings = Layout("letter", Lettering("")), Findings(model, analyze(model))
    picture = EventTreePicture(findings, Forks(model), model.initiators[0], model.event_trees[0], layout)
    assert len({path[-1].id for page in picture.pages for path in page.paths}) == count + 1
    assert {column.barrier for page in picture.pages for column in page.columns} == set(names)

    def extent(text):
        width, rise = layout.lettering.width(text.text, text.size, text.bold), 0.7 * text.size
        if text.turned:
            return text.x - rise, text.y - width, text.x, text.y
        left = text.x - width * {"left": 0, "center": 0.5, "right": 1}[text.align]
        return left, text.y - rise, left + width, text.y

    for drawing in (picture.draw(page, {}) for page in picture.pages):
        boxes = [extent(mark) for mark in drawing.marks if isinstance(mark, Text) and mark.text]
        assert drawing.height < layout.tall - 25
        assert all(min(box) >= 0 and box[2] <= drawing.width and box[3] <= drawing.height for box in boxes)
        assert not any(overlap(a, b) for a, b in combinations(boxes, 2))
