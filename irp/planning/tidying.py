"""Tidy the routes: each keeps its stops, and gets a shorter order. Two moves are tried until neither helps."""

from collections.abc import Iterator

import numpy as np

from irp.model.distances import Floats
from irp.planning.draft import Draft, Tour
from irp.planning.edits import Step
from irp.planning.places import overtime

LONGEST_PIECE = 3  # stops that move together


def tidy_routes(draft: Draft) -> Step:
    """An order that is shorter but slower is not taken if it makes a shift run over."""
    instance, tours = draft.instance, draft.tours
    for period, slot in sorted({(t, k) for (t, _), k in draft.slots.items()}):
        tidied = draft.with_tour(period, slot, shortened(instance.distances, tours[period][slot]))
        if overtime(instance, tidied.tours[period], slot) <= overtime(instance, draft.tours[period], slot):
            draft = tidied
    return Step(draft, "Tidied the routes")


def shortened(distances: Floats, tour: Tour) -> Tour:
    way, before = np.array([0, *tour, 0]), None
    least = 1e-9 * distances[way[:-1], way[1:]].sum()
    while way is not before:
        before = way
        for first in range(1, len(way) - 1):
            saving, better = max(_changes(distances, way, first), key=lambda change: change[0])
            if saving > least:
                way = better
    return tuple(way[1:-1].tolist())


def _changes(distances: Floats, way: np.ndarray, first: int) -> Iterator[tuple[float, np.ndarray]]:
    """The best of each kind that begins at this stop, with its saving. A way back may differ from the way there."""
    there, back = distances[way[:-1], way[1:]], distances[way[1:], way[:-1]]
    turned = np.append(0, (there - back)[first:-1].cumsum())  # saved inside a piece that is driven backwards
    joints = distances[way[first - 1], way[first:-1]] + distances[way[first], way[first + 1 :]]
    savings = there[first - 1] + there[first:] - joints + turned
    end = first + int(savings.argmax()) + 1
    yield savings.max(), np.concatenate([way[:first], way[first:end][::-1], way[end:]])

    for end in range(first + 1, min(first + LONGEST_PIECE + 1, len(way))):
        rest = np.concatenate([way[:first], way[end:]])
        freed = there[first - 1] + there[end - 1] - distances[way[first - 1], way[end]]
        for piece, inside in ((way[first:end], 0), (way[first:end][::-1], turned[end - first - 1])):
            detours = distances[rest[:-1], piece[0]] + distances[piece[-1], rest[1:]] - distances[rest[:-1], rest[1:]]
            place = int(detours.argmin()) + 1
            yield freed + inside - detours.min(), np.concatenate([rest[:place], piece, rest[place:]])
