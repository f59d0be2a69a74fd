"""The script that Streamlit runs for every visitor: page settings and navigation.

It lives here, and not beside pages/, because Streamlit lets a deep link skip a script that has such a neighbour.
"""

from pathlib import Path

import streamlit as st

ASSETS = Path(__file__).parent / "assets"

PAGES = {  # the file's name, which is also the page's address: its icon and its help
    "solve": ("route", "Run the genetic or the memetic algorithm, and watch the plan improve."),
    "instances": ("hub", "Browse the samples, or generate, edit and upload a network of your own."),
    "compare": ("compare_arrows", "Race settings against each other, and test whether a parameter matters."),
    "benchmark": ("speed", "See our results beside the published ones, and run them again."),
    "learn": ("school", "Short lessons on the problem and on each step of the algorithm."),
}

_folder = Path("pages")


def use_pages(folder: Path) -> None:
    global _folder
    _folder = folder


def page_path(name: str) -> Path:
    """What `st.page_link` and `st.switch_page` take for the page of this name."""
    return _folder / f"{name}.py"


def show_page() -> None:
    st.set_page_config(page_title="IRP Lab", page_icon=str(ASSETS / "icon.svg"), layout="wide")
    st.logo(str(ASSETS / "logo.svg"), size="large")
    st.html(ASSETS / "page.css")
    pages = [
        st.Page(page_path(name), title=name.title(), icon=f":material/{icon}:", help=about, default=name == "solve")
        for name, (icon, about) in PAGES.items()
    ]
    st.navigation(pages, position="top").run()


if __name__ == "__main__":
    from irp.ui import router  # the imported copy is the one that knows the folder

    router.show_page()
