"""What changed between two revisions, and an old revision opened read-only."""

import re

import pytest
from playwright.sync_api import expect

from tests.support.browser import serious_faults
from tests.support.diagram import diagram, node, top_figures
from tests.support.models import leaf_as_json as leaf
from tests.support.report_dialog import download_report

FORK = {"event_tree": "storm", "barrier": "pump"}
STATION = {
    "name": "Pump station",
    "events": [
        {"id": "TOP", "gate": "and", "inputs": ["G1", "G2"]},
        {"id": "G1", "gate": "or", "inputs": ["A", "B"]},
        {"id": "G2", "gate": "or", "inputs": ["C"]},
        leaf("A", 0.1, label="Pump fails"),
        leaf("B", 0.2),
        leaf("C", 0.5),
    ],
    "trees": [{"id": "main", "name": "Flooding", "top": "TOP", "target": 0.15}],
    "measures": [
        {"id": "spare", "label": "Spare pump", "cost": 10, "effects": [{"event": "A", "factor": 0.5}]}
    ],
    "consequences": [{"id": "flood", "label": "Cellar under water"}],
    "barriers": [{"id": "pump", "label": "Pump", "event": "A"}],
    "event_trees": [{"id": "storm", "label": "Storm", "barriers": ["pump"]}],
    "initiators": [{"id": "rain", "label": "Heavy rain", "event_tree": "storm", "frequency": 2.0}],
    "sequences": [
        {"id": "dry", "event_tree": "storm"},
        {"id": "wet", "event_tree": "storm", "outcomes": [{"consequence": "flood"}]},
    ],
    "branches": [
        {"id": "works", **FORK, "state": "works", "sequence": "dry"},
        {"id": "fails", **FORK, "state": "fails", "sequence": "wet"},
    ],
}


ENDS_ACROSS = """(lines) => lines.map((line) => [0, line.getTotalLength()]
    .map((at) => line.getPointAtLength(at).matrixTransform(line.getScreenCTM()).x))"""


def centre_across(drawing, name):
    box = drawing.get_by_role("button", name=re.compile(name)).bounding_box()
    return box["x"] + box["width"] / 2


def chance(event, value, op="update"):
    return {"op": op, "event": event, "set": {"model": {"type": "probability", "value": value}}}


def edit(team, project, name, *operations):
    api = team.api(name)
    base = api.get(f"projects/{project}/history/").json()["entries"][0]["revision"]
    answer = api.post(f"projects/{project}/changes/", json={"base_revision": base, "operations": operations})
    assert answer.status_code == 201, answer.text


@pytest.fixture
def project(team):
    """From (0.1 or 0.2) and 0.5 = 0.14, to 0.5 and (0.5 or 0.2) = 0.3."""
    project = team.project(STATION, members=["editor"])
    edit(team, project, "owner", chance("A", 0.5))
    edit(team, project, "editor", chance("N", 0.2, "create"), {"op": "link", "event": "G2", "input": "N"})
    edit(team, project, "editor", {"op": "delete", "event": "B"})
    edit(
        team,
        project,
        "owner",
        {"op": "update", "initiator": "rain", "set": {"frequency": 3}},
        {"op": "update", "measure": "spare", "set": {"cost": 25}},
    )
    return project


