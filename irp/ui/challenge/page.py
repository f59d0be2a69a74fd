"""The Challenge page: the lobby, or one challenge in one of its views."""

from functools import partial
from pathlib import Path

import streamlit as st

from irp.model import InputError
from irp.ui.challenge.board import show_board
from irp.ui.challenge.entry import show_entry
from irp.ui.challenge.lobby import show_lobby
from irp.ui.challenge.manage import lecturer_buttons, show_manage
from irp.ui.challenge.state import BOARD, CHALLENGE, ENTRY, MANAGE, VIEWS, Seat, seat_at, turn_to
from irp.ui.live.feed import watch
from irp.ui.messages import plain
from irp.ui.presenter import present_button, presenting, stop_presenting
from irp.ui.state.controls import act, bound
from irp.ui.state.tab import current_tab, shelf

_SHOWN = {ENTRY: show_entry, BOARD: show_board, MANAGE: show_manage}


def show() -> None:
    st.html(Path(__file__).with_name("layout.css"))
    with CHALLENGE.shown():
        if not (seat := _seat()):
            stop_presenting()
            show_lobby()
            return
        watch(partial(_stage, seat))
        views = [view for view in VIEWS if view != MANAGE or seat.is_lecturer]
        if CHALLENGE.now.view not in views:
            CHALLENGE.change(view=BOARD)
        if CHALLENGE.now.view != BOARD:
            stop_presenting()
        _header(seat, views)
        _SHOWN[CHALLENGE.now.view](seat)


def _seat() -> Seat | None:
    try:
        seat = seat_at(CHALLENGE.now.code, shelf()) if CHALLENGE.now.code else None
    except InputError as error:
        current_tab().say(error, trouble=True)
        turn_to("")
        seat = None
    return current_tab().memo(Seat, seat, lambda: seat)  # which keeps its host in memory


def _stage(seat: Seat) -> object:
    """What calls for a new drawing of the page. A hand-in does not: the feed brings that."""
    view = seat.view()
    reveal = view.reveal and (view.reveal.rival, view.reveal.entries)
    return seat.host.is_there, seat.is_lecturer, view.is_open, view.name, len(view.own), reveal


def _header(seat: Seat, views: list[str]) -> None:
    with st.container(horizontal=True, vertical_alignment="center", key="challenge_title"):
        st.title(plain(seat.view().title), anchor=False, width="content")
        if not presenting():
            looks = {"required": True, "label_visibility": "collapsed"}
            bound(st.segmented_control, "View", views, **looks, **CHALLENGE.field("view"))
        with st.container(horizontal=True, horizontal_alignment="right", gap="xsmall", key="challenge_buttons"):
            if seat.is_lecturer and CHALLENGE.now.view != ENTRY:
                lecturer_buttons(seat)
            if CHALLENGE.now.view == BOARD:
                present_button("Only the board, for a projector.")
            if not presenting():
                about = "Join or set another challenge. You keep your place in this one."
                st.button(
                    "Challenges",
                    key="another",
                    type="tertiary",
                    icon=":material/arrow_back:",
                    help=about,
                    on_click=act(turn_to, ""),
                )
