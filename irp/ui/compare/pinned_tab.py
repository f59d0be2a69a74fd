"""The Pinned runs tab: runs kept from the Solve page or a race, with the settings that differ picked out."""

from collections.abc import Sequence

import streamlit as st

from irp.charts.runs.known_costs import KnownCosts
from irp.charts.runs.race import Lane, shared_convergence
from irp.experiments.labels import setting_title, settings_in_use, short_labels
from irp.experiments.race import Race
from irp.model import PRESETS, Algorithm, Instance, Parameters, Result, Units, why_infeasible
from irp.reports.words import kind_of_distances
from irp.ui.compare.background import RaceRun
from irp.ui.compare.lanes import differences_table, lane_card, magnify_toggle, paper_lines
from irp.ui.compare.state import field, state
from irp.ui.live.chart import live_chart
from irp.ui.live.feed import Feed
from irp.ui.live.fragment import REFRESH_SECONDS, live_fragment
from irp.ui.messages import plain, show_error
from irp.ui.plan_view import Plans
from irp.ui.presets import comparable
from irp.ui.visitors.session import pin_run, pinned_runs, send_to_solve, unpin_run

ABREAST = 4
EXAMPLES = (PRESETS["As printed"], Parameters(algorithm=Algorithm.GA), Parameters())
EXAMPLE_GENERATIONS = 50


def pinned_tab(instance: Instance) -> None:
    _collect_examples()
    if results := pinned_runs():
        _comparison(results)
    else:
        _invitation(instance)


def _comparison(results: Sequence[Result]) -> None:
    labels = short_labels([comparable(result.parameters) for result in results], stored=True)
    lanes = [Lane(label, run.parameters, run.history) for label, run in zip(labels, results, strict=True)]
    one_problem = len({result.instance.fingerprint for result in results}) == 1
    if len(results) > 1:
        st.markdown("**What differs**")
        differences_table(labels, [_described(run.instance, run.parameters) for run in results], "pinned_settings")
    else:
        st.caption("One run is pinned. Pin another, on the Solve page or after a race, to see what differs.")
    if not one_problem:
        st.warning("These runs solve different problems, so a lower cost does not mean a better search.")
    abreast = max(2, min(len(results), ABREAST))
    st.markdown("**Their plans**")
    feed = Feed(lambda: lanes)
    with st.container(horizontal=True, gap="xsmall", key="lanes"):
        for place, result in enumerate(results):
            with st.container(gap=None):
                lane_card(feed, place, Plans(result.instance), state().map, key="pinned", abreast=abreast)
                _run_buttons(result)
    _convergence(lanes, results[0].instance if one_problem else None)
    paper_lines(lanes)


def _run_buttons(result: Result) -> None:
    with st.container(horizontal=True, horizontal_alignment="distribute"):
        about = "Open the Solve page with this run's settings."
        if st.button("To Solve", key=f"resend_{id(result)}", type="tertiary", icon=":material/route:", help=about):
            send_to_solve(result.parameters)
        st.button(
            "Unpin",
            key=f"unpin_{id(result)}",
            type="tertiary",
            icon=":material/keep_off:",
            help="Take this run out of the comparison.",
            on_click=unpin_run,
            args=(result,),
        )


def _convergence(lanes: Sequence[Lane], instance: Instance | None) -> None:
    by_time = any(lane.parameters.algorithm is Algorithm.EXACT for lane in lanes)  # which has no generations
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown("**Their convergence**")
        about = "Compare by seconds of search, not by generations."
        by_time = by_time or st.toggle("Against time", help=about, **field("by_time"))
        magnified = instance is not None and magnify_toggle()
    levels, units = (KnownCosts.published(instance).levels, instance.units) if instance else ((), Units())
    figure = shared_convergence(lanes, by_time=by_time, levels=levels, magnified=magnified, units=units)
    live_chart(figure, key="pinned_convergence", alt="Each pinned run's best cost so far", height=280)


def _described(instance: Instance, parameters: Parameters) -> dict[str, str]:
    settings = settings_in_use(parameters, stored=True)
    if not parameters.time_limit:  # then threads change only the speed
        settings.pop("threads", None)
    return {
        "Instance": instance.name,
        "Policy": instance.policy.upper(),
        "Vehicles": str(instance.vehicles),
        "Starting stock": "charged" if instance.initial_holding else "free",
        "Distances": kind_of_distances(instance) + ("rounded" if instance.round_distances else "exact"),
        "Closing stock": instance.closing_stock.label,
        **{setting_title(name): value for name, value in settings.items()},
    }


def _invitation(instance: Instance) -> None:
    race = Race(instance=instance, racers=EXAMPLES, generations=EXAMPLE_GENERATIONS)
    st.subheader("Nothing is pinned yet", anchor=False)
    st.markdown(
        "Pin a run on the Solve page, or after a race, and it appears here beside the others: their maps, their "
        "convergence, and the settings that differ. Or begin with these three: the algorithm as the paper prints it, "
        "the GA and the MA."
    )
    settings = [_described(instance, racer.resolved(instance)) for racer in race.racers]
    differences_table(["As printed", "GA", "MA"], settings, "example_settings")
    run = state().examples
    running = bool(run and run.alive)
    with st.container(horizontal=True):
        about = f"{EXAMPLE_GENERATIONS} generations each, on {plain(instance.name)}."
        blocked = running or bool(why_infeasible(instance))
        if st.button("Run and pin these three", type="primary", icon=":material/keep:", help=about, disabled=blocked):
            state().examples = run if running else RaceRun(race).start()
            st.rerun()
        if st.button("Go to Solve", icon=":material/route:", help="Make a run there, and pin it."):
            send_to_solve()
    if run:
        live_fragment(_examples_progress, REFRESH_SECONDS)(run)


def _examples_progress(run: RaceRun) -> None:
    if not run.alive:
        st.rerun()
    with st.container(horizontal=True, vertical_alignment="center"):
        st.progress(min(run.progress, 1.0), run.delay or "Running.")
        st.button("Stop", icon=":material/stop:", help="Pin the runs as they stand.", on_click=run.stop)


def _collect_examples() -> None:
    if (run := state().examples) and not run.alive:
        state().examples = None
        if run.error:
            show_error(run.error)
        for result in run.results:
            if result.history:
                pin_run(result)
