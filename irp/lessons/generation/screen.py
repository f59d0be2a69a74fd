"""Lesson 6: one generation."""

import streamlit as st

from irp.lessons.common.maps import lesson_map
from irp.lessons.common.navigation import title_row
from irp.lessons.common.networks import LARGE_VAN, dairy
from irp.lessons.common.widgets import (
    ask,
    controls_and_pictures,
    seed_slider,
    sets,
    share_of_screen,
    slider,
    stepper,
    tell,
    toggle,
)
from irp.lessons.common.wording import brief
from irp.lessons.generation import logic as lesson
from irp.lessons.generation.charts import Rival, survival
from irp.lessons.generation.logic import Family, Relative
from irp.model import Parameters, Replacement
from irp.search import kernels_ready
from irp.ui.background.compilation import COMPILING, compiling
from irp.ui.live.chart import live_chart


def show() -> None:
    title_row()
    st.markdown(
        f"The algorithm keeps a **population** of plans, here {lesson.POPULATION}. In each **generation** the paper "
        "pairs them at random. Each pair has two children, by crossover and mutation. Of the four in a family, "
        "**the best two survive**. Nothing more is needed for the plans to get cheaper."
    )
    controls, pictures = controls_and_pictures()
    with controls:
        number = stepper("Generation", "generation", 1, lesson.GENERATIONS, "The survivors are the next parents.")
        about = "Whose plans to draw. You can also click a bar."
        family = slider("Family", "family", 1, lesson.POPULATION // 2, 2, about)
        parameters = _parameters()
    if not kernels_ready() and compiling():
        with pictures:
            _wait_for_compilation()
    else:
        run = lesson.generations(dairy(LARGE_VAN), parameters)
        with controls:
            tell(lesson.tell(run[number - 1][family - 1], parameters.replacement is Replacement.CROWDING))
        with pictures:
            highest = max(relative.cost for families in run for each in families for relative in each)
            _families(run[number - 1], family, highest)
    ask(lesson.question())


def _parameters() -> Parameters:
    (first, second), (third, fourth) = st.columns(2), st.columns(2)
    with first:
        pc = slider(
            "Crossover, Pc",
            "crossing",
            0.0,
            1.0,
            0.8,
            "The chance that a pair is crossed, and not just copied.",
            step=0.1,
        )
    with second:
        pm = slider("Mutation, Pm", "mutating", 0.0, 1.0, 0.4, "The chance that a child is mutated.", step=0.1)
    with third:
        about = "The chance that a child is improved by VNS, the next lesson. Above 0, the GA becomes the MA."
        pvns = slider("VNS, Pvns", "improving", 0.0, 1.0, 0.0, about, step=0.1)
    with fourth:
        seed = seed_slider("draw")
    about = f"In place of the paper's rule. {Replacement.CROWDING.description}"
    crowding = toggle("Crowding", "crowding", False, about)
    return lesson.settings(pc, pm, pvns, seed, crowding)


def _wait_for_compilation() -> None:
    st.status(COMPILING, state="running")
    st.caption("This lesson runs the real search. It appears by itself; the earlier lessons need no wait.")


def _families(families: tuple[Family, ...], chosen: int, highest: float) -> None:
    rivals = [[Rival(f"{r.role}: {r.origin}", r.cost, r.feasible, r.survives) for r in family] for family in families]
    bars, alt = survival(rivals, chosen, highest), "The cost of every parent and child"
    live_chart(bars, key="survival", alt=alt, height=share_of_screen(0.38), on_click=sets("family"))
    for relative, cell in zip(families[chosen - 1], [*st.columns(2), *st.columns(2)], strict=True):
        with cell:
            _relative(relative)


def _relative(relative: Relative) -> None:
    fate = ":green-badge[survives]" if relative.survives else ":gray-badge[dropped]"
    fault = "" if relative.feasible else ":red-badge[overloaded]"
    origin = f":small[:gray[{relative.origin}]]" if relative.role.startswith("Child") else ""
    st.markdown(f"**{relative.role}** · costs {brief(relative.cost)} {fate} {fault} {origin}")
    routes = lesson_map(dairy(LARGE_VAN), relative.plan, aspect=3, letters=0)
    key = f"relative_{lesson.ROLES.index(relative.role)}"
    live_chart(routes, key=key, alt=f"Routes: {relative.role}", height=share_of_screen(0.23, 90))
