"""The My work page: a list of all that a visitor has made, and the file that holds all of it."""

from collections import Counter
from collections.abc import Sequence
from functools import partial
from pathlib import Path

import streamlit as st

from irp.formats.files import MEGABYTE
from irp.keeping.shelf import QUOTA_BYTES, Item, Shelf
from irp.keeping.work_file import MAX_WORK_BYTES, add_work, work_bytes
from irp.model import InputError
from irp.model.wording import counted, listed
from irp.ui.background.errand import Report, run_errand
from irp.ui.file_input import file_input
from irp.ui.live.feed import watch
from irp.ui.state.controls import act, bound
from irp.ui.state.tab import TABS, Action, current_tab, current_visitor, go_to, overtake, shelf
from irp.ui.work.rows import item_row
from irp.ui.work.state import ALL, BIN, GROUPS, WORK, items_in

ROWS = 20


def show() -> None:
    st.html(Path(__file__).with_name("layout.css"))
    with WORK.shown():
        watch(partial(_listed, shelf()), growing=True)
        _header()
        with st.container():
            if not current_tab().known:
                st.warning(
                    "This browser sends no cookie, so it cannot find its work again after a reload. Save a file."
                )
        if shelf().items() or shelf().bin():
            _list()
        else:
            _nothing_yet()
        _footer()


def _listed(owner: Shelf) -> object:
    return [(item.id, item.name, item.about, item.ended) for item in owner.items()]


def _header() -> None:
    owner = current_visitor()
    with st.container(horizontal=True, vertical_alignment="center", key="work_title"):
        st.title("My work", anchor=False, width="stretch")
        st.download_button(
            "Save all my work",
            lambda: work_bytes(owner.shelf.items(), owner.files),
            "irp-lab-work.zip",
            "application/zip",
            on_click="ignore",
            type="primary",
            icon=":material/download:",
            disabled=not shelf().items(),
            help="One file with everything but the bin, for a backup or for another browser.",
        )
        # A new key closes the menu, which would hide what was added.
        with st.popover("Open saved work", icon=":material/upload:", key=f"work_menu_{len(shelf().items())}"):
            about = "It only adds to your work, and adds nothing twice."
            file_input(
                "A file of saved work", _open, key="work_file", limit=MAX_WORK_BYTES, type="zip", width=340, help=about
            )


def _open(_name: str, data: bytes) -> None:
    owner = shelf()

    def add(report: Report) -> list[Item]:
        try:
            return add_work(owner, data, partial(report, "Checking the items"))
        except InputError as error:
            raise InputError(f"The file was not opened. {error}") from None

    run_errand("Opening the file", add, _say_added)


def _say_added(items: Sequence[Item]) -> None:
    parts = [counted(count, kind.noun) for kind, count in Counter(item.kind for item in items).items()]
    current_tab().say(f"Added {listed(parts)}." if parts else "The file holds nothing that you do not have.")


def _list() -> None:
    state = WORK.now
    counts = {group: len(items_in(group)) for group in GROUPS}
    groups = {group: f"{group} ({count:,})" for group, count in counts.items() if count or group in (ALL, state.group)}
    with st.container(horizontal=True, vertical_alignment="center"):
        bound(
            st.pills,
            "Show",
            list(groups),
            format_func=groups.get,
            required=True,
            label_visibility="collapsed",
            wrap=True,
            key="work_group",
            value=state.group,
            save=lambda group: WORK.change(group=group, page=1),
        )
        st.space("stretch")
        bound(
            st.text_input,
            "Find",
            placeholder="Find",
            icon=":material/search:",
            label_visibility="collapsed",
            max_chars=100,
            width=220,
            key="work_find",
            value=state.find,
            save=lambda text: WORK.change(find=text, page=1),
        )
    words = state.find.casefold().split()
    items = [item for item in items_in(state.group) if all(w in f"{item.name} {item.about}".casefold() for w in words)]
    last = max(1, -(-len(items) // ROWS))
    WORK.change(page=(page := min(state.page, last)))
    with st.container(gap=None, key="items"):
        for item in items[(page - 1) * ROWS : page * ROWS]:
            item_row(item)
        if not items:
            st.caption("Nothing here has those words." if words else "There is nothing here.")
    with st.container(horizontal=True, vertical_alignment="center"):
        if last > 1:
            st.button(
                "Newer", icon=":material/chevron_left:", disabled=page == 1, on_click=act(WORK.change, page=page - 1)
            )
            st.caption(f"Page {page} of {last}", width="content")
            st.button(
                "Older",
                icon=":material/chevron_right:",
                disabled=page == last,
                on_click=act(WORK.change, page=page + 1),
            )


def _nothing_yet() -> None:
    st.subheader("Nothing here yet", anchor=False)
    st.markdown(
        "Whatever you make is stored as it happens, and listed here: instances, runs, proofs, races, sweeps, "
        "benchmarks, simulations and games. If you miss earlier work, open the browser and the address that you used "
        "then: to a browser, `localhost` and `127.0.0.1` are two places."
    )
    st.button("Make a first run", icon=":material/route:", on_click=act(go_to, "solve"))


def _footer() -> None:
    asking, binned = WORK.now.asking, shelf().bin()
    with st.container(horizontal=True, vertical_alignment="center", key="work_footer"):
        used = f"{shelf().size / MEGABYTE:.1f} MB of {QUOTA_BYTES // MEGABYTE}"
        st.caption(f"The server keeps this for your browser, until you delete it. It takes {used}.", width="stretch")
        if binned and WORK.now.group == BIN:
            st.button(
                "Empty the bin…", type="tertiary", icon=":material/delete:", on_click=act(WORK.change, asking=BIN)
            )
        st.button(
            "Forget my work…", type="tertiary", icon=":material/delete_forever:", on_click=act(WORK.change, asking=ALL)
        )
    if asking == BIN and binned:
        words = f"This deletes {counted(len(binned), 'item')} for good."
        _confirm("Empty the bin?", words, "Empty it", partial(shelf().erase, *(item.id for item in binned)))
    elif asking == ALL:
        words = "The server stops your runs, and deletes all that it holds for this browser. There is no undo."
        words += " Your published links and your challenges end. Files that you saved stay, and so does what you handed"
        words += " in to a challenge, but this browser loses its name there."
        _confirm("Forget your work?", words, "Forget it all", _forget)


def _confirm(title: str, words: str, label: str, action: Action) -> None:
    def confirmed() -> None:
        if WORK.now.asking:
            WORK.change(asking=None)
            action()

    on_click = act(confirmed)

    @st.dialog(title, on_dismiss=act(WORK.change, asking=None))
    def ask() -> None:
        st.markdown(words)
        if st.button(label, type="primary", icon=":material/delete:", on_click=on_click):
            st.rerun()  # a click in a dialog draws only the dialog

    ask()


def _forget() -> None:
    visitor = current_visitor()
    visitor.forget()
    for tab in [*TABS.values()]:
        if tab.visitor is visitor:
            tab.forget()
    overtake("Your work was deleted from the server, in another tab.")
    current_tab().say("Your work was deleted from the server.")
