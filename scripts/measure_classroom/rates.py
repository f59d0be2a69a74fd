"""How lively the Solve page is for one visitor."""

import re
import time

from playwright.sync_api import Page

from irp.catalogue import samples
from irp.model import why_infeasible
from scripts.measure_classroom.lab import Lab
from scripts.measure_classroom.visitor import ENDLESS, answer_seconds, open_solve, start_run
from scripts.measure_classroom.watching import TAP, watch
from tests.browser.support import button, chart

WATCH_SECONDS = 8
LONGEST_RUN = 30  # seconds


def rates(lab: Lab) -> None:
    for name, query, least in (("Landing sample", "", 3), ("200 customers", "sample=metropolis", 10)):
        with lab.server() as server:
            (page := server.visitor()).add_init_script(TAP)
            _watch(lab, open_solve(page, query), name, least)
    with lab.server() as server:
        _largest(lab, server.visitor())


def _watch(lab: Lab, page: Page, name: str, least: int) -> None:
    page.wait_for_timeout(1500)  # for the first drawing to settle
    lab.report(f"{name}, from Run to the first generation", f"{answer_seconds(page, 'Run', 'in generation'):.2f} s")
    (rate,) = watch([page], WATCH_SECONDS)
    lab.report(f"{name}, updates a second", f"{rate.updates:.1f} (goal: at least {least})", rate.updates >= least)
    lab.report(f"{name}, drawn by the convergence chart", f"{rate.drawn:.1f} a second")
    lab.report(f"{name}, frames a second", f"{rate.frames:.1f}, of which {rate.blank:g} blank", not rate.blank)


def default_runs(lab: Lab) -> None:
    with lab.server() as server:
        for sample in (sample for sample in samples() if not why_infeasible(sample.instance)):
            page = open_solve(server.visitor(), f"sample={sample.key}")
            lab.report_seconds(f"{sample.key}, Run", answer_seconds(page, "Run", "Finished"), LONGEST_RUN)
            page.goto(f"/compare?view=Race&sample={sample.key}")
            chart(page, "race_map_0")
            began = time.monotonic()
            button(page, "Start the race").click()
            page.get_by_text(re.compile("wins at|dead heat|No racer")).wait_for()
            lab.report_seconds(f"{sample.key}, the race", time.monotonic() - began, LONGEST_RUN)
            page.goto("about:blank")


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
