"""The editor as someone uses it who has read nothing: no key but Enter, which ends what was typed."""

import re

import pytest
from playwright.sync_api import expect

from tests.support.browser import expect_saved, serious_faults
from tests.support.diagram import keys, node, open_editor, saved_events, top_figures
from tests.support.report_dialog import download_report

pytestmark = pytest.mark.slow


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def add(page, beside, handle, line):
    page.get_by_role("button", name="Fit to view").click()
    node(page, beside).click()
    press(page, handle)
    keys(page, [line], "Enter")


def choose_gate(page, event, name):
    node(page, event).locator("[data-command=choose-type]").click()
    page.get_by_role("menuitem", name=name, exact=True).click()


def type_over(page, event, text):
    node(page, event).locator("[data-command=value]").click()
    keys(page, [text], "Enter")


def notice(page, text):
    return page.get_by_role("status").filter(has_text=text)


def test_the_methane_tree_is_built_quantified_and_reported_with_the_mouse(team):
    page = team.page("owner", f"/projects/{team.project({'name': 'Mine'})}")
    press(page, "New tree")
    page.get_by_label("Tree name").fill("Methane explosion")
    press(page, "Create tree")
    expect(page.get_by_role("region", name="What to do first")).to_be_visible()
    press(page, "Add the first cause")
    keys(page, ["EMISSION: Raised emission"], "Enter")
    for beside, handle, line in [
        ("EMISSION", "Add a sibling", "VENTILATION: Disturbed ventilation"),
        ("VENTILATION", "Add a sibling", "IGNITION: A source of ignition"),
        ("EMISSION", "Add an input", "Z1: Sudden release"),
        ("Z1", "Add a sibling", "G23:"),
        ("G23", "Add an input", "Z2: = 0.001"),
        ("Z2", "Add a sibling", "Z3: = 0.001"),
        ("VENTILATION", "Add an input", "AIRFLOW:"),
        ("AIRFLOW", "Add a sibling", "Z7: = 1e-4"),
        ("AIRFLOW", "Add an input", "Z6: = 0.001"),
        ("Z6", "Add a sibling", "G45:"),
        ("G45", "Add an input", "Z4: = 0.001"),
        ("G45", "Add an input", "Z5: = 0.001"),
        ("IGNITION", "Add an input", "Z8: = 0.01"),
        ("Z8", "Add a sibling", "Z9: = 0.5"),
        ("Z9", "Add a sibling", "Z10: Open flame = 0.7"),
    ]:
        add(page, beside, handle, line)
    press(page, "Fit to view")
    for gate in ("TOP", "G23", "VENTILATION", "G45"):
        choose_gate(page, gate, "AND gate")
    type_over(page, "Z1", "0.01")
    type_over(page, "Z9", "1 %")
    node(page, "Z10").click()
    page.get_by_role("textbox", name="Probability").click()
    keys(page, ["0.1"], "Enter")
    # The paper's figure is 0.11804e-9.
    expect(top_figures(page)).to_contain_text("1.18 × 10⁻¹⁰ per year")

    choose_gate(page, "IGNITION", "AND gate")
    changed = notice(page, "Changed “A source of ignition” from OR gate to AND gate.")
    changed.get_by_role("button", name="Undo").click()
    expect(node(page, "IGNITION")).to_have_accessible_name("IGNITION: A source of ignition, OR gate, 0.118")

    press(page, "Outline")
    press(page, "Colour")
    page.get_by_role("menuitem", name="Open the paths to the leading causes").click()
    expect(node(page, "G45")).to_have_accessible_name(re.compile(r"share <\s0\.1%, collapsed"))
    # Without ignition there is no explosion.
    expect(node(page, "IGNITION")).to_have_accessible_name(re.compile("share 100.0%"))
    row = page.get_by_role("treeitem", name="G45")
    expect(row).to_have_accessible_description(re.compile(r"AND gate, .*collapsed"))
    row.locator("[data-fold]").click()
    keys(page, "ArrowDown")
    expect(node(page, "Z4")).to_have_attribute("aria-current", "true")
    assert serious_faults(page) == []

    expect_saved(page)
    summary, _ = download_report(page)
    assert "1.18 × 10⁻¹⁰ per year" in summary


def test_a_handle_that_slips_from_under_the_pointer_is_still_clicked(team):
    page = open_editor(team, team.project())
    node(page, "G45").click()
    page.get_by_role("button", name="Add an input", exact=True).hover()
    page.mouse.down()
    page.mouse.move(100, 600)
    page.mouse.up()
    expect(page.get_by_role("textbox", name="New event")).to_be_focused()


