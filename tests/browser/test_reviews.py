"""Two people take a study from a request to its second issue. The reviewer has a tablet."""

import re

from playwright.sync_api import expect

from cli.main import main
from tests.support.browser import go_to, serious_faults
from tests.support.issued_files import pages_of, picture
from tests.support.models import leaf_as_json as leaf

TABLET = {"viewport": {"width": 820, "height": 1180}, "has_touch": True, "is_mobile": True}
MARKUP = '<b id="markup">Design</b>'
# Probabilities with no basis, spread over ten years: it meets its target, with a reservation.
MODEL = {
    "name": "Pump station",
    "mission_time": 87600,
    "trees": [{"id": "main", "name": "Flooding", "top": "TOP", "target": 0.05}],
    "events": [
        {"id": "TOP", "gate": "and", "inputs": ["A", "C"]},
        leaf("A", 0.2, label="Pump fails"),
        leaf("C", 0.5),
    ],
}

SIDEWAYS = """() => [...document.querySelectorAll("html, main")]
    .some((each) => each.scrollWidth > each.clientWidth + 1)"""


def button(place, name):
    return place.get_by_role("button", name=name, exact=True)


def answer(page, opener, label, text, action):
    button(page, opener).tap()
    dialog = page.get_by_role("dialog")
    dialog.get_by_label(label).fill(text)
    button(dialog, action).tap()
    expect(dialog).to_have_count(0)


def ask(page, opener, name):
    button(page, opener).click()
    dialog = page.get_by_role("dialog")
    dialog.get_by_label("Name", exact=True).fill(name)
    expect(dialog.get_by_label("reviewer (reviewer)")).to_be_checked()
    button(dialog, "Ask for the review").click()
    expect(page.get_by_role("heading", name=name, level=1)).to_be_visible()


def saved(page, name, path):
    with page.expect_download() as download:
        button(page, name).tap()
    download.value.save_as(path)
    return path


def test_from_a_request_through_changes_to_a_second_issue(team, tmp_path):
    project = team.project(MODEL, members=["reviewer"])
    home = f"/projects/{project}"

    def edit(revision, event, **fields):
        change = {"base_revision": revision, "operations": [{"op": "update", "event": event, "set": fields}]}
        team.api().post(f"projects/{project}/changes/", json=change).raise_for_status()

    author, tablet = team.page(path=home), team.page("reviewer", f"{home}/reviews", **TABLET)
    said, shown = author.get_by_role("main"), tablet.get_by_role("main")
    go_to(author, "Review", "Reviews")
    author.get_by_label("Document number").fill("SAF-017")
    author.keyboard.press("Enter")
    author.get_by_label("Logo file").set_input_files(
        {"name": "l.png", "mimeType": "image/png", "buffer": picture()}
    )
    expect(tablet.get_by_role("img", name="The company's logo")).to_be_visible()
    ask(author, "Ask for a review", MARKUP)
    expect(button(author, "Approve")).to_have_count(0)

    expect(shown).to_contain_text("Waits for you")
    assert serious_faults(tablet) == []
    tablet.get_by_role("link", name=MARKUP).tap()
    expect(shown).to_contain_text("Meets its limit, with 1 reservation")
    expect(button(tablet, "Approve")).to_be_disabled()
    tablet.get_by_role("button", name="Numbers with no source").tap()
    expect(shown).to_contain_text("A: Pump fails")
    assert (serious_faults(tablet), tablet.evaluate(SIDEWAYS), tablet.locator("#markup").count()) == (
        [],
        False,
        0,
    )
    answer(tablet, "Ask for changes", "What should change", "Name the source of A.", "Ask for changes")

    expect(said).to_contain_text("Changes requested")
    expect(said).to_contain_text("Name the source of A.")
    edit(1, "A", source="Plant records")
    expect(said).to_contain_text("It does not cover what has changed since")
    ask(author, "Ask again", "Concept")

    tablet.get_by_role("link", name="Go to the new review").tap()
    tablet.get_by_role("tab", name="Changes since the earlier review").tap()
    expect(shown).to_contain_text("From revision 1 to revision 2")
    expect(shown).to_contain_text("Plant records")
    assert not tablet.evaluate(SIDEWAYS)
    tablet.get_by_role("tab", name="Checklist").tap()
    answer(tablet, "Accept with a reason", "Reason, for the report", "They hold for ten years.", "Accept")
    answer(tablet, "Approve", "Comment, if any", "", "Approve")
    expect(said).to_contain_text("Approved: issue 1")
    first = pages_of(saved(tablet, "Issued report (PDF)", tmp_path / "1.pdf").read_bytes())
    fingerprint = re.search("[0-9a-f]{64}", shown.inner_text())[0]
    assert all(fingerprint in page for page in first)
    assert "SAF-017" in first[0] and "They hold for ten years." in " ".join(first)

    author.goto(f"{home}/trees/main/dashboard")
    standing = author.get_by_role("status", name="Approval")
    expect(standing).to_contain_text("Approved: issue 1")
    expect(standing).to_contain_text("With reservations")
    edit(2, "C", model={"type": "probability", "value": 0.01})
    expect(standing).to_contain_text("Changed since issue 1")
    author.goto("/")
    expect(author.get_by_role("row").filter(has=author.locator(f'a[href="{home}"]'))).to_contain_text(
        "Changed since"
    )
    author.goto(f"{home}/reviews")
    ask(author, "Ask for a review", "Final")

    tablet.goto(author.url)
    tablet.get_by_role("tab", name="Changes since issue 1").tap()
    expect(shown).to_contain_text("From revision 2 to revision 3")
    answer(tablet, "Approve", "Comment, if any", "The new valve is better.", "Approve")
    expect(shown).to_contain_text("Approved: issue 2")
    tablet.get_by_role("tab", name="Discussion").tap()
    assert (serious_faults(tablet), tablet.evaluate(SIDEWAYS)) == ([], False)
    second = " ".join(pages_of(saved(tablet, "Issued report (PDF)", tmp_path / "2.pdf").read_bytes()))
    assert "Concept" in second and fingerprint[:12] in second
    assert main(["verify", str(saved(tablet, "With model and results (ZIP)", tmp_path / "2.zip"))]) == 0
    go_to(author, "Review", "Reviews")
    expect(author.get_by_role("row", name="Concept")).to_contain_text("Issue 1, superseded")
    go_to(author, "Results")
    expect(standing).to_contain_text("Approved: issue 2")

    tablet.goto(f"{home}/revisions/2/trees/main/edit")
    ink = tablet.get_by_label("Id", exact=True).evaluate("field => getComputedStyle(field).color")
    expect(tablet.get_by_role("combobox", name="Type")).to_have_css("color", ink)
    expect(tablet.get_by_role("combobox", name="Type")).to_have_css("opacity", "1")
