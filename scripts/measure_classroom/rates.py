"""How lively the Solve page is for one visitor."""

import time

from playwright.sync_api import Page

from scripts.measure_classroom.lab import Lab
from scripts.measure_classroom.visitor import ENDLESS, answer_seconds, open_solve, start_run
from tests.browser.support import button

WATCH_SECONDS = 8

# Press the button, and note when any chart has been given new data. Plotly keeps the very list that it was given.
_WATCH = """async (button, seconds) => {
  const shown = () => [...document.querySelectorAll('.js-plotly-plot')].map(plot => plot.data)
  const began = performance.now(), changes = []
  let last = shown()
  button.click()
  while (performance.now() - began < 1000 * seconds) {
    await new Promise(resolve => setTimeout(resolve, 25))
    const now = shown()
    const differs = (data, place) => data !== last[place] && JSON.stringify(data) !== JSON.stringify(last[place])
    if (now.some(differs)) changes.push((performance.now() - began) / 1000)
    last = now
  }
  return changes
}"""


def rates(lab: Lab) -> None:
    for name, query, least in (("Landing sample", "", 3), ("200 customers", "customers=200&periods=6", 2)):
        with lab.server() as server:
            _watch(lab, open_solve(server.visitor(), query), name, least)
    with lab.server() as server:
        _largest(lab, server.visitor())


def _watch(lab: Lab, page: Page, name: str, least: int) -> None:
    page.wait_for_timeout(1500)  # for the first drawing to settle
    changes = button(page, "Run").evaluate(_WATCH, WATCH_SECONDS)
    rate = (len(changes) - 1) / (WATCH_SECONDS - changes[0]) if changes else 0
    lab.report(f"{name}, from Run to the first change", f"{changes[0]:.2f} s" if changes else "never")
    lab.report(f"{name}, updates a second", f"{rate:.1f} (goal: at least {least})", rate >= least)


def _largest(lab: Lab, page: Page) -> None:
    began = time.monotonic()
    open_solve(page, f"customers=2000&periods=6&{ENDLESS}")
    lab.report("2,000 customers, from the link to the charts", f"{time.monotonic() - began:.1f} s")
    began = time.monotonic()
    start_run(page)
    lab.report("2,000 customers, from Run to the first generation", f"{time.monotonic() - began:.1f} s")
    lab.report_seconds("2,000 customers, Pause answers in", answer_seconds(page, "Pause", "Paused"), 2)
    lab.report_seconds("2,000 customers, Run answers in", answer_seconds(page, "Run", "Searching"), 2)
    page.wait_for_timeout(2000)
    lab.report_seconds("2,000 customers, Stop answers in", answer_seconds(page, "Stop", "Stopped"), 2)
