"""The method for trees that are too large, against truth tables and against the exact diagram."""

import random
from importlib.resources import files

import msgspec
import pytest
from hypothesis import given

from benchmarks.approximation import NUS9601, redrawn
from hazardtree.engine.diagram import build
from hazardtree.engine.monitor import Cancelled, Monitor, Progress
from hazardtree.formats.files import read
from hazardtree.methods.analysis import analyze
from hazardtree.methods.approximate import first_answer, stand_in, study
from hazardtree.methods.problem import build_problem
from hazardtree.methods.results.result import Result
from hazardtree.methods.settings import Settings
from hazardtree.model.leaves import Frequency, Inspection, PeriodicTest, Repairable
from hazardtree.model.project import Effect, Measure
from hazardtree.report.tables import result_tables
from tests.support.models import codes, gate, leaf, tree
from tests.support.random_trees import seeded, trees
from tests.support.truth_table import TruthTable


def estimate(model, monitor=None, **settings):
    result = analyze(model, Settings(approximate=True, **settings), monitor)
    assert msgspec.json.decode(msgspec.json.encode(result), type=Result) == result
    return result


def holds(interval, exact, slack=1e-9):
    return interval[0] * (1 - slack) <= exact <= interval[1] * (1 + slack)


def tangle(models, *more, **fields):
    """Random triples of 24 leaves. `more` is a new top and its further events."""
    chance, names = random.Random(1), [f"E{n}" for n in range(24)]
    triples = [gate(f"G{n}", "and", *chance.sample(names, 3)) for n in range(50)]
    leaves = [leaf(name, models(chance), category="human" if name < "E2" else None) for name in names]
    return tree(*more, gate("T", "or", *(each.id for each in triples)), *triples, *leaves, **fields)


def rare(chance):
    return 10 ** chance.uniform(-5, -4)


def repairable(chance):
    return Repairable(10 ** chance.uniform(-6, -5), 0.1)


@pytest.fixture
def starved(monkeypatch):
    """So few steps that no cut set of a tangle is found, and most of its figure is sampled."""
    effort = stand_in.Effort(1200, 2, 1e8, 0.02)
    for module in stand_in, study:
        monkeypatch.setattr(module, "FULL", effort)
    monkeypatch.setattr(stand_in.StandIn, "_unite", lambda *_: None)


@pytest.mark.slow
@seeded(150)
@given(trees())
def test_the_bounds_hold_the_truth_tables_probability(model):
    exact, result = float(TruthTable(model).probability()), estimate(model, importance=True, cut_sets=3)
    found = result.approximation
    assert result.method == "sampled" and holds((found.lower_bound, found.upper_bound), exact)
    assert result.probability == pytest.approx(exact, rel=1e-5, abs=0)
    bounds = [row.lower_bound for row in found.cut_offs]
    assert bounds == sorted(bounds) and bounds[-1] <= exact


def test_the_table_of_cut_offs_has_the_unions_of_the_sets():
    events = [gate("T", "or", "A", "BC", "CD"), gate("BC", "and", "B", "C"), gate("CD", "and", "C", "D")]
    model = tree(*events, leaf("A", 0.02), leaf("B", 0.01), leaf("C", 0.05), leaf("D", 1e-4))
    result = estimate(model, cut_sets=5)
    unions = [0.02, 0.02 + 0.98 * 0.05 * 0.01, 0.02 + 0.98 * 0.05 * (0.01 + 0.99e-4)]
    rows = result.approximation.cut_offs[:3]
    assert [(row.cut_off, row.sets) for row in rows] == [(1e-2, 1), (1e-4, 2), (1e-6, 3)]
    assert [row.lower_bound for row in rows] == pytest.approx(unions)
    tables = result_tables(model, result)
    assert tables["cut-offs"].written()[1][1:3] == ["2", "0.0204900"]
    assert dict(tables["summary"].rows)["Proved lower bound"].startswith("0.0204949")


@pytest.mark.slow
@pytest.mark.parametrize("negated", [False, True])
def test_the_interval_holds_as_often_as_it_claims_where_all_is_sampled(starved, negated):
    more = [gate("top", "and", "T", "N"), gate("N", "nor", "E1", "X"), leaf("X", 0.3)] if negated else []
    model = tangle(lambda chance: 10 ** chance.uniform(-2, -1), *more)
    exact, results = analyze(model).probability, [estimate(model, seed=s, precision=0.05) for s in range(60)]
    assert all(each.approximation.sampled_share > 0.3 for each in results)
    assert sum(holds(each.interval, exact) for each in results) >= 53
    assert sum(each.probability for each in results) / 60 == pytest.approx(exact, rel=0.02)


