"""What a person who looked at the map would doubt, in an instance that was read without a fault."""

from collections.abc import Iterator

import numpy as np

from irp.formats.messages import quoted, some
from irp.model import Instance
from irp.model.distances import great_circle_km
from irp.model.errors import show

FAR = 10  # times as far from the middle as most places are
ROUNDING_SHARE = 0.05
APART_KM = 0.3  # between nearer places, a road may be any multiple of the straight line


def odd_positions(instance: Instance, *, our_own: bool) -> Iterator[str]:
    x, y = instance.x, instance.y
    away = np.hypot(x - np.median(x), y - np.median(y))
    most = np.quantile(away, 0.8, method="lower")
    if len(x) > 3 and most and (far := [instance.names[node] for node in np.flatnonzero(away > FAR * most)]):
        yield f"Check the position of {some(far)}: that is far from all the other places."
    # Degrees are a small patch, well away from the origin and written with many decimals.
    patch = max(np.ptp(x), np.ptp(y)) < min(10, abs(y).min()) and abs(x).max() <= 180 and abs(y).max() <= 180
    if patch and not (our_own or instance.geographic) and (x.round(2) != x).any():
        yield "The x and y look like degrees, but were read as flat. If they are, choose their columns as lon and lat."


def odd_distances(instance: Instance) -> Iterator[str]:
    """Where the positions are real, they show a wrong unit or a slip of the hand."""
    lengths, x, y = instance.lengths(), instance.x, instance.y

    def first_of(legs: np.ndarray) -> str:
        (start, end), more = legs[0], f", and {len(legs) - 1:,} more like it" if len(legs) > 1 else ""
        way = f"from {quoted(instance.names[start])} to {quoted(instance.names[end])}"
        return f"of {show(lengths[start, end])} {way}{more}"

    if len(free := np.argwhere((lengths == 0) & ((x != x[:, None]) | (y != y[:, None])))):
        yield f"Check the distance {first_of(free)}: a plan drives it for free. For no road, write a very long one."
    if instance.round_distances and np.abs(lengths - lengths.round()).sum() > ROUNDING_SHARE * lengths.sum():
        yield "Its distances are short, so rounding them to whole numbers changes them a lot."
    if not instance.geographic or not len(
        legs := np.argwhere(((straight := great_circle_km(x, y)) > APART_KM) & (lengths > 0))
    ):
        return
    ratios = lengths[*legs.T] / straight[*legs.T]
    if not 0.8 < (usual := float(np.median(ratios))) < 10 and not instance.units.distance:
        times = show(float(f"{usual:.2g}"))
        yield f"The distances count as km, but are about {times} times the straight lines: check their unit."
    if len(odd := legs[(ratios < usual / 5) | (ratios > 20 * usual)]):
        yield f"Check the distance {first_of(odd)}: it is odd for places {straight[*odd[0]]:,.1f} km apart."


def odd_durations(instance: Instance) -> Iterator[str]:
    """Seconds that were read as minutes make a crawl."""
    lengths, minutes = instance.lengths(), instance.durations
    legs = (lengths > APART_KM) & (minutes > 0)
    if instance.distance_unit != "km" or not legs.any():
        return
    speed = float(f"{np.median(60 * lengths[legs] / minutes[legs]):.2g}")
    if not 3 < speed < 150:
        yield f"The durations count as minutes, which makes a speed of {show(speed)} km/h: check their unit."


def odd_times(instance: Instance) -> Iterator[str]:
    if instance.speed is None and instance.duration_matrix is None:
        if any(kind.shift is not None for kind in instance.fleet):
            yield "There are shifts, but driving takes no time without a speed, a table of durations or OSRM's roads."
    elif instance.speed is not None and instance.duration_matrix is not None:
        yield "The table of durations takes the place of the speed."
