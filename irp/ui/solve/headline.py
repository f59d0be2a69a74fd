"""The headline numbers, and the lines that say what is going on."""

import streamlit as st

from irp.algorithms import method_of
from irp.algorithms.labels import describe_settings, follows_the_paper, paper_parts
from irp.model import Status, why_infeasible
from irp.model.greedy_plan import ONLY_GREEDY
from irp.model.headline import headline
from irp.model.labels import titled
from irp.model.units import money
from irp.reports.outcome import what_changed, what_next
from irp.reports.words import assumed_words, duration, gap
from irp.ui.background.live_run import LiveRun
from irp.ui.live.feed import Feed
from irp.ui.live.progress import CUT_OFF, progress
from irp.ui.live.text import Number, fed_text, numbers
from irp.ui.messages import plain, show_error
from irp.ui.navigation import page_path
from irp.ui.presenter import presenting
from irp.ui.solve.display import Display, Scene
from irp.ui.solve.state import sidebar_refusal
from irp.ui.state.more import wants_more
from irp.ui.ways_out import show_ways_out

NOTHING = "–"
INTRODUCTION = (
    "In the **Inventory Routing Problem** a supplier (■) keeps its customers' tanks from running dry at the least "
    "cost of driving and storing; the map shows one period's route."
)


def opening_words(display: Display) -> None:
    """What the problem is, or once a search has ended, what came of it."""
    scene, result = display.scene, display.scene.result
    if result and result.is_greedy:
        st.markdown(f"**{ONLY_GREEDY}** Next, let it run for longer.")
    elif result and result.best and not result.parameters.algorithm.proves:
        changed = what_changed(result, display.ranking.evaluation, scene.earlier_runs)
        st.markdown(f"**{plain(changed)}** {plain(what_next(result, display.known_costs, scene.earlier_runs))}")
    else:
        st.markdown(INTRODUCTION)


def headline_numbers(feed: Feed[Display]) -> None:
    shown = [_cost, _gap, _generation] + [_time, _found] * (wants_more() and not presenting())
    fed_text(feed, lambda display: numbers(number(display) for number in shown), key="headline")


def _cost(display: Display) -> Number:
    cost, start, instance = display.cost, display.ranking.cost, display.scene.instance
    if instance.holding_assumed and cost is not None:
        title, given, _ = headline(instance, parts := display.shown.evaluation.cost)
        about = (
            "The holding costs are a guess, so they stand apart. The search, the gap and the convergence count both."
        )
        return Number(titled(title, instance.units.cost), money(given), assumed_words(instance, parts), about)
    if cost is None:
        note = "the search still breaks a rule" if display.snapshot and display.snapshot.current else "no feasible plan"
    elif display.shown is display.ranking:
        note = "a quick first plan"
    else:
        note = f"{abs(1 - cost / start):.1%} {'below' if cost <= start else 'above'} the first plan" if start else ""
    about = "Transport plus holding. The first plan is the paper's ranking, or a greedy one if that overruns a shift."
    return Number(titled("Best cost", instance.units.cost), NOTHING if cost is None else money(cost), note, about)


def _gap(display: Display) -> Number:
    known, cost = display.known_costs, display.cost
    about = "How far the best cost lies above the best one known."
    if known.cost is None:
        return Number("Gap", NOTHING, "no best cost is known", about)
    note = f"to the {'optimum' if known.proven else 'best known'}, {money(known.cost)}"
    note += " in all" * display.scene.instance.holding_assumed
    if cost is None:
        return Number("Gap", NOTHING, note, about)
    if known.bound and not known.proven:
        note = f"{gap(cost, known.bound)} to the bound"
    return Number("Gap", gap(cost, known.cost, known.rounding), note, about)


