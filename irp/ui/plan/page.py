"""The Plan page."""

from dataclasses import dataclass
from functools import partial

import streamlit as st

from irp.formats.plans.exports import deliveries_csv
from irp.formats.plans.loading import parse_plan
from irp.keeping.content import Kind
from irp.keeping.plans import KeptPlan
from irp.model import Algorithm, InputError, Instance, Parameters, Plan, why_infeasible
from irp.model.wording import file_stem
from irp.planning.draft import Draft
from irp.planning.edits import Step
from irp.planning.hints import hint
from irp.reports.driver_sheets import sheets_of_plan
from irp.ui.background.live_run import LiveRun
from irp.ui.file_input import file_input
from irp.ui.instance_picker import instance_picker
from irp.ui.messages import plain, show_error
from irp.ui.plan.desk import Desk, desk_for
from irp.ui.plan.editor import plan_editor
from irp.ui.presets import ALL_THREADS
from irp.ui.state.choice import (
    Entry,
    add_next_week,
    current_instance,
    current_key,
    return_to,
    select_instance,
)
from irp.ui.state.controls import act, bound, refusals
from irp.ui.state.link import Query, choice_in
from irp.ui.state.page import PageState
from irp.ui.state.tab import current_tab, current_visitor, go_to, shelf
from irp.ui.ways_out import show_ways_out

KEY = "plan"
IMPROVERS = (Algorithm.MA, Algorithm.GA)
RUNS_OFFERED = 4


@dataclass(frozen=True)
class PlanState:
    algorithm: Algorithm = IMPROVERS[0]


def _read(query: Query, _entry: Entry, _state: PlanState) -> PlanState:
    return PlanState(choice_in(query, "algorithm", IMPROVERS, PlanState.algorithm))


def _write(state: PlanState) -> Query:
    return {} if state == PlanState() else {"algorithm": state.algorithm.value}


PLAN = PageState("plan", PlanState(), _read, _write)


def show() -> None:
    with PLAN.shown():
        with st.sidebar:
            instance = instance_picker()
            about = "The search that Improve the rest runs: **MA**, the memetic algorithm, or **GA**, the genetic one."
            looks = {"format_func": str.upper, "required": True, "width": "stretch", "help": about}
            bound(st.segmented_control, "Solver", IMPROVERS, **looks, **PLAN.field("algorithm"))
        desk = desk_for(instance, KEY)
        with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", key="plan_title"):
            st.title("Plan it yourself", anchor=False)
            _start_menu(desk)
            st.download_button(
                "Download",
                lambda: deliveries_csv(desk.instance, desk.plan),
                f"{file_stem(instance.name)}-plan.csv",
                icon=":material/download:",
                on_click="ignore",
                help="The plan as a table, with a row for each delivery. It is also kept under My work.",
            )
            _use_menu(desk)
        if reason := why_infeasible(instance):
            show_error(f"This instance has no feasible plan. {reason}")
            show_ways_out(instance)
        plan_editor(desk, advise=hint, solver=Parameters(algorithm=PLAN.now.algorithm, threads=ALL_THREADS))


def edit_run(item_id: str) -> None:
    """An action: open the page with a copy of this run's best plan."""
    run = LiveRun.of(shelf().get(item_id))
    if run and run.best:
        _edit_plan(run.instance, run.best.plan, "the run")
    else:
        current_tab().say("That run has no plan.", trouble=True)


def _edit_plan(instance: Instance, plan: Plan, origin: str) -> None:
    return_to(instance)
    _start(Draft.of(current_instance(), plan), origin)
    go_to("plan")


def open_plan(item_id: str) -> None:
    kept = current_visitor().content(item_id, KeptPlan)
    if kept.place != KEY:  # it stays where it was made
        return _edit_plan(kept.draft.instance, kept.draft.plan, "a copy of your plan")
    return_to(kept.draft.instance)
    shelf().touch(item_id)
    if desk_for(current_instance(), KEY).item_id != item_id:
        current_tab().drop((Desk, KEY)).solver.abandon()
    go_to("plan")


def _start_menu(desk: Desk) -> None:
    about = "Begin another plan. This one stays under My work."
    # A new key closes the menu.
    menu = st.popover("Start from", icon=":material/note_add:", help=about, key=f"start_{desk.id}_{desk.beginnings}")
    with menu, st.container(width=360, gap="xsmall"):
        empty = Draft.of_tours(desk.instance)
        st.button("Nothing", key="from_nothing", on_click=act(_start, empty, "nothing"), width="stretch")
        runs = [item for item in shelf().items(Kind.RUN, Kind.PROOF) if item.subject == desk.subject]
        for item in reversed(runs[-RUNS_OFFERED:]):
            label = plain(f"The {item.kind}: {item.about}")
            st.button(label, key=f"from--{item.id}", on_click=act(edit_run, item.id), width="stretch")
        about = "A table with a period and a customer in each row, with or without quantities, or a saved run."
        file_input("A file", partial(_start_from_file, desk.instance), key="plan_file", help=about)


def _use_menu(desk: Desk) -> None:
    menu = st.popover("Drive it", icon=":material/local_shipping:", key=f"use_{desk.id}")
    with menu, st.container(width=260, gap="xsmall"):
        st.download_button(
            "Drivers' sheets",
            lambda: sheets_of_plan(desk.instance, desk.plan),
            f"{file_stem(desk.instance.name)}-driver-sheets.html",
            on_click="ignore",
            width="stretch",
            help="A sheet to print for each vehicle's day.",
        )
        about = "The same network, from the stock that this plan leaves. Your routes come along."
        st.button(
            "Plan the next week",
            key=f"next_week--{desk.id}",
            width="stretch",
            help=about,
            on_click=act(_next_week, desk),
        )


def _next_week(desk: Desk) -> None:
    if desk.instance != current_instance():  # a second click
        return
    if faults := desk.shown.evaluation.violations:
        raise InputError(f"The next week needs a plan that keeps every rule. {faults[0].message}")
    plan = desk.plan
    add_next_week(desk.instance, plan)
    current_tab().drop((Desk, KEY)).solver.abandon()
    _start(Draft.of(current_instance(), plan), "last week's routes")


def _start(draft: Draft, origin: str) -> None:
    if draft.instance == current_instance():
        select_instance(current_key())
        desk_for(draft.instance, KEY).begin(Step(draft, f"Started from {origin}"))


def _start_from_file(instance: Instance, name: str, data: bytes) -> None:
    with refusals("The plan was not opened. "):
        found = parse_plan(data, instance)
        draft, notes = Draft.as_given(instance, found.plan, found.worked_out)
        _start(draft, name)
        if said := [*found.notes, *notes]:
            current_tab().say(" ".join(said))
