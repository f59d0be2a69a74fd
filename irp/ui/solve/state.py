"""The Solve page's state, and the same as an address."""

from dataclasses import dataclass, field, replace
from typing import Any

from irp.algorithms import why_refused
from irp.keeping.content import Kind
from irp.keeping.links import shared_copy, shared_link
from irp.keeping.searches import KeptRun, settings_digest
from irp.model import InputError, Instance, Parameters
from irp.model.parameters import MAX_GENERATIONS
from irp.ui.background.live_run import LiveRun
from irp.ui.background.paced import Pace
from irp.ui.plan_view import MapView
from irp.ui.presets import OPENING, as_preset
from irp.ui.state.choice import (
    Entry,
    current_entry,
    current_instance,
    current_key,
    return_to,
    select_instance,
)
from irp.ui.state.link import (
    Query,
    as_query,
    choice_in,
    count_in,
    is_link,
    is_on,
    own_operators,
    read_solve_settings,
    solve_query,
    word,
)
from irp.ui.state.page import PageState
from irp.ui.state.tab import current_visitor, go_to, shelf

MAX_CURVES = 12
TABS = ("Cost split", "Deliveries", "Vehicles", "Diversity", "Penalties", "Operators")
EARLIER_TAB = "vehicle-loads"  # as released links call Vehicles


@dataclass(frozen=True)
class View:
    """How the visitor is looking at one instance."""

    map: MapView = field(default_factory=MapView)
    curves: tuple[int, ...] | None = None  # whose stock is drawn; None: the first few
    customer: int = 0  # selected, unless it is 0
    delivery: int | None = None  # the period of the selected delivery
    generation: int | None = None  # being replayed; None: the latest
    axis: str = "Generation"  # of the convergence chart
    tab: str = ""  # if empty, the one that suits the instance
    week: bool = False  # while presenting, the table of the week takes the charts' place

    def kept(self) -> "View":
        """For another instance."""
        return View(tab=self.tab, week=self.week)


@dataclass(frozen=True)
class SolveState:
    parameters: Parameters = OPENING
    pace: Pace = Pace.WATCH
    view: View = field(default_factory=View)
    run: str | None = None  # the item on show
    subject: str = ""  # of the sidebar's instance, when the run and the view were fitted to it
    proving: str | None = None  # the item of the proof that was started here, while it is under way
    own: bool = False  # whether the instance is the visitor's own, and no sample
    other_depth: int | None = (
        None  # the VNS depth for the other kind: a sample is for watching, and their own for solving
    )
    policies: tuple[str, ...] = ()  # the items of a run under each policy, while their dialog is open


def shown_run(state: SolveState | None = None) -> LiveRun | None:
    return LiveRun.of(shelf().get((state or SOLVE.now).run))


def shown_subject() -> str:
    return item.subject if (item := shelf().get(SOLVE.now.run)) else SOLVE.now.subject


def change_view(**changes: Any) -> None:
    SOLVE.change(view=replace(SOLVE.now.view, **changes))


def set_pace(pace: Pace) -> None:
    SOLVE.change(pace=pace)
    if run := shown_run():
        run.pace = pace


def sidebar_refusal() -> str | None:
    """Why the sidebar's algorithm does not take the sidebar's instance."""
    return why_refused(current_instance(), [SOLVE.now.parameters])


def check_sidebar() -> None:
    if own := own_operators(SOLVE.now.parameters):
        raise InputError(
            f"{own[0].label} is a Python function, and a saved run keeps only its name. "
            "Choose an aim, or another operator under More controls."
        )
    if refusal := sidebar_refusal():
        raise InputError(refusal)


def live_run() -> LiveRun:
    """The run under way, or else a new one that waits for its first order."""
    run = shown_run()
    change_view(generation=None)
    return run if run and run.going else new_run()


def new_run() -> LiveRun:
    check_sidebar()
    run = LiveRun(current_instance(), SOLVE.now.parameters, SOLVE.now.pace)
    run.pause()
    show_run(run.keep().item_id)
    select_instance(current_key())  # whoever has worked on it has chosen it
    return run


def show_run(item_id: str | None) -> None:
    """In place of the run on show. If that is under way it goes on, and My work lists it."""
    state = SOLVE.now
    view = replace(state.view, generation=None, axis="Time" if state.view.axis == "Time" else "Generation")
    SOLVE.change(run=item_id, view=view if _is_on(state.run, state.subject, or_none=True) else view.kept())


def turn_to_chosen(*, stop: bool = True) -> None:
    """Leave a run that is on another instance than the sidebar's."""
    if (run := shown_run()) and not _is_on(run.item_id, current_entry().subject):
        show_run(None)
        if stop:
            run.stop()


def open_run(item_id: str) -> None:
    """With its own instance and its own settings."""
    if run := LiveRun.of(shelf().get(item_id)):
        is_proof = run.parameters.algorithm.proves
        send_to_solve(run.instance, None if is_proof else run.parameters)
        shelf().touch(item_id)
        if not (is_proof and run.alive):  # which has a line of its own
            show_run(item_id)


def send_to_solve(instance: Instance, parameters: Parameters | None = None) -> None:
    """The threads stay, since they belong to the machine."""
    return_to(instance)
    if parameters:
        SOLVE.change(parameters=as_preset(parameters.replace(threads=SOLVE.now.parameters.threads), instance))
    turn_to_chosen(stop=False)
    go_to("solve")


