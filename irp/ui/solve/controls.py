"""Run, Pause, Step and Stop, the pace, and the replay."""

import streamlit as st

from irp.model import Algorithm
from irp.ui.binding import bound
from irp.ui.live_run import Pace
from irp.ui.solve.state import Board, desk


def run_buttons() -> None:
    board = desk().board
    run = board.run if board.running else None
    going = bool(run and not run.paused)
    st.button(
        "Run",
        key="run",
        icon=":material/play_arrow:",
        type="primary",
        disabled=going,
        on_click=desk().run,
        help="Carry on with the paused run." if run else "Start a search with the settings in the sidebar.",
    )
    st.button(
        "Pause",
        key="pause",
        icon=":material/pause:",
        disabled=not going,
        on_click=run.pause if run else None,
        help="Hold the run where it is. Its clock stops too.",
    )
    st.button(
        "Step", key="step", icon=":material/skip_next:", on_click=desk().step, help="Make one generation, then pause."
    )
    st.button(
        "Stop",
        key="stop",
        icon=":material/stop:",
        disabled=not run,
        on_click=run.stop if run else None,
        help="End the run, and keep its best plan.",
    )


def pace_control() -> None:
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", width="content", wrap=False):
        st.caption(
            "Pace",
            width="content",
            help="How long each generation stays on show. It changes neither the result nor the reported times.",
        )
        st.selectbox(
            "Pace", list(Pace), label_visibility="collapsed", width=120, **bound("pace", desk().pace, desk().set_pace)
        )


def can_replay(board: Board) -> bool:
    result = board.result
    return bool(result and result.generations and result.parameters.algorithm is not Algorithm.EXACT)


def replay_slider(board: Board) -> None:
    last, view = board.history[-1].generation, board.view

    def go_to(generation: int) -> None:
        view.generation = None if generation >= last else generation

    st.caption("Replay", width="content", help="Drag to see the best plan as it stood at any generation.")
    shown = last if view.generation is None else view.generation
    st.slider("Replay by generation", 0, last, label_visibility="collapsed", **bound("replay", shown, go_to))
