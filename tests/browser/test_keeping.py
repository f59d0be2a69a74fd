"""Nothing is lost, and nothing is shown to another visitor."""

import re
import time
from urllib.parse import urlsplit

import pytest

from irp.formats import instance_bytes
from tests.browser.support import button, chart, download, generation, metric, server_process, watched_page
from tests.support import triangle

expect = pytest.importorskip("playwright.sync_api").expect


def go_to(page, name):
    page.get_by_role("navigation").get_by_role("link", name=name).first.click()


def expect_the_work(page):
    go_to(page, "Compare")
    page.get_by_role("radio", name="Sweep", exact=True).click()
    expect(page.locator(".st-key-sweep_conclusion")).to_be_visible()
    page.get_by_text("Pinned runs", exact=True).click()
    expect(page.locator(".lane")).to_have_count(1)
    button(page, "To Solve").click()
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


def test_a_tab_that_outlives_kill_9_carries_on_with_the_plan_that_was_stored(browser, tmp_path):
    with browser.new_context() as context:  # not watched, since the browser logs its failed connections
        page = context.new_page()
        with server_process(tmp_path / "log.txt") as (address, process):
            page.goto(f"{address}/?sample=village-bakery&generations=1000000&run=1")
            expect(metric(page, "Gap")).to_have_text("0.00%")
            expect(metric(page, "Generation")).to_have_text(re.compile(r"\d\d\d"))  # some seconds later
            process.kill()
            process.wait()
        with server_process(tmp_path / "log.txt", urlsplit(address).port):
            expect(page.get_by_text("The server was restarted")).to_be_visible()
            expect(page.get_by_text("Cut off", exact=True)).to_be_visible()
            expect(metric(page, "Gap")).to_have_text("0.00%")
            button(page, "Run").click()
            expect(page.get_by_text("Searching")).to_be_visible()


def test_work_outlives_the_browser_travels_in_a_file_and_can_be_forgotten(browser, server):
    with watched_page(browser, server) as page:
        page.goto("/compare?sample=village-bakery&vary=pc:0,1&runs=2&generations=2&run=1")
        expect(page.locator(".st-key-sweep_conclusion")).to_be_visible()
        page.goto("/instances?view=Upload")
        shops = instance_bytes(triangle(name="Secret shops"), ".json")
        page.locator("input[type=file]").set_input_files({"name": "a.json", "mimeType": "text/json", "buffer": shops})
        expect(page).to_have_url(re.compile("own=Secret"))
        button(page, "Solve it").click()
        chart(page, "routes")
        expect(metric(page, "Generation")).to_have_text(re.compile(r"\d"))
        button(page, "Stop").click()
        expect(page.get_by_text("Stopped")).to_be_visible()
        button(page, "Pin").click()
        expect(button(page, "Pinned")).to_be_visible()
        link = page.url
        lasting = [cookie for cookie in page.context.cookies() if cookie["expires"] > time.time() + 300 * 86400]

    with watched_page(browser, server) as page, watched_page(browser, server) as other:
        page.context.add_cookies(lasting)
        page.goto("/")
        expect(button(page, "Pinned")).to_be_visible()
        expect_the_work(page)
        go_to(page, "My work")
        saved = download(page, button(page, "Save all my work")).path().read_bytes()

        other.goto(link)
        expect(other.get_by_text("is not among your work")).to_be_visible()
        go_to(other, "My work")
        expect(other.get_by_text("Nothing here yet")).to_be_visible()
        button(other, "Open saved work").click()
        file = {"name": "work.zip", "mimeType": "application/zip", "buffer": saved}
        other.locator("input[type=file]").set_input_files(file)
        expect(other.get_by_text("Added 1 sweep, 1 uploaded file, 1 instance and 1 run.")).to_be_visible()
        expect_the_work(other)

        button(page, "Forget my work…").click()
        button(page, "Forget it all").click()
        expect(page.get_by_text("Nothing here yet")).to_be_visible()
        page.goto("/")
        expect(page.get_by_role("heading", level=1)).to_have_text("Market towns")
        other.reload()
        expect(button(other, "Pinned")).to_be_visible()