def test_it_works_at_any_rarity_and_the_seed_decides():
    model = tangle(rare)
    exact = analyze(model).probability
    first, again = (estimate(model, seed=4) for _ in range(2))
    assert exact < 1e-11 and holds(first.interval, exact) and first.interval[1] < 1.001 * exact
    assert (first.interval, first.approximation) == (again.interval, again.approximation)


@pytest.mark.slow
def test_shares_and_measures_follow_from_the_sample(starved):
    measures = (
        Measure("lower", 1, (Effect("E3", 0.01), Effect("E7", 0.1))),
        Measure("raise", 1, (Effect("E5", 3.0),)),
    )
    model = tangle(lambda chance: 10 ** chance.uniform(-2, -1), measures=measures)
    asked = {"importance": True, "measures": True, "budget": 1}
    exact, result = analyze(model, Settings(**asked)), estimate(model, **asked)
    assert result.approximation.sampled_share > 0.3
    for name, event in exact.events.items():
        if event.kind == "leaf":
            assert result.events[name].figure_share == pytest.approx(event.figure_share, abs=0.02)
    assert result.categories["human"].share == pytest.approx(exact.categories["human"].share, abs=0.02)
    for found, true in zip(result.measures.each, exact.measures.each, strict=True):
        assert holds(found.figure_interval, true.figure) and found.figure_interval[1] < 1.1 * true.figure
    assert (result.plan.measures, result.plan.optimal) == (["lower"], False)


def test_a_measure_that_removes_all_that_was_kept_does_not_meet_the_limit_by_it(starved):
    measures = (Measure("M", 1, (Effect("A", 0.0),)),)
    model = tangle(rare, gate("top", "or", "A", "T"), leaf("A", 0.01), measures=measures, target=1e-13)
    [true], [found] = (
        analyze(model, Settings(measures=True)).measures.each,
        estimate(model, measures=True).measures.each,
    )
    assert true.verdict == "exceeds" and found.verdict != "meets"
    assert holds(found.figure_interval, true.figure)


@pytest.mark.slow
@pytest.mark.parametrize("judged_by", ["frequency", "unavailability"])
@pytest.mark.parametrize("is_starved", [False, True])
def test_figures_over_the_mission(request, judged_by, is_starved):
    def models(chance):
        rate = 10 ** chance.uniform(-3, -2.5) if is_starved else 10 ** chance.uniform(-6, -5)
        return PeriodicTest(rate / 100, 2190.0) if chance.random() < 0.4 else Repairable(rate, 0.1)

    demand = [gate("top", "and", "D", "T"), leaf("D", Frequency(3.0))] if judged_by == "frequency" else []
    model = tangle(models, *demand, judged_by=judged_by, measures=(Measure("M", 1, (Effect("E3", 0.1),)),))
    asked = {"importance": True, "cut_sets": 5, "measures": True}
    exact = analyze(model, Settings(**asked))
    if is_starved:
        request.getfixturevalue("starved")
    result = estimate(model, **asked)
    assert (
        holds(result.figure_interval, exact.figure, 1e-6) and result.figure_interval[1] < 1.2 * exact.figure
    )
    assert holds(result.measures.each[0].figure_interval, exact.measures.each[0].figure, 1e-6)
    for name in "E3", "E5", "E20":
        assert result.events[name].figure_share == pytest.approx(exact.events[name].figure_share, abs=0.03)
    if is_starved:
        assert result.approximation.sampled_share > 0.3
    else:
        assert [each.events for each in result.cut_sets.listed] == [e.events for e in exact.cut_sets.listed]


def test_doubts_still_take_meets_back(starved):
    top = gate("top", "or", "T", "both"), gate("both", "and", "F1", "F2", "E1", "E2")
    clash = tangle(repairable, *top, leaf("F1", Frequency(1e-3)), leaf("F2", Frequency(1e-3)), target=0.5)
    unseen = tangle(rare, gate("top", "or", "T", "I"), leaf("I", Inspection(0, 5)), target=1e-3)
    for model in clash, unseen:
        assert analyze(model).verdict == estimate(model).verdict == "undecided"
    assert estimate(tangle(rare, target=1e-3)).verdict == "meets"


def test_what_needs_the_exact_diagram_is_withheld_by_name():
    result = estimate(tangle(rare), importance=True, pairs=True, path_sets=3, cut_sets=3, structure=True)
    withheld = " ".join(each.message for each in result.warnings if each.code == "withheld")
    assert all(each in withheld for each in ("weights", "pairs", "path sets", "structure function"))
    assert len(result.cut_sets.listed) == 3 and not (result.pairs or result.path_sets or result.structure)


