"""Two signed-in browsers in one tree."""

import contextlib
import re

import pytest
from playwright.sync_api import expect

from tests.support.browser import expect_saved, go_to, serious_faults
from tests.support.diagram import keys, node, open_editor, saved_events, top_figures

CHANGES = re.compile(r"/changes/$")

PUMPS = {
    "name": "Pumping",
    "trees": [{"top": "TOP", "name": "No flow"}],
    "events": [
        {"id": "TOP", "gate": "and", "inputs": ["LEFT", "RIGHT"]},
        {"id": "LEFT", "gate": "or", "inputs": ["P1"]},
        {"id": "RIGHT", "gate": "or", "inputs": ["P2"]},
        {"id": "P1", "label": "Left pump", "model": {"type": "probability", "value": 0.1}},
        {"id": "P2", "label": "Right pump", "model": {"type": "probability", "value": 0.3}},
    ],
}


@pytest.fixture
def project(team):
    return team.project(PUMPS, members=["editor"])


@pytest.fixture
def owner(team, project):
    return open_editor(team, project)


@pytest.fixture
def editor(team, project):
    return open_editor(team, project, "editor")


def field(page, name):
    return page.get_by_role("complementary").get_by_role("textbox", name=name, exact=True)


def enter(page, name, text):
    field(page, name).fill(text)
    field(page, name).press("Enter")


@contextlib.contextmanager
def edits_held_up(page):
    """The page's edits reach the server only after the block."""
    held = []
    page.route(CHANGES, lambda route: held.append(route))
    yield
    assert held
    # Playwright lets the waiting requests go once no route claims them.
    page.unroute(CHANGES)


def test_simultaneous_edits_conflicts_a_joint_cycle_and_undo(team, project, owner, editor):
    for page in (owner, editor):
        node(page, "P1").click()
    colleague = owner.get_by_role("group", name="Who is here").get_by_role("button", name="editor")
    colleague.hover()
    expect(owner.get_by_role("tooltip")).to_have_text("editor is at “Left pump”")

    # Different fields of one event merge.
    with edits_held_up(owner):
        enter(owner, "Label", "Duty pump")
        expect(node(owner, "P1")).to_have_accessible_name(re.compile("Duty pump"))
        enter(editor, "Probability", "0.2")
        expect(field(owner, "Probability")).to_have_value("0.2")
    expect(field(editor, "Label")).to_have_value("Duty pump")
    for page in (owner, editor):
        expect(top_figures(page)).to_contain_text("0.0600")

    # The same field, with both edits on their way.
    with edits_held_up(owner):
        enter(owner, "Probability", "0.4")
        enter(editor, "Probability", "0.5")
        expect_saved(editor)
    dialog = owner.get_by_role("dialog", name="Two people changed the same thing")
    expect(dialog).to_contain_text(re.compile(r"Theirs.*0\.5.*Yours.*0\.4"))
    assert serious_faults(owner) == []
    dialog.get_by_role("button", name="Use mine").click()
    expect(field(editor, "Probability")).to_have_value("0.4")

    # The same field, changed under the cursor.
    field(owner, "Label").fill("Still typing")
    enter(editor, "Label", "Main pump")
    expect(node(owner, "P1")).to_have_accessible_name(re.compile("Main pump"))
    expect(field(owner, "Label")).to_have_value("Still typing")
    field(owner, "Label").press("Enter")
    expect(dialog).to_contain_text(re.compile("Theirs.*Main pump.*Yours.*Still typing"))
    dialog.get_by_role("button", name="Keep theirs").click()
    expect(field(owner, "Label")).to_have_value("Main pump")

    # Undo takes back the owner's probability and spares the editor's later label.
    owner.get_by_role("button", name="Undo").click()
    expect(field(editor, "Probability")).to_have_value("0.5")
    owner.get_by_role("button", name="Redo").click()
    expect(field(editor, "Probability")).to_have_value("0.4")
    node(owner, "P1").click()
    keys(owner, "Control+z", "Control+z")
    expect(owner.get_by_role("alert")).to_contain_text(
        re.compile("Cannot undo.*editor has meanwhile.*Main pump")
    )
    pump = saved_events(team, owner, project)["P1"]
    assert (pump["label"], pump["model"]["value"]) == ("Main pump", 0.5)

    # Each link is harmless alone.
    with edits_held_up(owner):
        node(owner, "LEFT").click()
        keys(owner, "r", ["RIGHT"], "Enter")
        node(editor, "RIGHT").click()
        keys(editor, "r", ["LEFT"], "Enter")
        expect_saved(editor)
    expect(owner.get_by_role("alert").filter(has_text="not saved")).to_contain_text("cycle")
    events = saved_events(team, owner, project)
    assert (events["LEFT"]["inputs"], events["RIGHT"]["inputs"]) == (["P1"], ["P2", "LEFT"])
    # RIGHT now follows from LEFT, so the top event is P1.
    expect(top_figures(owner)).to_contain_text("0.500")

    node(owner, "P2").click()
    field(owner, "Description").fill("A long thought")
    node(editor, "P2").click()
    keys(editor, "Delete")
    expect(owner.get_by_role("dialog")).to_contain_text(re.compile("deleted.*A long thought"))