def solve_at_once() -> None:
    """Open the page, and run the chosen instance."""
    go_to("solve")
    select_instance(current_key())
    turn_to_chosen(stop=False)
    if not sidebar_refusal():  # which the page shows
        live_run().resume()


def sidebar_digest(state: SolveState) -> str:
    return settings_digest(state.parameters.resolved(current_instance()))


def _is_on(item_id: str | None, subject: str, or_none: bool = False) -> bool:
    return item.subject == subject if (item := shelf().get(item_id)) else or_none


def _settle(state: SolveState) -> SolveState:
    """Another instance brings its latest run, unless that would hide one under way."""
    subject, works = current_entry().subject, current_visitor().works
    if state.own != (own := not current_entry().sample):
        parameters = state.parameters.replace(vns_depth=state.other_depth)
        state = replace(state, own=own, parameters=parameters, other_depth=state.parameters.vns_depth)
    if (
        state.view.axis == "Proof" and state.proving and state.proving not in works
    ):  # back to the run, once it has ended
        state = replace(state, proving=None, view=replace(state.view, axis="Generation" if state.run else "Proof"))
    if shelf().get(state.run) and (state.subject == subject or state.run in works):
        return state if state.subject == subject else replace(state, subject=subject)
    latest = shelf().latest(Kind.RUN, subject)
    view = state.view if state.subject == subject else state.view.kept()
    if state.run and view.generation is not None:  # the run that was replayed has gone
        view = replace(view, generation=None)
    return replace(state, run=latest.id if latest else None, subject=subject, view=view)


def _write(state: SolveState) -> Query:
    query, view = solve_query(state.parameters), state.view
    query |= {} if state.pace is Pace.WATCH else {"pace": word(state.pace)}
    if not _is_on(state.run, state.subject, or_none=True):
        return query
    looks = {
        "customer": view.customer or None,
        "delivery": view.delivery + 1 if view.customer and view.delivery is not None else None,
        "curves": None if view.curves is None else ",".join(map(str, view.curves)),
        "axis": "time" if view.axis == "Time" else None,
        "tab": word(view.tab) if view.tab else None,
        "week": "1" if view.week else None,
    }
    return query | view.map.query() | as_query(looks) | _run_query(state)


def _run_query(state: SolveState) -> dict[str, str]:
    """A seed gives the same run again, so a link holds a run by saying how far to make it."""
    item, run = shelf().get(state.run), shown_run(state)
    if not (item and run) or item.settings != sidebar_digest(state):
        return {}
    if (run.going and not run.paused) or not run.snapshots:
        return {"run": "1"}
    if state.view.generation is not None:
        return {"generation": str(state.view.generation)}
    return {"run": "1"} if run.progress >= 1 else {"generation": str(run.snapshots[-1].generation)}


def _read(query: Query, entry: Entry, state: SolveState) -> SolveState:
    instance = entry.instance
    delivery = count_in(query, "delivery", 1, instance.periods)
    curves = [{"curve": node} for node in query.get("curves", "").split(",")[:MAX_CURVES] if node]
    nodes = [count_in(curve, "curve", 0, instance.size) or 0 for curve in curves]
    count_in(query, "generation", 0, MAX_GENERATIONS)
    view = View(
        map=MapView.of_link(query, instance.periods),
        curves=tuple(dict.fromkeys(nodes)) if "curves" in query else None,
        customer=count_in(query, "customer", 1, instance.size) or 0,
        delivery=None if delivery is None else delivery - 1,
        axis=choice_in(query, "axis", ("Generation", "Time"), View.axis),
        tab="Vehicles" if word(query.get("tab", "")) == EARLIER_TAB else choice_in(query, "tab", TABS, View.tab),
        week=is_on(query, "week"),
    )
    parameters = as_preset(read_solve_settings(query), instance) if is_link(query) else state.parameters
    pace, own = choice_in(query, "pace", Pace, Pace.WATCH), not entry.sample
    return SolveState(
        parameters, pace, view, subject=entry.subject, own=own, other_depth=OPENING.vns_depth if own else None
    )


def _arrive(query: Query) -> None:
    """A run that the visitor has already is shown, and not made again."""
    if "shared" in query and isinstance(kept := shared_copy(shared_link(shelf().database, query["shared"])), KeptRun):
        open_run(shelf().add_once(kept).id)
        return
    state, generation = SOLVE.now, count_in(query, "generation", 0, MAX_GENERATIONS)
    if generation is None and not is_on(query, "run"):
        return
    run = LiveRun.of(shelf().latest(Kind.RUN, state.subject, sidebar_digest(state)))
    reached = run.snapshots[-1].generation if run and run.snapshots else -1
    passed = generation is not None and generation <= reached
    if run and (run.going or run.cut_off or run.progress >= 1 or passed):
        replayed = generation if passed and generation != reached and (run.paused or not run.alive) else None
        SOLVE.change(run=run.item_id, view=replace(state.view, generation=replayed))
        if generation is None:
            run.resume()
    else:
        check_sidebar()
        (run := LiveRun(current_instance(), state.parameters, state.pace)).go_to(generation)
        SOLVE.change(run=run.keep().item_id)


SOLVE = PageState("solve", SolveState(), _read, _write, _settle, _arrive)
