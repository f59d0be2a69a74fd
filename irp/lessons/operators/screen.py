"""Lesson 5: crossover and mutation."""

import streamlit as st

from irp.charts.figure import Figure
from irp.charts.palette import SERIES
from irp.lessons.common.maps import lesson_map, recoloured, with_disc
from irp.lessons.common.navigation import title_row
from irp.lessons.common.widgets import ask, choice, controls_and_pictures, share_of_screen, slider, stepper, tell
from irp.lessons.common.wording import brief
from irp.lessons.operators import logic as lesson
from irp.lessons.operators import map_logic
from irp.lessons.operators.charts import Tile, chromosomes
from irp.lessons.operators.logic import FILLER, GENES, KEEPER, Crossing, Genes
from irp.model import Plan
from irp.ui.live.chart import live_chart

FIRST, SECOND, CHILD = SERIES[:3]
DISC_MARGIN = 4  # so that the farthest customer's dot lies within the region


def show() -> None:
    parts = {"crossover": _crossover, "mutation": _mutation, "region": _region, "neighbour": _neighbour}
    parts[title_row({part: part.capitalize() for part in parts})]()


def _crossover() -> None:
    st.markdown(
        "A genetic algorithm breeds plans. Write a route as a row of letters, a **chromosome**, with one **gene** for "
        "each customer. The paper's **order crossover (OX)** makes a child from two parents: it keeps a stretch of the "
        "first, and takes the missing genes in the order of the second."
    )
    controls, pictures = controls_and_pictures()
    with controls:
        about = "A cut at 2 lies after the second gene. The search draws both cuts at random."
        crossing = lesson.cross(*sorted(slider("The two cuts", "cuts", 0, GENES, (2, 6), about)))
        step = stepper(
            "Genes read from parent 2", "read", 0, GENES, "Reading starts after the second cut, and wraps round."
        )
        tell(crossing.tell(step))
        if step == GENES:
            tell(lesson.judge_child(crossing.child), _beats_its_parents(crossing.child))
        st.caption("A full plan has such a row for every period, and each customer's visits come from one parent.")
    with pictures:
        live_chart(_tiles(crossing, step), key="genes", alt="The parents and the child", height=share_of_screen(0.46))
        so_far = tuple(gene for gene in crossing.child_at(step) if gene)
        _family(so_far, "crossed")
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
        "Now and then a child gets a small random change, a **mutation**. In the paper, two genes trade places. "
        "Like crossover, it does not look at the cost. Can you find a swap that untangles this route?"
    )
    controls, pictures = controls_and_pictures()
    with controls:
        about = "The search draws both places at random."
        one, other = (place - 1 for place in slider("The two places to swap", "swap", 1, GENES, (3, 5), about))
        mutant = lesson.swap(KEEPER, one, other)
        tell(lesson.judge_swap(one, other), None if one == other else lesson.length(mutant) < lesson.length(KEEPER))
        st.caption("In a full plan, a mutation may instead add a visit, drop one, or move it to another period.")
    with pictures:
        _before_and_after(mutant, KEEPER[one], KEEPER[other], "swapped")
    ask(lesson.mutation_question())


def _region() -> None:
    st.markdown(
        "OX cuts a row of letters, and knows nothing of the map. **Region crossover**, which IRP Lab uses unless told "
        "otherwise, cuts the map: the child is the first parent outside a disc, and the second parent inside it."
    )
    controls, pictures = controls_and_pictures()
    with controls:
        centre = _customer("Centre", "centre", "F", "The search draws a customer that the parents treat differently.")
        about = "The search draws the size at random, up to about two in five of the customers."
        size = slider("Customers in the region", "region", 1, map_logic.LARGEST_REGION, 3, about)
        crossing = map_logic.cross(centre, size)
        tell(crossing.tell(), _beats_its_parents(crossing.child))
        st.caption("In a full plan, the customers in the region also take their days of delivery from parent 2.")
    with pictures:
        ring, inside = lesson.ring(), crossing.inside
        rows = [
            ("Parent 1", [Tile(ring.names[gene], None if gene in inside else FIRST) for gene in KEEPER]),
            ("Child", [Tile(ring.names[gene], SECOND if gene in inside else FIRST) for gene in crossing.child]),
            ("Parent 2", [Tile(ring.names[gene], SECOND if gene in inside else None) for gene in FILLER]),
        ]
        tiles = chromosomes(rows, arrows=[((2, FILLER.index(g)), (1, crossing.child.index(g))) for g in inside])
        live_chart(tiles, key="region_genes", alt="The parents and the child", height=share_of_screen(0.46))
        _family(crossing.child, "region", (ring.x[centre], ring.y[centre], crossing.radius + DISC_MARGIN))
    ask(map_logic.region_question())


