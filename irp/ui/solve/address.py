"""The Solve page as an address, and back."""

from irp.model import Algorithm, Instance
from irp.model.parameters import MAX_GENERATIONS
from irp.ui.background.paced import Pace
from irp.ui.plan_view import MapView
from irp.ui.presenter import presenter_query
from irp.ui.presets import as_preset, comparable
from irp.ui.solve.details import TABS
from irp.ui.solve.panels import MAX_CURVES
from irp.ui.solve.state import Board, View, desk
from irp.ui.visitors.address import choice_in, choose_entry, count_in, is_on, linked_entry, word
from irp.ui.visitors.link import Query, as_query, is_link, read_solve_settings, solve_query
from irp.ui.visitors.session import current_instance, session


def page_query() -> dict[str, str]:
    board, usual = desk().board, View()
    query = solve_query(session().parameters) | presenter_query()
    if board.instance != current_instance():
        return query
    view = board.view
    looks = {
        "customer": view.customer,
        "delivery": view.delivery + 1 if view.customer and view.delivery is not None else None,
        "curves": None if view.curves is None else ",".join(map(str, view.curves)),
        "axis": "time" if view.axis == "Time" else None,
        "tab": None if view.tab == usual.tab else word(view.tab),
        "pace": None if desk().pace is Pace.WATCH else word(desk().pace),
    }
    return query | view.map.query() | as_query(looks) | _run_query(board)


def _run_query(board: Board) -> dict[str, str]:
    """A seed gives the same run again, so a link holds a run by saying how far to make it."""
    shown, settings = board.parameters, session().parameters.resolved(board.instance)
    if not shown or shown.algorithm is Algorithm.EXACT or comparable(shown) != comparable(settings):
        return {}
    if (board.run and board.running and not board.run.paused) or not (history := board.history):
        return {"run": "1"}
    if board.view.generation is not None:
        return {"generation": str(board.view.generation)}
    return {"run": "1"} if history[-1].progress >= 1 else {"generation": str(history[-1].generation)}


def follow_link(query: Query) -> None:
    entry = linked_entry(query)
    parameters = as_preset(read_solve_settings(query), entry.instance) if is_link(query) else session().parameters
    view, pace = _view(query, entry.instance), choice_in(query, "pace", {pace: pace for pace in Pace}, Pace.WATCH)
    generation = count_in(query, "generation", 0, MAX_GENERATIONS)
    choose_entry(entry)
    session().parameters = parameters
    state = desk()
    state.turn_to_chosen()
    state.board.view, state.chosen, state.notice = view, None, None
    state.set_pace(pace)
    if generation is None and not is_on(query, "run"):
        return
    if state.board.run:
        state.board.run.stop()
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
