"""How fast the editor answers: in Chromium, against a real server on the same machine."""

import argparse
import math
import os
import shutil
import sys
import tempfile
import time
from collections import defaultdict
from collections.abc import Iterator
from contextlib import ExitStack
from statistics import median
from typing import Any

import msgspec
from playwright.sync_api import Page, expect, sync_playwright

from benchmarks.frequency import maintained
from tests.support.browser import Team, expect_saved, launch
from tests.support.diagram import diagram, keys, node, open_editor, top_figures
from tests.support.server import HAZARDTREE, Server

EDITS = 30
EDITS_IN_A_TURN = 5
OPENINGS = 7
PANS = 3
PAN_FRAMES = 60
FAN_OUT = 5

Times = dict[tuple[str, str], list[float]]
"""What is timed, and its target → milliseconds."""
Turns = Iterator[Times]
"""The times so far, at each point where another server may have a turn."""

# Both browsers read the machine's clock. A change counts once the frame that holds it has been drawn.
# A timer would note that only after the server's answer had been dealt with, if that came meanwhile.
WATCH = """([selector, wanted, unwanted]) => {
    const holds = () => {
        const text = document.querySelector(selector)?.textContent;
        return text?.includes(wanted) && unwanted.every((each) => !text.includes(each));
    };
    window.seen = new Promise((resolve, reject) => {
        const timer = setTimeout(() => reject(new Error(`${selector} never showed ${wanted}`)), 30000);
        const observer = new MutationObserver(() => {
            if (!holds()) return;
            observer.disconnect();
            clearTimeout(timer);
            const first = { priority: 'user-blocking' };
            requestAnimationFrame(() => scheduler.postTask(() => resolve(Date.now()), first));
        });
        observer.observe(document, { subtree: true, childList: true, characterData: true });
    });
    (window.watched ??= []).push(window.seen);
}"""
NOTE_KEYS = """addEventListener('keydown', (event) => {
    window.pressed = Date.now() - performance.now() + event.timeStamp;
}, true)"""
PAN = """async ([frames, step]) => {
    const pane = document.querySelector('.react-flow__pane');
    const times = [];
    let last = await new Promise(requestAnimationFrame);
    while (times.length < frames) {
        pane.dispatchEvent(new WheelEvent('wheel', { deltaX: step, bubbles: true, cancelable: true }));
        const now = await new Promise(requestAnimationFrame);
        times.push(now - last);
        last = now;
    }
    return times;
}"""


def make_model(tree_size: int, project_size: int) -> dict[str, Any]:
    """Trees of five inputs a gate, with OR and AND gates mixed."""
    events: list[dict[str, Any]] = []
    for first in range(0, project_size, tree_size):
        for index in range(tree_size):
            inputs = range(FAN_OUT * index + 1, min(FAN_OUT * (index + 1) + 1, tree_size))
            event: dict[str, Any] = {
                "id": f"E{first + index}",
                "label": f"Failure of component {first + index}",
            }
            if inputs:
                event |= {
                    "gate": "and" if index % 7 == 6 else "or",
                    "inputs": [f"E{first + i}" for i in inputs],
                }
            else:
                event["model"] = {"type": "probability", "value": 1e-6}
            events.append(event)
    trees = [{"top": f"E{first}"} for first in range(0, project_size, tree_size)]
    return {"name": "Benchmark", "trees": trees, "events": events}


def wait_for_figures(page: Page) -> None:
    top_figures(page).get_by_text("per year").wait_for()


def time_edits(team: Team, project_size: int) -> Turns:
    """Types new probabilities into a leaf that has only OR gates above it, in a tree of 500 drawn whole."""
    project = team.project(make_model(500, project_size), members=["editor"])
    leaf = "E200"
    author, colleague = (open_editor(team, project, name, f"?event={leaf}") for name in ("owner", "editor"))
    for page in (author, colleague):
        wait_for_figures(page)
        keys(page, "*")
    author.evaluate(NOTE_KEYS)
    place, among = f'[data-place][aria-label^="{leaf}:"]', f"project of {project_size:,}"
    times: Times = defaultdict(list)
    for edit in range(EDITS):
        if edit % EDITS_IN_A_TURN == 0:
            yield times
        value = 0.11 + 0.01 * edit
        keys(author, [f"{value:.2f}"])
        for page in (author, colleague):
            page.evaluate(WATCH, [place, f"{value:.3f}", []])
        # The other leaves add less than 0.0005.
        author.evaluate(WATCH, ['[aria-label="Top event"]', f"{value:.3f} per year", ["Out of date"]])
        keys(author, "Enter")
        pressed, shown, computed = author.evaluate("Promise.all([pressed, ...watched.splice(0)])")
        times[f"An edit shows for its author, {among}", "at once"].append(shown - pressed)
        times[f"It reaches a second browser, {among}", "150"].append(colleague.evaluate("seen") - pressed)
        times[f"It has new figures, {among}", "500"].append(computed - pressed)
        top_figures(colleague).get_by_text(f"{value:.3f}").wait_for()
    expect_saved(author)
    for page in (author, colleague):
        page.context.close()
    yield times


