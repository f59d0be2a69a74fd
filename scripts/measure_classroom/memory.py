"""Is memory level, in the server and in the browser?"""

import re
from statistics import median

from playwright.sync_api import Page

from scripts.measure_classroom.lab import Lab, Server
from scripts.measure_classroom.visitor import ENDLESS, enter, open_solve, start_run
from tests.browser.support import button, generation

READINGS = 20
LEVEL_MEGABYTES = 20  # the most that the last quarter may lie above the second; the first is for warming up

Reading = tuple[float, float]  # megabytes: the server's resident memory, and the page's JavaScript heap


def many_runs(lab: Lab) -> None:
    runs, readings = lab.options.runs, []
    with lab.server() as server:
        page = open_solve(server.visitor(), "seed=0", "Full speed")
        for seed in range(1, runs + 1):
            enter(page, "Seed", seed)
            button(page, "Run").click()
            page.get_by_text(re.compile(rf"Finished.*seed {seed}\b")).wait_for()
            if seed % max(1, runs // READINGS) == 0:
                readings.append(_read(server, page))
    _report(lab, f"{runs} runs", readings)


def long_run(lab: Lab) -> None:
    minutes, readings = lab.options.minutes, []
    with lab.server() as server:
        page = open_solve(server.visitor(), f"customers=50&periods=6&{ENDLESS}", "Full speed")
        start_run(page)
        for _ in range(READINGS):
            page.wait_for_timeout(60_000 * minutes / READINGS)
            readings.append(_read(server, page))
        lab.report("Still running, at generation", f"{generation(page):,}", button(page, "Stop").is_enabled())
    _report(lab, f"{minutes:g} minutes", readings)


def _read(server: Server, page: Page) -> Reading:
    tools = page.context.new_cdp_session(page)
    tools.send("HeapProfiler.collectGarbage")
    heap = tools.send("Runtime.getHeapUsage")["usedSize"]
    tools.detach()
    return server.process.memory_info().rss / 1e6, heap / 1e6


def _report(lab: Lab, over: str, readings: list[Reading]) -> None:
    count = len(readings)
    for name, values in zip(("Server", "Browser's heap"), zip(*readings, strict=True), strict=True):
        quarters = [median(values[count * part // 4 : count * (part + 1) // 4]) for part in range(4)]
        growth = quarters[3] - quarters[1]
        figure = f"{', '.join(f'{value:.0f}' for value in quarters)} MB; {growth:+.1f} MB from the second to the last"
        lab.report(f"{name}, by quarter of {over}", figure, growth <= LEVEL_MEGABYTES)


def many_visitors(lab: Lab) -> None:
    """The first quarter is long enough for the earliest of them to be let go of."""
    readings = []
    with lab.server() as server:
        for _ in range(lab.options.runs):
            with lab.browser.new_context(base_url=server.address) as context:
                page = open_solve(context.new_page(), "pace=full-speed&run=1")
                page.get_by_text("Finished", exact=True).wait_for()
                readings.append(_read(server, page))
    _report(lab, f"{lab.options.runs} visitors who ran and left", readings)
