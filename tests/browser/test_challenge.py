"""A lecturer with a projector, and students with phones."""

import re
from zipfile import ZipFile

import pytest

from tests.browser.support import button, chart, download, open_expander, watched_page

expect = pytest.importorskip("playwright.sync_api").expect

PHONE = {"viewport": {"width": 390, "height": 844}, "has_touch": True, "is_mobile": True}
NAME = "=<img src=x onerror=alert(1)>"
VISITS = {0: (1,), 1: (3, 4, 5), 2: (1, 2)}  # the bakery's optimum, by period


def test_a_challenge_from_its_link_to_its_marks(browser, server, page):
    page.set_viewport_size({"width": 1366, "height": 650})
    page.goto("/plan?sample=village-bakery")
    expect(page.get_by_role("combobox", name="Instance")).to_be_visible()
    expect(page.get_by_role("link", name="My work")).to_be_in_viewport(ratio=1)  # even beside a sidebar
    page.get_by_role("link", name="Challenge").click()
    button(page, "Open the challenge").click()
    expect(page.get_by_text("Only this computer can reach this server")).to_be_visible()
    link = re.sub("\u2060", "", page.locator(".st-key-short_link").inner_text())

    with watched_page(browser, server, **PHONE) as phone:
        phone.goto(f"http://{link}")
        phone.get_by_role("textbox", name="Your name").fill(NAME)
        button(phone, "Join").tap()
        expect(page.locator(".leaderboard .name")).to_have_text(NAME)
        for period, customers in VISITS.items():
            for customer in customers:
                phone.locator(f'td[data-period="{period}"][data-customer="{customer}"]').tap()
        expect(phone.get_by_text("Keeps every rule")).to_be_visible()
        expect(phone.get_by_role("button", name="Hint")).to_have_count(0)
        cost = phone.locator("output.cost").inner_text()
        button(phone, "Hand in").tap()
        expect(page.locator(".leaderboard .score")).to_have_text(cost)
        assert phone.get_by_test_id("stMain").evaluate("main => main.scrollWidth <= innerWidth")

        page.get_by_text("Manage", exact=True).click()
        private = page.locator("details code")
        expect(page.get_by_text("The link for the class")).to_be_visible()
        expect(private).to_be_hidden()
        open_expander(page, "Your private link: keep it off the projector")
        with watched_page(browser, server) as projector:
            projector.goto(address := private.inner_text())
            button(projector, "Reveal").click()
            assert address.rpartition("/")[2] not in projector.url + projector.content()
            button(projector, "Reveal the entries").click()
            expect(projector.locator(".verdict")).to_contain_text(re.compile(f"wins, with {cost}: .* the solver"))
            chart(projector, "reveal_map_rival")
        expect(phone.locator(".verdict")).to_contain_text(f"{NAME} wins")
        chart(phone, "class_plans")

    with ZipFile(download(page, button(page, "With every plan (.zip)")).path()) as marks:
        assert f"1,'{NAME},1,{float(cost):g}," in marks.read("marks.csv").decode()
        assert sum(name.startswith("plans/") for name in marks.namelist()) == 2
