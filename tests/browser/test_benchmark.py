import re
import zipfile

from playwright.sync_api import expect

from irp.catalogue import sample
from irp.experiments.running.run_log import RunLog
from irp.formats import instance_bytes
from tests.browser.support import button, chart

NAME = "**b** <img src=x onerror=alert(1)>.json"


def test_the_page_opens_on_the_papers_tables_and_says_where_the_files_are(page):
    page.goto("/benchmark")
    expect(chart(page, "small_costs")).to_contain_text("Paper's MA")
    expect(page.get_by_role("row").filter(has_text="Small-50, T=3")).to_contain_text("4811.92")
    page.get_by_role("tab", name="Get the files").click()
    expect(page.get_by_role("link", name="InventoryRoutingProblems")).to_be_visible()


def test_an_uploaded_zip_runs_and_its_names_stay_text(page, tmp_path):
    with zipfile.ZipFile(tmp_path / "mine.zip", "w") as archive:
        archive.writestr(NAME, instance_bytes(sample("village-bakery").instance, ".json"))
    page.goto("/benchmark")
    page.get_by_role("combobox", name="Instances").click()
    page.get_by_role("option", name="A zip of mine").click()
    page.locator("input[type=file]").set_input_files(tmp_path / "mine.zip")
    expect(page.get_by_text("2 runs:")).to_be_visible()
    button(page, "Run benchmark").click()

    with page.expect_download() as download:
        button(page, "Download CSV").click()
    runs = RunLog(download.value.path()).records
    assert [(run.instance, run.parameters.algorithm) for run in runs] == [(NAME, "ga"), (NAME, "ma")]
    expect(page.get_by_role("row").filter(has_text=NAME).last).to_contain_text(f"{runs[1].cost:.2f}")
    expect(chart(page, "benchmark_sets").locator(".scatterlayer .point")).to_have_count(2)


def test_cancel_keeps_the_runs_that_finished(page):
    page.goto("/benchmark")
    seeds = page.get_by_role("spinbutton", name="Seeds")
    seeds.fill("30")
    seeds.press("Enter")
    expect(page.get_by_text(re.compile(r"\d{3} runs:"))).to_be_visible()
    button(page, "Run benchmark").click()
    points = chart(page, "benchmark_sets").locator(".scatterlayer .point")
    expect(points.first).to_be_attached()
    button(page, "Cancel").click()
    expect(page.get_by_text("Cancelled:")).to_be_visible()
    expect(points.first).to_be_attached()
    expect(button(page, "Run benchmark")).to_be_enabled()
