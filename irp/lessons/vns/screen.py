"""Lesson 7: variable neighbourhood search."""

import streamlit as st

from irp.lessons.common.maps import lesson_map
from irp.lessons.common.navigation import title_row
from irp.lessons.common.state import LEARN, set_dial
from irp.lessons.common.widgets import (
    SEEDS,
    ask,
    controls_and_pictures,
    dial_field,
    seed_slider,
    share_of_screen,
    stepper,
    tell,
)
from irp.lessons.common.wording import brief
from irp.lessons.vns import logic as lesson
from irp.lessons.vns.charts import search_path
from irp.lessons.vns.logic import Frame
from irp.model import Neighbourhood
from irp.search.vns.stepwise import Phase
from irp.ui.live.chart import live_chart
from irp.ui.state.controls import act, bound

STEP = "move"
MOVES = [move.value for move in Neighbourhood]
PHASE_COLOURS = {Phase.SHAKE: "orange", Phase.DESCEND: "violet", Phase.ACCEPT: "green", Phase.WIDEN: "red"}


def show() -> None:
    title_row()
    st.markdown(
        "**Variable neighbourhood search (VNS)** improves one plan. It **descends**, making one small saving after "
        "another. When stuck, it **shakes** the plan at random and descends again. If that ends lower it **accepts** "
        "the result; if not, it goes back and **widens** the shake. Breeding plus VNS is the **memetic algorithm**."
    )
    controls, pictures = controls_and_pictures()
    with controls:
        steering, settings = st.container(), st.container()
    with settings:
        field = dial_field("moves", MOVES, _read_moves, lambda moves: ",".join(moves) or "none")
        moves = field["value"]
        bound(
            st.pills,
            "Kinds of move",
            MOVES,
            selection_mode="multi",
            **field,
            help="\n\n".join(f"**{move.value}** ({move.label}): {move.description}" for move in Neighbourhood),
        )
        seed = seed_slider("shakes", lesson.opening_seed(SEEDS))
    frames = lesson.story(seed, tuple(move for move in Neighbourhood if move in moves))
    with steering:
        step = _steer(frames)
    with pictures:
        _pictures(frames, step)
    ask(lesson.question(frames))


def _read_moves(text: str) -> list[str]:
    return [] if text in ("", "none") else [MOVES[MOVES.index(move)] for move in dict.fromkeys(text.split(","))]


def _steer(frames: tuple[Frame, ...]) -> int:
    if len(frames) == 1:
        tell("With no kind of move, the search can change nothing. Choose at least one.", False)
        return 0
    step = stepper("Move", STEP, 0, len(frames) - 1, f"A first descent, then {lesson.ROUNDS} rounds of shaking.")
    shake = next((at for at in lesson.shakes(frames) if at > step), 0)
    about = "Jump over the rest of this descent."
    st.button(
        "Skip to the next shake",
        key="skip",
        on_click=act(set_dial, LEARN.now.lesson, STEP, str(shake)),
        disabled=not shake,
        help=about,
        width="stretch",
    )
    with st.container(height=165, border=False):  # a fixed height keeps the controls below from jumping
        tell(frames[step].text, True if frames[step].phase is Phase.ACCEPT else None)
    return step


def _pictures(frames: tuple[Frame, ...], step: int) -> None:
    frame = frames[step]
    lights = " :gray[·] ".join(
        f":{colour}-badge[**{phase.title()}**]" if phase is frame.phase else f":small[:gray[{phase.title()}]]"
        for phase, colour in PHASE_COLOURS.items()
    )
    stage = f"Round {frame.round}" if frame.round else "First descent"
    fault = f":red-badge[overloaded by {brief(frame.overload)}]" if frame.overload else ""
    st.markdown(f"**{stage}** · cost {brief(frame.cost)} {fault} &emsp; :small[:gray[Phase:]] {lights}")
    routes = lesson_map(lesson.network(), frame.plan, aspect=3, before=frame.before, letters=0)
    live_chart(routes, key="vns_map", alt="The plan, with removed and added legs", height=share_of_screen(0.54, 200))
    live_chart(search_path(frames, step), key="vns_path", alt="The cost after each move", height=share_of_screen(0.36))
    st.caption(
        "Here only a cheaper plan is accepted. On the Solve page, VNS now and then accepts a slightly dearer one."
    )