def time_frequency(team: Team) -> Turns:
    """Types new rates into a leaf of a tree whose 500 events are tested and repairable."""
    model = maintained()
    project, leaf = team.project(msgspec.to_builtins(model)), model.events[0].id
    page = open_editor(team, project, query=f"?event={leaf}")
    wait_for_figures(page)
    page.evaluate(NOTE_KEYS)
    figures, panel = [], '[aria-label="Top event"]'
    for edit in range(EDITS):
        shown = page.locator(panel).text_content() or ""
        keys(page, [f"{1 + edit}e-5 /h"])
        page.evaluate(WATCH, [panel, "per year", ["Out of date", shown[: shown.index("per year")]]])
        keys(page, "Enter")
        pressed, computed = page.evaluate("Promise.all([pressed, ...watched.splice(0)])")
        figures.append(computed - pressed)
    page.context.close()
    yield {("It has new figures, in a tree judged by frequency", "500"): figures}


def time_large_tree(team: Team) -> Turns:
    project = team.project(make_model(5000, 5000))
    times: Times = defaultdict(list)
    for remaining in reversed(range(OPENINGS)):
        yield times
        page = team.page("owner", None)
        start = time.perf_counter()
        page.goto(f"/projects/{project}/trees", wait_until="commit")
        diagram(page).and_(page.locator("[data-ready]")).wait_for()
        node(page, "E0").wait_for()
        opening = 1000 * (time.perf_counter() - start)
        times["A tree of 5,000 opens, with an empty browser cache", "2,000"].append(opening)
        wait_for_figures(page)
        if remaining:
            page.context.close()

    keys(page, "*", "/", ["E2500"], "Enter")
    node(page, "E2500").wait_for()
    for what in ("A frame of panning, all 5,000 expanded", "The same, zoomed far out"):
        for _ in range(PANS):
            yield times
            times[what, "smooth"] += page.evaluate(PAN, [PAN_FRAMES, 30])
        keys(page, *"-" * 10)
    page.context.close()
    yield times


def print_rows(*sides: Turns) -> None:
    """The sides take turns, since a machine's speed drifts."""
    *_, results = zip(*sides, strict=True)
    for what, target in results[0]:
        ordered = [sorted(each[what, target]) for each in results]
        cells = [f"{median(each):,.0f} / {each[math.ceil(0.95 * len(each)) - 1]:,.0f}" for each in ordered]
        print(f"| {what} | {target} | {' | '.join(cells)} |", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--against", metavar="PROGRAM", help="the hazardtree command of another version")
    parser.add_argument("--only", choices=("edits", "large-project", "frequency", "large-tree"))
    options = parser.parse_args()
    chromium = shutil.which(os.environ.get("HAZARDTREE_CHROMIUM", "chromium"))
    if not chromium:
        sys.exit("No Chromium was found. Install it, or name it in HAZARDTREE_CHROMIUM.")
    expect.set_options(timeout=60_000)
    with ExitStack() as stack:
        browser, teams = launch(stack.enter_context(sync_playwright()), chromium), []
        for program in filter(None, (HAZARDTREE, options.against)):
            folder = stack.enter_context(tempfile.TemporaryDirectory())
            teams.append(Team(browser, stack.enter_context(Server(folder, program=program)), {}))
            stack.callback(teams[-1].close)
        names = ["This version", "The other"][: len(teams)]
        print(f"| Median / 95th percentile, ms | Target | {' | '.join(names)} |")
        print(f"|---|{'--:|' * (1 + len(teams))}")
        parts = {
            "edits": [time_edits(team, 500) for team in teams],
            "large-project": [time_edits(team, 50_000) for team in teams],
            "frequency": [time_frequency(teams[0])],  # Version 0.1 has no such figure.
            "large-tree": [time_large_tree(team) for team in teams],
        }
        for name in [options.only] if options.only else parts:
            print_rows(*parts[name])
    if errors := [error for team in teams for error in team.errors]:
        sys.exit("\n".join(["The pages logged errors:", *errors]))


if __name__ == "__main__":
    main()
