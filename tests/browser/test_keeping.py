"""Nothing is lost, and nothing is shown to another visitor."""

import re

import pytest

from irp.formats import instance_bytes
from tests.browser.support import button, chart, download, generation, metric, watched_page
from tests.support import triangle

expect = pytest.importorskip("playwright.sync_api").expect


def go_to(page, name):
    page.get_by_role("link", name=name).first.click()


def expect_the_work(page):
    go_to(page, "Compare")
    expect(page.locator(".st-key-sweep_conclusion")).to_be_visible()
    page.get_by_text("Pinned runs", exact=True).click()
    expect(page.locator(".lane")).to_have_count(1)
    go_to(page, "Solve")
    expect(page.get_by_role("heading", level=1)).to_have_text("Secret shops")


def test_a_reload_finds_the_run_still_going(page):
    page.goto("/?sample=village-bakery&generations=1000000")
    button(page, "Run").click()
    expect(metric(page, "Generation")).to_have_text(re.compile(r"\d\d"))
    before = generation(page)
    page.reload()
    expect(page.get_by_text("Searching")).to_be_visible()
    after = generation(page)
    assert after >= before
    expect(metric(page, "Generation")).not_to_have_text(str(after))
    button(page, "Stop").click()


def test_work_survives_a_reload_travels_in_a_file_and_can_be_forgotten(page, browser, server):
    page.goto("/compare?sample=village-bakery&vary=pc:0,1&runs=2&generations=2&run=1")
    expect(chart(page, "sweep_box").locator(".boxlayer .point")).to_have_count(4)
    page.goto("/instances?view=Upload")
    shops = instance_bytes(triangle(name="Secret shops"), ".json")
    page.locator("input[type=file]").set_input_files({"name": "a.json", "mimeType": "text/json", "buffer": shops})
    expect(page).to_have_url(re.compile("own=Secret"))
    button(page, "Solve it").click()
    expect(page.get_by_role("heading", level=1)).to_have_text("Secret shops")
    expect(metric(page, "Generation")).to_have_text(re.compile(r"\d"))
    button(page, "Stop").click()
    expect(page.get_by_text("Stopped")).to_be_visible()
    button(page, "Pin").click()
    expect(button(page, "Pinned")).to_be_visible()
    page.reload()
    expect_the_work(page)

    button(page, "My work").click()
    saved = download(page, button(page, "Save all my work")).path().read_bytes()
    with watched_page(browser, server) as other:
        other.goto(page.url)
        expect(other.get_by_text("only its owner has it")).to_be_visible()
        button(other, "My work").click()
        box = other.locator('[class*="st-key-work_file"] input[type=file]')
        box.set_input_files({"name": "work.zip", "mimeType": "application/zip", "buffer": saved})
        expect(other.get_by_text("Opened 1 instance, 1 run, 1 pinned run and 1 sweep.")).to_be_visible()
        expect_the_work(other)

    button(page, "Forget my work…").click()
    button(page, "Forget it all").click()
    expect(page.get_by_role("heading", level=1)).to_have_text("Market towns")
