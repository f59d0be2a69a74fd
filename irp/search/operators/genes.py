"""Edits to one period's order of customers. `side` and `direction` are +1 for later in it, and -1 for earlier."""

from irp.search.jit import Integers, as_int, inline, inner


@inline
def swap_genes(order: Integers, one: int, other: int) -> None:
    order[one], order[other] = order[other], order[one]


@inline
def place_of(order: Integers, i: int) -> int:
    place = 0
    while order[place] != i:
        place += 1
    return place


@inner
def move_gene(order: Integers, place: int, target: int) -> None:
    step = 1 if target > place else -1
    for between in range(place, target, step):
        swap_genes(order, between, between + step)


@inner
def next_stop(order: Integers, vehicle: Integers, i: int, direction: int) -> int:
    """On the route of i, or 0 at its end."""
    for place in range(place_of(order, i) + direction, len(order) if direction > 0 else -1, direction):
        if vehicle[order[place]] == vehicle[i]:
            return as_int(order[place])
    return 0


@inner
def put_beside(order: Integers, vehicle: Integers, i: int, j: int, side: int) -> None:
    """Or-opt: i gets on j's vehicle, on that side of j."""
    place, target = place_of(order, i), place_of(order, j)
    move_gene(order, place, target + (side > 0) - (place < target))
    vehicle[i] = vehicle[j]


@inner
def reverse_to_join(order: Integers, vehicle: Integers, i: int, j: int, side: int) -> None:
    """2-opt: turn round the stops between i and j, together with whichever of the two is on that side."""
    one, other = place_of(order, i), place_of(order, j)
    first, last = min(one, other) + (side > 0), max(one, other) - (side < 0)
    while first < last:
        if vehicle[order[first]] != vehicle[i]:
            first += 1
        elif vehicle[order[last]] != vehicle[i]:
            last -= 1
        else:
            swap_genes(order, first, last)
            first, last = first + 1, last - 1
