"""Selecting a customer or a delivery, by a click or by keyboard, and saying why the plan treats it so."""

from functools import partial

import streamlit as st

from irp.model import Instance
from irp.teaching import explain_customer, explain_delivery
from irp.ui.binding import bound
from irp.ui.live_chart import Click
from irp.ui.messages import plain
from irp.ui.solve.scene import Priced, Scene
from irp.ui.solve.state import Board, desk


def numbered(instance: Instance, node: int) -> str:
    """Names may repeat, but the options of a list may not."""
    return f"{node}. {instance.names[node]}" if node else f"{instance.names[0]} (supplier)"


def select_point(click: Click) -> None:
    """For any chart whose points carry [period, customer]."""
    board = desk().board
    match click.item:
        case [int(period), int(customer)] if (
            0 <= period < board.instance.periods and 0 < customer <= board.instance.size
        ):
            board.view.period, board.view.customer = period, customer
            st.rerun()  # the whole page, so that the lists follow


def selection_controls(board: Board) -> None:
    instance, view = board.instance, board.view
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
            format_func=lambda period: f"Period {period + 1}",
            placeholder="Any period",
            label_visibility="collapsed",
            width=190,
            **bound("explained_period", view.period, partial(setattr, view, "period")),
        )


def explanation(scene: Scene) -> None:
    view = scene.board.view
    if not view.customer:
        st.caption("Or click one on a map. Square: supplier. Grey: no visit.")
    elif scene.cost is None:
        st.caption("There is no plan to explain yet.")
    else:
        asked = (scene.shown, view.customer, view.period)
        if st.session_state.get("solve_explained", (None,))[0] != asked:
            st.session_state.solve_explained = asked, _sentences(*asked)
        st.markdown(plain(st.session_state.solve_explained[1]))


def _sentences(shown: Priced, customer: int, period: int | None) -> str:
    if period is None:
        return explain_customer(shown.instance, shown.plan, customer)
    return explain_delivery(shown.instance, shown.plan, period, customer)
