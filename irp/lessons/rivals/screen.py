"""Lesson 11: three ways to search."""

from functools import partial

import streamlit as st

from irp import charts
from irp.catalogue import sample
from irp.charts.runs.known_costs import KnownCosts
from irp.charts.runs.race import Lane, shared_convergence
from irp.lessons.common.navigation import title_row
from irp.lessons.common.widgets import (
    ask,
    controls_and_pictures,
    seed_slider,
    share_of_screen,
    slider,
    stop_or_repeat,
    tell,
    work_for,
)
from irp.lessons.rivals import logic as lesson
from irp.model import Algorithm, Parameters
from irp.model.method_limits import check_solver
from irp.ui.compare.background import RaceRun
from irp.ui.live.chart import live_chart
from irp.ui.live.fragment import REFRESH_SECONDS, live_fragment
from irp.ui.messages import show_error

WORK = "learn_rivals"


def show() -> None:
    title_row()
    st.markdown(
        "The GA and the MA breed a population. The paper's rival, **HAIR**, is a **tabu search**: it moves one "
        "solution, a visit or two at a time, and hands each new best plan to two **integer programs**. The small "
        "charts show what each holds just now, with a red triangle for whatever breaks a rule; HAIR's has a point for "
        "every 100 moves, which count as its generation. The wide chart shows the best plan of each."
    )
    controls, pictures = controls_and_pictures()
    with controls:
        about = "One of the sample instances. The larger it is, the further the three drift apart."
        network = st.selectbox(
            "Network", lesson.SAMPLES, format_func=_sample_name, key="contest", bind="query-params", help=about
        )
        left, right = st.columns(2)
        with left:
            seconds = slider("Seconds each", "each", 1, 10, 2, "They take turns on one core.")
        with right:
            seed = seed_slider("luck")
        about = "For how many moves HAIR may not undo a change."
        race = lesson.race(
            network, seconds, slider("Tabu tenure", "tenure", 0, 30, Parameters.tabu_tenure, about), seed
        )
        check_solver(race.racers)
        (run,) = runs = work_for(WORK, race, lambda: [RaceRun(race)])
        stop_or_repeat(WORK, runs)
        every = 2 * REFRESH_SECONDS if run.alive else None
        live_fragment(_status, every)(run, every is not None)
    with pictures:
        live_fragment(_pictures, every)(run)
    ask(lesson.QUESTION)


def _sample_name(key: str) -> str:
    instance = sample(key).instance
    return f"{instance.name}, {instance.size} customers"


def _status(run: RaceRun, refreshing: bool) -> None:
    if run.alive:
        st.progress(run.progress, run.delay or "The three take turns.")
    elif refreshing:
        st.rerun()
    elif run.error:
        show_error(run.error)
    else:
        tell(f"{lesson.verdict(run.results)} {lesson.share_of_programs(run.results[-1])}")


def _pictures(run: RaceRun) -> None:
    instance = run.race.instance
    lanes = [
        Lane(racer.algorithm.upper(), racer.resolved(instance), history.snapshots)
        for racer, history in zip(run.race.racers, run.histories, strict=True)
    ]
    for lane, column in zip(lanes, st.columns(len(lanes)), strict=True):
        algorithm = lane.parameters.algorithm
        if algorithm is Algorithm.HAIR:
            build = partial(charts.recent_walk, lane.history, waiting="")
        else:
            build = partial(charts.population, lane.history, lane.parameters, waiting="")
        with column:
            st.markdown(f"**{lane.name}** :small[{lesson.WAYS[algorithm]}]")
            key, alt, version = f"rivals_{algorithm}", f"What {lane.name} holds now", (run, lane.history[-1:])
            live_chart(build, key=key, alt=alt, height=share_of_screen(0.42), version=version)
    curves = shared_convergence(lanes, by_time=True, levels=KnownCosts.published(instance).levels, magnified=True)
    live_chart(curves, key="rivals_race", alt="The best cost of each search", height=share_of_screen(0.45))
