"""A load test: a class uses the Solve page at once, on a server of the test's own. Run it on an idle Linux machine.

    python -m scripts.measure_classroom [--visitors 30]

Each figure is printed with its goal. The exit status is 1 if a goal was missed.
"""

import argparse
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path
from statistics import median
from typing import NamedTuple

import psutil
from playwright.sync_api import Page, sync_playwright

import irp
from irp.search import compile_kernels
from tests.browser.support import button, chart, launch_chromium, metric, server_process

WATCH_SECONDS = 15
FEWEST_UPDATES = 2  # a second
SLOWEST_ANSWER = 2  # seconds
MOST_TOGETHER = 10  # visitors, whose runs are compared with those that they would get alone

# A class's browsers have computers of their own. Here they starve the server and each other, so a page can be made
# deaf: it still asks for every update and reads it, but draws none.
_COUNT_UPDATES = """{
  const fetched = window.fetch, counts = window.counts = { updates: 0, frames: 0 }
  window.fetch = async (address, ...rest) => {
    const answer = await fetched(address, ...rest)
    if (!String(address).includes('lab/feed')) return answer
    const news = await answer.json()
    counts.updates += 'convergence' in (news.parts ?? {})
    return { json: async () => window.deaf ? { ...news, parts: {} } : news }
  }
  let painted = false
  const endOfFrame = () => { counts.frames++; painted = false }
  addEventListener('painted', () => { painted ||= Boolean(requestAnimationFrame(endOfFrame)) })
}"""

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
_PRESS_AT = "(button, when) => { setTimeout(() => button.click(), when - Date.now()) }"


class Figure(NamedTuple):
    words: str
    met: bool | None = None  # None: it has no goal


def pressing_run_together(pages: list[Page]) -> Iterator[Figure]:
    """Each has an instance and a seed that nobody else has."""
    alone = []
    for seed, page in enumerate(pages, 101):
        result = irp.solve(irp.generate(customers=50, periods=6, seed=seed), seed=seed, generations=40)
        alone.append(f"{result.cost.total:,.2f}")
        _open(page, f"customers=50&periods=6&instance_seed={seed}&seed={seed}&generations=40&pace=full-speed")
    when = time.time() + 0.4 * len(pages)
    for page in pages:
        button(page, "Run").evaluate(_PRESS_AT, 1000 * when)
    for page in pages:
        page.get_by_text("Finished").wait_for()
    yield Figure(f"{len(pages)} visitors pressed Run together, and the last ended after {time.time() - when:.1f} s")
    same = sum(metric(page, "Best cost").inner_text() == cost for page, cost in zip(pages, alone, strict=True))
    yield Figure(f"{same} of them got the cost that they would get alone", same == len(pages))


def running_without_end(pages: list[Page]) -> Iterator[Figure]:
    """Everyone runs the landing sample, at the usual pace. The first visitor is timed."""
    timed, *rest = pages
    for seed, page in enumerate(pages):
        _open(page, f"sample=market-towns&vns_depth=0&seed={seed}&generations=100000000")
        page.evaluate("deaf => { window.deaf = deaf }", page is not timed)
    for page in (*rest, timed):
        button(page, "Run").click()
        page.get_by_text("This run", exact=True).wait_for()

    updates, frames = _rates(pages)
    rates = f"{median(updates):.1f} updates a second, {min(updates):.1f} for the slowest, and {frames[0]:.1f} frames"
    yield Figure(f"One of {len(pages)} draws: {rates} (goal: {FEWEST_UPDATES} updates)", min(updates) >= FEWEST_UPDATES)
    for name, words in (("Pause", "Paused"), ("Run", "Searching")):
        seconds = button(timed, name).evaluate(_TIME_ANSWER, words)
        yield Figure(f"{name} answers in {seconds:.2f} s (goal: {SLOWEST_ANSWER})", seconds <= SLOWEST_ANSWER)

    for page in rest:
        page.evaluate("window.deaf = false")
    updates, frames = _rates(pages)
    yield Figure(f"All draw: {median(updates):.1f} updates and {median(frames):.1f} frames a second")


def _open(page: Page, query: str) -> None:
    page.goto(f"/?{query}")
    chart(page, "convergence")
    page.get_by_text("Compiling the search").wait_for(state="hidden")


def _rates(pages: list[Page]) -> list[list[float]]:
    """For each page, the server's updates a second; and the frames a second in which a chart or a map was painted."""
    read = "() => ({ ...counts, at: performance.now() / 1000 })"
    before = [page.evaluate(read) for page in pages]
    pages[0].wait_for_timeout(1000 * WATCH_SECONDS)
    spans = [(first, page.evaluate(read)) for first, page in zip(before, pages, strict=True)]
    return [
        [(last[name] - first[name]) / (last["at"] - first["at"]) for first, last in spans]
        for name in ("updates", "frames")
    ]


def measure(visitors: int) -> Iterator[Figure]:
    """With two cores on any machine, so that the queue is put to work."""
    compile_kernels()  # fills the cache on disk, so that the server is not measured while it compiles
    with (
        sync_playwright() as driver,
        tempfile.TemporaryDirectory() as folder,
        server_process(Path(folder, "log.txt"), IRP_CORES="2") as (address, server),
        launch_chromium(driver) as browser,
    ):
        pages = [browser.new_page(base_url=address) for _ in range(visitors)]
        for page in pages:
            page.set_default_timeout(180_000)
            page.add_init_script(_COUNT_UPDATES)
        yield from pressing_run_together(pages[:MOST_TOGETHER])
        yield from running_without_end(pages)
        yield Figure(f"The server takes {psutil.Process(server.pid).memory_info().rss / 1e6:.0f} MB")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--visitors", type=int, default=30)
    if (visitors := parser.parse_args().visitors) < 1:
        parser.error("it takes at least one visitor")
    return report(measure(visitors))


def report(figures: Iterator[Figure]) -> int:
    """Returns the exit status."""
    missed = False
    for words, met in figures:
        missed |= met is False
        print(f"{'' if met is None else 'ok' if met else 'MISSED':6} {words}", flush=True)
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())