def test_a_tree_of_demands_is_judged_by_frequency_before_a_colleague(team):
    tested = {"type": "periodic-test", "rate": 1e-6, "interval": 8760}
    events = [
        {"id": "TOP", "label": "Overpressure", "gate": "and", "inputs": ["SURGE", "ALARM", "TRIP"]},
        {"id": "SURGE", "label": "Surge", "model": {"type": "probability", "value": 0.5}},
        {"id": "ALARM", "label": "Alarm is missed"},
        {"id": "TRIP", "label": "Trip fails", "gate": "and", "inputs": ["V1", "V2"]},
        *({"id": name, "model": tested} for name in ("V1", "V2")),
    ]
    project = team.project({"trees": [{"top": "TOP"}], "events": events}, members=["editor"])
    colleague, page = open_editor(team, project, "editor"), open_editor(team, project)
    type_over(page, "SURGE", "12 /year")
    expect(node(colleague, "SURGE")).to_contain_text("Changed by owner")
    expect(notice(page, "from Probability to Frequency")).to_be_visible()
    type_over(page, "ALARM", "1e-1 per demand")

    page.get_by_role("link", name="Data", exact=True).click()
    page.get_by_role("tab", name="Common-cause groups").click()
    press(page, "Add group")
    for member in ("V1", "V2"):
        page.get_by_placeholder("Add a member").fill(member)
        page.get_by_role("option", name=member).click()
    expect(page.get_by_label("The factors split")).to_have_value("rate")
    page.get_by_label("β", exact=True).fill("10 %")
    page.get_by_role("link", name="Trees", exact=True).click()

    type_over(page, "V1", "2e-6 /h")
    page.get_by_label("Test interval, h").fill("6 months")
    keys(page, "Enter")
    # With x = 2e-6 · 4380, the valves' mean is 0.1x/2 + (0.9x)²/3 = 4.59e-4, less a little of higher order.
    expect(node(page, "TRIP")).to_have_accessible_name(re.compile(r"4\.58\s×\s10⁻⁴ of the time"))
    expect(top_figures(page)).to_contain_text("5.50 × 10⁻⁴ per year")
    expect(node(page, "SURGE")).to_have_accessible_name(re.compile("12.0 per year"))
    expect(node(page, "ALARM")).to_have_accessible_name(re.compile("0.100 per demand"))
    expect(node(page, "V2")).to_contain_text("CCF1")
    node(page, "TRIP").locator("[data-command=explain]").click()
    expect(page.get_by_role("region", name="Explanation")).to_contain_text("common-cause group “CCF1”")
    assert saved_events(team, page, project)["V2"]["model"] == {**tested, "rate": 2e-6, "interval": 4380}

    press(page, "Scope and target")
    expect(page.get_by_role("dialog")).to_contain_text('Judged by frequency, because "SURGE"')
    page.get_by_label("Target", exact=True).fill("1 per month")
    keys(page, "Enter")
    expect(top_figures(page)).to_contain_text("Meets its limit")
    assert serious_faults(page) == []
    page.get_by_label("Judged by").select_option("unavailability")
    expect(page.get_by_label("Target", exact=True)).to_have_value("")
    expect(page.get_by_label("Severity")).to_be_hidden()
    expect_saved(page)

    page.reload()
    for _ in range(2):
        expect_saved(page)
        press(page, "Undo")
    expect(top_figures(page)).to_contain_text("5.50 × 10⁻⁴ per year")
    expect_saved(page)
    assert not {"target", "judged_by"} & team.model(project)["trees"][0].keys()

    # Two instants never coincide.
    type_over(page, "ALARM", "2 /year")
    top_figures(page).get_by_role("button", name=re.compile("reservation")).last.click()
    expect(page.get_by_role("list", name="Reservations")).to_contain_text("ALARM")
    assert serious_faults(page) == []


def test_like_pumps_get_their_common_cause_from_the_diagram(team):
    pumps = [{"id": id, "model": {"type": "probability", "value": 0.02}} for id in ("A", "B")]
    top = {"id": "TOP", "gate": "and", "inputs": ["A", "B"]}
    project = team.project({"trees": [{"id": "cooling", "top": "TOP"}], "events": [top, *pumps]})
    page = team.page("owner", f"/projects/{project}/trees/cooling")
    node(page, "A").click()
    press(page, "Add a common cause…")
    expect(page.get_by_label("β", exact=True)).to_be_focused()
    keys(page, ["10%"], "Enter")
    page.get_by_role("link", name="Trees", exact=True).click()
    # 0.002 + 0.998 · 0.018²
    expect(top_figures(page)).to_contain_text("2.32 × 10⁻³")
    node(page, "TOP").locator("[data-command=explain]").click()
    explanation = page.get_by_role("region", name="Explanation")
    expect(explanation).to_contain_text("alone with 0.01800, all at once with 2.000 × 10⁻³")
    assert serious_faults(page) == []
    explanation.get_by_role("link").click()
    expect(page.get_by_role("heading", name="Probability polynomial")).to_be_visible()
