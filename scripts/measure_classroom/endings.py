"""What becomes of work when its tab closes, and when the server ends."""

import signal
import tempfile
import time
from contextlib import suppress

import psutil
from playwright.sync_api import Page

from scripts.measure_classroom.lab import Lab, Server, seconds_until
from scripts.measure_classroom.visitor import ENDLESS, open_solve, start_long_sweep, start_run
from tests.browser.support import button, generation

OFFLINE_SECONDS = 10

# Going offline leaves an open socket alone, so the check must be able to close it.
_KEEP_SOCKET = """window.WebSocket = class extends WebSocket {
  constructor(...given) { super(...given); window.socket = this }
}"""


def tabs(lab: Lab) -> None:
    # The page that goes offline is not watched, since it has every reason to log errors.
    with lab.server() as server, lab.browser.new_context(base_url=server.address) as unwatched:
        staying, leaving = unwatched.new_page(), unwatched.new_page()
        staying.add_init_script(_KEEP_SOCKET)
        start_run(open_solve(leaving, f"sample=pharmacies&{ENDLESS}", "Full speed"))
        search = _busiest_thread(server.process)
        start_run(open_solve(staying, f"sample=village-bakery&{ENDLESS}", "Slow"))
        before = generation(staying)

        unwatched.set_offline(True)
        staying.evaluate("window.socket.close()")
        leaving.close()
        closed = time.monotonic()
        time.sleep(OFFLINE_SECONDS)
        unwatched.set_offline(False)
        rests = seconds_until(lambda: _is_resting(server.process, search), 70)
        lab.report_seconds("A closed tab's run left the processor after", max(rests, time.monotonic() - closed), 60)

        time.sleep(3)  # by now the other run would be resting too, had its visitor not come back
        lab.report(f"A run that was offline for {OFFLINE_SECONDS} s", *_still_going(staying, before))


def _still_going(page: Page, before: int) -> tuple[str, bool]:
    first = generation(page)
    page.wait_for_timeout(3000)
    last = generation(page)
    return f"at generation {before} before, then {first}, and {last} a moment later", before < first < last


def _thread_seconds(process: psutil.Process) -> dict[int, float]:
    return {thread.id: thread.user_time for thread in process.threads()}


def _is_resting(process: psutil.Process, thread: int) -> bool:
    before = _thread_seconds(process)[thread]
    time.sleep(0.5)
    return _thread_seconds(process)[thread] - before < 0.02


def _busiest_thread(process: psutil.Process) -> int:
    before = _thread_seconds(process)
    time.sleep(2)
    after = _thread_seconds(process)
    return max(before.keys() & after.keys(), key=lambda thread: after[thread] - before[thread])


def interrupt(lab: Lab) -> None:
    with lab.server() as server, lab.browser.new_context(base_url=server.address) as unwatched:
        solver = open_solve(unwatched.new_page(), f"customers=50&periods=6&{ENDLESS}", "Full speed")
        start_long_sweep(unwatched.new_page())
        prover = open_solve(unwatched.new_page(), "customers=30&periods=6")
        button(prover, "Prove optimum").click()
        prover.get_by_text("the optimum is between").wait_for()
        start_run(solver)
        _press_ctrl_c(lab, server, "with a run, a proof and a sweep")

    with tempfile.TemporaryDirectory() as empty, lab.server(NUMBA_CACHE_DIR=empty) as server:
        page = server.pages.enter_context(lab.browser.new_page(base_url=server.address))
        page.goto("/")
        button(page, "Run").click()
        page.get_by_text("This run").wait_for()
        page.get_by_text("Compiling the search").wait_for()
        _press_ctrl_c(lab, server, "during the compilation")


def _press_ctrl_c(lab: Lab, server: Server, when: str) -> None:
    """A terminal sends it to the server and to all its children."""
    family = server.family()
    for process in family:
        with suppress(psutil.NoSuchProcess):
            process.send_signal(signal.SIGINT)
    seconds = seconds_until(lambda: not any(map(_alive, family)), 30)
    lab.report_seconds(f"Ctrl-C {when} ended {len(family)} process(es) after", seconds, 5)


def _alive(process: psutil.Process) -> bool:
    try:
        return process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False
