import pytest

from tests.browser.support import button, chart, metric

expect = pytest.importorskip("playwright.sync_api").expect

SHIFT = 5  # its column, counted from the name


def test_a_shift_typed_in_hours_reaches_the_timeline(page):
    page.goto("/instances?sample=farm-fuel&view=Edit")
    chart(page, "editor_map")
    table = page.locator('[class*="st-key-editor_vehicles"] [data-testid="stDataFrame"]')
    table.click(position={"x": 70, "y": 49})
    for place in range(SHIFT + 1):
        if place:
            page.keyboard.press("ArrowRight")
        expect(table.get_by_test_id(f"glide-cell-{1 + place}-0")).to_be_focused()
    page.keyboard.press("Enter")
    page.locator(".gdg-input").fill("9 h")
    page.locator(".gdg-input").press("Enter")
    expect(page.get_by_role("textbox", name="Name")).to_have_value("Farm fuel (edited)")
    button(page, "Solve it").click()
    expect(page.locator(".week")).to_contain_text("of 9:00")


def test_a_presenter_shows_the_week_and_plans_the_next_two(page):
    page.goto("/?sample=farm-fuel&generations=3&run=1&present=1")
    expect(page.get_by_text("Finished")).to_be_visible()
    expect(page.locator(".period-strip .closed")).to_have_text("Sun")
    page.keyboard.press("w")
    for week in (2, 3):
        expect(page.locator(".week tfoot")).to_be_in_viewport()
        button(page, "Plan the next week").click()
        expect(page.get_by_role("heading", name=f"Farm fuel, week {week}")).to_be_visible()
        expect(metric(page, "Generation")).to_have_text("3")
        expect(page.locator('[data-stale="true"]')).to_have_count(0)
