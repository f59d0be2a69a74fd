"""Selecting a customer or a delivery, by a click or by keyboard, and saying why the plan treats it so."""

from functools import partial

import streamlit as st
from markupsafe import Markup, escape

from irp.model import Instance
from irp.teaching import explain_customer, explain_delivery
from irp.ui.binding import bound
from irp.ui.live.chart import Click
from irp.ui.live.feed import Feed
from irp.ui.live.text import fed_text, quiet
from irp.ui.solve.display import Display
from irp.ui.solve.state import InstanceRuns, solve_state


def numbered(instance: Instance, node: int) -> str:
    """Names may repeat, but the options of a list may not."""
    return f"{node}. {instance.names[node]}" if node else f"{instance.names[0]} (supplier)"


def select_point(click: Click) -> None:
    """For any chart whose points carry [period, customer]."""
    active = solve_state().active
    match click.item:
        case [int(period), int(customer)] if (
            0 <= period < active.instance.periods and 0 < customer <= active.instance.size
        ):
            active.view.delivery, active.view.customer = period, customer


def selection_row(feed: Feed[Display]) -> None:
    with st.container(width=190, gap="xxsmall"):
        _controls(feed.first.active)
    explanation(feed)


def explanation(feed: Feed[Display]) -> None:
    view = feed.first.active.view
    fed_text(
        feed, _explanation, key="explanation", version=lambda display: (display.shown, view.customer, view.delivery)
    )


def _controls(active: InstanceRuns) -> None:
    instance, view = active.instance, active.view
    st.selectbox(
        "Explain a customer",
        range(1, instance.size + 1),
        index=None,
        format_func=partial(numbered, instance),
        placeholder="Explain a customer",
        label_visibility="collapsed",
        width=190,
        **bound("explained_customer", view.customer, partial(setattr, view, "customer")),
    )
    if view.customer:
        st.selectbox(
            "Explain its delivery in",
            range(instance.periods),
            index=None,
            format_func=lambda period: "P" + instance.period_words(period)[1:],
            placeholder="Any period",
            label_visibility="collapsed",
            width=190,
            **bound("explained_period", view.delivery, partial(setattr, view, "delivery")),
        )


def _explanation(display: Display) -> Markup:
    view, shown = display.active.view, display.shown
    if not view.customer:
        return quiet("Or click it on the map. The square is the supplier. Grey is stock, and colour a delivery.")
    if display.cost is None:
        return quiet("There is no plan to explain yet.")
    if view.delivery is None:
        return escape(explain_customer(shown.instance, shown.plan, view.customer))
    return escape(explain_delivery(shown.instance, shown.plan, view.delivery, view.customer))
