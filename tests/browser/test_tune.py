import re

import pytest

from tests.browser.support import button, chart, click_at, download, metric

expect = pytest.importorskip("playwright.sync_api").expect


def test_a_study_runs_live_and_a_click_on_its_winner_opens_solve(page):
    page.goto("/compare?view=Tune&family.customers=15&family.count=6&trials=12&effort=0.02")
    button(page, "Start tuning").dblclick()
    expect(page.get_by_text("Your studies (1)")).to_be_visible()
    expect(page.locator(".st-key-tune_conclusion")).to_contain_text("On 2 instances that it never saw")
    expect(chart(page, "tune_trials_chart").locator(".scatterlayer .point")).to_have_count(12)
    assert len(download(page, button(page, "Trials as CSV")).path().read_text().splitlines()) == 13

    population = metric(page, "Population").inner_text()
    star = chart(page, "tune_trials_chart").evaluate("div => [div.data.at(-1).x[0], div.data.at(-1).y[0]]")
    click_at(page, "tune_trials_chart", *star)
    expect(page).to_have_url(re.compile(rf"/\?customers=15&.*population={population}&.*effort=0.02"))
