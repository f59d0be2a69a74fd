"""The Plan page in a real browser."""

import csv
import re

import pytest

from tests.browser.slow_line import slow_line
from tests.browser.support import button, cell, download, on_plan_map, watched_page

expect = pytest.importorskip("playwright.sync_api").expect

BAKERY = "/plan?sample=village-bakery"
DELAY = (0.15, 0.4)  # seconds, each way


def at(page, name, period):
    return cell(page, name, f"Period {period}")


def middle(locator, across=0.5):
    box = locator.bounding_box()
    return box["x"] + across * box["width"], box["y"] + box["height"] / 2


def drag(page, start, end):
    page.mouse.move(*start)
    page.mouse.down()
    page.mouse.move(*end, steps=3)
    page.mouse.up()


def answered(page):
    expect(page.locator(".planner")).to_have_attribute("aria-busy", "false")


def stops(page, vehicle=0):
    return page.locator(f'.lane-of-route[data-slot="{vehicle}"] .stop')


def downloaded(page):
    with download(page, button(page, "Download")).path().open(encoding="utf-8-sig") as file:
        return list(csv.reader(file))


def twenty_edits(page):
    """By mouse and by keyboard. Many depend on the one before."""
    for name, period in (("Café", 1), ("Inn", 2), ("Harbour", 2), ("Inn", 2), ("School", 2), ("Inn", 2)):
        yield at(page, name, period).click()
    for key in ("Shift+ArrowUp", "Shift+ArrowRight", "l", "Space", "Control+z", "Shift+ArrowLeft"):
        yield page.keyboard.press(key)
    yield at(page, "Lighthouse", 3).click()
    yield drag(page, middle(at(page, "Lighthouse", 3)), middle(at(page, "Lighthouse", 1)))
    yield page.get_by_role("button", name="Undo").click()
    yield page.get_by_role("button", name="Redo").click()
    yield at(page, "Café", 3).click()
    yield page.keyboard.press("Shift+L")
    yield button(page, "Tidy the routes").click()
    yield at(page, "School", 1).click()


def test_twenty_quick_edits_over_a_delayed_line_give_the_plan_of_twenty_slow_ones(browser, server, page):
    page.goto(f"{BAKERY}&policy=ml")
    assert len([answered(page) for _ in twenty_edits(page)]) == 20
    slow = downloaded(page)
    assert len(slow) == 12  # the headings, seven visits, and the four that the locked period forbids

    with slow_line(server) as line, watched_page(browser, line.address) as quick:
        quick.goto(f"{BAKERY}&policy=ml")
        on_plan_map(quick, 1)
        line.delay = DELAY
        list(twenty_edits(quick))
        assert downloaded(quick) == slow
        line.delay = (0, 0)
        quick.reload()
        expect(quick.locator(".plan-cost .cost")).to_have_text(page.locator(".plan-cost .cost").inner_text())


def test_a_stop_is_dragged_along_its_route_to_another_vehicle_and_to_another_period(page):
    page.goto(f"{BAKERY}&vehicles=2")
    routes = b"Day,Route\n1,Inn - School - Harbour"
    button(page, "Start from").click()
    page.locator("input[type=file]").set_input_files({"name": "week.csv", "mimeType": "text/csv", "buffer": routes})
    expect(stops(page)).to_have_text(["Inn", "School", "Harbour"])
    expect(page.get_by_test_id("stPopoverBody")).to_have_count(0)
    stops(page).nth(2).drag_to(stops(page).first, target_position={"x": 4, "y": 10})
    expect(stops(page)).to_have_text(["Harbour", "Inn", "School"])
    stops(page).nth(2).drag_to(page.locator('.lane-of-route[data-slot="1"]'))
    expect(stops(page, 1)).to_have_text(["School"])
    (x0, y0), (x1, y1) = on_plan_map(page, 1), on_plan_map(page, 2)
    page.mouse.click(x0, y0)
    expect(stops(page, 1).or_(stops(page))).to_have_count(4)
    drag(page, on_plan_map(page, 3), (x1, y1))
    expect(stops(page, 1).filter(has_text="Inn")).to_have_count(1)
    stops(page).filter(has_text="Harbour").drag_to(page.get_by_role("button", name="Period 3"))
    expect(at(page, "Harbour", 3)).to_have_class(re.compile(r"\bvisit\b"))
    expect(page.locator(".plan-said")).to_contain_text("Moved Harbour from period 1 to period 3")


def test_on_a_phone_a_visit_is_moved_and_locked_and_the_solver_does_the_rest(browser, server):
    with watched_page(browser, server, viewport={"width": 390, "height": 844}, has_touch=True) as page:
        page.goto(f"{BAKERY}&policy=ml")
        at(page, "Lighthouse", 2).tap()
        page.get_by_label("Move to another period").select_option(label="Period 1")
        page.get_by_label("Quantity").fill("7")
        page.get_by_role("button", name="Lock", exact=True).tap()
        expect(at(page, "Lighthouse", 1)).to_have_attribute("aria-label", re.compile("brings 7, locked"))
        button(page, "Improve the rest").tap()
        expect(page.locator(".plan-said")).to_contain_text("The MA completed the plan within your locks")
        expect(page.get_by_text("Keeps every rule")).to_be_visible()
        expect(at(page, "Lighthouse", 1)).to_have_attribute("aria-label", re.compile("brings .*, locked"))
        assert page.locator(".planner").evaluate("planner => planner.scrollWidth <= innerWidth")
