"""What every lesson is made of: sliders that live in the link, a stepper, and a question."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import Any

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from irp.lessons.common.records import Question
from irp.lessons.common.state import LEARN, dial, set_dial
from irp.model.settings import written
from irp.ui.background.work import Work, end_work, stop_all
from irp.ui.live.chart import Click
from irp.ui.state.controls import Field, act, bound

SEEDS = 20
TEXT_HEIGHT = 330  # pixels of a screen that go to the navigation, the title, the introduction and the question


def controls_and_pictures() -> list[DeltaGenerator]:
    """A narrow column for the controls, and a wide one for the pictures."""
    return list(st.columns([3, 7], gap="medium"))


def share_of_screen(share: float, least: int = 170) -> str:
    """A chart's height, as its share of what the text leaves of the window."""
    return f"max({least}px, (min(100vh, 190vw, 1100px) - {TEXT_HEIGHT}px) * {share})"


def dial_field(key: str, usual: Any, read: Callable[[str], Any], write: Callable[[Any], str] = written) -> Field:
    """`key` is its name in the lesson's link. What `read` refuses with a ValueError gives way to the default."""
    lesson, value = LEARN.now.lesson, usual

    def save(new: Any) -> None:
        set_dial(lesson, key, None if new == usual else write(new))

    if (text := dial(key)) is not None:
        with suppress(ValueError):
            value = read(text)
        save(value)
    return Field(key=key, value=value, save=save)


def slider(label: str, key: str, low: Any, high: Any, usual: Any, about: str, **options: Any) -> Any:
    """With a pair for its usual value, it has two handles."""

    def number(text: str) -> Any:
        if not low <= (value := type(low)(text)) <= high:
            raise ValueError
        return value

    def pair(text: str) -> tuple[Any, Any]:
        first, second = sorted(map(number, text.split(",")))
        return first, second

    ranged = isinstance(usual, tuple)
    field = dial_field(key, usual, pair, _joined) if ranged else dial_field(key, type(low)(usual), number)
    bound(st.slider, label, low, high, help=about, **options, **field)
    return field["value"]


def choice(
    widget: Any, label: str, key: str, options: Sequence[Any], about: str, usual: Any = None, **looks: Any
) -> Any:
    """One of the options, by default the first. A link has the words that the control shows."""
    words = looks.get("format_func", str)
    labels = [words(option) for option in options]
    field = dial_field(key, options[0] if usual is None else usual, lambda text: options[labels.index(text)], words)
    bound(widget, label, list(options), help=about, **looks, **field)
    return field["value"]


def toggle(label: str, key: str, usual: bool, about: str) -> bool:
    field = dial_field(key, usual, lambda text: bool(["false", "true"].index(text.lower())))
    bound(st.toggle, label, help=about, **field)
    return bool(field["value"])


def _joined(values: Sequence[Any]) -> str:
    return ",".join(map(str, values))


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
                on_click=act(_nudge, LEARN.now.lesson, key, to - step, first, last),
                width="stretch",
            )
    return step


def _nudge(lesson: str, key: str, by: int, first: int, last: int) -> None:
    set_dial(lesson, key, str(min(max(int(dial(key, lesson) or first) + by, first), last)))


def sets(key: str) -> Callable[[Click], None]:
    """A chart's `on_click` that moves a slider to the `customdata` of what was clicked."""
    lesson = LEARN.now.lesson

    def clicked(click: Click) -> None:
        if isinstance(click.item, int):
            set_dial(lesson, key, str(click.item))

    return clicked


def tell(text: str, good: bool | None = None) -> None:
    """What the picture says now."""
    show = st.info if good is None else st.success if good else st.warning
    show(text)


def ask(question: Question) -> None:
    with st.expander(f"**Think, then open:** {question.text}", icon=":material/psychology_alt:"):
        st.markdown(question.answer)


def stop_or_repeat(name: str, works: Sequence[Work]) -> None:
    """Of work from `work_for`."""
    if any(work.alive for work in works):
        about, stop = "End the work, and keep what it has found.", act(stop_all, works)
        st.button("Stop", key=f"{name}_stop", icon=":material/stop:", on_click=stop, help=about)
    else:
        about = "Start again with these settings."
        st.button("Run again", key=f"{name}_again", icon=":material/replay:", on_click=act(end_work, name), help=about)
