"""Makes sure that nobody takes skipped browser tests for passed ones."""

_skipped_browser_tests = []


def pytest_addoption(parser):
    parser.addoption("--wheel", action="store_true", help="also build, install and serve the wheel (slow)")


def pytest_runtest_logreport(report):
    if report.skipped and report.nodeid.startswith("tests/browser/"):
        _skipped_browser_tests.append(report.nodeid)


def pytest_terminal_summary(terminalreporter):
    if _skipped_browser_tests:
        terminalreporter.section(
            f"SKIPPED {len(_skipped_browser_tests)} BROWSER TESTS", yellow=True, bold=True
        )
        terminalreporter.line("The browser application was not tested. Install Chromium to run these tests.")
