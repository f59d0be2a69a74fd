"""The leaderboard, made for a projector. It shows the lecturer no more than it shows a student."""

import math
from functools import partial

import streamlit as st
from markupsafe import Markup

from irp.classroom.challenge import Row
from irp.classroom.host import View
from irp.model.units import money
from irp.model.wording import counted
from irp.ui.addresses import LOCAL_ONLY, is_open_to_the_room, link_to
from irp.ui.challenge.reveal import show_reveal
from irp.ui.challenge.state import Seat
from irp.ui.challenge.words import TASKS, scoring, time_left
from irp.ui.live.component import browser_module
from irp.ui.live.feed import Content, Feed, keep_asking
from irp.ui.live.text import fed_text
from irp.ui.messages import plain
from irp.ui.presenter import presenting, qr_code

PROJECTED_SECONDS, OTHER_SECONDS = 0.4, 1  # between two updates
ROWS_FOR_COLUMNS = (12, 30, 66)  # with more rows than each of these, the board gets another column
SAME_NETWORK = "Phones must be on this computer's network. If the link does not open, its firewall may be in the way."

_board = browser_module("leaderboard", '<div class="live-text"></div>')
_ROW = Markup(
    '<li data-name="{row.name}" data-score="{score}" class="{looks}"><span class="place">{place}</span>'
    '<bdi class="name">{row.name}</bdi><span class="score">{score}</span></li>'
)


def show_board(seat: Seat) -> None:
    feed = Feed(seat.view)
    keep_asking(PROJECTED_SECONDS if presenting() or seat.is_lecturer else OTHER_SECONDS)
    if feed.first.reveal:
        show_reveal(seat, feed)
    with st.container(key="board_row", horizontal=True, gap="large"):
        with st.container(key="board_rows"):
            _board(
                key="board", data=feed.add("board", lambda view: Content(partial(_rows, view), (view.rows, view.name)))
            )
        with st.container(key="board_side", gap="xsmall"):
            fed_text(feed, partial(_status, seat), key="board_status")
            if feed.first.is_open:
                _invitation(seat)


def _rows(view: View) -> Markup:
    if not view.rows:
        return Markup('<p class="nobody"><b>Nobody has joined.</b> {}</p>').format(TASKS[view.terms.contest])
    columns = 1 + sum(len(view.rows) > most for most in ROWS_FOR_COLUMNS)
    rows = Markup().join(_row(row, view) for row in view.rows)
    board = Markup('<ol class="leaderboard" aria-label="Leaderboard" style="--columns: {}; --rows: {}">{}</ol>')
    return board.format(columns, math.ceil(len(view.rows) / columns), rows)


def _row(row: Row, view: View) -> Markup:
    looks = {"first": row.place == 1, "own": row.name == view.name, "waiting": row.waiting, "none": not row.place}
    score = "–" if row.score is None else money(row.score, row.score)
    return _ROW.format(row=row, place=row.place or "", score=score, looks=" ".join(filter(looks.get, looks)))


def _status(seat: Seat, view: View) -> Markup:
    counts = counted(len(view.rows), "student"), counted(sum(row.entries for row in view.rows), "hand-in")
    unit = f" Costs are in {view.instance.units.cost}." * bool(view.instance.units.cost)
    words = f"{', '.join(counts)}.{unit} {scoring(seat.host, view)}"
    return Markup('<p class="clock">{}</p><p class="note">{}</p>').format(time_left(view, ticking=True), words)


def _invitation(seat: Seat) -> None:
    link = link_to(f"c/{seat.code}")
    if reachable := is_open_to_the_room():
        qr_code(link)
    with st.container(key="short_link"):
        st.markdown(plain(link.removeprefix("http://")))
    if not reachable:
        st.warning(LOCAL_ONLY, icon=":material/wifi_off:")
    elif seat.is_lecturer and not presenting():
        st.caption(SAME_NETWORK)
