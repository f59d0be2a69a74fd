"""Lesson 11: three ways to search."""

from functools import partial

import streamlit as st

from irp import charts
from irp.algorithms import check_runs, method_of
from irp.catalogue import sample
from irp.charts.runs.known_costs import KnownCosts
from irp.charts.runs.race import Lane, shared_convergence
from irp.lessons.common.navigation import title_row
from irp.lessons.common.widgets import (
    ask,
    choice,
    controls_and_pictures,
    seed_slider,
    share_of_screen,
    slider,
    stop_or_repeat,
    tell,
)
from irp.lessons.rivals import logic as lesson
from irp.model import Measure, Parameters
from irp.ui.background.race_run import RaceRun
from irp.ui.background.work import work_for
from irp.ui.live.chart import fed_chart
from irp.ui.live.feed import Content, Feed, follow
from irp.ui.live.progress import progress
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
        network = choice(st.selectbox, "Network", "contest", lesson.SAMPLES, about, format_func=_sample_name)
        left, right = st.columns(2)
        with left:
            seconds = slider("Seconds each", "each", 1, 10, 2, "They take turns on one core.")
        with right:
            seed = seed_slider("luck")
        about = "For how many moves HAIR may not undo a change."
        race = lesson.race(
            network, seconds, slider("Tabu tenure", "tenure", 0, 30, Parameters.tabu_tenure, about), seed
        )
        check_runs(None, race.racers)
        (run,) = runs = work_for(WORK, race, lambda: [RaceRun(race)])
        follow(run)
        stop_or_repeat(WORK, runs)
        _status(run)
    with pictures:
        _pictures(run)
    ask(lesson.QUESTION)


def _sample_name(key: str) -> str:
    instance = sample(key).instance
    return f"{instance.name}, {instance.size} customers"


def _status(run: RaceRun) -> None:
    if run.alive:
        progress("The three take turns.", run, key="rivals_progress")
    elif run.error:
        show_error(run.error)
    else:
        tell(f"{lesson.verdict(run.results)} {lesson.share_of_programs(run.results[-1])}")


def _pictures(run: RaceRun) -> None:
    instance = run.race.instance
    racers, levels = [racer.resolved(instance) for racer in run.race.racers], KnownCosts.published(instance).levels

    def observe() -> list[Lane]:
        pairs = zip(racers, run.histories, strict=True)
        return [Lane(racer.algorithm.label, racer, history.snapshots) for racer, history in pairs]

    def holding(place: int, lanes: list[Lane]) -> Content:
        lane = lanes[place]
        if not method_of(lane.parameters).has_population:
            return Content(
                partial(charts.recent_walk, lane.history, lane.parameters, waiting=""), (run, lane.history[-1:])
            )
        return Content(partial(charts.population, lane.history, lane.parameters, waiting=""), (run, lane.history[-1:]))

    def curves(lanes: list[Lane]) -> Content:
        build = partial(shared_convergence, lanes, against=Measure.TIME, levels=levels, magnified=True)
        return Content(build, (run, [lane.history[-1:] for lane in lanes]))

    feed = Feed(observe)
    for place, (lane, column) in enumerate(zip(feed.first, st.columns(len(racers)), strict=True)):
        algorithm = lane.parameters.algorithm
        with column:
            st.markdown(f"**{lane.name}** :small[{lesson.WAYS[algorithm]}]")
            key, alt = f"rivals_{algorithm}", f"What {lane.name} holds now"
            fed_chart(feed, partial(holding, place), key=key, alt=alt, height=share_of_screen(0.42), minor=True)
    fed_chart(feed, curves, key="rivals_race", alt="The best cost of each search", height=share_of_screen(0.45))
