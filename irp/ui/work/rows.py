"""One item in the list, with all that can be done to it."""

import time
from collections.abc import Callable
from functools import partial
from pathlib import PurePath

import streamlit as st

from irp.formats import instance_bytes
from irp.keeping.content import Kind
from irp.keeping.inputs import KeptInstance
from irp.keeping.kinds import CONTENTS
from irp.keeping.links import SHAREABLE, code_of, publish, withdraw
from irp.keeping.shelf import LONGEST_NAME, Item
from irp.keeping.work_file import work_bytes
from irp.model.wording import counted, file_stem
from irp.ui.addresses import LOCAL_ONLY, is_open_to_the_room, link_to
from irp.ui.messages import plain
from irp.ui.notices import delete_with_undo
from irp.ui.plan.page import edit_run
from irp.ui.state.controls import act, bound
from irp.ui.state.tab import current_tab, current_visitor, shelf
from irp.ui.state.visitor import Visitor
from irp.ui.work.opening import open_item
from irp.ui.work.state import WORK

ICONS = {
    Kind.INSTANCE: "hub",
    Kind.RUN: "route",
    Kind.PROOF: "verified",
    Kind.PLAN: "edit_calendar",
    Kind.RACE: "sports_score",
    Kind.SWEEP: "science",
    Kind.TUNING: "tune",
    Kind.BENCHMARK: "speed",
    Kind.SIMULATION: "calendar_month",
    Kind.STUDY: "scatter_plot",
    Kind.GAME: "local_shipping",
    Kind.CHALLENGE: "trophy",
    Kind.FILE: "description",
}


def item_row(item: Item) -> None:
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", key=f"item--{item.id}"):
        with st.container(gap=None, key=f"item_words--{item.id}"):
            if WORK.now.renaming == item.id:
                _name_field(item)
            else:
                st.markdown(f":gray[:material/{ICONS[item.kind]}:] **{plain(item.name)}** {_badges(item)}")
            st.caption(f"{item.kind.noun.capitalize()} · {_age(item.made)} · {plain(item.about)}")
        with st.container(horizontal=True, vertical_alignment="center", gap="small", width="content"):
            if item.deleted:
                _button(item, "Restore", "restore_from_trash", act(shelf().restore, item.id))
            else:
                _actions(item)
    if WORK.now.sharing == item.id and not item.deleted:
        _sharing(item)


def _actions(item: Item) -> None:
    if (work := current_visitor().works.get(item.id)) and work.going:
        _button(item, "Stop", "stop", act(work.stop))
    if item.kind in (Kind.RUN, Kind.PROOF) and item.ended:
        _button(item, "Edit", ICONS[Kind.PLAN], act(edit_run, item.id))
    st.button("Open", key=f"open--{item.id}", on_click=act(open_item, item.id))
    if item.kind in SHAREABLE and not work:
        _button(item, "Share", "link", act(WORK.change, sharing=item.id))
    _button(item, "Rename", "edit", act(WORK.change, renaming=item.id))
    main = CONTENTS[item.kind].main_file
    suffix = PurePath(main).suffix if main else ".zip"
    st.download_button(
        "Download",
        partial(file_of, current_visitor(), item),
        item.name if item.kind is Kind.FILE else f"{file_stem(item.name)}{suffix}",
        key=f"download--{item.id}",
        type="tertiary",
        icon=":material/download:",
        on_click="ignore",
    )
    _button(item, "Delete", "delete", act(delete_with_undo, item.id))


def _sharing(item: Item) -> None:
    with st.container(border=True, gap="xsmall", key=f"sharing--{item.id}"):
        whole = "" if item.kind is Kind.INSTANCE else ", with its whole instance"
        if code := code_of(shelf(), item.id):
            st.code(link_to(f"?shared={code}"), language=None, wrap_lines=True)
            st.caption(f"Whoever opens this link gets a copy{whole}. Withdrawing it does not take those copies back.")
            if not is_open_to_the_room():
                st.warning(LOCAL_ONLY, icon=":material/wifi_off:")
        else:
            st.caption(f"Only you have it. Publish it, and anyone on this server who has the link gets a copy{whole}.")
        with st.container(horizontal=True, vertical_alignment="center"):
            label, action = ("Withdraw", withdraw) if code else ("Publish", publish)
            st.button(label, key=f"{label.lower()}--{item.id}", on_click=act(action, shelf(), item.id))
            _button(item, "Done", "check", act(WORK.change, sharing=None))


def _button(item: Item, label: str, icon: str, action: Callable[[], None]) -> None:
    st.button(label, key=f"{label.lower()}--{item.id}", type="tertiary", icon=f":material/{icon}:", on_click=action)


def _name_field(item: Item) -> None:
    def rename(name: str) -> None:
        shelf().rename(item.id, name)
        WORK.change(renaming=None)
        current_tab().say(f"{item.name} was renamed.", undo=partial(shelf().rename, item.id, item.name))

    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        looks = {"max_chars": max(LONGEST_NAME, len(item.name)), "label_visibility": "collapsed"}
        bound(st.text_input, "New name", key=f"name_{item.id}", value=item.name, save=rename, **looks)
        st.button("Done", key=f"renamed--{item.id}", on_click=act(WORK.change, renaming=None))


def file_of(owner: Visitor, item: Item) -> bytes:
    """The file that is of use by itself, or else saved work with this one item. It runs outside the page's script."""
    if item.kind is Kind.INSTANCE:
        return instance_bytes(owner.content(item.id, KeptInstance).instance.replace(name=item.name), ".json")
    main = CONTENTS[item.kind].main_file
    return owner.files(item.id)[main] if main else work_bytes([item], owner.files)


def _badges(item: Item) -> str:
    work = current_visitor().works.get(item.id)
    state = ":blue-badge[under way]" if work and work.alive else "" if item.ended else ":orange-badge[cut off]"
    state = ":red-badge[not stored yet]" if work and work.unstored else state
    public = ":green-badge[published]" if item.kind in SHAREABLE and code_of(shelf(), item.id) else ""
    return f"{':violet-badge[pinned]' if item.pinned else ''} {public} {state}"


def _age(made: float) -> str:
    """It needs no time zone."""
    seconds = time.time() - made
    for unit, length in (("day", 86400), ("hour", 3600), ("minute", 60)):
        if seconds >= length:
            return f"{counted(int(seconds // length), unit)} ago"
    return "just now"
