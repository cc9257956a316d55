"""A company's server: single sign-on, a second factor and mail, with a provider and a mail server."""

import re
import time

import pytest
from playwright.sync_api import expect

from tests.support.browser import PASSWORD, serious_faults
from tests.support.identity import code_for, running_provider
from tests.support.mail_server import MailServer
from tests.support.waiting import wait_until

NARROW = {"viewport": {"width": 820, "height": 900}}


@pytest.fixture
def provider():
    with running_provider() as running:
        yield running


@pytest.fixture
def mailbox():
    with MailServer() as running:
        yield running


@pytest.fixture
def server(chromium, provider, mailbox, tmp_path):
    with mailbox.hazardtree(tmp_path, provider.environment, workers=1) as company:
        yield company


def next_link(mailbox):
    wait_until(lambda: mailbox.envelopes, "a mail")
    text = mailbox.messages[0].get_content()
    del mailbox.envelopes[0]
    return re.search(r"http\S+#\S+", text)[0]


def look(page):
    assert serious_faults(page) == []
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")


def press(place, name):
    place.get_by_role("button", name=name, exact=True).click()


def sign_on(page, subject):
    page.get_by_placeholder("sub").fill(subject)
    press(page, "Authorize")


def set_up_second_factor(page):
    expect(page.get_by_role("img", name="QR code")).to_have_js_property("complete", True)
    key = page.get_by_text(re.compile(r"^(\w{4} ){7}\w{4}$")).inner_text()
    look(page)
    page.get_by_role("textbox", name="Code").fill(code_for(key))
    press(page, "Turn on")
    codes = re.findall(r"\d{4}-\d{4}-\d{4}", page.get_by_role("dialog").locator("pre").inner_text())
    look(page)
    press(page, "I have kept them")
    return key, codes


def enter_code(page, code):
    page.get_by_role("textbox", name="Code").fill(code)
    press(page, "Sign in")


def test_from_the_first_account_to_a_colleague_who_signs_on(team, server, provider, mailbox):
    admin = team.page(None, server.first_link, **NARROW)
    admin.get_by_label("User name").fill("admin")
    admin.get_by_label("Password", exact=True).fill(PASSWORD)
    press(admin, "Create account")
    expect(admin.get_by_role("heading", name="Projects", exact=True)).to_be_visible()
    admin.goto("/settings")
    _link_and_verify(admin, mailbox)

    factor = admin.get_by_role("region", name="Second factor")
    press(factor, "Set up a second factor")
    factor.get_by_label("Your password").fill(PASSWORD)
    press(factor, "Set up a second factor")
    key, codes = set_up_second_factor(admin)
    expect(factor).to_contain_text("Recovery codes left: 10")

    admin.goto("/administration/sign-in")
    admin.get_by_label("Everyone").click()
    press(admin, "Require it")
    expect(admin.get_by_label("Everyone")).to_be_checked()
    look(admin)
    _colleague_joins(team, admin, provider)

    again = team.page(None, "/administration", **NARROW)
    expect(again.get_by_role("button", name="Forgot your password?")).to_be_visible()
    look(again)
    press(again, "Continue with Staff")
    press(again, "Deny")
    expect(again.get_by_role("alert")).to_contain_text("cancelled")
    press(again, "Go back")
    press(again, "Continue with Staff")
    sign_on(again, "0001")
    enter_code(again, code_for(key, time.time() + 30))
    expect(again.get_by_role("row", name="planner")).to_contain_text("planner@example.org")
    look(again)
    press(again, "Reset the second factor of planner")
    press(again.get_by_role("dialog"), "Reset")
    expect(again.get_by_role("row", name="planner")).to_contain_text("Off")

    _ways_back(team, server, mailbox, codes)


def _link_and_verify(page, mailbox):
    sign_on_section = page.get_by_role("region", name="Single sign-on")
    press(sign_on_section, "Link this account")
    sign_on_section.get_by_label("Your password").fill(PASSWORD)
    press(sign_on_section, "Link this account")
    sign_on(page, "0001")
    expect(sign_on_section).to_contain_text("Linked: you can sign in with Staff")

    mail = page.get_by_role("region", name="Mail")
    mail.get_by_label("Mail address").fill("admin@example.org")
    mail.get_by_label("Your password").fill(PASSWORD)
    press(mail, "Save address")
    page.goto(next_link(mailbox))
    press(page, "Verify")
    expect(mail).to_contain_text("Verified: mail goes to admin@example.org")


def _colleague_joins(team, admin, provider):
    def post(path, body):
        token = next(each["value"] for each in admin.context.cookies() if each["name"] == "csrftoken")
        return admin.request.post(f"/api/v1/{path}", data=body, headers={"X-CSRFToken": token}).json()

    project = post("projects/", {"name": "Dam"})["id"]
    page = team.page(None, post(f"projects/{project}/invitations/", {"role": "editor"})["path"], **NARROW)
    provider.add("1001", name="Mine planner", email="planner@example.org", email_verified=True)
    press(page, "Continue with Staff")
    sign_on(page, "1001")
    expect(page.get_by_text("You have signed on as Mine planner")).to_be_visible()
    look(page)
    press(page, "Create account and join")
    press(page, "Set up a second factor")
    set_up_second_factor(page)
    expect(page.get_by_role("status", name="Connection")).to_have_text("Saved")


def _ways_back(team, server, mailbox, codes):
    page = team.page(None, "/", **NARROW)
    press(page, "Forgot your password?")
    page.get_by_label("User name or mail address").fill("admin")
    press(page, "Mail me a reset link")
    expect(page.get_by_text("a link is on its way")).to_be_visible()
    page.goto(next_link(mailbox))
    page.get_by_label("New password").fill("another long phrase")
    press(page, "Set password")
    expect(page.get_by_text("The account admin has a second factor.")).to_be_visible()
    look(page)
    press(page, "Start again")
    expect(page.get_by_label("User name")).to_be_visible()

    page.goto(server.command("sign-in", "admin").stdout.strip())
    press(page, "Sign in")
    enter_code(page, codes[0])
    expect(page.get_by_role("link", name="Dam")).to_be_visible()
