"""The Solve page as an address, and back."""

from irp.model import Algorithm, Instance
from irp.model.parameters import MAX_GENERATIONS
from irp.ui.background.paced import Pace
from irp.ui.plan_view import MapView
from irp.ui.presenter import presenter_query
from irp.ui.presets import as_preset, comparable
from irp.ui.solve.details import TABS
from irp.ui.solve.panels import MAX_CURVES
from irp.ui.solve.state import InstanceRuns, View, solve_state
from irp.ui.visitors.address import choice_in, choose_entry, count_in, is_on, linked_entry, word
from irp.ui.visitors.link import Query, as_query, is_link, read_solve_settings, solve_query
from irp.ui.visitors.session import current_instance, session


def page_query() -> dict[str, str]:
    active, usual = solve_state().active, View()
    query = solve_query(session().parameters) | presenter_query()
    if active.instance != current_instance():
        return query
    view = active.view
    looks = {
        "customer": view.customer,
        "delivery": view.delivery + 1 if view.customer and view.delivery is not None else None,
        "curves": None if view.curves is None else ",".join(map(str, view.curves)),
        "axis": "time" if view.axis == "Time" else None,
        "tab": None if view.tab == usual.tab else word(view.tab),
        "pace": None if solve_state().pace is Pace.WATCH else word(solve_state().pace),
    }
    return query | view.map.query() | as_query(looks) | _run_query(active)


def _run_query(active: InstanceRuns) -> dict[str, str]:
    """A seed gives the same run again, so a link holds a run by saying how far to make it."""
    shown, settings = active.parameters, session().parameters.resolved(active.instance)
    if not shown or shown.algorithm is Algorithm.EXACT or comparable(shown) != comparable(settings):
        return {}
    if (active.run and active.running and not active.run.paused) or not (history := active.history):
        return {"run": "1"}
    if active.view.generation is not None:
        return {"generation": str(active.view.generation)}
    return {"run": "1"} if history[-1].progress >= 1 else {"generation": str(history[-1].generation)}


def follow_link(query: Query) -> None:
    entry = linked_entry(query)
    parameters = as_preset(read_solve_settings(query), entry.instance) if is_link(query) else session().parameters
    view, pace = _view(query, entry.instance), choice_in(query, "pace", {pace: pace for pace in Pace}, Pace.WATCH)
    generation = count_in(query, "generation", 0, MAX_GENERATIONS)
    choose_entry(entry)
    session().parameters = parameters
    state = solve_state()
    state.turn_to_chosen()
    state.active.view, state.chosen, state.notice = view, None, None
    state.set_pace(pace)
    if generation is None and not is_on(query, "run"):
        return
    if state.active.run:
        state.active.run.stop()
    if run := state.live_run():
        run.go_to(generation)


def _view(query: Query, instance: Instance) -> View:
    delivery = count_in(query, "delivery", 1, instance.periods)
    curves = [{"curve": node} for node in query.get("curves", "").split(",")[:MAX_CURVES] if node]
    nodes = [count_in(curve, "curve", 0, instance.size) or 0 for curve in curves]
    return View(
        map=MapView.of_link(query, instance.periods),
        curves=list(dict.fromkeys(nodes)) if "curves" in query else None,
        customer=count_in(query, "customer", 1, instance.size),
        delivery=None if delivery is None else delivery - 1,
        axis=choice_in(query, "axis", {axis: axis for axis in ("Generation", "Time")}, View.axis),
        tab=choice_in(query, "tab", {tab: tab for tab in TABS}, View.tab),
    )
