"""Lesson 2: be the planner."""

from dataclasses import dataclass, field
from functools import partial

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from irp.charts import inventory_curves
from irp.lessons.common.maps import lesson_map
from irp.lessons.common.navigation import title_row
from irp.lessons.common.networks import bakery
from irp.lessons.common.widgets import ask, share_of_screen, tell
from irp.lessons.common.wording import brief
from irp.lessons.planner import logic as lesson
from irp.lessons.planner.logic import Tours
from irp.lessons.planner.rivals_screen import show_rivals
from irp.model import Evaluation, Rule
from irp.model.wording import listed
from irp.ui.binding import bound, bound_box
from irp.ui.live.chart import Click, live_chart
from irp.ui.visitors.store import current_tab

TICK_WIDTH = 32


@dataclass
class Draft:
    """The student's plan, which outlives the lesson: the model's lesson shows it too."""

    ticked: Tours = field(default_factory=lesson.no_visits)
    optimise: bool = True
    hinted: Tours | None = None  # the plan for which a hint was asked

    @property
    def tours(self) -> Tours:
        return lesson.shortest(self.ticked) if self.optimise else self.ticked

    def tick(self, period: int, customer: int, wanted: bool) -> None:
        self.ticked = lesson.with_visit(self.tours, period, customer, wanted)

    def order(self, period: int, tour: list[int]) -> None:
        self.ticked = lesson.with_tour(self.tours, period, tuple(tour))

    def set_optimise(self, optimise: bool) -> None:
        self.ticked, self.optimise = self.tours, optimise

    def ask_for_hint(self) -> None:
        self.hinted = self.tours

    def clear(self) -> None:
        self.ticked, self.hinted = lesson.no_visits(), None


def draft() -> Draft:
    return current_tab().keep("learn_draft", Draft)


def show() -> None:
    if title_row({"plan": "Plan it", "compare": "Compare"}) == "compare":
        show_rivals(lesson.plan_of(draft().tours))
        ask(lesson.question())
        return
    instance = bakery()
    st.markdown(
        f"You deliver for the village bakery, with one van that carries {brief(instance.capacity)}. Tick who is "
        "visited in which period, or click them on the map. A visit **fills the customer up**. Nobody may run "
        "out (:red[✖]). Stock costs money at the bakery too. First make a plan that works, then make it cheap."
    )
    controls, pictures = st.columns([4, 7], gap="medium")
    tours = draft().tours
    played = lesson.assess(tours)
    with controls:
        _grid(tours, played)
        _tools(tours)
        _status(tours, played)
    with pictures:
        if not draft().optimise:
            _orders(tours)
        routes, height = lesson_map(instance, lesson.plan_of(tours), aspect=3.5), share_of_screen(0.42)
        live_chart(routes, key="planner_map", alt="Your routes", height=height, on_click=_toggle)
        curves = inventory_curves(instance, played, range(1, instance.size + 1))
        height = share_of_screen(0.58 if draft().optimise else 0.42)
        live_chart(curves, key="planner_stock", alt="Each customer's stock", height=height)
    ask(lesson.question())


def _row() -> DeltaGenerator:
    return st.container(horizontal=True, wrap=False, vertical_alignment="center", gap=None)


def _grid(tours: Tours, played: Evaluation) -> None:
    instance = bakery()
    short = {fault.node for fault in played.violations if fault.rule is Rule.MINIMUM}
    with st.container(border=True, gap="xsmall"):
        with _row():
            st.markdown("**Visit in period**", width="stretch")
            for period in range(instance.periods):
                st.markdown(f"**&nbsp;{period + 1}**", width=TICK_WIDTH)
        for i, customer in enumerate(instance.customers, 1):
            with _row():
                facts = f"has {brief(customer.start)} of {brief(customer.maximum)}, uses {brief(instance.demand[0, i])}"
                name = f":red[**{customer.name}**]" if i in short else f"**{customer.name}**"
                st.markdown(f"{name} :small[:gray[{facts}]]", width="stretch")
                for period, tour in enumerate(tours):
                    box = bound_box(f"visit_{period}_{i}", i in tour, partial(draft().tick, period, i))
                    label = f"Visit {customer.name} in period {period + 1}"
                    st.checkbox(label, label_visibility="collapsed", width=TICK_WIDTH, **box)
        with _row():
            st.markdown(f"Load :small[:gray[of {brief(instance.capacity)}]]", width="stretch")
            for load in map(sum, played.loads):
                st.markdown(f":red[**{brief(load)}**]" if load > instance.capacity else brief(load), width=TICK_WIDTH)


def _tools(tours: Tours) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        about = "On: each route takes its shortest order. Off: you set the order."
        st.toggle("Best order", help=about, **bound("optimise", draft().optimise, draft().set_optimise))
        st.button("Hint", key="hint", icon=":material/lightbulb:", on_click=draft().ask_for_hint, help="One next step.")
        st.button("Clear", key="clear", on_click=draft().clear, disabled=not any(tours), help="Remove every visit.")


def _orders(tours: Tours) -> None:
    instance = bakery()
    for period, column in enumerate(st.columns(instance.periods)):
        column.multiselect(
            f"Stops in period {period + 1}, in order",
            range(1, instance.size + 1),
            format_func=instance.names.__getitem__,
            placeholder="No trip",
            help="The van drives in this order. Remove a stop and pick it again to move it to the end.",
            **bound(f"order_{period}", list(tours[period]), partial(draft().order, period)),
        )


def _status(tours: Tours, played: Evaluation) -> None:
    cost = played.cost
    parts = (
        f"{brief(cost.transport)} transport + {brief(cost.supplier_holding)} holding at the bakery "
        f"+ {brief(cost.customer_holding)} at the customers"
    )
    price = f"**Cost {brief(cost.total)}** = {parts}."
    if not played.feasible:
        tell(f"{price}\n\nNot allowed yet. {_faults(played)}", False)
    elif lesson.is_optimal(tours):
        tell(f"{price}\n\n**You found the optimum!** It is proven that no plan costs less.", True)
    else:
        tell(f"{price}\n\nThis plan works, but a cheaper one exists.")
    if draft().hinted == tours:
        st.markdown(f":material/lightbulb: {lesson.hint(tours).text}")


def _faults(played: Evaluation) -> str:
    """Every overload, but only the first stock-outs: later ones often follow from them."""
    sentences = [str(fault) for fault in played.violations if fault.rule is not Rule.MINIMUM]
    if short := [fault for fault in played.violations if fault.rule is Rule.MINIMUM]:
        names = [bakery().names[fault.node or 0] for fault in short if fault.period == short[0].period]
        sentences.append(f"In period {short[0].period + 1}, {listed(names)} run{'s' * (len(names) == 1)} out.")
    return " ".join(sentences)


def _toggle(click: Click) -> None:
    match click.item:
        case [int(period), int(customer)] if 0 <= period < bakery().periods and 1 <= customer <= bakery().size:
            draft().tick(period, customer, customer not in draft().tours[period])