def _generation(display: Display) -> Number:
    value = f"{display.snapshot.generation:,}" if display.snapshot else NOTHING
    about = method_of(display.parameters).about_generation
    if display.parameters.algorithm.proves:
        return Number("Nodes", value, "of the search tree", about)
    total, effort = display.parameters.generations, display.parameters.effort
    note = "until the time is up" if total is None else f"of {total:,}"
    if effort and display.parameters.algorithm.counts_effort:
        spent = f"effort {min(round(display.snapshot.effort if display.snapshot else 0, 3), effort):g} of {effort:g}"
        note = spent if total is None else f"{note}, {spent}"
    return Number("Generation", value, note, about)


def _time(display: Display) -> Number:
    limit, value = display.parameters.most_seconds, duration(display.snapshot.seconds) if display.snapshot else NOTHING
    about = "Computing time alone: the pace, pauses and the queue are left out."
    if display.snapshot and display.snapshot.uncompiled:
        return Number("Time", value, "not yet compiled", "The compiled search makes the same plans far sooner.")
    return Number("Time", value, f"of {limit:g} s of search" if limit else "of search", about)


def _found(display: Display) -> Number:
    best = display.snapshot.best if display.snapshot else None
    unit = "at node" if display.parameters.algorithm.proves else "in generation"
    value, note = (duration(best.seconds), f"{unit} {best.generation:,}") if best else (NOTHING, "not yet")
    return Number("Best found", value, note, "When the search first reached its best plan.")


def progress_line(feed: Feed[Display]) -> None:
    """Beside the buttons, whenever there is nothing to replay."""
    scene = feed.first.scene
    if (run := scene.run) and scene.running:
        progress(
            lambda: "Stopping" if run.signal.is_set() else "Paused" if run.paused else "Searching", run, key="progress"
        )
    elif not (scene.run or presenting() or sidebar_refusal()):
        with st.container(horizontal=True, vertical_alignment="center", gap="xxsmall", key="invitation"):
            st.caption("**Run** looks for a cheaper plan.", width="content")
            st.page_link(page_path("learn"), label="New to this?", help="The first lesson explains the problem.")


def settings_line(display: Display) -> None:
    scene = display.scene
    if not scene.run:
        if wants_more() or presenting():
            st.caption(f"**Next run** · {plain(describe_settings(display.parameters))}")
        return
    st.caption(f"**{_stage(scene.run, scene)}** · {plain(describe_settings(scene.parameters))}{_next_run(scene)}")


def _next_run(scene: Scene) -> str:
    return " · *your changes in the sidebar apply to the next run*" if scene.out_of_date else ""


def paper_line(display: Display) -> None:
    if follows_the_paper(display.parameters):
        st.caption(plain(paper_parts(display.parameters)))


def _stage(run: LiveRun, scene: Scene) -> str:
    if scene.view.generation is not None:
        return f"Replaying generation {scene.view.generation:,}"
    if scene.running:
        return "This run"
    if scene.result and scene.result.status is Status.OPTIMAL:
        return "Proven optimal"
    if run.parameters.algorithm.proves:
        return "From the proof"
    return "Finished" if run.progress >= 1 else "Cut off" if run.cut_off else "Stopped"


def trouble(display: Display) -> None:
    """Why no plan is on show."""
    scene = display.scene
    if scene.run and scene.run.error:
        show_error(scene.run.error)
    elif refusal := sidebar_refusal():
        st.warning(refusal, icon=":material/block:")
    if scene.run and scene.run.cut_off and scene.run.progress < 1:
        kept = "This is the best plan that it had stored." if display.history else "It had not found a plan yet."
        st.markdown(f":orange[:material/power_off:] {CUT_OFF}. {kept}")
    if display.cost is not None or scene.running:
        return
    if reason := why_infeasible(scene.instance):
        show_error(f"This instance has no feasible plan. {reason}")
        show_ways_out(scene.instance)
    elif scene.result and display.history and scene.result.reason:
        st.warning(plain(scene.result.reason), icon=":material/search_off:")
        show_ways_out(scene.instance)
    elif not display.history:
        broken = plain(display.ranking.evaluation.violations[0])
        st.info(f"The first plan breaks a rule, so it is not drawn. {broken} Run the search to find one that fits.")
