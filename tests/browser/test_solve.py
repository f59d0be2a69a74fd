import re

import pytest

from irp.formats import run_bytes
from irp.solving import solve
from tests.browser.support import (
    button,
    caption,
    chart,
    click_at,
    download,
    generation,
    metric,
    more_controls,
    serving,
    watched_page,
    widget,
)
from tests.ui.support import HOSTILE, hostile_triangle

expect = pytest.importorskip("playwright.sync_api").expect


def run_to_the_end(page):
    button(page, "Run").click()
    expect(page.get_by_text("Finished")).to_be_visible()


# Each control in the window, but for the bar of pages and the marks of help. A group of choices counts as one.
CONTROLS = """() => {
  const kinds = ['.stButton', '.stPopover', '.stSelectbox', '.stButtonGroup', '.stSlider', '.stTextInput',
    '.stNumberInput', '.stCheckbox', '.stPageLink', '.stExpander', '[role=tablist]', '.period-strip']
  const boxes = [...document.querySelectorAll(kinds.join())].map(control => control.getBoundingClientRect())
  return boxes.filter(box => box.width && box.top < innerHeight).length
}"""


def test_the_first_screen_has_at_most_twenty_controls_before_a_run_and_after(page):
    page.goto("/?sample=village-bakery")
    chart(page, "convergence")
    expect(page.get_by_text("More controls", exact=True)).to_be_in_viewport()
    assert 10 < page.evaluate(CONTROLS) <= 20
    run_to_the_end(page)
    expect(page.get_by_text("The search cut the cost")).to_be_in_viewport()
    assert page.evaluate(CONTROLS) <= 20


def test_run_pause_step_and_stop_with_the_zoom_kept(page):
    page.goto("/?algorithm=ga&generations=1000000")
    for width, height in ((1366, 650), (1280, 720), (1440, 900)):
        page.set_viewport_size({"width": width, "height": height})
        for key in ("routes", "stock", "convergence"):
            expect(chart(page, key)).to_be_in_viewport(ratio=1)
        assert chart(page, "routes").bounding_box()["height"] >= 400
    expect(page.locator(".period-strip")).to_be_in_viewport(ratio=1)
    assert chart(page, "routes").bounding_box()["height"] >= 550
    button(page, "Run").dblclick()
    expect(metric(page, "Generation")).not_to_have_text("–")

    plot, seen = chart(page, "convergence"), "div => [div.layout.xaxis.range, div.data[0].x.length]"
    whole, box = plot.evaluate(seen)[0], plot.locator(".nsewdrag").bounding_box()
    page.mouse.move(box["x"] + 60, box["y"] + 20)
    page.mouse.down()
    page.mouse.move(box["x"] + 190, box["y"] + 70, steps=3)
    page.mouse.up()
    zoomed, points = plot.evaluate(seen)
    page.wait_for_function("([div, points]) => div.data[0].x.length > points + 5", arg=[plot.element_handle(), points])
    assert plot.evaluate(seen)[0] == zoomed != whole

    button(page, "Pause").click()
    expect(page.get_by_text("Paused")).to_be_visible()
    page.get_by_role("link", name="Instances").click()
    expect(page.locator(".st-key-routes")).to_have_count(0)
    page.get_by_role("link", name="Solve").first.click()
    paused_at = generation(page)
    button(page, "Step").click()
    expect(metric(page, "Generation")).to_have_text(f"{paused_at + 1:,}")
    cost = metric(page, "Best cost").inner_text()
    button(page, "Stop").click()
    expect(page.get_by_text("Stopped")).to_be_visible()
    expect(metric(page, "Best cost")).to_have_text(cost)


def test_the_strip_picks_a_period_or_all_and_the_tanks_change_as_the_van_passes(page):
    page.goto("/?sample=village-bakery")
    page.get_by_role("button", name="Period 3").click()
    expect(caption(page, "routes")).to_contain_text("Period 3")
    expect(page).to_have_url(re.compile("period=3"))
    button(page, "All").click()
    expect(chart(page, "routes").locator(".annotation")).to_have_count(page.locator(".period-strip .tile").count())
    page.get_by_role("button", name="Period 1").click()
    expect(caption(page, "routes")).to_contain_text("Period 1")
    canvas = chart(page, "routes").locator("canvas")
    button(page, "Play").click()
    expect(caption(page, "routes")).to_contain_text("customers use their stock")  # no van moves now
    full = canvas.evaluate("canvas => canvas.toDataURL()")
    page.wait_for_function("([canvas, full]) => canvas.toDataURL() != full", arg=[canvas.element_handle(), full])