def test_reconnection_comments_history_and_restore(team, project, owner, editor):
    node(owner, "P1").click()
    owner.context.set_offline(True)
    banner = owner.get_by_role("alert").filter(has_text="The connection is lost")
    expect(banner).to_be_visible()
    enter(owner, "Probability", "0.2")
    expect(banner).to_contain_text("1 edit is kept")
    expect(node(owner, "TOP")).to_have_accessible_name(re.compile("out of date"))
    assert serious_faults(owner) == []
    node(editor, "P2").click()
    enter(editor, "Probability", "0.4")
    expect_saved(editor)
    owner.context.set_offline(False)
    expect(banner).to_be_hidden()
    for page in (owner, editor):
        expect(top_figures(page)).to_contain_text("0.0800")

    # The server is out of reach for edits alone, so that the page can be reloaded.
    owner.route(CHANGES, lambda route: route.abort("internetdisconnected"))
    enter(owner, "Label", "Duty pump")
    field(owner, "Description").fill("Typed, and never entered")
    owner.reload()
    expect(banner).to_contain_text("2 edits are kept")
    expect(node(owner, "P1")).to_have_accessible_name(re.compile("Duty pump"))

    def lose_the_answer(route):
        route.fetch()
        route.abort("internetdisconnected")

    owner.route(CHANGES, lose_the_answer, times=1)
    expect(node(editor, "P1")).to_have_accessible_name(re.compile("Duty pump"))
    owner.unroute(CHANGES)
    assert saved_events(team, owner, project)["P1"]["description"] == "Typed, and never entered"
    assert team.api().get(f"projects/{project}/").json()["revision"] == 5

    editor.get_by_role("tab", name="Comments").click()
    editor.get_by_label("Start a thread").fill("Where is 0.4 from?")
    editor.get_by_role("button", name="Comment", exact=True).click()
    owner.get_by_role("link", name="Review 1").click()
    thread = owner.get_by_role("article", name="Thread on P2")
    expect(thread).to_contain_text("Where is 0.4 from?")
    thread.get_by_label("Reply").fill("The maintenance log.")
    thread.get_by_role("button", name="Send reply").click()
    expect(editor.get_by_role("article")).to_contain_text("The maintenance log.")
    thread.get_by_role("button", name="Resolve").click()
    expect(owner.get_by_text("No open threads")).to_be_visible()
    editor.get_by_role("button", name="Show 1 resolved thread").click()
    expect(editor.get_by_role("article")).to_contain_text("Resolved by owner")

    owner.get_by_role("link", name="History", exact=True).click()
    changes = owner.get_by_role("table", name="Changes")
    expect(changes.get_by_role("row").filter(has_text="editor")).to_contain_text(
        re.compile(r"P2.*0\.3.*0\.4")
    )
    owner.get_by_role("button", name="Revision 1").click()
    owner.get_by_role("menuitem", name="Name this version").click()
    owner.get_by_label("Version name").fill("As imported")
    owner.get_by_role("button", name="Save version").click()
    owner.get_by_role("link", name="Compare As imported with the latest").click()
    expect(owner.get_by_role("table", name="Top probability")).to_contain_text(
        re.compile(r"No flow\s*0\.03000\s*0\.08000\s*2\.67 times higher")
    )
    expect(owner.get_by_role("table", name="Differences")).to_contain_text(
        re.compile("P1.*Left pump.*Duty pump.*P2")
    )
    owner.get_by_role("button", name="Restore revision 1").click()
    owner.get_by_role("dialog").get_by_role("button", name="Restore").click()
    expect(top_figures(editor)).to_contain_text("0.0300")
    assert team.model(project)["events"] == PUMPS["events"]
    owner.get_by_role("button", name="Undo").click()
    expect(top_figures(editor)).to_contain_text("0.0800")


def test_invitation_roles_removal_and_deletion(team):
    project = team.project({**PUMPS, "name": "Shared pumping"})
    owner = team.page("owner", f"/projects/{project}/members")
    owner.get_by_role("button", name="Leave").click()
    owner.get_by_role("dialog").get_by_role("button", name="Leave").click()
    expect(owner.get_by_role("alert")).to_contain_text("owner")
    owner.get_by_label("Role", exact=True).select_option("reviewer")
    owner.get_by_role("button", name="Create invitation link").click()
    link = owner.get_by_label("Invitation link").input_value()

    guest = team.page(None, link)
    expect(guest.get_by_text("owner invites you as reviewer")).to_be_visible()
    assert serious_faults(guest) == []
    guest.get_by_label("User name").fill("guest")
    guest.get_by_label("Password").fill("a phrase of the guest")
    guest.get_by_role("button", name="Create account and join").click()
    go_to(guest, "Model", "Data")
    expect(guest.get_by_label("Mission time")).not_to_be_editable()
    expect(guest.get_by_role("button", name="Undo")).to_be_hidden()

    member = owner.get_by_role("row", name="guest")
    expect(member).to_contain_text("Here now")
    member.get_by_label("Role of guest").select_option("editor")
    expect(guest.get_by_label("Mission time")).to_be_editable()
    member.get_by_role("button", name="Remove").click()
    owner.get_by_role("dialog").get_by_role("button", name="Remove").click()
    expect(guest.get_by_text("This project is not available")).to_be_visible()
    guest.goto(link)
    expect(guest.get_by_role("heading", name="This invitation cannot be used")).to_be_visible()

    go_to(owner, "Model", "Data")
    owner.get_by_role("button", name="Delete project").click()
    owner.get_by_role("dialog").get_by_role("button", name="Delete project").click()
    owner.get_by_role("row", name="Shared pumping").get_by_role("button", name="Bring back").click()
    owner.get_by_role("link", name="Shared pumping").click()
    expect_saved(owner)
