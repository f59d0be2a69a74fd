"""A class presses Run together."""

import time
from statistics import median

from playwright.sync_api import Page

from irp.model import Instance
from irp.model.generator import generate
from irp.solving import solve
from scripts.measure_classroom.lab import Lab, Server
from scripts.measure_classroom.visitor import ENDLESS, answer_seconds, open_solve, start_long_sweep, start_run
from scripts.measure_classroom.watching import TAP, watch
from tests.browser.support import button, enter, metric

CUSTOMERS, PERIODS, GENERATIONS = 50, 6, 40
FIRST_SEED = 101  # three digits each, so that no instance's name is part of another's

_PRESS_AT = "(button, when) => { setTimeout(() => button.click(), when - Date.now()) }"


class Student:
    """A visitor with an instance and a seed that nobody else has."""

    def __init__(self, page: Page, seed: int, instances: dict[int, Instance]) -> None:
        self.page = page
        self.alone = f"{solve(instances[seed], seed=seed, generations=GENERATIONS).cost.total:,.2f}"
        self.sent: set[int] = set()  # the seeds of the instances whose names the server has sent to this browser
        self._names = {other: instance.name.encode() for other, instance in instances.items()}
        self.seed = seed
        page.add_init_script(TAP)
        page.on("websocket", lambda socket: socket.on("framereceived", self._read))
        link = f"customers={CUSTOMERS}&periods={PERIODS}&instance_seed={seed}&seed={seed}&generations={GENERATIONS}"
        open_solve(page, link, "Full speed")

    def _read(self, frame: bytes) -> None:
        self.sent |= {seed for seed, name in self._names.items() if name in frame}

    def got_its_own_result(self) -> bool:
        self.page.get_by_text("Finished").wait_for(timeout=180_000)
        return metric(self.page, "Best cost").inner_text() == self.alone


def whole_class(lab: Lab) -> None:
    seeds = range(FIRST_SEED, FIRST_SEED + lab.options.visitors)
    instances = {seed: generate(customers=CUSTOMERS, periods=PERIODS, seed=seed) for seed in seeds}
    with lab.server() as server:
        began = time.monotonic()
        timed = Student(server.visitor(), seeds[0], instances)
        rest = [Student(server.visitor(), seed, instances) for seed in seeds[1:]]
        lab.report("Opened one after another, in", f"{time.monotonic() - began:.0f} s")
        _run_together(lab, [timed, *rest])
        _stop_in_a_crowd(lab, timed.page, [student.page for student in rest])
        private = sum(student.sent == {student.seed} for student in (timed, *rest))
        lab.report("Were sent their own instance and no other", f"{private} of {len(seeds)}", private == len(seeds))
    with lab.server() as server:
        _run_beside_a_sweep(lab, server)


def _run_together(lab: Lab, students: list[Student]) -> None:
    when = time.time() + 0.4 * len(students)
    for student in students:
        button(student.page, "Run").evaluate(_PRESS_AT, 1000 * when)
    same = sum(student.got_its_own_result() for student in students)
    lab.report("All had finished after", f"{time.time() - when:.1f} s")
    lab.report("Got the cost that they would get alone", f"{same} of {len(students)}", same == len(students))


def _stop_in_a_crowd(lab: Lab, timed: Page, rest: list[Page]) -> None:
    for page in (timed, *rest):
        enter(page, "Generations", 100_000_000)
        page.get_by_text("apply to the next run").wait_for()
    _start_deaf(rest)
    answers = []
    for _ in range(3):
        start_run(timed)
        answers.append(answer_seconds(timed, "Stop", "Stopped"))
    lab.report_seconds(f"Stop beside {len(rest)} runs at full speed, slowest of 3", max(answers), 2)


def _start_deaf(pages: list[Page]) -> None:
    for page in pages:
        page.evaluate("window.deaf = true")
        button(page, "Run").click()
        page.get_by_text("This run", exact=True).wait_for()


def full_hall(lab: Lab) -> None:
    """Everyone runs the landing sample, for ever and at the usual pace."""
    with lab.server() as server:
        pages = [server.visitor(), *(server.unwatched_visitor() for _ in range(lab.options.hall - 1))]
        for seed, page in enumerate(pages):
            page.add_init_script(TAP)
            open_solve(page, f"vns_depth=0&seed={seed}&{ENDLESS}")
        timed, *rest = pages
        _start_deaf(rest)
        start_run(timed)
        _report_hall(lab, "One browser draws", pages, pages[:1])
        lab.report_seconds("Pause answers in", answer_seconds(timed, "Pause", "Paused"), 2)
        lab.report_seconds("Run answers in", answer_seconds(timed, "Run", "Searching"), 2)
        for page in rest:
            page.evaluate("window.deaf = false")
        _report_hall(lab, "All browsers draw, on the server's own cores", pages, pages)


def _report_hall(lab: Lab, case: str, pages: list[Page], drawing: list[Page]) -> None:
    rates = watch(pages, 15)
    updates, frames = [rate.updates for rate in rates], [rate.frames for rate in rates[: len(drawing)]]
    figure = f"{median(updates):.1f} a second, and {min(updates):.1f} for the slowest (goal: at least 2)"
    lab.report(f"{case}: updates for each of {len(pages)}", figure, min(updates) >= 2 if drawing != pages else None)
    lab.report(f"{case}: frames", f"{median(frames):.1f} a second")


def _run_beside_a_sweep(lab: Lab, server: Server) -> None:
    solver, sweeper = open_solve(server.visitor(), pace="Full speed"), server.visitor()
    start_long_sweep(sweeper)
    seconds = answer_seconds(solver, "Run", "Finished")
    sweeping = button(sweeper, "Cancel").is_visible()
    figure = f"{seconds:.1f} s, and the sweep {'was still going' if sweeping else 'had ended'}"
    lab.report("A whole run beside another visitor's sweep", figure, sweeping and seconds < 60)
