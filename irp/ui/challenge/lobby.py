"""Before a challenge is chosen: join one by its code, or set one."""

import time
from contextlib import suppress
from datetime import UTC, datetime, timedelta, tzinfo
from zoneinfo import ZoneInfo

import streamlit as st

from irp.classroom.host import new_challenge
from irp.classroom.terms import Contest, Terms
from irp.keeping.content import Kind
from irp.keeping.hosting import set_challenge
from irp.model import InputError
from irp.model.settings import settings_of
from irp.reports.words import describe_instance
from irp.ui.challenge.state import BOARD, CHALLENGE, open_challenge, turn_to
from irp.ui.challenge.words import NO_LOGIN, TASKS
from irp.ui.instance_picker import UNFINISHED, has_unfinished_edits, instance_choice
from irp.ui.messages import plain
from irp.ui.setting_controls import setting_control
from irp.ui.state.choice import current_instance
from irp.ui.state.controls import Field, act, bound
from irp.ui.state.tab import current_tab, shelf

CLOSINGS = {10: "In 10 minutes", 20: "In 20 minutes", 45: "In 45 minutes", 0: "At a set time"}
LISTED = 5
ADVICE = {
    Contest.PLAN: "Up to about 12 customers suit planning by hand.",
    Contest.TUNE: "Choose 40 customers or more: on a small instance, most settings find the optimum.",
}


def show_lobby() -> None:
    st.title("Challenge", anchor=False)
    st.markdown("A class competes on one instance, with one link and a live leaderboard.")
    joining, setting = st.columns([2, 3], gap="large")
    with joining:
        _join()
        _own()
    with setting, st.container(border=True):
        _set()


def _join() -> None:
    with st.form("find_challenge"):
        st.subheader("Join one", anchor=False)
        about = "The six letters at the end of the link on the lecturer's board."
        bound(st.text_input, "Code", help=about, max_chars=200, autocomplete="off", **CHALLENGE.field("typed"))
        st.form_submit_button("Find it", key="find", on_click=act(lambda: turn_to(CHALLENGE.now.typed or "?")))


def _own() -> None:
    if items := shelf().items(Kind.CHALLENGE)[: -LISTED - 1 : -1]:
        st.subheader("Yours", anchor=False)
    for item in items:
        label = f"{plain(item.name)} :gray[· {item.about}]"
        st.button(label, key=f"challenge--{item.id}", type="tertiary", on_click=act(open_challenge, item.id))


def _set() -> None:
    state, declared, zone = CHALLENGE.now, settings_of(Terms), _time_zone()
    contest = state.terms.contest
    st.subheader("Set one", anchor=False)
    setting_control(declared["contest"], _term("contest"), format_func=lambda each: Contest(each).label)
    st.caption(f"{TASKS[contest]} {ADVICE[contest]}")
    instance_choice()
    st.caption(plain(describe_instance(current_instance())))
    about = "Nobody can hand in after this. You can close it sooner, or give more time."
    looks = {"format_func": CLOSINGS.get, "required": True, "wrap": True}
    bound(st.pills, "Closes", list(CLOSINGS), help=about, **looks, **CHALLENGE.field("minutes"))
    if not state.minutes:
        tomorrow = datetime.now(zone).replace(minute=0, second=0, microsecond=0, tzinfo=None) + timedelta(days=1)
        CHALLENGE.change(at=state.at or tomorrow)
        bound(st.datetime_input, plain(f"Date and time ({zone})"), **CHALLENGE.field("at"))
    with st.expander("More"):
        for name in ("pause", "runs", "effort") if contest is Contest.TUNE else ("pause",):
            setting_control(declared[name], _term(name))
    st.button("Open the challenge", key="set_challenge", type="primary", on_click=act(_open, zone))
    st.caption(NO_LOGIN)


def _term(name: str) -> Field:
    def save(value: object) -> None:
        CHALLENGE.change(terms=CHALLENGE.now.terms.replace(**{name: value}))

    return Field(key=f"challenge_{name}", value=getattr(CHALLENGE.now.terms, name), save=save)


def _open(zone: tzinfo) -> None:
    if (state := CHALLENGE.now).code:  # a second click
        return
    if has_unfinished_edits():
        raise InputError(UNFINISHED)
    at_a_time = state.at.replace(tzinfo=zone).timestamp() if state.at else 0
    closes = time.time() + 60 * state.minutes if state.minutes else at_a_time
    turn_to(set_challenge(shelf(), new_challenge(current_instance(), state.terms, closes)), BOARD)
    current_tab().say("The challenge is open. Your private link and the marks are under Manage.")


def _time_zone() -> tzinfo:
    """The browser's, which need not be the server's."""
    with suppress(KeyError, ValueError, OSError):
        return ZoneInfo(st.context.timezone or "UTC")
    return UTC
