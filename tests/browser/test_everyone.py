"""A hall, a phone, a keyboard and a screen reader."""

import re

import pytest

from tests.browser.support import button, chart, generation, metric, watched_page

expect = pytest.importorskip("playwright.sync_api").expect

RUN_BUTTONS = {
    "": "Run",
    "compare": "Run the sweep",
    "compare?view=Tune": "Start tuning",
    "compare?view=Race": "Start the race",
    "benchmark": "Run benchmark",
}
PHONE = {"viewport": {"width": 390, "height": 844}, "has_touch": True, "is_mobile": True}


def wait_until_at_rest(page):
    """Until the live channel says that nothing moves, and that the page is drawn as things stand."""
    while True:
        news = page.wait_for_event("requestfinished", lambda request: "lab/feed" in request.url).response().json()
        if news.get("revision") == 0 and not news["outdated"]:
            return


def test_the_presenter_needs_only_keys(page):
    page.goto("/?present=1&algorithm=ga&generations=1000000")
    chart(page, "routes")
    expect(page.get_by_test_id("stSidebar")).to_be_hidden()
    page.keyboard.press("Space")
    expect(metric(page, "Generation")).to_have_text(re.compile(r"\d"))
    page.keyboard.press("Space")
    expect(page.get_by_text("Paused")).to_be_visible()
    wait_until_at_rest(page)  # a generation may have been under way
    paused_at = generation(page)
    page.keyboard.press("ArrowRight")
    expect(metric(page, "Generation")).to_have_text(str(paused_at + 1))
    page.keyboard.press("n")
    expect(page.get_by_role("heading", level=1)).not_to_have_text("Market towns")
    page.keyboard.press("Escape")
    expect(page.get_by_test_id("stSidebar")).to_be_visible()


def test_a_chart_survives_being_squeezed_as_it_can_be_on_leaving_the_presenters_view(page):
    page.goto("/?present=1")
    plot = chart(page, "convergence").element_handle()
    plot.evaluate("div => div.style.width = '21px'")
    page.wait_for_function("div => div._fullLayout.width < 100", arg=plot)
    plot.evaluate("div => div.style.width = ''")
    page.wait_for_function("div => div._fullLayout.width > 400", arg=plot)
    expect(chart(page, "convergence").locator(".xtitle")).to_be_in_viewport()


@pytest.mark.parametrize("presenting", ["", "&present=1"])
def test_the_races_maps_can_be_read_on_a_projector(page, presenting):
    page.set_viewport_size({"width": 1280, "height": 720})
    page.goto(f"/compare?view=Race{presenting}")
    for place in range(3):
        expect(lane := chart(page, f"race_map_{place}")).to_be_in_viewport(ratio=1)
        assert lane.bounding_box()["height"] >= 300


def test_a_phone_opens_on_run_and_the_map_and_a_swipe_on_the_map_scrolls(browser, server):
    with watched_page(browser, server, **PHONE) as page:
        page.goto("/")
        for part in (button(page, "Run"), routes := chart(page, "routes")):
            expect(part).to_be_in_viewport(ratio=1)
        box, touch = routes.bounding_box(), page.context.new_cdp_session(page)
        finger = [{"x": 200, "y": box["y"] + box["height"] - 20 * step} for step in range(1, 11)]
        for kind, points in (("Start", finger[:1]), *(("Move", [point]) for point in finger), ("End", [])):
            touch.send("Input.dispatchTouchEvent", {"type": f"touch{kind}", "touchPoints": points})
        page.wait_for_function("document.querySelector('[data-testid=stMain]').scrollTop > 100")


@pytest.mark.parametrize(("path", "name"), RUN_BUTTONS.items())
def test_run_is_the_first_press_of_tab(page, path, name):
    page.goto(f"/{path}")
    expect(button(page, name)).to_be_enabled()
    page.keyboard.press("Tab")
    expect(button(page, name)).to_be_focused()


@pytest.mark.parametrize("path", ["", "compare?view=Race", "instances?view=Check-up", "simulate", "benchmark", "learn"])
def test_every_chart_has_a_text_alternative(page, path):
    page.goto(f"/{path}")
    page.locator(".js-plotly-plot").first.wait_for()
    for plot in page.locator(".js-plotly-plot").all():
        expect(plot).to_have_role("figure")
        expect(plot).to_have_accessible_name(re.compile(r"\w+ \w+ \w+"))


def test_while_presenting_p_plays_the_plan_and_space_then_holds_it(page):
    page.goto("/?sample=village-bakery&present=1")
    chart(page, "routes")
    player = page.locator(".st-key-routes .play")
    page.keyboard.press("p")
    expect(player).to_have_text("Hold")
    page.keyboard.press("Space")
    expect(player).to_have_text("Play")
    page.wait_for_timeout(1000)
    expect(page.get_by_text("Next run", exact=True)).to_be_visible()


@pytest.mark.parametrize("by_keys", [False, True])
def test_the_presenters_keys_work_after_a_pace_is_chosen(page, by_keys):
    page.goto("/?sample=village-bakery&present=1&algorithm=ga&generations=1000000")
    chart(page, "routes")
    for key, pace in (("Space", "Slow"), ("n", "Watch")):
        page.get_by_role("combobox", name="Pace").click()
        if by_keys:
            page.get_by_role("combobox", name="Pace").fill(pace)
            page.keyboard.press("Enter")
        else:
            page.get_by_role("option", name=pace).click()
        page.wait_for_url(lambda url, pace=pace: ("pace=" in url) == (pace != "Watch"))
        page.keyboard.press(key)
        expect(metric(page, "Generation")).to_have_text(re.compile(r"\d" if key == "Space" else "–"), timeout=20_000)
    expect(page.get_by_role("heading", level=1)).not_to_have_text("Village bakery")


def test_right_does_not_throw_away_a_finished_run(page):
    page.goto("/?sample=village-bakery&present=1&algorithm=ga&generations=3")
    chart(page, "routes")
    page.keyboard.press("ArrowRight")
    expect(page.get_by_text("Paused")).to_be_visible()
    page.keyboard.press("Space")
    expect(page.get_by_text("Replay", exact=True)).to_be_visible()
    page.keyboard.press("ArrowRight")
    page.wait_for_timeout(3000)
    assert generation(page) == 3
