"""Lesson 2: be the planner."""

from functools import partial

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from irp.charts import inventory_curves
from irp.lessons.common.maps import lesson_map
from irp.lessons.common.navigation import title_row
from irp.lessons.common.networks import bakery
from irp.lessons.common.state import dial, set_dial
from irp.lessons.common.widgets import ask, share_of_screen, tell
from irp.lessons.common.wording import brief
from irp.lessons.planner import LESSON
from irp.lessons.planner import logic as lesson
from irp.lessons.planner.logic import Tours
from irp.lessons.planner.rivals_screen import show_rivals
from irp.model import Evaluation, Rule
from irp.model.wording import listed
from irp.ui.live.chart import Click, live_chart
from irp.ui.state.controls import Field, act, bound
from irp.ui.state.tab import current_tab

TICK_WIDTH = 32
HINTED = "hinted plan"


def your_tours() -> Tours:
    """The student's plan, which the link holds as `visits=1_23_145`: each period's customers, in order."""
    periods, customers = (dial("visits", LESSON.key) or "").split("_"), "".join(map(str, range(1, bakery().size + 1)))
    if len(periods) != bakery().periods:
        return lesson.no_visits()
    ticked = tuple(tuple(int(stop) for stop in dict.fromkeys(tour) if stop in customers) for tour in periods)
    return lesson.shortest(ticked) if _optimised() else ticked


def _keep(tours: Tours) -> None:
    set_dial(LESSON.key, "visits", "_".join("".join(map(str, tour)) for tour in tours) if any(tours) else None)


def _tick(period: int, customer: int, wanted: bool) -> None:
    _keep(lesson.with_visit(your_tours(), period, customer, wanted))


def _order(period: int, tour: list[int]) -> None:
    _keep(lesson.with_tour(your_tours(), period, tuple(tour)))


def _optimised() -> bool:
    return dial("optimise", LESSON.key) != "false"


def _set_optimised(wanted: bool) -> None:
    _keep(your_tours())
    set_dial(LESSON.key, "optimise", None if wanted else "false")


def _ask_for_hint() -> None:
    current_tab().memo(HINTED, your_tours(), your_tours)


def _clear() -> None:
    if any(tours := your_tours()):
        _keep(lesson.no_visits())
        current_tab().say("Your visits were cleared.", undo=partial(_keep, tours))


def show() -> None:
    if title_row({"plan": "Plan it", "compare": "Compare"}) == "compare":
        show_rivals(lesson.plan_of(your_tours()))
        ask(lesson.question())
        return
    instance = bakery()
    st.markdown(
        f"You deliver for the village bakery, with one van that carries {brief(instance.capacity)}. Tick who is "
        "visited in which period, or click them on the map. A visit **fills the customer up**. Nobody may run "
        "out (:red[✖]). Stock costs money at the bakery too. First make a plan that works, then make it cheap."
    )
    controls, pictures = st.columns([4, 7], gap="medium")
    tours = your_tours()
    played = lesson.assess(tours)
    with controls:
        _grid(tours, played)
        _tools(tours)
        _status(tours, played)
    with pictures:
        if not _optimised():
            _orders(tours)
        routes, height = lesson_map(instance, lesson.plan_of(tours), aspect=3.5), share_of_screen(0.42)
        live_chart(routes, key="planner_map", alt="Your routes", height=height, on_click=_toggle)
        curves = inventory_curves(instance, played, range(1, instance.size + 1))
        height = share_of_screen(0.58 if _optimised() else 0.42)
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
                    box = Field(key=f"visit_{period}_{i}", value=i in tour, save=partial(_tick, period, i))
                    label = f"Visit {customer.name} in period {period + 1}"
                    bound(st.checkbox, label, label_visibility="collapsed", width=TICK_WIDTH, **box)
        with _row():
            st.markdown(f"Load :small[:gray[of {brief(instance.capacity)}]]", width="stretch")
            for load in map(sum, played.loads):
                st.markdown(f":red[**{brief(load)}**]" if load > instance.capacity else brief(load), width=TICK_WIDTH)


def _tools(tours: Tours) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        about = "On: each route takes its shortest order. Off: you set the order."
        bound(st.toggle, "Best order", help=about, key="optimise", value=_optimised(), save=_set_optimised)
        st.button("Hint", key="hint", icon=":material/lightbulb:", on_click=act(_ask_for_hint), help="One next step.")
        st.button("Clear", key="clear", on_click=act(_clear), disabled=not any(tours), help="Remove every visit.")


def _orders(tours: Tours) -> None:
    instance = bakery()
    for period, column in enumerate(st.columns(instance.periods)):
        bound(
            column.multiselect,
            f"Stops in period {period + 1}, in order",
            range(1, instance.size + 1),
            format_func=instance.names.__getitem__,
            placeholder="No trip",
            help="The van drives in this order. Remove a stop and pick it again to move it to the end.",
            key=f"order_{period}",
            value=list(tours[period]),
            save=partial(_order, period),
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
    if current_tab().recall(HINTED) == tours:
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
            _tick(period, customer, customer not in your_tours()[period])
