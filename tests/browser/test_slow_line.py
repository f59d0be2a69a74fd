"""A second click may leave the browser before the first is answered, and then carries outdated values."""

import re
from contextlib import contextmanager

import pytest

from tests.browser.support import chart, enter, open_expander

expect = pytest.importorskip("playwright.sync_api").expect


@pytest.fixture
def unanswered(page):
    """Opens Solve. Within `with unanswered():` the server hears and draws, and its answers are held back."""
    held, sockets, holding = [], [], False

    def connect(socket):
        sockets.append(socket)
        socket.connect_to_server().on_message(lambda message: held.append(message) if holding else socket.send(message))

    @contextmanager
    def hold():
        nonlocal holding
        holding = True
        yield
        while held:
            sockets[-1].send(held.pop(0))
        holding = False

    page.route_web_socket(re.compile("_stcore/stream"), connect)
    page.goto("/")
    chart(page, "convergence")
    expect(page.get_by_text("Compiling the search")).to_have_count(0)
    open_expander(page, "More")
    return hold


def let_the_server_draw(page):
    page.wait_for_timeout(1500)


def test_the_preset_that_was_left_does_not_undo_a_change(page, unanswered):
    with unanswered():
        for move in ("2-opt", "Or-opt"):
            switch = page.get_by_role("switch", name=move)
            page.locator("label").filter(has=switch).click()
            expect(switch).not_to_be_checked()
            let_the_server_draw(page)
    expect(page).to_have_url(re.compile("neighbourhoods=swap.{1,3}customer"), timeout=20_000)
    expect(page.get_by_role("switch", checked=False)).to_have_count(2)


def test_the_dials_that_were_left_do_not_undo_a_preset(page, unanswered):
    with unanswered():
        page.get_by_text("As printed", exact=True).click()
        let_the_server_draw(page)
        enter(page, "Seed", 7)
        let_the_server_draw(page)
    expect(page.get_by_text(re.compile("scope routes.*seed 7"))).to_be_visible(timeout=20_000)
    expect(page.get_by_role("switch", checked=True)).to_have_count(1)
