"""The Race tab: maps side by side, and one convergence chart, live."""

from functools import partial

import streamlit as st

from irp.algorithms import why_refused
from irp.algorithms.labels import effort_as_time
from irp.charts.runs.known_costs import KnownCosts
from irp.charts.runs.race import Lane, shared_convergence
from irp.experiments.race import Race, verdict
from irp.keeping.searches import KeptRun
from irp.model import Instance, Measure, why_infeasible
from irp.model.wording import counted
from irp.ui.background.paced import Pace
from irp.ui.background.race_run import RaceRun
from irp.ui.compare.address import COMPARE
from irp.ui.compare.lanes import lane_card, lane_weeks, magnify_toggle, paper_lines
from irp.ui.compare.race_controls import race_controls
from irp.ui.compare.state import line_up
from irp.ui.live.chart import fed_chart
from irp.ui.live.feed import Content, Feed, follow
from irp.ui.live.progress import CUT_OFF, progress
from irp.ui.messages import out_of_date, plain, show_error
from irp.ui.plan_view import plans_of
from irp.ui.presenter import presenter_buttons, presenting, room_code
from irp.ui.run_buttons import pace_control, run_buttons
from irp.ui.state.choice import return_to
from irp.ui.state.controls import act
from irp.ui.state.tab import current_tab, go_to, shelf
from irp.ui.ways_out import show_ways_out

LUCK = "One race is one seed: a sweep tells whether it was luck."
UNEQUAL = "It is one seed, and the racers took unequal time: try equal effort, or a sweep."


def race_tab(instance: Instance) -> None:
    if not presenting():
        with st.sidebar:
            race_controls(instance)
    run = COMPARE.now.shown_race()
    _end_other_race(run)
    follow(run)
    race, running = run.race if run else COMPARE.now.chosen_race(), bool(run and run.alive)
    feed = Feed(partial(_lanes, race, race.labels, run))
    plans = [plans_of(f"racer {place}", race.instance) for place in range(len(race.racers))]
    with st.container(key="race", gap="xsmall"):
        _buttons(run, running)
        with st.container(key="race_status"):
            _status(race, run, running)
        with st.container(horizontal=True, gap="xsmall", key="lanes"):
            for place in range(len(race.racers)):
                with st.container(gap=None):
                    lane_card(feed, place, plans, key="race", abreast=len(race.racers))
        with st.container(horizontal=True, key="race_end"):
            _convergence(feed, race, started=run is not None)
            room_code(COMPARE.address())
    if not presenting():
        magnify_toggle()
        lane_weeks(feed, plans, key="race")
        paper_lines(feed.first)


def open_race(item_id: str) -> None:
    """With its instance and its line-up in the sidebar."""
    if run := RaceRun.of(shelf().get(item_id)):
        race, state = run.race, COMPARE.now
        return_to(race.instance)
        racers = tuple(racer.replace(generations=None, time_limit=None, effort=None) for racer in race.racers)
        COMPARE.change(view="Race", race=item_id, racers=line_up(racers), budget=race.measure)
        COMPARE.change(effort=race.effort or state.effort)
        COMPARE.change(generations=race.generations or state.generations, seconds=race.seconds or state.seconds)
        shelf().touch(item_id)
        go_to("compare")


def _end_other_race(shown: RaceRun | None) -> None:
    """Another instance ends the race that this tab was showing, which is kept."""
    if (before := current_tab().drop(RaceRun)) and before is not shown:
        before.stop()
    current_tab().memo(RaceRun, None, lambda: shown)


def _live_race() -> RaceRun:
    """The race under way, or else a new one that waits for its first order."""
    state = COMPARE.now
    if not ((run := state.shown_race()) and run.going):
        (run := state.new_race()).pause()
        COMPARE.change(race=run.keep().item_id)
    return run


def _set_pace(pace: Pace) -> None:
    COMPARE.change(pace=pace)
    if (run := COMPARE.now.shown_race()) and run.race.seconds is None:
        run.pace = pace


