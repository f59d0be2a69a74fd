import csv
import re
import zipfile

import pytest

from tests.browser.support import (
    button,
    caption,
    chart,
    choose,
    download,
    enter,
    more_controls,
    number_field,
    open_expander,
    watched_page,
)

expect = pytest.importorskip("playwright.sync_api").expect


def points_of(page, key):
    return chart(page, key).locator(".boxlayer .point")


def downloaded(page, name):
    button(page, "Download").click()
    file = download(page, button(page, name))
    page.keyboard.press("Escape")
    expect(button(page, name)).to_be_hidden()
    return file


def downloaded_runs(page):
    with downloaded(page, "Every run as CSV").path().open(newline="") as file:
        return list(csv.DictReader(file))


def double_click(control, answer, successor):
    """Given a successor, the second click comes only after the page's answer, and lands on that."""
    if not successor:
        control.dblclick()
        return
    control.click()
    expect(answer).to_be_visible()
    successor.hover()
    control.page.mouse.down(click_count=2)
    control.page.mouse.up(click_count=2)


def test_one_click_answers_the_opening_question(page, browser, tmp_path):
    page.goto("/compare")
    expect(page.get_by_text(re.compile(r"45 runs, (about|a few)"))).to_be_visible()
    button(page, "Run the sweep").click()
    expect(page.locator(".st-key-sweep_conclusion")).to_contain_text("clearly beats")
    expect(points_of(page, "sweep_box")).to_have_count(45)
    for key in ("sweep_median", "sweep_time", "sweep_target"):
        expect(chart(page, key).locator(".legend .traces")).to_have_count(5)
    assert len(downloaded_runs(page)) == 45

    assert "chart-median.pdf" in zipfile.ZipFile(downloaded(page, "LaTeX and PDF").path()).namelist()
    downloaded(page, "Report").save_as(report := tmp_path / "sweep.html")
    with watched_page(browser, report.as_uri(), offline=True) as offline:
        offline.goto(report.as_uri())
        expect(offline.locator(".boxlayer .point")).to_have_count(45)
        expect(offline.locator("pre")).to_contain_text("irp sweep market-towns --vary pvns=")

    page.get_by_role("button", name="Send best settings to Solve").first.click()
    more_controls(page)
    expect(number_field(page, "Effort")).to_have_value("0.25")
    assert "/compare" not in page.url


def test_a_named_setting_is_added_renamed_and_run(page):
    page.goto("/compare?sample=village-bakery&setting1=Ours:default&runs=2&generations=2&more=two-vans")
    choose(page, "Add a setting", "GA")
    page.locator("summary").filter(has_text="GA").click()
    enter(page, "Name", "<b>$x$</b>")
    expect(page.get_by_text("Ours and <b>$x$</b> on Village bakery")).to_be_visible()
    button(page, "Run the sweep").click()
    page.get_by_role("tab", name="Instances").click()
    expect(page.get_by_text("What to expect on new instances like these")).to_be_visible()
    expect(chart(page, "sweep_time").locator(".legendtext").last).to_have_text("<b>$x$</b>")


def test_cancelling_a_sweep_keeps_what_has_finished(page):
    page.goto("/compare")
    page.get_by_text("Does the GA need crossover or mutation?").click()
    expect(page.get_by_text("6 settings × 8 seeds")).to_be_visible()
    enter(page, "Seeds", 100)
    expect(page.get_by_text("= 600 runs")).to_be_visible()
    button(page, "Run the sweep").click()
    expect(points_of(page, "sweep_box").nth(6)).to_be_attached()
    button(page, "Cancel").click()

    notice = page.get_by_text(re.compile(r"Cancelled: \d+ of 600"))
    finished = int(re.search(r"\d+", notice.inner_text())[0])
    assert 7 <= finished < 600
    expect(points_of(page, "sweep_box")).to_have_count(finished)
    expect(chart(page, "sweep_heat")).to_contain_text("★")
    assert len(downloaded_runs(page)) == finished


def test_a_race_runs_to_a_verdict_and_another_is_stopped(page):
    page.goto("/compare?view=Race")
    status = page.locator(".st-key-race_status")
    expect(status).to_contain_text("with an effort of 0.25 each")
    page.get_by_text("Generations", exact=True).click()
    enter(page, "Generations each", 8)
    expect(status).to_contain_text("with 8 generations each")
    button(page, "Start the race").click()
    expect(status).to_contain_text(re.compile("wins at|dead heat"))
    maps = [chart(page, f"race_map_{place}") for place in range(2)]
    expect(caption(page, "race_map_0")).to_contain_text("Period")
    assert maps[0].bounding_box()["y"] == maps[1].bounding_box()["y"]
    ends = "div => div.data.filter(trace => trace.mode == 'markers').map(trace => [trace.name, trace.x[0]])"
    assert chart(page, "race_convergence").evaluate(ends) == [["GA", 8], ["MA", 8], ["MA (order crossover)", 8]]

    button(page, "Add a racer").click()
    page.get_by_text("Time", exact=True).click()
    enter(page, "Seconds each", 500)
    button(page, "Start the race").click()
    expect(caption(page, "race_map_3")).to_contain_text("Period")
    expect(chart(page, "race_convergence")).to_contain_text("Seconds of search")
    button(page, "Stop").click()
    expect(status).to_contain_text("Stopped early")


@pytest.mark.parametrize("slowly", [False, True])
def test_a_double_click_deletes_one_sweep_and_undo_brings_it_back(page, slowly):
    page.goto("/compare?sample=village-bakery&vary=pc:0,1&runs=2&generations=2")
    for seeds in (2, 3):
        enter(page, "Seeds", seeds)
        button(page, "Run the sweep").click()
        expect(points_of(page, "sweep_box")).to_have_count(2 * seeds)
        expect(button(page, "Cancel")).to_have_count(0)
    delete, one_left = button(page, "Delete"), page.get_by_text("Your sweeps (1)")
    double_click(delete, one_left, delete if slowly else None)
    expect(one_left).to_be_visible()
    expect(points_of(page, "sweep_box")).to_have_count(4)
    button(page, "Undo").click()
    expect(page.get_by_text("Your sweeps (2)")).to_be_visible()  # Undo brings back one, so no second had gone
    choose(page, "Your sweeps (2)", re.compile(r"^2\. "))
    expect(points_of(page, "sweep_box")).to_have_count(6)


@pytest.mark.parametrize("slowly", [False, True])
def test_a_double_click_removes_one_racer_and_undo_brings_it_back(page, slowly):
    page.goto("/compare?view=Race")
    button(page, "Add a racer").click()  # so that two could go
    racers = page.get_by_test_id("stSidebar").get_by_text(re.compile(r"^Racer \d: "))
    expect(racers).to_have_count(4)
    before = racers.all_inner_texts()
    for title in before[:2]:
        open_expander(page, title)
    remove, second_is_first = button(page, "Remove this racer"), racers.first.filter(has_text="Racer 1: MA")
    double_click(remove, second_is_first, remove if slowly else None)
    expect(second_is_first).to_be_visible()
    expect(racers).to_have_count(3)
    button(page, "Undo").click()
    expect(racers).to_have_text(before)
