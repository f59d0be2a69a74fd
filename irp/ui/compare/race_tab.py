"""The Race tab: maps side by side, and one convergence chart, live."""

import streamlit as st

from irp.charts.race import Lane, shared_convergence
from irp.charts.yardstick import Yardstick
from irp.experiments.race import Race, verdict
from irp.model import Instance, Result, why_infeasible
from irp.model.wording import counted
from irp.ui.compare.background import RaceRun
from irp.ui.compare.lanes import lane_card, magnify_toggle, paper_lines, period_choice
from irp.ui.compare.race_controls import chosen_race, race_controls
from irp.ui.compare.state import state
from irp.ui.live_chart import live_chart
from irp.ui.live_run import Pace
from irp.ui.messages import plain, show_error
from irp.ui.session import is_pinned, pin_run
from irp.ui.ticks import TICK_SECONDS, live_fragment
from irp.ui.ways_out import show_ways_out

LUCK = "One race is one seed: a sweep tells whether it was luck."
UNEQUAL = "It is one seed, and the racers took unequal time: try equal time, or a sweep."


def race_tab(instance: Instance) -> None:
    with st.sidebar:
        race_controls(instance)
    race, run = chosen_race(), state().race
    if run and run.race.instance != instance:
        run.stop()
        run = state().race = None
    running = bool(run and run.alive)
    if run and not running and run.race != race:
        run = None  # show the new line-up
    race = run.race if run else race
    with st.container(horizontal=True, vertical_alignment="center"):
        _buttons(instance, run, running)
        magnified = magnify_toggle("race_magnified")
        periods = period_choice(instance.periods, len(race.racers), "race_periods")
    track = live_fragment(_track, TICK_SECONDS if running else None)
    if why_infeasible(race.instance) and not running:
        show_ways_out(race.instance)
    track(race, run, running, periods, magnified)
    paper_lines([Lane(name, racer, ()) for name, racer in zip(race.labels, race.racers, strict=True)])


def _buttons(instance: Instance, run: RaceRun | None, running: bool) -> None:
    st.button(
        "Start the race",
        type="primary",
        icon=":material/flag:",
        help="Run the racers of the sidebar on this instance.",
        disabled=running or bool(why_infeasible(instance)),
        on_click=_start,
    )
    st.button("Stop", icon=":material/stop:", help="End the race as it stands.", disabled=not running, on_click=_stop)
    unpinned = [result for result in run.results if result.plan and not is_pinned(result)] if run else []
    st.button(
        "Pin these runs",
        icon=":material/keep:",
        help="Keep them under Pinned runs, beside those from the Solve page.",
        disabled=running or not unpinned,
        on_click=_pin,
        args=(unpinned,),
    )
    if not state().equal_time:
        about = "Linger on the early generations, where the maps change most. The results stay the same."
        watch = st.toggle("Slow motion", True, help=about, key="race_watch", persist_state="session")
        if run and run.race.seconds is None:
            run.pace = Pace.WATCH if watch else Pace.FULL


def _start() -> None:
    if not ((run := state().race) and run.alive):
        pace = Pace.WATCH if st.session_state.get("race_watch", True) else Pace.FULL
        state().race = RaceRun(chosen_race(), pace).start()


def _pin(results: list[Result]) -> None:
    for result in results:
        pin_run(result)


def _stop() -> None:
    if run := state().race:
        run.stop()


def _track(race: Race, run: RaceRun | None, was_running: bool, periods: list[int] | None, magnified: bool) -> None:
    if was_running and run and not run.alive:
        st.rerun()  # to stop the timer
    histories = [history.snapshots for history in run.histories] if run else [()] * len(race.racers)
    racers = [racer.resolved(race.instance) for racer in race.racers]
    lanes = [Lane(*lane) for lane in zip(race.labels, racers, histories, strict=True)]
    with st.container(key="race_status"):
        _status(race, run, was_running)
    for place, (column, lane) in enumerate(zip(st.columns(len(lanes), border=True), lanes, strict=True)):
        with column.container(gap=None):
            lane_card(race.instance, lane, periods, key=f"race_map_{place}", abreast=len(lanes))
    if not any(histories):
        st.caption("Once the race starts, a chart here follows each racer's best cost.")
        return
    live_chart(
        shared_convergence(
            lanes,
            by_time=race.seconds is not None,
            levels=Yardstick.published(race.instance).levels,
            magnified=magnified,
        ),
        key="race_convergence",
        alt="Each racer's best cost so far",
        height="clamp(165px, 100vh - 690px, 230px)",
    )


def _status(race: Race, run: RaceRun | None, running: bool) -> None:
    budget = counted(race.generations or 0, "generation") if race.seconds is None else f"{race.seconds:g} s"
    if reason := why_infeasible(race.instance):
        show_error(f"No racer can find a plan. {reason}")
    elif run is None:
        st.progress(0.0, plain(f"{' against '.join(race.labels)} on {race.instance.name}, with {budget} each."))
    elif running:
        st.progress(min(run.progress, 1.0), run.delay or f"Racing, with {budget} each.")
    elif run.error:
        show_error(run.error)
    else:
        outcome = verdict(race.labels, [result.cost.total if result.cost else None for result in run.results])
        times = [result.seconds for result in run.results]
        caveat = UNEQUAL if race.seconds is None and max(times) > 2 * min(times) else LUCK
        st.progress(min(run.progress, 1.0), f"{'' if run.complete else 'Stopped early. '}**{plain(outcome)}** {caveat}")
