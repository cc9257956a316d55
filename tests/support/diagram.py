"""The tree editor, as a test finds its way around it."""

import re

from playwright.sync_api import expect

from tests.support.browser import expect_saved


def open_editor(team, project, name="owner", query=""):
    tree = team.model(project)["trees"][0]["id"]
    page = team.page(name, f"/projects/{project}/trees/{tree}/edit{query}")
    expect(diagram(page)).to_have_attribute("data-ready", "")
    expect(page.get_by_role("status", name="Connection")).to_have_text(re.compile("Saved|Live"))
    return page


def diagram(page):
    return page.get_by_role("application", name="Tree diagram")


def node(page, event):
    """The places of an event. Each one's name begins with the id."""
    return diagram(page).get_by_role("img", name=re.compile(f"^{re.escape(event)}[:,]"))


def top_figures(page):
    return page.get_by_role("region", name="Top event")


def keys(page, *presses):
    """Press keys, and type what is given in a list, with no pause between them."""
    for press in presses:
        if isinstance(press, list):
            page.keyboard.type(press[0])
        else:
            page.keyboard.press(press)


def saved_events(team, page, project):
    expect_saved(page)
    return {event["id"]: event for event in team.model(project)["events"]}
