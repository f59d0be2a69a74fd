"""Lesson 8: why the schedule must evolve."""

from functools import partial

import streamlit as st

from irp.catalogue import sample
from irp.charts.runs.race import Lane, shared_convergence
from irp.lessons.common.maps import lesson_map
from irp.lessons.common.navigation import title_row
from irp.lessons.common.widgets import (
    ask,
    controls_and_pictures,
    seed_slider,
    share_of_screen,
    stop_or_repeat,
    tell,
    work_for,
)
from irp.lessons.scopes import logic as lesson
from irp.model import Plan
from irp.ui.background.live_run import LiveRun
from irp.ui.background.paced import Pace
from irp.ui.live.chart import live_chart
from irp.ui.live.fragment import REFRESH_SECONDS, live_fragment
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
        key = st.selectbox(
            "Network", lesson.SAMPLES, format_func=_sample_name, key="network", bind="query-params", help=about
        )
        instance, seed = sample(key).instance, seed_slider("race")
        runs = work_for(WORK, (key, seed), lambda: [LiveRun(instance, p, Pace.WATCH) for p in lesson.contestants(seed)])
        stop_or_repeat(WORK, runs)
        every = REFRESH_SECONDS if any(run.alive for run in runs) else None
        live_fragment(_status, every and 2 * every)(runs, every is not None)
        st.caption("The Benchmark page measures the same on the paper's own instances, under *What each part adds*.")
    with pictures:
        live_fragment(_pictures, every)(runs)
    ask(lesson.question())


def _sample_name(key: str) -> str:
    return sample(key).instance.name


def _status(runs: list[LiveRun], refreshing: bool) -> None:
    if any(run.alive for run in runs):
        done = min(run.progress for run in runs)
        st.progress(done, next(filter(None, (run.delay for run in runs)), "The same seed, and the paper's operators."))
    elif refreshing:
        st.rerun()
    elif error := next(filter(None, (run.error for run in runs)), None):
        show_error(error)
    else:
        tell(lesson.verdict(*(run.best for run in runs)))


def _pictures(runs: list[LiveRun]) -> None:
    for run, column in zip(runs, st.columns(2), strict=True):
        name, best = lesson.NAMES[run.parameters.scope], run.best
        price = f" · {best.cost.total:,.0f} :small[:gray[({lesson.workload(best.plan)})]]" if best else ""
        plan = best.plan if best else Plan(((),) * run.instance.periods)
        with column:
            st.markdown(f"**{name}**{price}")
            routes = partial(lesson_map, run.instance, plan, aspect=1.1, letters=0, crosses=False)
            key, height = f"scope_{run.parameters.scope}", share_of_screen(0.56)
            live_chart(routes, key=key, alt=f"Best plan: {name}", height=height, version=(run, plan))
    lanes = [Lane(lesson.NAMES[run.parameters.scope], run.parameters, run.snapshots) for run in reversed(runs)]
    curves = shared_convergence(lanes, by_time=False)
    live_chart(curves, key="scope_race", alt="The best cost of each search", height=share_of_screen(0.38))
