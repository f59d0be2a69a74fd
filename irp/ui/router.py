"""The script that Streamlit runs for every visitor: hear what they did, then draw the page.

It lives here, and not beside pages/, because Streamlit lets a deep link skip a script that has such a neighbour.
"""

import streamlit as st

from irp.ui.background.compilation import compiling
from irp.ui.live.feed import channel, watch
from irp.ui.messages import input_errors
from irp.ui.navigation import ASSETS, PAGES, page_path
from irp.ui.notices import conclude_errand, show_notices
from irp.ui.state.controls import controls, dismiss_old_notice, hear
from irp.ui.state.tab import Tab, enter_tab


def show_page() -> None:
    tab = enter_tab()
    channel().begin()
    hear()
    watch(lambda: tab.overtaken)
    conclude_errand()
    st.set_page_config(page_title="IRP Lab", page_icon=str(ASSETS / "icon.svg"), layout="wide")
    st.logo(str(ASSETS / "logo.svg"), size="large")
    st.html(ASSETS / "page.css")
    st.html(ASSETS / "live.css")
    pages = {
        name: st.Page(
            page_path(name),
            title="My work" if name == "work" else name.title(),
            icon=f":material/{icon}:",
            help=about,
            default=name == "solve",
        )
        for name, (icon, about) in PAGES.items()
    }
    page = st.navigation(list(pages.values()), position="top")
    name = page.url_path or "solve"
    if tab.next_page not in (None, name):
        st.switch_page(pages[tab.next_page])
    _turn_to(tab, name)
    feed, notices = st.container(), st.container(key="notices", gap="xsmall")
    watch(compiling)
    with input_errors():
        page.run()
    with notices:
        show_notices()
    with feed:
        channel().end()
    controls().retire_the_undrawn()


def _turn_to(tab: Tab, name: str) -> None:
    controls().drawn, tab.next_page = [], None
    if name != tab.page:
        tab.page, tab.presenting = name, False
        controls().retire_the_undrawn()
        dismiss_old_notice()


if __name__ == "__main__":
    show_page()
