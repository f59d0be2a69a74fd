"""The places and the routes of a plan as GeoJSON, for other map programs."""

from collections.abc import Iterator
from itertools import groupby, pairwise
from typing import Any

from irp.formats.cells.numerals import plain
from irp.formats.documents import Document, json_bytes
from irp.formats.plans.exports import required_plan
from irp.model import Evaluation, InputError, Instance, Plan, Result, evaluate
from irp.model.evaluation import leg_lengths
from irp.model.plan import tour_of
from irp.model.roads import ROADS_CREDIT
from irp.model.units import rounded

_DIGITS = 4  # beyond those that are shown


def check_geographic(instance: Instance) -> None:
    if not instance.geographic:
        raise InputError("GeoJSON needs places in latitude and longitude, but this instance has x and y.")


def geojson(result: Result) -> bytes:
    instance, plan = result.instance, required_plan(result).plan
    check_geographic(instance)
    evaluation = evaluate(instance, plan)
    credit = {"attribution": ROADS_CREDIT} if instance.road_shapes else {}
    features = [*_places(instance, evaluation), *_routes(instance, plan, evaluation)]
    return json_bytes({"type": "FeatureCollection", "name": instance.name, **credit, "features": features})


def _feature(kind: str, coordinates: Any, properties: Document) -> Document:
    known = {name: value for name, value in properties.items() if value is not None}
    return {"type": "Feature", "geometry": {"type": kind, "coordinates": coordinates}, "properties": known}


def _places(instance: Instance, evaluation: Evaluation) -> Iterator[Document]:
    for i, node in enumerate(instance.nodes):
        ours: Document = {"kind": "customer" if i else "supplier", "name": node.name, "number": i}
        if i:
            ours["delivered"] = plain(rounded(float(evaluation.delivered[:, i].sum()), _DIGITS))
            ours["quantity_unit"] = instance.units.quantity or None
        theirs = {f"Other {name}" if name.lower() in ours else name: text for name, text in node.details.items()}
        yield _feature("Point", [node.x, node.y], ours | theirs)


def _routes(instance: Instance, plan: Plan, evaluation: Evaluation) -> Iterator[Document]:
    for period, k, route in plan.routes():
        slot = instance.slot(k)
        driver = slot.title if instance.fleet else f"vehicle {k + 1}"
        legs = list(pairwise(tour_of(route)))
        points = [point for point, _ in groupby(point for leg in legs for point in instance.way(leg))]
        properties = {
            "kind": "route",
            "name": f"{instance.period_title(period)}, {driver}",
            "period": period + 1,
            "period_name": instance.period_names[period] if instance.period_names else None,
            "vehicle": slot.vehicle + 1,
            "vehicle_name": slot.name if instance.fleet else None,
            "trip": slot.trip + 1 if instance.fleet else None,
            "stops": [instance.names[stop.customer] for stop in route],
            "quantities": [plain(stop.quantity) for stop in route],
            "load": plain(rounded(evaluation.loads[period][k], _DIGITS)),
            "quantity_unit": instance.units.quantity or None,
            "distance": rounded(sum(leg_lengths(instance, route)), _DIGITS),
            "distance_unit": instance.distance_unit,
            "minutes": round(evaluation.minutes[period][k], _DIGITS) if instance.timed else None,
            "cost": rounded(evaluation.transport[period][k], _DIGITS),
            "cost_unit": instance.units.cost or None,
            "follows_roads": all(leg in instance.road_shapes for leg in legs),
        }
        yield _feature("LineString", points if len(points) > 1 else 2 * points, properties)