@pytest.mark.slow
def test_a_long_build_shows_a_first_answer_and_can_be_cancelled(monkeypatch):
    class Impatient(Monitor):
        def report(self, progress):
            if progress.estimate and progress.stage.startswith("Building"):
                seen.append(progress)
                raise Cancelled

    seen, model = [], tangle(rare)
    monkeypatch.setattr(first_answer, "_PATIENCE_SECONDS", -1)
    with pytest.raises(Cancelled):
        analyze(model, Settings(), Impatient())
    assert holds(seen[0].interval, analyze(model).probability)


@pytest.mark.slow
def test_the_first_answer_narrows_while_the_build_goes_on(monkeypatch):
    class Watching(Monitor):
        def report(self, progress):
            seen.append(progress)

    seen, model = [], tangle(lambda chance: 0.1)
    monkeypatch.setattr(stand_in, "GLANCE", stand_in.Effort(2000, 5, 1e6, 0.5))
    for name in "_PATIENCE_SECONDS", "_PAUSE_SECONDS":
        monkeypatch.setattr(first_answer, name, -1)
    monitor = first_answer.FirstAnswer(Watching(), build_problem(model, "T"), Settings())
    for _ in range(3):
        monitor.report(Progress("Building the decision diagram"))
    first, second, third = (each for each in seen if each.stage.startswith("Building"))
    assert first.trials < second.trials < third.trials
    assert third.interval[1] - third.interval[0] < first.interval[1] - first.interval[0]
    assert third.estimate == pytest.approx(analyze(model).probability, rel=0.05)


@pytest.mark.slow
@pytest.mark.parametrize("example", ["conveyor-fire", "tank-lopa"])
def test_sequences_and_consequences(example):
    model = read([files("hazardtree.examples") / f"{example}.json"]).model
    exact, result = analyze(model, Settings(sequences=True)), estimate(model, sequences=True)
    true = {(each.initiator, each.sequence): each for each in exact.sequences}
    for each in result.sequences:
        assert holds(each.interval, true[each.initiator, each.sequence].frequency, 1e-6)
        assert each.probability == pytest.approx(true[each.initiator, each.sequence].probability, rel=1e-4)
    for name, each in exact.consequences.items():
        found = result.consequences[name]
        assert holds(found.interval, each.frequency, 1e-6) and found.verdict == each.verdict
    assert result.method == "sampled" and codes(result) == codes(exact) | {"figure-estimate"}


@pytest.mark.slow
@pytest.mark.parametrize("name", ["baobab1", "cea9601", "das9601", "edf9206", "edfpa15q", "jbd9601"])
def test_aralia_trees_shuffled_and_redrawn(aralia, name):
    model = redrawn(read([aralia / f"{name}.xml"]).model, 7)
    exact, result = analyze(model, Settings(cut_sets=20)), estimate(model, importance=True, cut_sets=20)
    assert holds(result.interval, exact.probability, 0) and result.interval[1] < 1.01 * result.interval[0]
    assert result.approximation.lower_bound <= exact.probability
    assert [each.events for each in result.cut_sets.listed] == [e.events for e in exact.cut_sets.listed]
    assert result.cut_sets.single_points == exact.cut_sets.single_points
    problem = build_problem(model, exact.top)
    shares = (
        problem.p
        * build(problem.graph, 2000, Monitor()).derivatives(problem.p, problem.q)
        / exact.probability
    )
    assert [result.events[each.id].contribution_share for each in problem.leaves] == pytest.approx(
        shares, abs=1e-3
    )
    known = {name: value for name, value in result.gates.items() if value is not None}
    assert known == pytest.approx({name: exact.gates[name] for name in known}, rel=0.4, abs=0)


@pytest.mark.slow
def test_nus9601(aralia):
    result = estimate(read([aralia / "nus9601.xml"]).model, importance=True, cut_sets=20, memory=500)
    assert holds(result.interval, NUS9601) and result.interval[1] < 1.01 * result.interval[0]
    assert 0.999 * NUS9601 < result.approximation.lower_bound < NUS9601
    assert [len(each.events) for each in result.cut_sets.listed[:12]] == [3] * 10 + [4] * 2


def test_sampling_noise_does_not_part_causes_that_tie(starved):
    names = [f"E{n}" for n in range(12)]
    ring = [gate(f"G{n}", "and", *(names[(n + step) % 12] for step in (0, 1, 5))) for n in range(12)]
    model = tree(gate("T", "or", *(each.id for each in ring)), *ring, *(leaf(name, 0.01) for name in names))
    result = estimate(model, importance=True)
    assert result.approximation.hits
    assert {result.events[name].rank for name in names} == {1}
