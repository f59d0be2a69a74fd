"""The Race tab: maps side by side, and one convergence chart, live."""

from functools import partial

import streamlit as st
from markupsafe import Markup

from irp.charts.runs.known_costs import KnownCosts
from irp.charts.runs.race import Lane, shared_convergence
from irp.experiments.race import Race, verdict
from irp.model import Instance, Result, why_infeasible
from irp.model.method_limits import why_refused
from irp.model.wording import counted
from irp.ui.compare.background import RaceRun
from irp.ui.compare.lanes import lane_card, magnify_toggle, paper_lines
from irp.ui.compare.race_controls import race_controls
from irp.ui.compare.state import state
from irp.ui.live.chart import fed_chart
from irp.ui.live.feed import Content, Feed
from irp.ui.live.text import fed_text, progress_bar
from irp.ui.messages import plain, show_error
from irp.ui.plan_view import Plans
from irp.ui.presenter import presenter_buttons, presenting, room_code
from irp.ui.run_buttons import pace_control, run_buttons
from irp.ui.visitors.session import is_pinned, pin_run
from irp.ui.ways_out import show_ways_out

LUCK = "One race is one seed: a sweep tells whether it was luck."
UNEQUAL = "It is one seed, and the racers took unequal time: try equal time, or a sweep."


def race_tab(instance: Instance) -> None:
    if not presenting():
        with st.sidebar:
            race_controls(instance)
    run = state().race_on_show()
    race = run.race if run else state().chosen_race()
    as_drawn = _activity(run)
    feed = Feed(partial(_lanes, race, race.labels, run))
    with st.container(key="race", gap="xsmall"):
        _buttons(race, run)
        with st.container(key="race_status"):
            _status(feed, race, run)
        with st.container(horizontal=True, gap="xsmall", key="lanes"):
            for place in range(len(race.racers)):
                with st.container(gap=None):
                    lane_card(feed, place, Plans(instance), state().map, key="race", abreast=len(race.racers))
        with st.container(horizontal=True, key="race_end"):
            _convergence(feed, race, started=run is not None)
            room_code()
    if not presenting():
        magnify_toggle()
        paper_lines(feed.first)
    if as_drawn[1]:
        feed.follow(partial(_activity, run), as_drawn)


def _activity(run: RaceRun | None) -> tuple[bool, bool]:
    return (run.alive, run.moving) if run else (False, False)


def _lanes(race: Race, labels: list[str], run: RaceRun | None) -> list[Lane]:
    histories = [history.snapshots for history in run.histories] if run else [()] * len(race.racers)
    racers = [racer.resolved(race.instance) for racer in race.racers]
    return [Lane(*lane) for lane in zip(labels, racers, histories, strict=True)]


def _buttons(race: Race, run: RaceRun | None) -> None:
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", key="race_bar"):
        about = "Run the racers of the sidebar on this instance."
        label = "Carry on" if run and run.alive and run.paused else "Start the race"
        blocked = bool(why_infeasible(race.instance) or why_refused(race.instance, race.racers))
        run_buttons(run, state().live_race, label, about, blocked=blocked)
        if not state().equal_time:
            pace_control(state().pace, state().set_pace)
        st.space("stretch")
        if not presenting():
            unpinned = [result for result in run.results if result.plan and not is_pinned(result)] if run else []
            about = "Keep these runs under Pinned runs, beside those from the Solve page."
            st.button("Pin", icon=":material/keep:", help=about, disabled=not unpinned, on_click=_pin, args=(unpinned,))
        presenter_buttons()


def _pin(results: list[Result]) -> None:
    for result in results:
        pin_run(result)


def _convergence(feed: Feed[list[Lane]], race: Race, started: bool) -> None:
    if not started:
        st.caption("Once the race starts, a chart here follows each racer's best cost.")
        return
    levels, magnified = KnownCosts.published(race.instance).levels, state().magnified

    def curves(lanes: list[Lane]) -> Content:
        by_time, units = race.seconds is not None, race.instance.units
        build = partial(shared_convergence, lanes, by_time=by_time, levels=levels, magnified=magnified, units=units)
        return Content(build, (race, magnified, [lane.history[-1:] for lane in lanes]))

    alt = "Each racer's best cost as the race goes on"
    fed_chart(feed, curves, key="race_convergence", alt=alt, height="var(--race-chart-height)")


def _status(feed: Feed[list[Lane]], race: Race, run: RaceRun | None) -> None:
    budget = counted(race.generations or 0, "generation") if race.seconds is None else f"{race.seconds:g} s"
    terms = f"on {race.instance.name}, with {budget} each."
    if reason := why_infeasible(race.instance):
        show_error(f"No racer can find a plan. {reason}")
        show_ways_out(race.instance)
    elif refusal := why_refused(race.instance, race.racers):
        st.warning(refusal, icon=":material/block:")
    elif run is None:
        st.markdown(plain(f"{counted(len(race.racers), 'racer')} {terms}"))
    elif run.alive:

        def line(lanes: list[Lane]) -> Markup:
            made = min(lane.history[-1].generation if lane.history else 0 for lane in lanes)
            now = f" This is generation {made:,}." if race.seconds is None else ""
            return progress_bar(run.progress, run.delay or f"{'Paused' if run.paused else 'Racing'} {terms}{now}")

        fed_text(feed, line, key="race_progress")
    elif run.error:
        show_error(run.error)
    else:
        costs = [result.cost.total if result.cost else None for result in run.results]
        outcome = verdict(race.labels, costs, race.instance.units.cost)
        times = [result.seconds for result in run.results]
        caveat = UNEQUAL if race.seconds is None and max(times) > 2 * min(times) else LUCK
        st.markdown(f"{'' if run.complete else 'Stopped early. '}**{plain(outcome)}** {caveat}")
