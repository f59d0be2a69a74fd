"""An instance on real roads: its distances and durations, and the shapes of the legs that are likely to be driven."""

import time
from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import product

import numpy as np

from irp.formats.messages import Notes, quoted, some, warn
from irp.model import InputError, Instance, Result
from irp.model.distances import Floats
from irp.model.roads import Leg, Point, check_matrix_size
from irp.osrm.server import Refusal, Server

BLOCK = 100  # starts, and as many ends. A server takes 100 by 100 pairs unless it is set up otherwise
OFF_ROAD, FAR_OFF_ROAD = 250, 2000  # metres: worth a note, and surely a mistake
MOST_SHAPES, SHAPE_SECONDS = 2000, 20  # before there is a plan. Each is a request of its own
DETAILED_KM = 5  # a longer leg comes without its smallest bends

Progress = Callable[[str, int, int], object]  # what is being fetched, how many are done, and of how many


def fetch_roads(instance: Instance, server: str, *, on_progress: Progress | None = None) -> Instance:
    """The instance with its roads' km and minutes, from the OSRM server at this address. Each note is a warning."""
    notes: Notes = []
    on_roads = roads_of(instance, server, notes, on_progress)
    warn(notes, instance.name)
    return on_roads


def roads_of(instance: Instance, address: str, notes: Notes, on_progress: Progress | None = None) -> Instance:
    """Like `fetch_roads`, but the notes go into `notes`."""
    _check_geographic(instance)
    check_matrix_size(instance.size)
    if instance.distance_matrix is not None:
        notes.append("Its own distances were replaced by those of the OSRM server.")
    if instance.round_distances:
        notes.append("Its distances are rounded, so every leg now counts as a whole number of kilometres.")
    with Server(address) as server:
        kilometres, minutes = _matrices(server, instance, notes, on_progress)
        measured = instance.replace(distance_matrix=kilometres, units=replace(instance.units, distance=""))
        measured = _timed(measured, minutes, notes)
        shapes = _shapes(server, measured, _likely_legs(kilometres), on_progress, SHAPE_SECONDS)
    return measured.replace(road_shapes=shapes)


def _timed(instance: Instance, minutes: Floats, notes: Notes) -> Instance:
    """A speed is what the user knows of these vehicles, while the server knows only its own kind."""
    if instance.speed is not None and instance.duration_matrix is None:
        notes.append("Its speed was kept. Without one, driving takes the times of the OSRM server.")
        return instance
    if np.isnan(minutes).any():
        notes.append("The OSRM server gave no times, only distances.")
        return instance
    if instance.duration_matrix is not None:
        notes.append("Its own durations were replaced by those of the OSRM server.")
    return instance.replace(duration_matrix=minutes)


def missing_legs(result: Result) -> list[Leg]:
    """Those of its plan whose shape is not known."""
    return sorted(result.plan.legs() - result.instance.road_shapes.keys()) if result.plan else []


def fetch_shapes(result: Result, server: str, *, on_progress: Progress | None = None) -> Result:
    """The result with the shape of every leg of its plan. No distance changes."""
    _check_geographic(instance := result.instance)
    with Server(server) as connected:
        shapes = _shapes(connected, instance, missing_legs(result), on_progress)
    return replace(result, instance=instance.replace(road_shapes={**instance.road_shapes, **shapes}))


def _check_geographic(instance: Instance) -> None:
    if not instance.geographic:
        raise InputError("Roads need places in latitude and longitude, but this instance has x and y.", "osrm")


def _points(instance: Instance) -> list[Point]:
    return [(node.x, node.y) for node in instance.nodes]


