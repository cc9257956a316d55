"""The tree dashboard and the overview. Methane's figures are the paper's; the others are worked by hand."""

import csv
import re
import zipfile

from playwright.sync_api import expect

from tests.support.browser import serious_faults
from tests.support.dashboard import column, enter, leaf, region, saved, set_probability, view

MARKUP = "<img src=x onerror=alert(1)> {b|Насос}"


def starting_with(*ids):
    return [re.compile(rf"^{name}\b") for name in ids]


def test_methane_dashboard_shows_the_published_ranking_and_every_view(team):
    project = team.project("methane-explosion")
    page = team.page("owner", f"/projects/{project}/trees/explosion/dashboard")
    verdict = region(page, "Is the risk acceptable?")
    for text in ("1.18 × 10⁻¹⁰ per year", "Meets its limit", "practically impossible", "exact · seed 0"):
        expect(verdict).to_contain_text(text)
    leading = page.get_by_role("list", name="Leading causes").get_by_role("link")
    expect(leading).to_have_text(starting_with("Z7", "Z1", "Z6", "Z10", "Z8"))
    expect(region(page, "What to do?").get_by_role("listitem").first).to_contain_text("down 80.0%")

    causes = page.get_by_role("table", name="Causes by contribution")
    expect(column(causes, "Rank")).to_have_text(["1", "2", "3", "4", "5=", "5=", "7=", "7=", "9=", "9="])
    expect(column(causes, "Fussell–Vesely").nth(3)).to_have_text("0.833")
    expect(column(causes, "RRW").first).to_have_text("∞")
    expect(page.get_by_role("tabpanel")).to_contain_text("Bᵢ = Q − Q(i=0)")
    causes.get_by_role("button", name="Probability").click()
    expect(column(causes, "Cause").first).to_contain_text("Z10")

    page.get_by_role("button", name="Tables").click()
    with saved(page, page.get_by_role("menuitem", name="Causes (CSV)")).open(encoding="utf-8-sig") as file:
        assert [row["Event"] for row in csv.DictReader(file)][:4] == ["Z7", "Z1", "Z6", "Z10"]
    page.get_by_role("button", name="Tables").click()
    with zipfile.ZipFile(saved(page, page.get_by_role("menuitem", name="All tables (XLSX)"))) as workbook:
        assert any(b"Main fan stopped" in workbook.read(name) for name in workbook.namelist())

    weights = view(page, "Weights").get_by_role("table", name="Causes by weight")
    expect(column(weights, "Weight")).to_have_text(
        ["0.342", *["0.205"] * 2, *["0.0684"] * 4, *["0.0488"] * 3]
    )
    page.get_by_role("switch", name="Rank the gates beside the leaves").press("Space")
    # The top event is an AND gate, so ruling out any of its inputs rules it out.
    ignition = weights.get_by_role("row", name="IGNITION")
    expect(ignition).to_contain_text(re.compile(r"Gate.*1=100\.0%"))
    expect(view(page, "Categories").get_by_role("group", name="Human")).to_contain_text("100.0%")

    pairs = view(page, "Pairs")
    pairs.get_by_label("Figure", exact=True).select_option(label="Joint contribution")
    expect(pairs.get_by_role("img", name="Heat map of pairs: joint")).to_contain_text("Z10")
    expect(column(pairs.get_by_role("table", name="Pairs"), "Joint").first).to_have_text("1.18 × 10⁻¹⁰")

    expect(view(page, "Path sets")).to_contain_text("6 minimal path sets, all listed.")
    uncertainty = view(page, "Uncertainty")
    expect(uncertainty.get_by_role("img", name="Histogram")).to_contain_text("Limit")
    expect(uncertainty).to_contain_text(re.compile(r"Mean≈\s1\.[0-3]\d\s×\s10⁻¹⁰"))
    expect(view(page, "Over time")).to_contain_text("The curve is flat")
    trials = view(page, "Simulation").get_by_label("Trials")
    trials.fill("many")
    view(page, "Simulation").get_by_role("button", name="Simulate").click()
    expect(trials).to_be_focused()
    trials.press("Escape")
    view(page, "Simulation").get_by_role("button", name="Simulate").click()
    expect(page.get_by_role("tabpanel")).to_contain_text("Simulation< 3.69 × 10⁻⁶")

    sets = view(page, "Cut sets")
    expect(sets).to_contain_text("12 minimal cut sets, all listed.")
    enter(sets.get_by_label("Highest order"), "4")
    expect(sets).to_contain_text("Listed: the 3 that the filters leave.")
    table = sets.get_by_role("table", name="Minimal cut sets")
    expect(column(table, "Probability")).to_have_text(["1.00 × 10⁻¹⁰", "1.00 × 10⁻¹¹", "1.00 × 10⁻¹¹"])
    assert serious_faults(page) == []
    table.get_by_role("link").first.click()
    expect(page).to_have_url(re.compile(r"/edit\?cut=((Z1|Z6|Z7|Z10)(%2C|$)){4}"))
    page.go_back()

    view(page, "Gates").get_by_role("link", name="Take as top event: IGNITION").click()
    expect(verdict).to_contain_text("0.118 per year")
    expect(verdict).to_contain_text("No verdict")
    expect(leading).to_have_text(starting_with("Z10", "Z8", "Z9"))
    view(page, "Simulation").get_by_role("button", name="Simulate").click()
    expect(page.get_by_role("tabpanel")).to_contain_text(re.compile(r"Simulation≈\s0\.11[789]"))

    # A simulation starts only on request, so an edit leaves its figures behind.
    set_probability(team, project, "Z10", 0.5)
    expect(verdict).to_contain_text("0.510 per year")
    expect(page.get_by_role("tabpanel")).to_contain_text("Out of date")


