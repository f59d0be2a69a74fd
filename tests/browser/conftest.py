"""One server and one Chromium for all the browser tests."""

import pytest

from tests.browser.support import launch_chromium, serving, watched_page
from tests.support import skip_unless_ci


@pytest.fixture(scope="session")
def browser():
    playwright = pytest.importorskip("playwright.sync_api")
    playwright.expect.set_options(timeout=90_000)  # a first run waits for the compilation
    with playwright.sync_playwright() as driver:
        try:
            chromium = launch_chromium(driver)
        except playwright.Error:
            skip_unless_ci("needs Chromium: install it, or run `playwright install chromium`")
        yield chromium
        chromium.close()


@pytest.fixture(scope="session")
def server(browser, tmp_path_factory):
    """The address of a running dashboard."""
    with serving(tmp_path_factory.mktemp("server") / "log.txt") as address:
        yield address


@pytest.fixture
def page(browser, server):
    """A new visitor, at 1440 by 900: `page.goto("/compare")`."""
    with watched_page(browser, server) as page:
        yield page
