"""What every lesson is made of: sliders that live in the link, a stepper, and a question."""

from collections.abc import Callable, Hashable
from typing import Any, TypeVar

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from irp.lessons.common.records import Question
from irp.ui.background.work import Work
from irp.ui.live.chart import Click
from irp.ui.visitors.store import current_tab

Job = TypeVar("Job", bound=Work)

SEEDS = 20
TEXT_HEIGHT = 330  # pixels of a screen that go to the navigation, the title, the introduction and the question


def controls_and_pictures() -> list[DeltaGenerator]:
    """A narrow column for the controls, and a wide one for the pictures."""
    return list(st.columns([3, 7], gap="medium"))


def share_of_screen(share: float, least: int = 170) -> str:
    """A chart's height, as its share of what the text leaves of the window."""
    return f"max({least}px, (min(100vh, 190vw, 1100px) - {TEXT_HEIGHT}px) * {share})"


def slider(label: str, key: str, low: Any, high: Any, value: Any, about: str, **options: Any) -> Any:
    """`key` is its name in the lesson's link."""
    return st.slider(label, low, high, value, key=key, help=about, bind="query-params", **options)


def seed_slider(key: str, seed: int = 1) -> int:
    return int(slider("Seed", key, 1, SEEDS, seed, "Another seed makes other random choices."))


def stepper(label: str, key: str, first: int, last: int, about: str) -> int:
    """A slider with a button to go back and one to go on."""
    step = int(slider(label, key, first, last, first, about))
    with st.container(horizontal=True, wrap=False):
        for name, icon, to in (("Back", "chevron_left", step - 1), ("Step", "chevron_right", step + 1)):
            st.button(
                name,
                key=f"{key}_{name.lower()}",
                icon=f":material/{icon}:",
                type="primary" if to > step else "secondary",
                disabled=not first <= to <= last,
                on_click=_nudge,
                args=(key, to - step, first, last),
                width="stretch",
            )
    return step


def _nudge(key: str, by: int, first: int, last: int) -> None:
    st.session_state[key] = min(max(st.session_state[key] + by, first), last)


def sets(key: str) -> Callable[[Click], None]:
    """A chart's `on_click` that moves a slider to the `customdata` of what was clicked."""

    def clicked(click: Click) -> None:
        if isinstance(click.item, int):
            st.session_state[key] = click.item

    return clicked


def tell(text: str, good: bool | None = None) -> None:
    """What the picture says now."""
    show = st.info if good is None else st.success if good else st.warning
    show(text)


def ask(question: Question) -> None:
    with st.expander(f"**Think, then open:** {question.text}", icon=":material/psychology_alt:"):
        st.markdown(question.answer)


def work_for(key: str, subject: Hashable, make: Callable[[], list[Job]]) -> list[Job]:
    """This visitor's background work on a subject. It starts at once, and a new subject ends the old work."""
    known, works = current_tab().state.get(key, (None, []))
    if known != subject:
        forget_work(key)
        works = [work.start() for work in make()]
        current_tab().state[key] = subject, works
    return list(works)


def forget_work(key: str) -> None:
    for work in current_tab().state.pop(key, (None, []))[1]:
        work.stop()


def stop_or_repeat(key: str, works: list[Job]) -> None:
    if any(work.alive for work in works):
        about = "End the work, and keep what it has found."
        st.button("Stop", key=f"{key}_stop", icon=":material/stop:", on_click=_stop, args=(works,), help=about)
    else:
        about = "Start again with these settings."
        st.button(
            "Run again", key=f"{key}_again", icon=":material/replay:", on_click=forget_work, args=(key,), help=about
        )


def _stop(works: list[Job]) -> None:
    for work in works:
        work.stop()