def test_overview_sums_the_trees_and_never_takes_a_gap_as_zero(team):
    project = team.project(
        {
            "trees": [
                {"id": "guard", "name": "Unguarded", "top": "T", "target": 0.1},
                {"id": "tank", "name": "Tank", "top": "U", "target": 0.5},
            ],
            "events": [
                {"id": "T", "gate": "and", "inputs": ["A", "N"]},
                {"id": "N", "gate": "not", "inputs": ["B"]},
                {"id": "U", "gate": "and", "inputs": ["A", "C"]},
                leaf("A", 0.5, label=MARKUP),
                leaf("B", 0.2),
                {"id": "C"},
            ],
        }
    )
    page = team.page("owner", f"/projects/{project}")
    trees = page.get_by_role("table", name="Trees")
    expect(column(trees, "Verdict")).to_have_text(["Exceeds its limit", "Unfinished"])
    expect(region(page, "Expected number of hazards")).to_contain_text("At least 0.400")
    expect(region(page, "Is the risk acceptable?")).to_contain_text("No, 1 of 2 trees exceeds its limit")

    trees.get_by_role("link", name="Tank", exact=True).click()
    expect(region(page, "Is the risk acceptable?")).to_contain_text("Not known yet")
    expect(page.get_by_role("note", name="Warnings")).to_contain_text('"C": it has no probability yet')
    expect(page.get_by_role("tab", name="Contributions")).to_be_disabled()
    expect(column(page.get_by_role("table", name="Causes by weight"), "Weight")).to_have_text(["0.500"] * 2)
    page.go_back()

    trees.get_by_role("link", name="Unguarded", exact=True).click()
    causes = page.get_by_role("table", name="Causes by contribution")
    expect(column(causes, "Share")).to_have_text(["100.0%", "−25.0%"])
    view(page, "Pairs").get_by_role("img", name="Heat map").get_by_text("100", exact=True).last.hover(
        force=True
    )
    expect(page.get_by_role("img", name="Heat map")).to_contain_text(f"A {MARKUP}")
    expect(page.locator("img[src=x]")).to_have_count(0)
    page.go_back()

    set_probability(team, project, "C", 0.5)
    expect(region(page, "Expected number of hazards").get_by_text("0.650", exact=True)).to_be_visible()
    expect(trees).not_to_contain_text("Out of date")
    set_probability(team, project, "A", 0.1)
    expect(region(page, "Is the risk acceptable?")).to_contain_text("Yes, all 2 trees meet their limits")
    trend = region(page, "Trend over revisions")
    trend.get_by_text("The figures as a table").click()
    history = ["0.0800", "0.400", "0.400", "0.0500", "0.250", "unfinished"]
    expect(column(trend.get_by_role("table"), "Per year")).to_have_text(history)
