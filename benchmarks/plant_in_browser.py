"""How fast a whole plant opens in Chromium, and has new figures after a changed number.

Give it the plant's files, or a zip of them.
"""

import os
import shutil
import sys
import tempfile
import time
from collections import Counter
from pathlib import Path
from urllib.parse import quote

from playwright.sync_api import Response, sync_playwright

from benchmarks.team_server import set_probability
from benchmarks.timing import spread
from hazardtree.formats.files import read
from hazardtree.model.leaves import Probability
from hazardtree.model.reach import restrict_to_event_trees, started_by
from tests.support.browser import Team, launch
from tests.support.remote import answer
from tests.support.server import Server

OPENINGS = 5
EDITS = 7
PAUSE_MILLISECONDS = 1500
FIRST_RUN_MILLISECONDS = 300_000

# The page marks its figures as soon as it hears of the edit. They count once their frame has been drawn.
WATCH = """() => {
    window.renewed = new Promise((resolve) => {
        let wasStale = false;
        const observer = new MutationObserver(() => {
            const isStale = document.querySelector('main').textContent.includes('Out of date');
            if (wasStale && !isStale) {
                observer.disconnect();
                requestAnimationFrame(() => setTimeout(() => resolve(Date.now())));
            }
            wasStale ||= isStale;
        });
        observer.observe(document, { subtree: true, childList: true, characterData: true });
    });
}"""


def time_opening(team: Team, path: str, selector: str) -> float:
    """With an empty browser cache. The page asks for no analysis, since that would slow the next opening."""
    page = team.page("owner", None)
    page.route("**/runs/?*", lambda route: None)
    start = time.perf_counter()
    page.goto(path, wait_until="commit")
    page.locator(selector).first.wait_for()
    seconds = time.perf_counter() - start
    page.context.close()
    return seconds


def time_changes(team: Team, project: str, path: str, leaves: list[str]) -> list[float]:
    """From sending the edit of a leaf's probability, through the API, until the open page has new figures."""
    page, client, seconds = team.page("owner", None), team.api(), []
    with page.expect_response(_has_result, timeout=FIRST_RUN_MILLISECONDS):
        page.goto(path)
    revision = answer(client.get(f"projects/{project}/"))["revision"]
    for leaf in leaves:
        page.wait_for_timeout(PAUSE_MILLISECONDS)
        page.evaluate(WATCH)
        change = {"base_revision": revision, "operations": [set_probability(leaf, 0.0123)]}
        started = time.time()
        revision = answer(client.post(f"projects/{project}/changes/", json=change))["revision"]
        seconds.append(page.evaluate("renewed") / 1000 - started)
    page.context.close()
    return seconds


def _has_result(response: Response) -> bool:
    return "/runs/" in response.url and response.ok and bool(response.json().get("result"))


def main(paths: list[Path]) -> None:
    chromium = shutil.which(os.environ.get("HAZARDTREE_CHROMIUM", "chromium"))
    if not chromium or not paths:
        sys.exit("This needs the plant's files, and Chromium on the PATH or in HAZARDTREE_CHROMIUM.")
    with tempfile.TemporaryDirectory() as folder, Server(folder) as server, sync_playwright() as playwright:
        team = Team(launch(playwright, chromium), server, {})
        files = [("file", (path.name, path.read_bytes())) for path in paths]
        imported = team.api().post("projects/import/", files=files).raise_for_status()
        project = imported.json()["id"]
        model = team.model(project)
        [(largest, branches)] = Counter(each["event_tree"] for each in model["branches"]).most_common(1)
        editor = f"/projects/{project}/event-trees/{quote(largest, safe='')}/edit"
        tree = f"The largest event tree, of {branches:,} branches"
        print(f"The import took {imported.elapsed.total_seconds():.1f} s.\n")
        print("| Opening, before the figures | Seconds: median (range); target 3 |\n|---|---|")
        for what, path, selector in (
            ("The overview", f"/projects/{project}", "table[aria-label=Consequences]"),
            (tree, editor, "[data-kind=end]"),
        ):
            times = [time_opening(team, path, selector) for _ in range(OPENINGS)]
            print(f"| {what} | {spread(times)} |", flush=True)

        print("\n| A changed number, until new figures show | Seconds: median (range); target 1 |\n|---|---|")
        stated = read(paths).model
        own = next(each.id for each in stated.initiators if each.event_tree == largest)
        for what, path, part in (
            ("Risk, with all sequences", f"/projects/{project}/risk", stated),
            (tree, editor, started_by(stated, {own})),
        ):
            # A leaf that the page's figures do not depend on would find the run that exists.
            events = restrict_to_event_trees(part).events
            leaves = [each.id for each in events if isinstance(each.model, Probability)]
            times = time_changes(team, project, path, leaves[part is stated :: len(leaves) // EDITS + 1])
            print(f"| {what} | {spread(times)} |", flush=True)
        team.close()


if __name__ == "__main__":
    main(list(map(Path, sys.argv[1:])))
