import re

import httpx
from playwright.sync_api import expect

from tests.support.browser import PASSWORD, expect_saved, serious_faults
from tests.support.diagram import keys, node, top_figures
from tests.support.report_dialog import download_report


def test_from_the_one_time_link_to_the_figures_in_the_pdf(team, server):
    page = team.page(None, "/")
    expect(page.get_by_text("Open the one-time link")).to_be_visible()
    page.goto(server.first_link)
    page.get_by_label("User name").fill("newcomer")
    page.get_by_label("Password").fill("short")
    page.get_by_role("button", name="Create account").click()
    expect(page.get_by_role("alert")).to_contain_text("too short")
    assert serious_faults(page) == []
    page.get_by_label("Password").fill(PASSWORD)
    page.get_by_role("button", name="Create account").click()

    expect(page.get_by_text("You have none yet")).to_be_visible()
    page.get_by_role("button", name="Methane explosion").click()
    expect(node(page, "EXPLOSION")).to_be_visible()
    # The paper's figure is 0.11804e-9.
    expect(top_figures(page)).to_contain_text("1.18 × 10⁻¹⁰")

    node(page, "Z1").click()
    page.get_by_role("textbox", name="Probability").fill("2 %")
    keys(page, "Enter")
    # (1 − 0.98 · (1 − 1e-6)) · (1 − 0.999 · (1 − 1e-6)) · 1e-4 · (1 − 0.99² · 0.9)
    expect(top_figures(page)).to_contain_text("2.36 × 10⁻¹⁰")

    node(page, "IGNITION").click()
    keys(page, "Tab", ["BLASTING: Blasting ignites"], "Enter", "a")
    keys(
        page, "Tab", ["B1: Shots are fired = 0.5"], "Enter", "Enter", ["B2: Stemming is poor = 0.4"], "Enter"
    )
    # The last factor is now 1 − 0.99² · 0.9 · 0.8 = 0.294328, of which B1 has 0.2 · 0.99² · 0.9.
    expect(top_figures(page)).to_contain_text("5.89 × 10⁻¹⁰")
    keys(page, "c")
    expect(node(page, "B1")).to_have_accessible_name(re.compile(r"share 59\.9"))
    expect_saved(page)

    summary, pages = download_report(page)
    assert "5.89 × 10⁻¹⁰ per year" in summary
    assert "Frequency class practically impossible" in summary
    assert any("BLASTING" in text and "IGNITION" in text and "Stemming" in text for text in pages)
    chart = summary.partition("Leading causes")[2]
    shares = dict(zip(re.findall(r"(\w+) · ", chart), re.findall(r"[\d.]+%", chart), strict=False))
    assert list(shares)[:6] == ["Z7", "Z1", "Z6", "B1", "B2", "Z10"], summary
    assert [shares[name] for name in ("B1", "B2", "Z10")] == ["59.9%", "59.9%", "26.6%"], summary

    page.goto("/settings")
    _token_works_until_revoked(page, server)
    _administrator_resets_a_password(team, page)


def _token_works_until_revoked(page, server):
    page.get_by_label("Token name").fill("Nightly export")
    page.get_by_role("button", name="Create token").click()
    headers = {"Authorization": f"Token {page.get_by_label('New token').input_value()}"}
    with httpx.Client(base_url=server.url, headers=headers, trust_env=False, timeout=60) as client:
        assert [project["name"] for project in client.get("/api/v1/projects/").json()] == [
            "Methane explosion"
        ]
        assert serious_faults(page) == []
        page.get_by_role("button", name="Revoke").click()
        page.get_by_role("dialog").get_by_role("button", name="Revoke").click()
        expect(page.get_by_role("table", name="API tokens")).to_be_hidden()
        assert client.get("/api/v1/projects/").status_code == 401


def _administrator_resets_a_password(team, page):
    page.goto("/administration")
    page.get_by_role("row", name="newcomer").get_by_role("button", name="Reset password").click()
    other = team.page(None, page.get_by_label("Reset link").input_value())
    other.get_by_label("New password").fill("a second long phrase")
    assert serious_faults(other) == []
    other.get_by_role("button", name="Set password").click()
    expect(other.get_by_role("link", name="Methane explosion")).to_be_visible()

    other.goto("/settings")
    other.get_by_label("Current password").fill("a second long phrase")
    other.get_by_label("New password").fill("a third long phrase")
    other.get_by_role("button", name="Change password").click()
    expect(other.get_by_text("Your password has been changed.")).to_be_visible()

    # The first browser's session ended with the reset.
    page.reload()
    page.get_by_label("User name").fill("newcomer")
    page.get_by_label("Password").fill(PASSWORD)
    page.get_by_role("button", name="Sign in").click()
    expect(page.get_by_role("alert")).to_contain_text("wrong")
    assert serious_faults(page) == []
    page.get_by_label("Password").fill("a third long phrase")
    page.get_by_role("button", name="Sign in").click()
    expect(page.get_by_role("heading", name="Administration")).to_be_visible()
    page.get_by_role("button", name="Account").click()
    page.get_by_role("menuitem", name="Sign out").click()
    expect(page.get_by_role("heading", name="Sign in")).to_be_visible()