def _lanes(race: Race, labels: list[str], run: RaceRun | None) -> list[Lane]:
    histories = [history.snapshots for history in run.histories] if run else [()] * len(race.racers)
    racers = [racer.resolved(race.instance) for racer in race.racers]
    return [Lane(*lane) for lane in zip(labels, racers, histories, strict=True)]


def _buttons(run: RaceRun | None, running: bool) -> None:
    state, race = COMPARE.now, COMPARE.now.chosen_race()
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", key="race_bar"):
        about = "Run the racers of the sidebar on this instance."
        label = "Carry on" if run and running and run.paused else "Start the race"
        blocked = not running and bool(why_infeasible(race.instance) or why_refused(race.instance, race.racers))
        run_buttons(run, _live_race, label, about, blocked=blocked)
        if state.budget is not Measure.TIME:
            pace_control(state.pace, _set_pace)
        if run and not running and not state.race_is_current():
            out_of_date("The sidebar has changed since this race.", brief=True)
        st.space("stretch")
        if not presenting():
            about = "Set these runs beside others, under Pinned runs."
            idle = running or not (run and any(result.plan for result in run.results))
            pin = act(_pin, run)
            st.button("Pin", key=f"pin--{state.race}", icon=":material/keep:", help=about, disabled=idle, on_click=pin)
        presenter_buttons()


def _pin(run: RaceRun) -> None:
    results = [result for result in run.results if result.plan]
    for result in results:
        shelf().pin(shelf().add_once(KeptRun(result)).id)
    current_tab().say(f"{counted(len(results), 'run')} of this race can be seen under Pinned runs.")


def _convergence(feed: Feed[list[Lane]], race: Race, started: bool) -> None:
    if not started:
        st.caption("Once the race starts, a chart here follows each racer's best cost.")
        return
    levels, magnified = KnownCosts.published(race.instance).levels, COMPARE.now.magnified

    def curves(lanes: list[Lane]) -> Content:
        against, units = race.measure, race.instance.units
        build = partial(shared_convergence, lanes, against=against, levels=levels, magnified=magnified, units=units)
        return Content(build, (race, magnified, [lane.history[-1:] for lane in lanes]))

    alt = "Each racer's best cost as the race goes on"
    fed_chart(feed, curves, key="race_convergence", alt=alt, height="var(--race-chart-height)")


def _status(race: Race, run: RaceRun | None, running: bool) -> None:
    terms = f"on {race.instance.name}, with {_budget(race)} each. {effort_as_time(race.racers)}".strip()
    if reason := why_infeasible(race.instance):
        show_error(f"No racer can find a plan. {reason}")
        show_ways_out(race.instance)
    elif not running and (refusal := why_refused(race.instance, COMPARE.now.chosen_race().racers)):
        st.warning(refusal, icon=":material/block:")
    elif run is None:
        st.markdown(plain(f"{counted(len(race.racers), 'racer')} {terms}"))
    elif running:

        def words() -> str:
            now = f" This is generation {run.generation:,}." if race.generations else ""
            return f"{'Paused' if run.paused else 'Racing'} {terms}{now}"

        progress(words, run, key="race_progress")
    elif run.error:
        show_error(run.error)
    else:
        costs = [result.cost.total if result.cost else None for result in run.results]
        outcome = verdict(race.labels, costs, race.instance.units.cost)
        times = [result.seconds for result in run.results]
        ending = "" if run.complete else f"{CUT_OFF}. " if run.cut_off else "Stopped early. "
        caveat = UNEQUAL if race.generations and max(times) > 2 * min(times) else LUCK
        caveat = "These costs include the assumed holding. " * race.instance.holding_assumed + caveat
        st.markdown(f"{ending}**{plain(outcome)}** {caveat} {effort_as_time(race.racers)}".strip())


def _budget(race: Race) -> str:
    if race.effort:
        return f"an effort of {race.effort:g}"
    return f"{race.seconds:g} s" if race.seconds else counted(race.generations or 0, "generation")
