"""How long the Plan page takes from a click in its grid to the new cost and map, in Chromium. Run it when idle.

python -m scripts.measure_planning

Each plan starts from the greedy one. A time runs from the press of the mouse to the frame after the answer is drawn.
"""

import tempfile
from pathlib import Path
from random import Random
from statistics import median, quantiles

from playwright.sync_api import Page, sync_playwright

from irp.formats.plans.exports import deliveries_csv
from irp.model.generator import generate
from irp.model.greedy_plan import greedy_plan
from tests.browser.support import button, launch_chromium, serving, watched_page

PERIODS, CLICKS = 7, 40
CASES = ((60, 4, 0.2), (200, 10, 0.5))  # customers, vehicles, and the goal in seconds

STOPWATCH = """() => {
  let pressed
  window.waits = []
  addEventListener("pointerdown", event => { pressed = event.timeStamp }, true)
  const stop = () => waits.push(performance.now() - pressed)
  addEventListener("shown", () => requestAnimationFrame(() => setTimeout(stop)))
}"""


def waits(page: Page, customers: int, vehicles: int, policy: str) -> list[float]:
    instance = generate(customers=customers, periods=PERIODS, vehicles=vehicles, policy=policy)
    plan = greedy_plan(instance)
    assert plan
    page.goto(f"/plan?customers={customers}&periods={PERIODS}&vehicles={vehicles}&policy={policy}")
    button(page, "Start from").click()
    visits = b"\n".join(row.rpartition(b",")[0] for row in deliveries_csv(instance, plan).splitlines())
    page.locator("input[type=file]").set_input_files({"name": "plan.csv", "mimeType": "text/csv", "buffer": visits})
    page.get_by_text("Keeps every rule").wait_for()
    page.wait_for_timeout(2000)
    page.evaluate(STOPWATCH)
    rng, cells = Random(1), page.locator(".visit-grid td")
    for count in range(1, CLICKS + 1):
        cells.nth(rng.randrange(customers * PERIODS)).click()
        page.wait_for_function("count => waits.length >= count", arg=count)
    return [wait / 1000 for wait in page.evaluate("waits")]


def main() -> None:
    with sync_playwright() as driver, tempfile.TemporaryDirectory() as folder, serving(Path(folder, "log")) as address:
        browser = launch_chromium(driver)
        with watched_page(browser, address) as page:  # the first compilation would take a core
            page.goto("/?customers=3&periods=2&generations=1&algorithm=hair&run=1")
            page.get_by_text("Finished", exact=True).wait_for(timeout=600_000)
        for customers, vehicles, goal in CASES:
            for policy in ("ou", "ml"):
                with watched_page(browser, address) as page:
                    times = waits(page, customers, vehicles, policy)
                print(
                    f"{customers} customers, {vehicles} vehicles, {policy.upper()}: median {median(times):.3f} s, "
                    f"nine in ten within {quantiles(times, n=10)[-1]:.3f} s, longest {max(times):.3f} s, goal {goal} s",
                    flush=True,
                )


if __name__ == "__main__":
    main()
