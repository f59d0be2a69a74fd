"""Lesson 5: crossover and mutation."""

import streamlit as st

from irp.charts.chromosomes import Tile, chromosomes
from irp.charts.figure import Figure
from irp.charts.lesson_maps import lesson_map, recoloured
from irp.charts.palette import SERIES
from irp.model import Plan
from irp.teaching import operators as lesson
from irp.teaching.operators import FILLER, GENES, KEEPER, Crossing, Genes
from irp.teaching.wording import brief
from irp.ui.learn.navigation import title_row
from irp.ui.learn.parts import ask, desk_and_board, share_of_screen, slider, stepper, tell
from irp.ui.live_chart import live_chart

FIRST, SECOND, CHILD = SERIES[:3]


def show() -> None:
    (_crossover if title_row({"crossover": "Crossover", "mutation": "Mutation"}) == "crossover" else _mutation)()


def _crossover() -> None:
    st.markdown(
        "A genetic algorithm breeds plans. Write a route as a row of letters, a **chromosome**, with one **gene** for "
        "each customer. **Order crossover (OX)** makes a child from two parents: it keeps a stretch of the first, and "
        "takes the missing genes in the order of the second."
    )
    desk, board = desk_and_board()
    with desk:
        about = "A cut at 2 lies after the second gene. The search draws both cuts at random."
        crossing = lesson.cross(*sorted(slider("The two cuts", "cuts", 0, GENES, (2, 6), about)))
        step = stepper(
            "Genes read from parent 2", "read", 0, GENES, "Reading starts after the second cut, and wraps round."
        )
        tell(crossing.tell(step))
        if step == GENES:
            tell(crossing.verdict(), lesson.length(crossing.child) < min(map(lesson.length, (KEEPER, FILLER))))
        st.caption("A full plan has such a row for every period, and each customer's visits come from one parent.")
    with board:
        live_chart(_tiles(crossing, step), key="genes", alt="The parents and the child", height=share_of_screen(0.46))
        so_far = tuple(gene for gene in crossing.child_at(step) if gene)
        routes = {"Parent 1": KEEPER, "Child" if len(so_far) == GENES else "Child so far": so_far, "Parent 2": FILLER}
        for place, (column, name) in enumerate(zip(st.columns(3), routes, strict=True)):
            with column:
                _route(name, routes[name], f"crossed_{place}", colour=(FIRST, CHILD, SECOND)[place])
    ask(lesson.crossover_question())


def _tiles(crossing: Crossing, step: int) -> Figure:
    names, segment, child = lesson.ring().names, crossing.segment, crossing.child_at(step)
    place = crossing.place_read(step)
    read = None if place is None else FILLER[place]
    if place is None:
        arrows = [((0, kept), (1, kept)) for kept in range(crossing.start, crossing.end)]
    else:
        arrows = [] if read in segment else [((2, place), (1, child.index(read)))]
    rows = [
        ("Parent 1", [Tile(names[gene], FIRST if gene in segment else None) for gene in KEEPER]),
        ("Child", [Tile(names[g], FIRST if g in segment else SECOND, g == read) if g else Tile() for g in child]),
        ("Parent 2", [Tile(names[gene], None if gene in segment else SECOND, gene == read) for gene in FILLER]),
    ]
    return chromosomes(rows, cuts=(crossing.start, crossing.end), arrows=arrows)


def _mutation() -> None:
    st.markdown(
        "Now and then a child gets a small random change, a **mutation**: two of its genes trade places. Like "
        "crossover, it does not look at the cost. Can you find a swap that untangles this route?"
    )
    desk, board = desk_and_board()
    with desk:
        about = "The search draws both places at random."
        one, other = (place - 1 for place in slider("The two places to swap", "swap", 1, GENES, (3, 5), about))
        mutant = lesson.swap(KEEPER, one, other)
        tell(lesson.judge_swap(one, other), None if one == other else lesson.length(mutant) < lesson.length(KEEPER))
        st.caption("In a full plan, a mutation may instead add a visit, drop one, or move it to another period.")
    with board:
        names, colours = lesson.ring().names, {KEEPER[one]: FIRST, KEEPER[other]: SECOND}
        rows = [
            (name, [Tile(names[g], colours.get(g)) for g in row])
            for name, row in (("Before", KEEPER), ("After", mutant))
        ]
        tiles = chromosomes(rows, arrows=[((0, one), (1, other)), ((0, other), (1, one))])
        live_chart(tiles, key="swapped_genes", alt="The genes before and after", height=share_of_screen(0.36, 140))
        before = lesson.plan_of(KEEPER)
        for column, (name, genes) in zip(st.columns(2), (("Before", KEEPER), ("After", mutant)), strict=True):
            with column:
                _route(name, genes, f"mutated_{name}", before)
    ask(lesson.mutation_question())


def _route(name: str, genes: Genes, key: str, before: Plan | None = None, colour: str | None = None) -> None:
    st.markdown(f"**{name}** · drives {brief(lesson.length(genes))}", text_alignment="center")
    route = lesson_map(lesson.ring(), lesson.plan_of(genes), aspect=1, before=before, crosses=False)
    route = recoloured(route, colour) if colour else route
    live_chart(route, key=key, alt=f"Route: {name}", height=share_of_screen(0.58 if before else 0.46))
