"""From places and settings to an instance: refuse what is missing, or assume it if that was asked for."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import product
from typing import Any

from irp.formats.instances.assumptions import MAX_COVER, Assumer, assume_fleet, assume_places
from irp.formats.instances.headings import FLOWS
from irp.formats.instances.places import Place
from irp.formats.messages import Notes, placed, some
from irp.formats.tables.reading import Unsaid
from irp.model import Customer, InputError, Instance, Supplier
from irp.model.checkup import check_feasibility
from irp.model.errors import number
from irp.model.wording import listed

_FIELDS = {"x": "x", "y": "y", "start": "start", "holding": "holding"}
_OF_SUPPLIER = _FIELDS | {"production": "production"}
_OF_CUSTOMER = _FIELDS | {"maximum": "max", "minimum": "min", "demand": "demand"}
_REQUIRED = {"periods": "the number of periods", "capacity": "the vehicle capacity"}
_UNITS = {"cost_unit": "cost", "quantity_unit": "quantity", "distance_unit": "distance"}
LATE_SETTINGS = ("closing_stock", "period_names", *_UNITS)  # these are set on an instance that is otherwise whole


def build_instance(
    supplier: Place, customers: Sequence[Place], settings: dict[str, Any], assume: Assumer | None, notes: Notes
) -> Instance:
    for key, places in zip(FLOWS, (customers, [supplier]), strict=True):
        count = max(len(place.flows.get(key, ())) for place in places)
        if count and settings.setdefault("periods", count) != count:
            raise InputError(f"The table has {key} for {count} periods, not {settings['periods']}.", "periods")
    for place in customers:
        _require(place, ("x", "y", "demand"))
    if no_minimum := [place.name for place in customers if "min" not in place.amounts]:
        whom = "the customers" if len(no_minimum) == len(customers) else some(no_minimum)
        notes.append(f"No minimum stock is given for {whom}, so it is 0.")
    for place in customers:
        place.amounts.setdefault("min", 0.0)
    if assume:
        return _with_assumptions([supplier, *customers], settings, assume)
    if missing := [field for field in _REQUIRED if field not in settings]:
        _instance([supplier, *customers], {"periods": settings.get("periods", 1), "capacity": 0})  # names a bad cell
        raise Unsaid(f"A table needs {listed(map(_REQUIRED.get, missing))}, and this one does not say.", *missing)
    if "vehicles" not in settings:
        notes.append("The number of vehicles is not given, so it is 1.")
    return _instance([supplier, *customers], settings)


def _instance(places: Sequence[Place], settings: dict[str, Any]) -> Instance:
    geographic = settings.get("cost_per_km") is not None
    supplier = _node(places[0], Supplier, _OF_SUPPLIER, geographic)
    customers = tuple(_node(place, Customer, _OF_CUSTOMER, geographic) for place in places[1:])
    early = {name: value for name, value in settings.items() if name not in LATE_SETTINGS}
    late = {name: value for name, value in settings.items() if name in LATE_SETTINGS}
    return with_settings(Instance(supplier=supplier, customers=customers, **early), late)


def _with_assumptions(places: Sequence[Place], settings: dict[str, Any], assume: Assumer) -> Instance:
    """The usual ones, unless only fuller tanks, or smaller ones that are quicker to fill, give a plan."""
    tries = []
    for max_cover, generous in product((MAX_COVER, 1), (False, True)):
        trial, own = assume.on_trial(), dict(settings)
        supplier, *customers = copies = [replace(place, amounts=dict(place.amounts)) for place in places]
        assume_places(supplier, customers, own, trial, max_cover, generous=generous)
        open_ended = [field for field in ("capacity", "vehicles") if field not in own]
        tries.append((assume_fleet(_instance(copies, {"capacity": 0} | own), open_ended, trial), trial))
        if planned := check_feasibility(tries[-1][0]).plan:
            break
    instance, trial = tries[-1 if planned else 0]
    assume.accept(trial)
    return instance


def with_settings(instance: Instance, settings: dict[str, Any]) -> Instance:
    units = replace(instance.units, **{kind: settings[name] for name, kind in _UNITS.items() if name in settings})
    others = {name: value for name, value in settings.items() if name not in _UNITS}
    return instance.replace(units=units, **others) if settings else instance


def _require(place: Place, keys: Sequence[str]) -> None:
    for key in (key for key in keys if not place.values(key)):
        table, row = place.source(key)
        if key not in table.keys:
            raise Unsaid(f"{table.line(table.header)}: the header has no column {key!r}.", key)
        raise Unsaid(f"{table.place(row, key)}: the value must be a number, but it is missing.", key)


def _node(place: Place, kind: Any, fields: dict[str, str], geographic: bool) -> Any:
    _require(place, list(fields.values()))
    values: dict[str, Any] = {field: place.flows.get(key) or place.amounts[key] for field, key in fields.items()}
    if kind is Customer:
        values["closing"] = place.amounts.get("closing")
    try:
        if not place.name:
            raise InputError("The name is missing.", "name")
        if geographic:
            number(values["x"], "The longitude", "x", -180, 180)
            number(values["y"], "The latitude", "y", -90, 90)
        return kind(name=place.name, details=place.details, **values)
    except InputError as error:
        column = (fields | {"closing": "closing"}).get(error.field or "", "name")
        raise placed(error, place.where(column)) from None


def with_cost_per_km(instance: Instance, cost_per_km: float | None, notes: Notes) -> Instance:
    if cost_per_km is None:
        return instance
    if not instance.geographic and instance.distance_matrix is None:
        needs = "the columns lat and lon, or a distance matrix"
        raise InputError(f"A cost per km needs {needs}, but this instance has x and y.", "cost_per_km")
    priced = instance.replace(cost_per_km=cost_per_km)
    if priced.geographic and not instance.geographic:
        notes.append("With a cost per km, maps take x and y as longitude and latitude. The distances are the matrix's.")
    return priced
