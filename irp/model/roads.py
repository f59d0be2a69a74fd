"""What an instance may know of real roads: the distance from each place to each other, and the shapes of the ways."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from itertools import pairwise
from typing import Any

import numpy as np
import polyline

from irp.model.distances import Floats
from irp.model.errors import InputError, number
from irp.model.units import LARGEST_AMOUNT

MAX_MATRIX_CUSTOMERS = 1000  # a larger matrix would not fit into a file that can be opened again
ROADS_CREDIT = "© OpenStreetMap contributors, ODbL"

Leg = tuple[int, int]  # from one node to another
Point = tuple[float, float]  # a longitude and a latitude


def check_matrix_size(customers: int) -> None:
    if customers > MAX_MATRIX_CUSTOMERS:
        limit = f"at most {MAX_MATRIX_CUSTOMERS:,} customers, not {customers:,}"
        raise InputError(f"A distance matrix can be for {limit}.", "distances")


class DistanceMatrix:
    """[from, to], with the supplier first. Unlike an array, it can be compared and hashed, as an instance must."""

    def __init__(self, rows: Any, names: Sequence[str], what: str = "distance") -> None:
        check_matrix_size(len(names) - 1)
        self.array: Floats = _checked(rows.array if isinstance(rows, DistanceMatrix) else rows, names, what)
        np.fill_diagonal(self.array, 0)  # programs put 0, 9999 or nothing there, and no route drives it
        self.array.flags.writeable = False

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Floats:
        return np.array(self.array, dtype=dtype, copy=copy)

    def __eq__(self, other: object) -> bool:
        return self is other or (isinstance(other, DistanceMatrix) and np.array_equal(self.array, other.array))

    def __hash__(self) -> int:
        return hash(self.array[0].tobytes())

    def __len__(self) -> int:
        return len(self.array)


def _checked(rows: Any, names: Sequence[str], what: str) -> Floats:
    field = f"{what}s"

    def check_length(items: Any, label: str, unit: str) -> None:
        found = len(items) if hasattr(items, "__len__") and not isinstance(items, str) else 0
        if found != len(names):
            wanted = f"{len(names)} {unit}, one for the supplier and one for each customer"
            raise InputError(f"{label} must have {wanted}, not {found}.", field)

    rows = np.asarray(rows) if hasattr(rows, "__array__") else rows
    check_length(rows, f"The {what} matrix", "rows")
    array = np.zeros((len(names), len(names)))
    for i, row in enumerate(rows):
        check_length(row, f"The row of {field} from {names[i]}", "numbers")
        plain = row.dtype.kind in "fiu" and row.ndim == 1 if isinstance(row, np.ndarray) else _all_floats(row)
        if plain and ((values := np.asarray(row, dtype=float)) >= 0).all() and values.max() <= LARGEST_AMOUNT:
            array[i] = values + 0.0
            continue
        for j, value in enumerate(row):
            label = f"The {what} from {names[i]} to {names[j]}"
            if i != j:
                array[i, j] = number(number(value, label, field), label, field, 0, LARGEST_AMOUNT)
    return array


def _all_floats(row: Any) -> bool:
    return all(type(value) is float or (type(value) is int and abs(value) < 2**63) for value in row)


class RoadShapes(Mapping[Leg, str]):
    """The way of some legs, each as an encoded polyline: the short text that routing servers give."""

    def __init__(self, encoded: Mapping[Leg, str] | None = None) -> None:
        self._encoded = dict(encoded or {})
        self._points = {leg: _decoded(leg, text) for leg, text in self._encoded.items()}
        self._streets: dict[int, list[list[Point]]] = {}

    def __getitem__(self, leg: Leg) -> str:
        return self._encoded[leg]

    def __iter__(self) -> Iterator[Leg]:
        return iter(self._encoded)

    def __len__(self) -> int:
        return len(self._encoded)

    def __reduce__(self) -> tuple[Any, ...]:
        return RoadShapes, (self._encoded,)

    def points(self, leg: Leg) -> list[Point]:
        """There are none if the way is not known."""
        return self._points.get(leg, [])

    @cached_property
    def corners(self) -> Floats:
        """[corner, axis] of the box around all the ways."""
        points = np.array([point for way in self._points.values() for point in way]).reshape(-1, 2)
        return np.array([points.min(axis=0), points.max(axis=0)]) if len(points) else points

    def streets(self, most: int) -> list[list[Point]]:
        """All the ways, with each stretch of road only once, and coarse enough to have at most so many points."""
        if most not in self._streets:
            step, streets = (
                float(np.ptp(self.corners, axis=0).max()) / 2000 if self else 0,
                _joined(self._points.values()),
            )
            while sum(map(len, streets)) > most and step:
                streets, step = _joined(_on_grid(way, step) for way in self._points.values()), 1.5 * step
            self._streets[most] = streets
        return self._streets[most]


def _on_grid(way: list[Point], step: float) -> list[Point]:
    return [(round(x / step) * step, round(y / step) * step) for x, y in way]


def _joined(ways: Iterable[list[Point]]) -> list[list[Point]]:
    seen, streets = set(), list[list[Point]]()
    for start, end in (stretch for way in ways for stretch in pairwise(way)):
        if start != end and (stretch := frozenset((start, end))) not in seen:
            seen.add(stretch)
            if not streets or streets[-1][-1] != start:
                streets.append([start])
            streets[-1].append(end)
    return streets


def _decoded(leg: Leg, text: str) -> list[Point]:
    try:
        points = polyline.decode(text, geojson=True) if all("?" <= letter <= "~" for letter in text) else None
    except (IndexError, TypeError, OverflowError):
        points = None
    if not points or any(abs(x) > 180 or abs(y) > 90 for x, y in points):
        raise InputError(f"The shape of the road from place {leg[0]} to {leg[1]} is not a polyline.", "road_shapes")
    return list(points)
