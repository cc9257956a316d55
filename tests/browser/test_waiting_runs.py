"""A run that waits shows its place, and an administrator can clear the way."""

import subprocess
import sys

from playwright.sync_api import expect

from tests.support.browser import serious_faults
from tests.support.remote import answer, run_under_way, start_run
from tests.support.run_models import PAIRS

MAKE_ADMIN = """
from config.setup import set_up
set_up(None)
from accounts.models import User
User.objects.filter(username="operator").update(is_admin=True)
"""


def test_a_waiting_run_shows_its_place_until_an_administrator_cancels_the_runs_before_it(team, server):
    owner, pairs, dam = team.api(), team.project(PAIRS), team.project("gravity-dam")
    team.api("operator")
    subprocess.run([sys.executable, "-c", MAKE_ADMIN], env=server.env, check=True)
    runs = [start_run(owner, pairs, simulate=10**10, seed=seed) for seed in range(3)]
    try:
        run_under_way(owner, runs[1])
        listing = team.page(path=f"/projects/{pairs}/runs")
        expect(listing.get_by_role("row").filter(has_text="Queued")).to_contain_text("Next in line")
        listing.close()

        tree = team.model(dam)["trees"][0]["id"]
        page = team.page(path=f"/projects/{dam}/trees/{tree}/dashboard")
        expect(page.get_by_text("Waiting for a worker, 2nd in line").first).to_be_visible()
        notice = page.get_by_role("link", name="2nd in line")
        expect(notice).to_be_visible()

        admin = team.page("operator", "/administration/runs", viewport={"width": 820, "height": 1100})
        queue = admin.get_by_role("table", name="Long queue")
        expect(queue.get_by_role("row").filter(has_text="Running on")).to_have_count(2)
        expect(admin.get_by_role("table", name="Workers").get_by_role("row")).to_have_count(4)
        expect(admin.get_by_role("table", name="Storage")).to_contain_text("Pairs")
        assert serious_faults(admin) == []
        cancel = queue.get_by_role("button", name="Cancel the run of owner in Pairs")
        for left in (2, 1):
            cancel.first.click()
            admin.get_by_role("button", name="Stop the run").click()
            expect(cancel).to_have_count(left)
        assert answer(owner.get(f"runs/{runs[0]}/"))["error"]["message"] == "Cancelled by an administrator."
        expect(notice).to_be_hidden()
    finally:
        for run in reversed(runs):
            answer(owner.post(f"runs/{run}/cancel/"))
