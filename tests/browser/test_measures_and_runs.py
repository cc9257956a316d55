"""Measures, the report dialog and the list of runs, on the methane example.

Its top probability is 1.1804e-10, and is proportional to Z7 and to the ignition gate's 1 − 0.99² · 0.9.
"""

import docx
from playwright.sync_api import expect
from pypdf import PdfReader

from tests.support.browser import expect_saved, serious_faults
from tests.support.dashboard import column, enter, region, saved

CHANGEOVER = "Automatic changeover to the reserve fan"
PERMITS = "Contraband searches and hot-work permits"


def test_best_plan_is_read_from_the_page_and_goes_into_the_report(team):
    project = team.project("methane-explosion")
    before = team.model(project)
    page = team.page("owner", f"/projects/{project}/trees/explosion/measures")
    plan, comparison = region(page, "Best plan"), region(page, "Before and after")
    enter(plan.get_by_label("Budget", exact=True), "100")
    # 0.2 · (1 − 0.99² · 0.97) / (1 − 0.99² · 0.9) = 0.0836. The next best set within 100 leaves 0.1.
    expect(plan.get_by_role("listitem")).to_have_text([CHANGEOVER, PERMITS])
    for text in ("9.87 × 10⁻¹² per year", "down 91.6%, cost 75", "Proved optimal"):
        expect(plan).to_contain_text(text)

    plan.get_by_role("button", name="Switch on this plan").click()
    expect(comparison.get_by_role("group", name="After")).to_contain_text("9.87 × 10⁻¹²")
    page.get_by_role("switch", name=PERMITS).press("Space")
    expect(comparison.get_by_role("group", name="After")).to_contain_text("2.36 × 10⁻¹¹")
    expect(comparison.get_by_role("group", name="Before")).to_contain_text("1.18 × 10⁻¹⁰")
    assert team.model(project) == before

    curve = region(page, "Risk against cost")
    curve.get_by_text("The figures as a table").click()
    expect(column(curve.get_by_role("table"), "Cost").last).to_have_text("355")

    page.get_by_role("button", name="Add a measure").click()
    dialog = page.get_by_role("dialog")
    dialog.get_by_label("Name").fill("Duty roster")
    dialog.get_by_label("Cost").fill("20")
    dialog.get_by_role("combobox", name="Add a cause").fill("reserve")
    page.get_by_role("option", name="Z7").click()
    enter(dialog.get_by_label("Factor on Z7"), "half")
    expect(dialog).to_contain_text('"half" is not a number')
    assert serious_faults(page) == []
    enter(dialog.get_by_label("Factor on Z7"), "0,5")
    expect(plan.get_by_role("listitem")).to_have_text([CHANGEOVER, PERMITS, "Duty roster"])
    expect(plan).to_contain_text("4.94 × 10⁻¹² per year")
    expect_saved(page)
    assert team.model(project)["measures"][-1]["effects"] == [{"event": "Z7", "factor": 0.5}]

    page.get_by_role("button", name="Report").click()
    dialog.get_by_role("checkbox", name="Pairs of causes").uncheck()
    dialog.get_by_text("Letter").click()
    report = PdfReader(saved(page, dialog.get_by_role("button", name="Make the PDF")))
    assert (report.pages[0].mediabox.width, report.pages[0].mediabox.height) == (612, 792)
    text = " ".join(" ".join(each.extract_text() for each in report.pages).split())
    assert "within a budget of 100" in text
    assert "Duty roster" in text
    assert "Double weight" not in text
    expect(dialog).to_contain_text("is downloaded")
    dialog.get_by_text("Word", exact=True).click()
    assert serious_faults(page) == []
    word = docx.Document(str(saved(page, dialog.get_by_role("button", name="Make the Word file"))))
    assert "Duty roster" in [cell.text for table in word.tables for cell in table.column_cells(0)]


def test_runs_are_listed_cancelled_and_kept(team):
    project = team.project("methane-explosion", members=["viewer"])
    owner, runs = team.api(), f"projects/{project}/runs/"
    assert owner.post(runs, params={"wait": 30}, json={"settings": {"cut_sets": 5}}).is_success
    operation = {"op": "create", "event": "GAP", "set": {}}
    assert owner.post(
        f"projects/{project}/changes/", json={"base_revision": 1, "operations": [operation]}
    ).is_success
    assert owner.post(runs, json={"settings": {"top": "GAP"}}).is_success
    endless = owner.post(runs, json={"settings": {"uncertainty": 10**10}}).json()["id"]
    try:
        page = team.page("owner", f"/projects/{project}/runs")
        rows = page.get_by_role("table", name="Runs").get_by_role("row")
        running = rows.filter(has_text="Uncertainty")
        expect(running.get_by_role("progressbar")).to_be_visible()
        running.get_by_role("button", name="Cancel").click()
        expect(running).to_contain_text("Cancelled")
    finally:
        owner.post(f"runs/{endless}/cancel/")
    expect(rows.filter(has_text="Failed")).to_contain_text('"GAP": it has no probability yet')

    done = rows.filter(has_text="Cut sets")
    expect(done).to_contain_text("revision 1 (older)")
    expect(done).to_contain_text("1.18 × 10⁻¹⁰")
    done.get_by_role("button", name="Keep").click()
    expect(done).to_contain_text("Kept")

    viewer = team.page("viewer", f"/projects/{project}/runs")
    viewer.get_by_role("radiogroup", name="Runs to show").get_by_text("Kept").click()
    expect(viewer.get_by_role("table", name="Runs").locator("tbody tr")).to_have_count(1)
    expect(viewer.get_by_role("button", name="Release")).to_have_count(0)
    viewer.get_by_role("button", name="Report").click()
    expect(viewer.get_by_role("checkbox", name="Uncertainty")).to_have_count(0)
    report = PdfReader(saved(viewer, viewer.get_by_role("button", name="Make the PDF")))
    assert any("Minimal cut sets" in each.extract_text() for each in report.pages)
