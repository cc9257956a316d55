"""One real server and one Chromium for the browser tests of each test process.

HAZARDTREE_CHROMIUM names the browser where it is not on the PATH.
"""

import contextlib
import os
import shutil
from pathlib import Path

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.support.browser import Team, launch
from tests.support.outside import lacking
from tests.support.server import Server

BROWSERS = ("chromium", "chromium-browser", "google-chrome", "google-chrome-stable")
MACOS_CHROME = "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome"

expect.set_options(timeout=60_000)


@pytest.fixture(scope="session")
def chromium():
    names = (
        [os.environ["HAZARDTREE_CHROMIUM"]]
        if os.environ.get("HAZARDTREE_CHROMIUM")
        else [*BROWSERS, MACOS_CHROME]
    )
    for name in names:
        if found := shutil.which(name):
            return found
    return lacking("No Chromium was found. Install it, or name it in HAZARDTREE_CHROMIUM.")


# Playwright keeps an event loop running, which must be gone before other packages' tests begin.
@pytest.fixture(scope="package")
def browser(chromium):
    with sync_playwright() as playwright, contextlib.closing(launch(playwright, chromium)) as launched:
        yield launched


@pytest.fixture(scope="package")
def server(chromium, tmp_path_factory):
    with Server(tmp_path_factory.mktemp("server")).migrated() as started:
        yield started


@pytest.fixture(scope="package")
def sessions():
    """A user's name → the cookies of their session. Signing in is slow by design, so it is done once."""
    return {}


@pytest.fixture
def team(browser, server, sessions, request, tmp_path):
    """Opens pages for named users. An error in any page's console fails the test."""
    opened = Team(browser, server, sessions)
    failures = request.session.testsfailed
    yield opened
    try:
        if request.session.testsfailed > failures:
            for index, page in enumerate(opened.pages):
                if not page.is_closed():
                    print(f"Screenshot: {(picture := Path(tmp_path, f'page-{index}.png'))}")
                    page.screenshot(path=picture)
    finally:
        opened.close()
    assert opened.errors == []
