"""Being told, and what an administrator does when someone leaves. The server is this file's own."""

import csv
import sqlite3
from contextlib import closing

import pytest
from playwright.sync_api import expect

from tests.support.browser import go_to, serious_faults
from tests.support.diagram import node, open_editor
from tests.support.mail_server import MailServer
from tests.support.waiting import wait_until

MARKUP = '<b id="markup">Шахта</b>'
MODEL = {
    "name": MARKUP,
    "trees": [{"top": "TOP"}],
    "events": [
        {"id": "TOP", "gate": "or", "inputs": ["A"]},
        {"id": "A", "model": {"type": "probability", "value": 0.1}},
    ],
}
NARROW = {"width": 820, "height": 900}
SIDEWAYS = "document.querySelector('main').scrollWidth > document.querySelector('main').clientWidth + 1"


@pytest.fixture(scope="module")
def smtp():
    with MailServer() as running:
        yield running


@pytest.fixture(scope="module")
def server(chromium, smtp, tmp_path_factory):
    with smtp.hazardtree(tmp_path_factory.mktemp("server"), workers=1) as started:
        yield started


@pytest.fixture(scope="module")
def sessions():
    return {}


def set_account(server, username, columns):
    with closing(sqlite3.connect(server.data_dir / "hazardtree.sqlite3", timeout=60)) as database, database:
        database.execute(f"UPDATE accounts_user SET {columns} WHERE username = ?", [username])


def check(page):
    expect(page.get_by_role("status", name="Loading")).to_have_count(0)
    assert serious_faults(page) == []
    assert not page.evaluate(SIDEWAYS)
    expect(page.locator("#markup")).to_have_count(0)


def test_a_mention_reaches_the_inbox_and_the_mailbox(team, server, smtp):
    project = team.project(MODEL, members=["editor", "viewer"])
    set_account(server, "editor", "name = 'Edith Stone', email = 'e@example.org', email_verified = 1")
    owner, editor = open_editor(team, project), open_editor(team, project, "editor")
    editor.set_viewport_size(NARROW)
    expect(editor.get_by_role("link", name="Inbox")).to_have_count(0)

    node(owner, "A").click()
    owner.get_by_role("tab", name="Comments").click()
    field = owner.get_by_label("Start a thread")
    field.press_sequentially("Ask @")
    offered = owner.get_by_role("listbox", name="Members to mention").get_by_role("option")
    expect(offered).to_have_count(2)
    field.press("ArrowDown")
    expect(offered.last).to_have_attribute("aria-selected", "true")
    check(owner)
    field.press_sequentially("sto")
    expect(offered).to_have_count(1)
    field.press("Enter")
    owner.keyboard.insert_text(MARKUP)
    expect(field).to_have_value(f"Ask @editor {MARKUP}")
    field.press("Control+Enter")

    editor.get_by_role("link", name="Inbox, 1 unread").wait_for()
    wait_until(lambda: smtp.envelopes, "the mail")
    assert smtp.messages[0]["Subject"] == f"{MARKUP}: owner mentioned you on the event A"
    editor.get_by_role("link", name="Inbox, 1 unread").click()
    expect(editor.get_by_role("article")).to_contain_text(f"Ask @editor {MARKUP}")
    check(editor)
    switch = editor.get_by_role("switch", name="Send these, and invitations, to e@example.org")
    expect(switch).to_be_checked()
    with editor.expect_response("**/inbox/mail/"):
        switch.click(force=True)
    expect(switch).not_to_be_checked()
    editor.get_by_role("link", name="owner mentioned you on the event A").click()
    expect(editor.get_by_role("link", name="Inbox", exact=True)).to_be_visible()
    editor.get_by_label("Reply").fill("Seen.")
    check(editor)
    editor.get_by_role("button", name="Send reply").click()
    expect(owner.get_by_role("link", name="Inbox, 1 unread")).to_be_visible()
    assert not team.api("editor").get("inbox/mail/").json()["wanted"]

    go_to(owner, "Review", "Members")
    owner.get_by_label("Mail it to").fill("new@example.org")
    expect(owner.get_by_role("button", name="Send invitation")).to_be_visible()
    owner.keyboard.press("Enter")
    expect(owner.get_by_role("table", name="Open invitations")).to_contain_text("Editor, to new@example.org")
    check(owner)
    wait_until(lambda: len(smtp.envelopes) == 2, "the invitation")


def test_a_leaver_is_shut_out_handed_over_and_erased(team, server):
    leaver = team.api("leaver")
    team.api("admin"), team.api("owner")
    set_account(server, "admin", "is_admin = 1")
    set_account(server, "leaver", "name = 'Lee Verne'")
    kept, binned = (leaver.post("projects/", json={"name": name}).json()["id"] for name in (MARKUP, "Old"))
    leaver.delete(f"projects/{binned}/")
    theirs = team.page("leaver", f"/projects/{kept}")
    expect(theirs.get_by_role("status", name="Connection")).to_have_text("Saved")

    page = team.page("admin", viewport=NARROW)
    page.get_by_role("button", name="Account").click()
    page.get_by_role("menuitem", name="Administration").click()
    page.get_by_role("button", name="Leaver: leaver").click()
    dialog = page.get_by_role("dialog")
    dialog.get_by_role("button", name="Shut out now").click()
    expect(theirs.get_by_role("button", name="Sign in", exact=True)).to_be_visible()
    check(page)
    dialog.get_by_label("New owner").click()
    page.get_by_role("option", name="owner").click()
    dialog.get_by_role("button", name="Hand over").click()
    dialog.get_by_label("Type “erase” to confirm").fill("erase")
    check(page)
    dialog.get_by_role("button", name="Erase for good").click()
    expect(dialog).to_contain_text("Their personal details are erased.")
    page.keyboard.press("Escape")
    expect(page.get_by_role("dialog")).to_have_count(0)
    assert team.api().get(f"projects/{kept}/").json()["role"] == "owner"

    page.get_by_role("tab", name="Deleted projects").click()
    page.get_by_role("button", name="Purge Old").click()
    expect(dialog).to_contain_text("It has no issued report.")
    expect(dialog.get_by_role("button", name="Purge for good")).to_be_disabled()
    dialog.get_by_label("Type “purge” to confirm").fill("purge")
    check(page)
    dialog.get_by_role("button", name="Purge for good").click()
    expect(page.get_by_role("main")).to_contain_text("No project is deleted")

    page.get_by_role("tab", name="Mail").click()
    expect(page.get_by_role("main")).to_contain_text("No mail is waiting.")
    page.get_by_role("tab", name="Audit log").click()
    log = page.get_by_role("table", name="Audit log")
    expect(log).to_contain_text("Erased personal details")
    expect(log).not_to_contain_text("Lee Verne")
    check(page)
    page.get_by_label("Kind").select_option("Deletions")
    page.get_by_label("From").fill("2020-01-01")
    expect(log.get_by_role("row")).to_have_count(3)
    with page.expect_download() as download:
        page.get_by_role("button", name="Download as CSV").click()
    with download.value.path().open(encoding="utf-8-sig", newline="") as file:
        assert [row["act"] for row in csv.DictReader(file)] == ["project-deleted", "project-purged"]
