"""Lesson 9: proving times, measured while the student watches."""

import streamlit as st

from irp.lessons.common.widgets import (
    ask,
    controls_and_pictures,
    seed_slider,
    share_of_screen,
    slider,
    stop_or_repeat,
)
from irp.lessons.model import proving_logic as lesson
from irp.lessons.model.charts import proving_times
from irp.model import Result, Status
from irp.reports.words import duration
from irp.ui.background.compilation import wait_until_compiled
from irp.ui.background.work import Work, work_for
from irp.ui.live.chart import live_chart
from irp.ui.live.feed import follow, watch
from irp.ui.live.progress import progress
from irp.ui.messages import show_error

WORK = "learn_proofs"
LIMIT = lesson.PROOF.time_limit or 0


class Proofs(Work):
    """Ever larger proofs, until one runs out of time. Each queues for a core of its own."""

    def __init__(self, largest: int, seed: int) -> None:
        super().__init__()
        self.largest, self.seed = largest, seed
        self.results: tuple[Result, ...] = ()

    @property
    def progress(self) -> float:
        return len(self.results) * lesson.STEP / self.largest

    def work(self) -> None:
        wait_until_compiled(self.signal)
        for instance in lesson.ladder(self.largest, self.seed):
            with self.core() as entered:
                result = lesson.measure(instance, self.signal) if entered else None
            if not result or self.signal.is_set():
                return
            self.results = (*self.results, result)
            if result.status is not Status.OPTIMAL:
                return


def show_proving_time() -> None:
    st.markdown(
        f"If a solver can prove the optimum, why search at all? Try it. The exact method now solves ever larger random "
        f"networks over {lesson.PERIODS} periods, on this server, until one takes more than {LIMIT:g} seconds. Mind "
        "the axis: each line is ten times the one below."
    )
    controls, pictures = controls_and_pictures()
    with controls:
        about = "The largest network to try."
        largest = slider("Customers, up to", "largest", lesson.STEP, lesson.LARGEST, 20, about, step=lesson.STEP)
        seed = seed_slider("networks")
        (proofs,) = work_for(WORK, (largest, seed), lambda: [Proofs(largest, seed)])
        follow(proofs)
        watch(lambda: len(proofs.results), growing=True)
        stop_or_repeat(WORK, [proofs])
        st.caption("Each proof starts from a good plan. The times vary with the network and the server's load.")
    with pictures:
        _measurements(proofs)
    ask(lesson.question())


def _measurements(proofs: Proofs) -> None:
    results = proofs.results
    chart = proving_times(results, proofs.largest, LIMIT)
    live_chart(chart, key="proving_times", alt="Proving time by number of customers", height=share_of_screen(0.55))
    if proofs.alive:
        done = len(results) * lesson.STEP
        doing = f"Proving the optimum for {min(done + lesson.STEP, proofs.largest)} customers."
        progress(doing, proofs, key="proofs_progress")
    elif proofs.error:
        show_error(proofs.error)
    if results:
        st.table([_line(result) for result in results], border="horizontal", alt="The proofs so far")


def _line(result: Result) -> dict[str, str]:
    size = result.instance.size
    return {
        "Customers": str(size),
        "Schedules": _large(lesson.schedules(size)),
        "Orders of one full route": _large(lesson.orders(size)),
        "Time": duration(result.seconds).replace(" ", "\u00a0"),
        "Outcome": lesson.outcome(result),
    }


def _large(number: int) -> str:
    digits, power = f"{number:.1e}".split("e")
    return f"{number:,}" if number < 10**7 else rf"${{{digits} \times 10^{{{int(power)}}}}}$"
