import re

from playwright.sync_api import expect

from tests.support.browser import expect_saved, serious_faults
from tests.support.diagram import top_figures
from tests.support.report_dialog import download_report


def enter(field, text):
    field.fill(text)
    field.press("Enter")


def add_variable(page, name, distribution, **numbers):
    page.get_by_role("button", name=f"Add {name} as a variable").click()
    dialog = page.get_by_role("dialog", name="New variable")
    dialog.get_by_role("combobox", name="Distribution").select_option(label=distribution)
    for label, number in numbers.items():
        dialog.get_by_role("textbox", name=label).fill(number)
    dialog.get_by_role("button", name="Add variable").click()
    expect(dialog).to_be_hidden()


def test_a_limit_state_from_its_formula_to_its_verdict(team):
    project = team.project("gassing")
    page = team.page("owner", f"/projects/{project}/limit-states")

    page.get_by_role("button", name="New limit state").click()
    dialog = page.get_by_role("dialog", name="New limit state")
    dialog.get_by_role("textbox", name="Label").fill("The beam breaks")
    margin = dialog.get_by_role("textbox", name="Margin")
    margin.fill("strength - (load")
    expect(dialog).to_contain_text("This bracket is never closed")
    margin.fill("strength - load")
    expect(dialog).to_contain_text('"load" is not a variable')
    assert serious_faults(page) == []
    add_variable(page, "strength", "Normal", Mean="10", Standard="1,2")
    add_variable(page, "load", "Normal", Mean="4", Standard="1.6")
    expect(dialog).to_contain_text("At nominal values: 6.0000")
    dialog.get_by_role("combobox", name="Place").select_option(label="In a new tree")
    dialog.get_by_role("button", name="Add limit state").click()

    card = page.get_by_role("group", name="L1")
    resistance = card.get_by_role("textbox", name="Resistance")
    resistance.press_sequentially("str")
    resistance.press("Tab")
    expect(resistance).to_have_value("strength")
    enter(card.get_by_role("textbox", name="Load"), "load")
    expect(card).to_contain_text("2.50")

    page.get_by_role("tab", name="Variables").click()
    expect(
        page.get_by_role("row").filter(has=page.get_by_role("img", name="Density of load"))
    ).to_contain_text("1.37 to 6.63")
    page.get_by_role("tab", name="Intermediate values").click()
    page.get_by_role("button", name="New intermediate value").click()
    dialog = page.get_by_role("dialog")
    dialog.get_by_role("textbox", name="Name").fill("reserve")
    dialog.get_by_role("textbox", name="Formula").fill("reserve - load")
    expect(dialog).to_contain_text("reserve → reserve")
    dialog.get_by_role("button", name="Cancel").click()

    page.get_by_role("tab", name="Load combinations").click()
    page.get_by_role("button", name="New combination").click()
    enter(page.get_by_role("dialog").get_by_role("textbox", name="Name"), "Storm")
    page.get_by_role("combobox", name="Vary another variable").select_option("load")
    enter(page.get_by_role("textbox", name="load in Storm"), "12.5")
    expect(page.get_by_role("table", name="Safety factors")).to_contain_text("0.800 Reached")

    page.get_by_role("tab", name="Analysis").click()
    enter(page.get_by_role("textbox", name="Allowed probability per year"), "2e-3")
    expect_saved(page)
    page.get_by_role("combobox", name="Stop").select_option(label="After a number of trials")
    enter(page.get_by_role("textbox", name="Trials"), "1e10")
    page.get_by_role("button", name="Run", exact=True).click()
    expect(page.get_by_role("region", name="Estimate so far")).to_contain_text("95% interval")
    expect(page.get_by_text(re.compile(r"About .* left"))).to_be_visible()
    page.get_by_role("button", name="Cancel").click()
    expect(page.get_by_text("Cancelled by owner.")).to_be_visible()

    # The margin has mean 6 and standard deviation 2, so the probability is Φ(−3) = 1.35e-3.
    page.get_by_role("combobox", name="Stop").select_option(label="At a precision")
    page.get_by_role("button", name="Run", exact=True).click()
    verdict = page.get_by_role("group", name="Verdict")
    expect(verdict).to_contain_text(re.compile(r"≈\s1\.[234]\d\s×\s10⁻³ per year"))
    expect(verdict).to_contain_text("Meets its limit, with 1 reservation")
    expect(verdict.get_by_role("list", name="Reservations")).to_contain_text("0.8")
    expect(page.get_by_role("row", name=re.compile("^load load"))).to_contain_text("64.0%")
    expect(page.get_by_role("img", name="Histogram of the margin of L1")).to_be_visible()
    expect(page.get_by_role("img", name=re.compile("^Convergence"))).to_be_visible()
    assert serious_faults(page) == []

    # The margin is a plane, so FORM is right to every digit, but cannot know that.
    page.get_by_role("combobox", name="Method").select_option(label="FORM, an approximation")
    page.get_by_role("button", name="Run", exact=True).click()
    expect(verdict).to_contain_text("≈ 1.35 × 10⁻³ per yearMeets its limit, with 2 reservations")
    expect(page.get_by_role("tabpanel")).to_contain_text(re.compile(r"Reliability index β≈\s3\.00"))
    expect(page.get_by_role("tabpanel")).not_to_contain_text(re.compile("95% interval|Convergence|Trials"))
    page.get_by_role("combobox", name="Method").select_option(label="Choose for me")

    page.get_by_role("tab", name="Margins").click()
    enter(card.get_by_role("textbox", name="Margin"), "strength - sqrt(load)^2")
    page.get_by_role("tab", name="Analysis").click()
    expect(page.get_by_text("Out of date").first).to_be_visible()
    page.get_by_role("button", name="Run", exact=True).click()
    expect(page.get_by_role("alert")).to_contain_text(re.compile("no number for the draw .*load = -"))


def test_the_sampling_settings_reach_the_diagram_and_its_report(team):
    project = team.project("gravity-dam")
    page = team.page("owner", f"/projects/{project}/limit-states")
    page.get_by_role("tab", name="Analysis").click()
    page.get_by_role("combobox", name="Method").select_option(label="Plain Monte Carlo")
    page.get_by_role("combobox", name="Stop").select_option(label="After a number of trials")
    enter(page.get_by_role("textbox", name="Trials"), "20000")
    enter(page.get_by_role("textbox", name="Seed"), "7")
    page.get_by_role("button", name="Run", exact=True).click()
    verdict = page.get_by_role("group", name="Verdict")
    expect(verdict).to_contain_text("per year")
    annual = re.search(r"≈\s(\S+\s×\s\S+) per year", verdict.inner_text())[1]

    page.get_by_role("link", name="Trees").click()
    expect(top_figures(page)).to_contain_text(f"{annual} per year")
    summary, _ = download_report(page)
    assert "20,000 trials, seed 7" in summary
    assert " ".join(annual.split()) in summary