def _neighbour() -> None:
    st.markdown(
        "Most swaps join customers that lie far apart. **Neighbour mutation**, which IRP Lab uses unless told "
        "otherwise, picks a customer and one of its near neighbours, and makes them follow each other."
    )
    controls, pictures = controls_and_pictures()
    with controls:
        customer = _customer("Customer", "customer", "G", "The search draws it at random.")
        about = "1 is the nearest. The search draws near ones more often."
        rank = slider("Which neighbour", "neighbour", 1, map_logic.NEIGHBOURS, 2, about)
        about = "2-opt turns round the stops between the two. Or-opt moves the customer."
        moves = {move.label: move for move in map_logic.MOVES}
        move = moves[choice(st.radio, "Move", "join", list(moves), about, horizontal=True)]
        neighbour = map_logic.by_distance(customer)[rank]
        mutant = map_logic.join(customer, neighbour, move)
        good = None if mutant == KEEPER else lesson.length(mutant) < lesson.length(KEEPER)
        tell(map_logic.judge_join(customer, neighbour, move), good)
        st.caption("In a full plan, a customer may instead take a neighbour's days, or add, drop or move a visit.")
    with pictures:
        _before_and_after(mutant, customer, neighbour, "joined")
    ask(map_logic.neighbour_question())


def _customer(label: str, key: str, letter: str, about: str) -> int:
    names = lesson.ring().names
    return names.index(choice(st.select_slider, label, key, names[1:], about, letter))


def _beats_its_parents(child: Genes) -> bool:
    return lesson.length(child) < min(map(lesson.length, (KEEPER, FILLER)))


def _family(child: Genes, key: str, disc: tuple[float, float, float] | None = None) -> None:
    routes = {"Parent 1": KEEPER, "Child" if len(child) == GENES else "Child so far": child, "Parent 2": FILLER}
    for place, (column, name) in enumerate(zip(st.columns(3), routes, strict=True)):
        route = recoloured(_map(routes[name]), (FIRST, CHILD, SECOND)[place])
        with column:
            _route(name, routes[name], with_disc(route, *disc, SECOND) if disc else route, f"{key}_{place}", 0.46)


def _before_and_after(mutant: Genes, one: int, other: int, key: str) -> None:
    """With two of the genes marked."""
    names, colours, routes = lesson.ring().names, {one: FIRST, other: SECOND}, {"Before": KEEPER, "After": mutant}
    rows = [(name, [Tile(names[gene], colours.get(gene)) for gene in genes]) for name, genes in routes.items()]
    tiles = chromosomes(rows, arrows=[((0, KEEPER.index(gene)), (1, mutant.index(gene))) for gene in colours])
    live_chart(tiles, key=f"{key}_genes", alt="The genes before and after", height=share_of_screen(0.36, 140))
    for column, (name, genes) in zip(st.columns(2), routes.items(), strict=True):
        with column:
            _route(name, genes, _map(genes, lesson.plan_of(KEEPER)), f"{key}_{name}", 0.58)


def _map(genes: Genes, before: Plan | None = None) -> Figure:
    return lesson_map(lesson.ring(), lesson.plan_of(genes), aspect=1, before=before, crosses=False)


def _route(name: str, genes: Genes, route: Figure, key: str, share: float) -> None:
    st.markdown(f"**{name}** · length {brief(lesson.length(genes))}", text_alignment="center")
    live_chart(route, key=key, alt=f"Route: {name}", height=share_of_screen(share))
