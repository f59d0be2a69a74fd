"""Lesson 8: why the schedule must evolve."""

from functools import partial

import streamlit as st
from markupsafe import Markup

from irp.catalogue import sample
from irp.charts.runs.race import Lane, shared_convergence
from irp.lessons.common.maps import lesson_map
from irp.lessons.common.navigation import title_row
from irp.lessons.common.widgets import (
    ask,
    choice,
    controls_and_pictures,
    seed_slider,
    share_of_screen,
    stop_or_repeat,
    tell,
)
from irp.lessons.scopes import logic as lesson
from irp.model import Measure, Plan
from irp.ui.background.live_run import LiveRun
from irp.ui.background.paced import Pace
from irp.ui.background.work import work_for
from irp.ui.live.chart import fed_chart
from irp.ui.live.feed import Content, Feed, follow
from irp.ui.live.progress import progress
from irp.ui.live.text import fed_text
from irp.ui.messages import show_error

WORK = "learn_scopes"


def show() -> None:
    title_row()
    st.markdown(
        "In the paper behind this lab, the ranking settles who is visited when, and only the **order** of the stops "
        "evolves: the scope **Routes**. **The algorithm as printed cannot reach the results printed with it.** "
        "So IRP Lab lets the **schedule** evolve too: the scope **Full**. Watch both."
    )
    controls, pictures = controls_and_pictures()
    with controls:
        about = "One of the sample instances."
        key = choice(st.selectbox, "Network", "network", lesson.SAMPLES, about, format_func=_sample_name)
        instance, seed = sample(key).instance, seed_slider("race")
        runs = work_for(WORK, (key, seed), lambda: [LiveRun(instance, p, Pace.WATCH) for p in lesson.contestants(seed)])
        follow(*runs)
        stop_or_repeat(WORK, runs)
        _status(runs)
        st.caption("The Benchmark page measures the same on the paper's own instances, under *What each part adds*.")
    with pictures:
        _pictures(runs)
    ask(lesson.question())


def _sample_name(key: str) -> str:
    return sample(key).instance.name


def _status(runs: list[LiveRun]) -> None:
    if any(run.alive for run in runs):
        progress("The same seed, and the paper's operators.", *runs, key="scopes_progress")
    elif error := next(filter(None, (run.error for run in runs)), None):
        show_error(error)
    else:
        tell(lesson.verdict(*(run.best for run in runs)))


def _pictures(runs: list[LiveRun]) -> None:
    def heading(run: LiveRun, _: list[Lane]) -> Markup:
        name = Markup("<b>{}</b>").format(lesson.NAMES[run.parameters.scope])
        if not (best := run.best):
            return name
        return name + Markup(' · {:,.0f} <span class="note">({})</span>').format(
            best.cost.total, lesson.workload(best.plan)
        )

    def routes(run: LiveRun, _: list[Lane]) -> Content:
        plan = run.best.plan if run.best else Plan(((),) * run.instance.periods)
        return Content(partial(lesson_map, run.instance, plan, aspect=1.1, letters=0, crosses=False), (run, plan))

    def curves(lanes: list[Lane]) -> Content:
        return Content(
            partial(shared_convergence, lanes, against=Measure.GENERATIONS), [lane.history[-1:] for lane in lanes]
        )

    feed = Feed(
        lambda: [Lane(lesson.NAMES[run.parameters.scope], run.parameters, run.snapshots) for run in reversed(runs)]
    )
    for run, column in zip(runs, st.columns(2), strict=True):
        scope = run.parameters.scope
        with column:
            fed_text(feed, partial(heading, run), key=f"scope_heading_{scope}")
            alt = f"Best plan: {lesson.NAMES[scope]}"
            fed_chart(feed, partial(routes, run), key=f"scope_{scope}", alt=alt, height=share_of_screen(0.56))
    fed_chart(feed, curves, key="scope_race", alt="The best cost of each search", height=share_of_screen(0.38))
