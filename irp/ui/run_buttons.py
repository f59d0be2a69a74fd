"""Run, Pause, Step and Stop, and the pace, for the Solve page and the race."""

from collections.abc import Callable

import streamlit as st

from irp.ui.background.paced import Pace, PacedWork
from irp.ui.presenter import presenting, shortcut
from irp.ui.state.controls import act, bound


def run_buttons(
    work: PacedWork | None, start: Callable[[], PacedWork], label: str, about: str, *, blocked: bool = False
) -> None:
    """`start` returns the work under way, or else new work that is paused. A second click then changes nothing."""
    ended = bool(work and not work.alive)
    work = None if ended else work
    going = bool(work and not work.paused)

    def tip(words: str) -> str | None:
        return None if presenting() else words  # it would cover the map for as long as the pointer rests there

    with st.container(horizontal=True, gap="xsmall", width="content", key="main_buttons"):
        st.button(
            label,
            key="run",
            icon=":material/play_arrow:",
            type="primary",
            disabled=going or blocked,
            shortcut=shortcut("Space", not going),
            on_click=act(lambda: start().resume()),
            help=tip("Carry on after the pause." if work else about),
        )
        st.button(
            "Pause",
            key="pause",
            icon=":material/pause:",
            disabled=not going,
            shortcut=shortcut("Space", going),
            on_click=act(work.pause) if work else None,
            help=tip("Hold the search where it is. Its clock stops too."),
        )
        st.button(
            "Step",
            key="step",
            icon=":material/skip_next:",
            disabled=blocked,
            shortcut=shortcut("Right", not ended),  # a clicker sends it, and must not replace the result on show
            on_click=act(lambda: (work if work and not work.going else start()).step()),
            help=tip("Make one generation, then pause."),
        )
        st.button(
            "Stop",
            key="stop",
            icon=":material/stop:",
            disabled=not work,
            on_click=act(work.stop) if work else None,
            help=tip("End the search, and keep its best plan."),
        )


def pace_control(pace: Pace, save: Callable[[Pace], object]) -> None:
    about = "How long each generation stays on show. It changes neither the result nor the reported times."
    row = st.container(
        horizontal=True, vertical_alignment="center", gap="xsmall", width="content", wrap=False, key="pacing"
    )
    row.caption("Pace", width="content", help=about)
    bound(row.selectbox, "Pace", list(Pace), label_visibility="collapsed", width=120, key="pace", value=pace, save=save)
