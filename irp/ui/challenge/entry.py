"""A student's view: join with a name, make an entry, and hand it in."""

import math
from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

import streamlit as st
from markupsafe import Markup

from irp import formats
from irp.classroom.host import View
from irp.classroom.terms import DIALS, Contest
from irp.model import Plan
from irp.model.parameters import SETTINGS
from irp.model.settings import written
from irp.model.wording import counted, file_stem
from irp.reports.words import instance_size
from irp.ui.background.judging import keep_judging
from irp.ui.challenge.reveal import show_reveal
from irp.ui.challenge.state import CHALLENGE, DESK, Seat
from irp.ui.challenge.words import NO_LOGIN, TASKS, outcome, scoring, time_left
from irp.ui.live.feed import Feed, keep_asking
from irp.ui.live.text import fed_text
from irp.ui.messages import plain
from irp.ui.parameter_controls import DIAL_LABELS
from irp.ui.plan.desk import desk_for
from irp.ui.plan.editor import plan_editor
from irp.ui.state.controls import Field, act, bound
from irp.ui.state.tab import current_tab

UPDATE_SECONDS = 2


def show_entry(seat: Seat) -> None:
    feed = Feed(seat.view)
    view = feed.first
    keep_asking(UPDATE_SECONDS)
    if view.is_open and not view.name:
        _join(seat, view)
    elif not view.is_open:
        fed_text(feed, partial(_standing, seat), key="standing")
        if view.reveal:
            show_reveal(seat, feed)
        fed_text(feed, _hand_ins, key="hand_ins", version=lambda now: now.own)
    elif view.terms.contest is Contest.TUNE:
        _tune(seat, feed)
    else:
        _plan(seat, feed)


def _join(seat: Seat, view: View) -> None:
    with st.form("join_challenge", width=520):
        st.markdown(f"{TASKS[view.terms.contest]} {view.terms.rate_words}")
        if view.was_removed:
            st.info("The lecturer removed your name and your entries. You may join again.")
        about = "It stands on the board, and in the lecturer's marks. You cannot change it."
        bound(st.text_input, "Your name", help=about, **CHALLENGE.field("typed"))
        st.form_submit_button("Join", key="join", type="primary", on_click=act(lambda: seat.join(CHALLENGE.now.typed)))
        st.caption(f"{NO_LOGIN} Keep to this browser, or you will lose your name.")
        if not current_tab().known:
            st.warning("This browser sends no cookie, so a reload will lose your name. Allow cookies first.")


def _plan(seat: Seat, feed: Feed[View]) -> None:
    view = feed.first
    desk = desk_for(view.instance, DESK + seat.code)
    with st.container(key="entry_bar", horizontal=True, vertical_alignment="center", wrap=False):
        fed_text(feed, partial(_standing, seat), key="standing")
        _hand_in_button(seat, view, lambda: desk.plan)
    plan_editor(desk)  # with no hints and no solver, which the desk then refuses too
    with st.container(width=520):
        fed_text(feed, _hand_ins, key="hand_ins", version=lambda now: now.own)
    whole = ", including the assumed holding" * view.instance.holding_assumed
    st.caption(f"Your score is the plan's whole cost{whole}. {view.terms.rate_words}")


def _tune(seat: Seat, feed: Feed[View]) -> None:
    view = feed.first
    fed_text(feed, partial(_standing, seat), key="standing")
    dials, results = st.columns(2, gap="large")
    with dials:
        for dial in DIALS:
            setting, value = SETTINGS[dial.name], _settings(view)[dial.name]
            ends = map(setting.kind, dial.ends)
            field = Field(key=f"entry_{dial.name}", value=value, save=partial(_turn, dial.name))
            bound(st.slider, DIAL_LABELS[dial.name], *ends, step=setting.step, help=setting.about, **field)
        _hand_in_button(seat, view, lambda: _settings(view))
    with results:
        fed_text(feed, _hand_ins, key="hand_ins", version=lambda now: now.own)
        runs = f"{counted(view.terms.runs, 'run')} of the memetic algorithm"
        st.caption(
            f"Your score is the mean cost of {runs}, on {plain(instance_size(view.instance))}. Each has an effort of "
            f"{written(view.terms.effort)}, and only a brief local search. {view.terms.rate_words}"
        )
        _instance_download(view)


def _instance_download(view: View) -> None:
    st.download_button(
        "The instance (.json)",
        partial(formats.instance_bytes, view.instance, ".json"),
        f"{file_stem(view.instance.name)}.json",
        type="tertiary",
        icon=":material/download:",
        on_click="ignore",
    )


def _settings(view: View) -> dict[str, Any]:
    """They start from the student's last entry, or else from the defaults."""
    usual = view.terms.search.resolved(view.instance)
    last = view.own[-1].settings if view.own else {dial.name: getattr(usual, dial.name) for dial in DIALS}
    return {**last, **CHALLENGE.now.settings}


def _turn(name: str, value: float) -> None:
    CHALLENGE.change(settings={**CHALLENGE.now.settings, name: value})


def _hand_in_button(seat: Seat, view: View, entry: Callable[[], Plan | Mapping[str, Any]]) -> None:
    def hand_in() -> None:
        if len(seat.view().own) == len(view.own):  # otherwise it is a second click
            taken = seat.host.hand_in(seat.caller, entry())
            keep_judging(seat.host)
            cost = "" if taken.score is None else f", at {view.instance.units.money(taken.score)}"
            current_tab().say(f"Entry {taken.turn} is in{cost}.")

    key, about = f"hand_in--{len(view.own)}", view.terms.rate_words
    st.button("Hand in", key=key, type="primary", icon=":material/send:", help=about, on_click=act(hand_in))


def _standing(seat: Seat, view: View) -> Markup:
    row = next((row for row in view.rows if row.name == view.name), None)
    parts = [f"{time_left(view)}."]
    if row and row.score is not None:
        parts.insert(0, f"Place {row.place} of {len(view.rows)}, with {view.instance.units.money(row.score)}.")
    if view.is_open and view.seconds_to_wait:
        parts.append(f"You may hand in again in {counted(math.ceil(view.seconds_to_wait), 'second')}.")
    if row and row.waiting:
        parts.append(scoring(seat.host, view))
    if not (view.is_open or view.reveal):
        parts.append("The lecturer will reveal the entries.")
    name = Markup("<b><bdi>{}</bdi></b> · ").format(view.name) if view.name else ""
    return Markup('<p class="standing">{}{}</p>').format(name, " ".join(parts))


def _hand_ins(view: View) -> Markup:
    """The student's own, the latest first."""
    if not view.own:
        return Markup('<p class="note">You have handed in nothing.</p>' if view.name else "")
    best = min((entry.score for entry in view.own if entry.score is not None and not entry.removed), default=-1)
    headings = ["Entry", *(SETTINGS[name].title for name in view.own[0].settings), "Cost"]
    rows = [Markup("<tr>{}</tr>").format(Markup().join(map(Markup("<th>{}</th>").format, headings)))]
    for entry in reversed(view.own):
        result = "Removed by the lecturer" if entry.removed else outcome(entry, view.instance)
        cells = Markup().join(
            map(Markup("<td>{}</td>").format, [entry.turn, *map(written, entry.settings.values()), result])
        )
        rows.append(Markup('<tr class="{}">{}</tr>').format("best" * (entry.score == best), cells))
    return Markup('<table class="hand-ins" aria-label="Your entries">{}</table>').format(Markup().join(rows))
