"""What a visitor does on a page."""

import re

from playwright.sync_api import Page

from tests.browser.support import button, chart, choose, enter, metric

ENDLESS = "generations=100000000"

# Timed inside the page, which leaves out the delays of remote control.
_TIME_ANSWER = """async (button, words) => {
  const began = performance.now(), main = document.querySelector('[data-testid="stMain"]')
  button.click()
  while (!main.textContent.includes(words)) {
    if (performance.now() - began > 60000) return Infinity
    await new Promise(resolve => setTimeout(resolve, 25))
  }
  return (performance.now() - began) / 1000
}"""


def open_solve(page: Page, query: str = "", pace: str | None = None) -> Page:
    page.goto(f"/?{query}")
    chart(page, "convergence")
    page.get_by_text("Compiling the search").wait_for(state="hidden")
    if pace:
        choose(page, "Pace", pace)
    return page


def start_run(page: Page) -> None:
    """Returns once the run has shown a generation."""
    button(page, "Run").click()
    page.get_by_text("This run", exact=True).wait_for()
    metric(page, "Generation").filter(has_text=re.compile(r"\d")).wait_for()


def answer_seconds(page: Page, name: str, words: str) -> float:
    """From a click on this button until the page shows these words."""
    return button(page, name).evaluate(_TIME_ANSWER, words)


def start_long_sweep(page: Page) -> None:
    """Returns once its workers are at work."""
    page.goto("/compare")
    enter(page, "Seeds", 100)
    page.get_by_text(re.compile(r"× 100 seeds")).wait_for()
    button(page, "Run the sweep").click()
    page.get_by_text(re.compile(r"[1-9]\d* of \S+ runs finished")).wait_for()
