"""Selecting a customer or a delivery, by a click or by keyboard, and saying why the plan treats it so."""

from typing import Any

import streamlit as st
from markupsafe import Markup, escape

from irp.model import Instance
from irp.ui.live.chart import Click
from irp.ui.live.feed import Feed
from irp.ui.live.text import fed_text, quiet
from irp.ui.solve.display import Display, Scene
from irp.ui.solve.state import change_view, shown_subject
from irp.ui.state.controls import bound
from irp.ui.state.more import wants_more
from irp.what_if.explanations import explain_customer, explain_delivery


def numbered(instance: Instance, node: int) -> str:
    """Names may repeat, but the options of a list may not."""
    return f"{node}. {instance.names[node]}" if node else f"{instance.names[0]} (supplier)"


def select(scene: Scene, **changes: Any) -> None:
    """A late click must not select in another instance."""
    if scene.subject == shown_subject():
        change_view(**changes)


def select_point(scene: Scene, click: Click) -> None:
    """For any chart whose points carry [period, customer]."""
    match click.item:
        case [int(period), int(customer)] if (
            0 <= period < scene.instance.periods and 0 < customer <= scene.instance.size
        ):
            select(scene, delivery=period, customer=customer)


def selection_row(feed: Feed[Display]) -> None:
    if wants_more() or feed.first.scene.view.customer:
        with st.container(width=190, gap="xxsmall"):
            _controls(feed.first.scene)
    explanation(feed)


def explanation(feed: Feed[Display]) -> None:
    view = feed.first.scene.view
    fed_text(
        feed, _explanation, key="explanation", version=lambda display: (display.shown, view.customer, view.delivery)
    )


def _controls(scene: Scene) -> None:
    instance, view = scene.instance, scene.view
    bound(
        st.selectbox,
        "Explain a customer",
        range(instance.size + 1),
        format_func=lambda node: numbered(instance, node) if node else "Explain a customer",
        label_visibility="collapsed",
        width=190,
        key="explained_customer",
        value=view.customer,
        save=lambda customer: select(scene, customer=customer),
    )
    if view.customer:
        bound(
            st.selectbox,
            "Explain its delivery in",
            range(instance.periods + 1),
            format_func=lambda period: "P" + instance.period_words(period - 1)[1:] if period else "Any period",
            label_visibility="collapsed",
            width=190,
            key="explained_period",
            value=0 if view.delivery is None else view.delivery + 1,
            save=lambda period: select(scene, delivery=period - 1 if period else None),
        )


def _explanation(display: Display) -> Markup:
    view, shown = display.scene.view, display.shown
    if not view.customer:
        return quiet("Grey is stock, and colour a delivery. Click a tank to see why the plan treats it as it does.")
    if display.cost is None:
        return quiet("There is no plan to explain yet.")
    if view.delivery is None:
        return escape(explain_customer(shown.instance, shown.plan, view.customer))
    return escape(explain_delivery(shown.instance, shown.plan, view.delivery, view.customer))
