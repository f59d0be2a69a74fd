"""The script that Streamlit runs for every visitor: what all pages have in common.

It lives here, and not beside pages/, because Streamlit lets a deep link skip a script that has such a neighbour.
"""

import streamlit as st

from irp.ui.live.feed import close_feed
from irp.ui.navigation import ASSETS, PAGES, page_path
from irp.ui.visitors.address import note_arrival
from irp.ui.visitors.my_work import my_work_menu


def show_page() -> None:
    st.set_page_config(page_title="IRP Lab", page_icon=str(ASSETS / "icon.svg"), layout="wide")
    st.logo(str(ASSETS / "logo.svg"), size="large")
    st.html(ASSETS / "page.css")
    st.html(ASSETS / "live.css")
    pages = [
        st.Page(page_path(name), title=name.title(), icon=f":material/{icon}:", help=about, default=name == "solve")
        for name, (icon, about) in PAGES.items()
    ]
    page = st.navigation(pages, position="top")
    close_feed()
    with note_arrival():
        my_work_menu()
        page.run()


if __name__ == "__main__":
    show_page()
