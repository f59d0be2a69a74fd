"""What any page may have to say at the foot of the window: a refusal, an undo, an errand, or trouble with the disk."""

from functools import partial

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from irp.ui.background.errand import current_errand
from irp.ui.live.feed import follow, watch
from irp.ui.live.progress import progress
from irp.ui.messages import plain
from irp.ui.state.controls import act, listen, refusals
from irp.ui.state.tab import Action, current_tab, current_visitor, overtake, shelf
from irp.ui.state.visitor import Visitor

RESUMED = "The server was restarted, or the connection was lost. This page carries on from your stored work."


def conclude_errand() -> None:
    if (errand := current_errand()) and not errand.alive:
        with refusals():
            errand.conclude()


def show_notices() -> None:
    tab = current_tab()
    listen("resumed", lambda _: None if tab.notice else tab.say(RESUMED))
    watch(partial(_unstored, tab.visitor))
    if cause := _unstored(tab.visitor):
        words = f"**Your latest work is not stored yet.** {plain(cause)} It stays in memory, and is tried again."
        _row("disk_trouble").markdown(words)
    if errand := current_errand():
        follow(errand)
        with _row("errand"):
            progress(lambda: errand.words, errand, key="errand")
            st.button("Cancel", key="errand_cancel", type="tertiary", on_click=act(errand.stop))
        if not errand.alive:
            st.rerun()
    if notice := tab.notice:
        with _row("trouble" if notice.trouble else "news"):
            st.markdown(plain(notice.words))
            if notice.undo:
                st.button("Undo", key=f"undo_{notice.at}", type="tertiary", on_click=act(_dismiss, notice.undo))
            st.button("Dismiss", key="dismiss", type="tertiary", on_click=act(_dismiss))


def delete_with_undo(item_id: str) -> None:
    if item := shelf().get(item_id):
        current_visitor().delete(item_id)
        overtake(f"{item.name} was deleted in another tab. It is in the bin of My work.", item_id)
        current_tab().say(f"{item.name} is in the bin of My work.", undo=partial(shelf().restore, item_id))


def _unstored(visitor: Visitor) -> str | None:
    return next(filter(None, (work.unstored for work in [*visitor.works.values()])), None)


def _dismiss(undo: Action | None = None) -> None:
    current_tab().notice = None
    if undo:
        undo()


def _row(name: str) -> DeltaGenerator:
    return st.container(key=f"notice_{name}", horizontal=True, vertical_alignment="center", wrap=False)
