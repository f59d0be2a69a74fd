"""The browser's Back and Forward buttons."""

import re

import pytest

from tests.browser.support import button, enter, number_field

expect = pytest.importorskip("playwright.sync_api").expect


def test_back_and_forward_move_between_pages_views_and_lessons(page):
    def link(name):
        return page.get_by_role("link", name=name).first

    def title(words):
        return page.get_by_role("heading", level=1, name=words)

    def expect_to_be_at(address, sign):
        expect(page).to_have_url(re.compile(address))
        expect(sign).to_be_visible()

    places = [(r"/\?sample=village-bakery", title("Village bakery"))]
    page.goto("/?sample=village-bakery")
    expect_to_be_at(*places[0])
    for control, *place in (
        (link("Compare"), r"/compare\?(?!.*view=Race)", button(page, "Run the sweep")),
        (page.get_by_text("Race", exact=True), r"/compare\?.*view=Race", button(page, "Start the race")),
        (link("Learn"), r"/learn(?!.*lesson=model)", title(re.compile("^1 · "))),
        (page.get_by_text("9 · The model"), r"/learn\?lesson=model", title("9 · The model")),
    ):
        control.click()
        expect_to_be_at(*place)
        places.append(place)

    for place in reversed(places[:-1]):
        page.go_back()
        expect_to_be_at(*place)
    for place in places[1:]:
        page.go_forward()
        expect_to_be_at(*place)


def test_a_setting_is_no_step_for_back_and_forward_finds_it_again(page):
    page.goto("/compare")
    expect(page).to_have_url(re.compile("sample="))
    page.get_by_text("Race", exact=True).click()
    enter(page, "Effort each", 8)
    expect(page).to_have_url(re.compile(r"view=Race.*=8\b"))
    page.go_back()
    expect(button(page, "Run the sweep")).to_be_visible()
    page.go_forward()
    expect(number_field(page, "Effort each")).to_have_value("8")


def test_an_address_that_the_page_completes_is_one_step_for_back(page):
    page.goto("/?sample=village-bakery")
    expect(bakery := page.get_by_role("heading", name="Village bakery")).to_be_visible()
    page.goto("/learn")
    expect(page).to_have_url(re.compile("lesson="))
    page.go_back()
    expect(bakery).to_be_visible()