def test_the_changes_are_drawn_and_account_for_the_figure(team, project):
    page = team.page("owner", f"/projects/{project}/history/compare", viewport={"width": 820, "height": 1100})
    expect(page.get_by_role("row", name=re.compile("^Flooding"))).to_contain_text(
        re.compile(r"0\.1400.*0\.3000.*2\.14 times higher.*Meets.*Exceeds")
    )
    shares = page.get_by_role("table", name="Changes that bear on the figure").get_by_role("row")
    # The consequence is rain × A: from 2 · 0.1 to 3 · 0.5.
    expect(shares).to_contain_text(["per year", "+0.8000", "+0.1000", "+0.4000", "+1.300"])
    page.get_by_role("button", name="Why: Flooding").click()
    # Alone they give 0.6 · 0.5, 0.28 · 0.6 and 0.1 · 0.5.
    expected = [
        r"A · Pump fails.*owner.*revision 2.*\+0\.1600.*Exceeds.*0\.06000.*Meets",
        r"Added event N.*editor.*revision 3.*\+0\.02800",
        r"Removed event B.*editor.*revision 4.*−0\.09000",
        r"Interaction.*\+0\.06200",
        r"The whole change.*\+0\.1600",
    ]
    expect(shares).to_contain_text([re.compile(each) for each in expected])

    both = page.get_by_role("region", name="Both revisions")
    for name in (
        r"^Added: N",
        r"^Removed: B.*was 0\.200",
        r"^Changed: A.*was 0\.100, 0\.500",
        r"^TOP.*was 0\.140, 0\.300",
    ):
        expect(both.get_by_role("button", name=re.compile(name))).to_be_visible()
    # The added input is the outermost, so no sibling's line joins it to its gate.
    whole_line = [centre_across(both, name) for name in ("^Changed: G2", "^Added: N")]
    assert pytest.approx(whole_line, abs=2) in both.locator("g[fill=none] > path").evaluate_all(ENDS_ACROSS)
    both.get_by_role("button", name=re.compile("^Changed: A")).click()
    expect(page.get_by_role("table", name="The chosen change")).to_contain_text(
        re.compile(r"owner.*0\.1.*0\.5")
    )

    page.get_by_label("Weigh the measures for").select_option(label="Flooding")
    # With half of A: (1 − 0.95 · 0.8) · 0.5, and 0.25 · 0.6.
    expect(page.get_by_role("table", name="Measures")).to_contain_text(
        re.compile(r"Changed Spare pump.*0\.1200.*Costs 10.*0\.1500.*Costs 25")
    )
    assert serious_faults(page) == []
    assert page.get_by_role("main").evaluate("main => main.scrollWidth <= main.clientWidth")

    page.get_by_label("Diagram to show").select_option(label="Δ Event tree: Storm")
    for revision, started, flooded in ((1, "2.00", "0.200"), (5, "3.00", "1.50")):
        drawn = page.get_by_role("region", name=f"Event tree in revision {revision}")
        expect(drawn.get_by_role("button", name=f"Changed: Heavy rain, {started} per year")).to_be_visible()
        expect(drawn.get_by_role("img", name="In its fault tree: Pump")).to_be_visible()
        expect(drawn.get_by_role("img", name=f"Cellar under water, {flooded} per year")).to_be_visible()


def test_an_old_revision_has_its_own_figures_and_takes_no_edit(team, project):
    team.api().post(
        f"projects/{project}/versions/", json={"name": "First draft", "revision": 1}
    ).raise_for_status()
    page = team.page("owner", f"/projects/{project}/history")
    page.get_by_role("link", name="First draft", exact=True).click()
    banner = page.get_by_role("note", name="Old revision")
    expect(banner).to_contain_text(re.compile("Old revision 1, “First draft”: read-only.*4 edits since"))
    page.get_by_role("link", name="Flooding").click()
    expect(diagram(page)).to_have_attribute("data-ready", "")
    expect(top_figures(page)).to_contain_text("0.140")
    node(page, "B").click()
    for key in ("Delete", "Control+z"):
        page.keyboard.press(key)
    edit(team, project, "editor", chance("C", 0.25))
    expect(banner).to_contain_text("5 edits since")
    expect(node(page, "B")).to_be_visible()
    expect(top_figures(page)).to_contain_text("0.140")
    assert serious_faults(page) == []

    page.get_by_role("link", name="Dashboard", exact=True).click()
    expect(page.get_by_role("region", name="Is the risk acceptable?")).to_contain_text("0.140")
    summary, pages = download_report(page)
    assert "0.140" in summary
    assert re.search(r"[Rr]evision:? 1\b", pages[0])
    page.keyboard.press("Escape")

    pages_of_it = page.get_by_role("navigation", name="Revision")
    pages_of_it.get_by_role("link", name="Event trees").click()
    expect(page.get_by_role("group", name="Event tree")).to_contain_text("2.00 per year")
    expect(page.get_by_role("button", name="Add a barrier")).to_have_count(0)
    pages_of_it.get_by_role("link", name="Risk").click()
    page.get_by_role("link", name="Cellar under water").first.click()
    expect(page).to_have_url(re.compile("/revisions/1/risk/flood/dashboard"))
    expect(page.get_by_role("main")).to_contain_text("0.200")
    links = page.get_by_role("main").locator("a[href^='/']").evaluate_all("all => all.map((a) => a.pathname)")
    assert [each for each in links if not each.startswith(f"/projects/{project}/revisions/1/")] == []

    banner.get_by_role("link", name="Go to the current model").click()
    expect(banner).to_have_count(0)
    expect(page.get_by_role("main")).to_contain_text("1.50")
    assert team.api().get(f"projects/{project}/").json()["revision"] == 6
    page.goto(f"/projects/{project}/revisions/7")
    expect(page.get_by_role("main")).to_contain_text("There is no such revision")