def _matrices(server: Server, instance: Instance, notes: Notes, on_progress: Progress | None) -> tuple[Floats, Floats]:
    """The kilometres and the minutes."""
    size = BLOCK
    while True:
        try:
            metres, seconds, off_road = _in_blocks(server, instance, size, on_progress)
            break
        except Refusal as refusal:
            if refusal.code != "TooBig" or size == 1:
                raise
            size //= 2
    np.fill_diagonal(metres, 0)
    np.fill_diagonal(seconds, 0)
    _check_connected(instance, metres)
    if off := np.flatnonzero(off_road > OFF_ROAD).tolist():
        places = some([f"{quoted(instance.names[i])} ({off_road[i]:,.0f} m)" for i in off], str)
        notes.append(f"The nearest road is some way from {places}. Distances count from that road.")
    return (metres.clip(min=0) / 1000).round(4), (seconds.clip(min=0) / 60).round(2)


def _in_blocks(server: Server, instance: Instance, size: int, on_progress: Progress | None) -> tuple[Floats, ...]:
    points = _points(instance)
    (metres, seconds), off_road = np.empty((2, len(points), len(points))), np.zeros(len(points))
    parts = [slice(first, first + size) for first in range(0, len(points), size)]
    for done, (ends, starts) in enumerate(product(parts, parts), 1):
        table = server.table(points[starts], points[ends])
        metres[starts, ends], off_road[starts] = np.array(table.metres, dtype=float), table.off_road
        seconds[starts, ends] = np.array(table.seconds, dtype=float)
        if done == len(parts):  # every place has now been a start
            _check_on_roads(instance, off_road)
        if on_progress:
            on_progress("distances", done, len(parts) ** 2)
    return metres, seconds, off_road


def _check_on_roads(instance: Instance, off_road: Floats) -> None:
    """OSRM moves a place to its nearest road, however far that is, and says nothing."""
    if far := np.flatnonzero(off_road > FAR_OFF_ROAD).tolist():
        first, others = far[0], [instance.names[i] for i in far[1:]]
        where = f"{quoted(instance.names[first])} is {off_road[first] / 1000:,.1f} km from the nearest road"
        likewise = f", and {some(others)} {'are' if len(others) > 1 else 'is'} far from one too" if others else ""
        advice = "check that latitude and longitude are not swapped, and that the server's map covers the area"
        raise InputError(f"{where}{likewise}: {advice}.", "osrm")


def _check_connected(instance: Instance, metres: Floats) -> None:
    """Blame those outside the largest group of places that can all reach each other."""
    there_and_back = ~np.isnan(metres + metres.T)
    if there_and_back.all():
        return
    reached = there_and_back.sum(axis=1)
    hub = int(reached.argmax() if reached.max() < len(reached) else reached.argmin())  # it must miss someone
    cut_off = some([instance.names[node] for node in np.flatnonzero(~there_and_back[hub])])
    raise InputError(
        f"The OSRM server knows no route from {quoted(instance.names[hub])} to {cut_off} and back: move each of those "
        "onto a through road of the server's map, away from islands, closed yards and the map's edge.",
        "osrm",
    )


def _likely_legs(kilometres: Floats) -> list[Leg]:
    """Each place's way to its nearest neighbour, then to its second nearest, and so on. The supplier's come early."""
    nearness = kilometres.argsort(axis=1, kind="stable").argsort(axis=1)
    nearness[0], nearness[:, 0] = nearness[0].clip(max=5), nearness[:, 0].clip(max=5)
    starts, ends = np.unravel_index(nearness.argsort(axis=None, kind="stable"), nearness.shape)
    apart = np.flatnonzero(starts != ends)[:MOST_SHAPES]
    return list(zip(starts[apart].tolist(), ends[apart].tolist(), strict=True))


def _shapes(
    server: Server, instance: Instance, legs: Sequence[Leg], on_progress: Progress | None, seconds: float = np.inf
) -> dict[Leg, str]:
    points, lengths, end = _points(instance), instance.lengths(), time.monotonic() + seconds
    shapes = {}
    for done, leg in enumerate(legs, 1):
        shapes[leg] = server.shape(points[leg[0]], points[leg[1]], detailed=lengths[leg] < DETAILED_KM)
        if on_progress:
            on_progress("road shapes", done, len(legs))
        if time.monotonic() > end:
            break
    return dict(sorted(shapes.items()))
