"""The row in which a visitor picks one of their sweeps or studies, or deletes it."""

from collections.abc import Callable

import streamlit as st

from irp.keeping.content import Kind
from irp.ui.notices import delete_with_undo
from irp.ui.state.controls import act, bound
from irp.ui.state.tab import current_visitor, shelf


def history_row(kind: Kind, plural: str, shown: str, open_item: Callable[[str], None]) -> None:
    names = {
        item.id: f"{number}. {item.name} · {'under way' if item.id in current_visitor().works else item.about}"
        for number, item in enumerate(shelf().items(kind), 1)
    }
    with st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall"):
        bound(
            st.selectbox,
            f"Your {plural} ({len(names)})",
            list(reversed(names)),
            format_func=names.get,
            help="Choosing one also puts its settings in the sidebar.",
            key=f"{kind}_history",
            value=shown,
            save=open_item,
        )
        about, delete = f"Move this {kind.noun} to the bin of My work.", act(delete_with_undo, shown)
        st.button("Delete", key=f"{kind}_delete--{shown}", icon=":material/delete:", help=about, on_click=delete)