def test_a_second_run_is_drawn_over_the_first_with_its_population_and_its_operators(page):
    page.goto("/?generations=3&vns_depth=0")
    more_controls(page)
    run_to_the_end(page)
    expect(chart(page, "population").locator(".scatterlayer .point").first).to_be_attached()
    expect(chart(page, "convergence").locator(".legend")).to_contain_text("Crossover")
    page.get_by_text("Find the best plan", exact=True).click()
    expect(page.get_by_text("apply to the next run")).to_be_visible()
    button(page, "Step").click()
    expect(chart(page, "convergence").locator(".legend2")).to_contain_text("VNS depth 0")
    button(page, "Clear").click()
    expect(chart(page, "convergence").locator(".legend2")).to_have_count(0)
    button(page, "Stop").click()


def test_a_link_repeats_a_run_for_another_visitor_and_a_proof_stays_on_the_chart(page, browser, server):
    page.goto("/?customers=10&periods=3&instance_seed=4&algorithm=ga&population=4&generations=2&seed=8")
    run_to_the_end(page)
    button(page, "Export").click()
    link = page.locator("code", has_text="instance_seed=4").inner_text()
    page.keyboard.press("Escape")
    with watched_page(browser, server) as other:
        other.goto(link)
        expect(other.get_by_text("Also set")).to_be_visible()
        run_to_the_end(other)
        expect(metric(other, "Best cost")).to_have_text(metric(page, "Best cost").inner_text())

    more_controls(page)
    button(page, "Prove optimum").click()
    expect(page.get_by_text("no plan costs less than")).to_be_visible()
    expect(chart(page, "convergence")).to_contain_text("Optimum")
    button(page, "Show its plan").click()
    expect(metric(page, "Gap")).to_have_text("0.00%")


def test_a_saved_run_opens_with_its_names_as_text_and_its_report_works_offline(page, browser, tmp_path):
    result = solve(hostile_triangle(), generations=5)
    page.goto("/")
    more_controls(page)
    button(page, "Open").click()
    saved = {"name": "run.json", "mimeType": "application/json", "buffer": run_bytes(result)}
    page.locator("input[type=file]").set_input_files(saved)
    expect(metric(page, "Best cost")).to_have_text(f"{result.cost.total:,.2f}")
    expect(page.get_by_role("slider", name="Replay by generation")).to_be_attached()
    page.keyboard.press("Escape")
    title = page.get_by_role("heading", level=1)
    assert title.inner_text().replace("\u2060", "") == result.instance.name
    assert title.locator("a, img").count() == 0

    expect(chart(page, "stock")).to_contain_text("[a](b)")
    click_at(page, "routes", 3, 0)
    expect(chart(page, "routes").locator(".hoverlayer")).to_contain_text(HOSTILE[0])
    expect(widget(page, "explained_customer").get_by_role("combobox")).to_have_value(f"1. {HOSTILE[0]}")
    expect(page.locator(".st-key-explanation")).to_contain_text("period")
    for name, start in (("PNG", b"\x89PNG"), ("SVG", b"<svg")):
        picture = download(page, chart(page, "routes").locator(f'[data-title="Download as {name}"]'))
        assert picture.path().read_bytes().startswith(start)

    button(page, "Export").click()
    download(page, button(page, "Report (.html)")).save_as(report := tmp_path / "report.html")
    page.keyboard.press("Escape")
    button(page, "Play").click()
    expect(caption(page, "routes")).to_contain_text("Period 2:")
    with watched_page(browser, report.as_uri(), offline=True) as offline:
        offline.goto(report.as_uri())
        expect(offline.get_by_role("heading", level=1)).to_have_text(result.instance.name)
        drive = offline.get_by_role("figure", name="The plan, period by period")
        drive.locator(".updatemenu-button").first.click()
        expect(drive).to_contain_text("Period 2:")


def test_a_deep_link_can_be_a_fresh_servers_first_request(browser, tmp_path):
    with serving(tmp_path / "log.txt") as address, watched_page(browser, address) as page:
        page.goto("/instances")
        expect(page.get_by_role("navigation").get_by_role("link", name="Solve")).to_be_visible()
        page.goto("/solve?sample=road-salt")
        expect(page.get_by_role("heading", name="Road salt")).to_be_visible()
        expect(page.get_by_text("Page not found")).to_have_count(0)


def test_hair_runs_live_with_its_own_controls_and_stops(page):
    page.goto("/?sample=small-van&generations=1000000")
    more_controls(page)
    page.get_by_text("HAIR", exact=True).click()
    expect(page.get_by_text("Tabu tenure", exact=True)).to_be_visible()
    expect(page.get_by_text("(crossover, Pc)")).to_have_count(0)
    button(page, "Run").click()
    walk = chart(page, "walk").element_handle()
    page.wait_for_function("div => div.data[0].x.length > 20 && div.data[1].x[0] !== null", arg=walk)
    expect(chart(page, "convergence").get_by_text("Breaks a rule")).to_be_visible()
    button(page, "Stop").click()
    expect(page.get_by_text("Stopped")).to_be_visible()
    page.get_by_role("tab", name="Penalties").click()
    expect(chart(page, "penalties").get_by_text("α, for overloading the vehicle")).to_be_visible()
