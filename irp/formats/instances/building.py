"""From places and settings to an instance: refuse what is missing, or assume it if that was asked for."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import product
from typing import Any

from irp.formats.instances.assumptions import MAX_COVER, Assumer, assume_fleet, assume_places
from irp.formats.instances.places import Place
from irp.formats.instances.words import value_of
from irp.formats.messages import Notes, at, placed, some
from irp.formats.tables.reading import Unsaid
from irp.model import Customer, InputError, Instance, Supplier, Units
from irp.model.checkup import check_feasibility
from irp.model.errors import number
from irp.model.facts import facts_of
from irp.model.wording import listed


def build_instance(
    supplier: Place, customers: Sequence[Place], settings: dict[str, Any], assume: Assumer | None, notes: Notes
) -> Instance:
    for kind, places in ((Customer, customers), (Supplier, [supplier])):
        for key in (fact.key for fact in facts_of(kind).values() if fact.per_period):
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
    if missing := {name: fact for name, fact in facts_of(Instance).items() if fact.required and name not in settings}:
        _instance([supplier, *customers], {"periods": settings.get("periods", 1), "capacity": 0})  # names a bad cell
        needs = listed(f"the {fact.title}" for fact in missing.values())
        raise Unsaid(f"A table needs {needs}, and this one does not say.", *missing)
    if "vehicles" not in settings:
        notes.append("The number of vehicles is not given, so it is 1.")
    return _instance([supplier, *customers], settings)


def _instance(places: Sequence[Place], settings: dict[str, Any]) -> Instance:
    geographic = settings.get("cost_per_km") is not None
    supplier = _node(places[0], Supplier, geographic)
    customers = tuple(_node(place, Customer, geographic) for place in places[1:])
    early = {name: value for name, value in settings.items() if name in facts_of(Instance)}
    late = {name: value for name, value in settings.items() if name not in early}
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
    kinds = {fact.key: kind for kind, fact in facts_of(Units).items()}
    units = replace(instance.units, **{kind: settings[key] for key, kind in kinds.items() if key in settings})
    others = {name: value for name, value in settings.items() if name not in kinds}
    return instance.replace(units=units, **others) if settings else instance


def _require(place: Place, keys: Sequence[str]) -> None:
    for key in (key for key in keys if not place.values(key)):
        table, row = place.source(key)
        if key not in table.keys:
            raise Unsaid(f"{table.line(table.header)}: the header has no column {key!r}.", key)
        raise Unsaid(f"{table.place(row, key)}: the value must be a number, but it is missing.", key)


def _node(place: Place, kind: Any, geographic: bool) -> Any:
    facts, values = facts_of(kind), {}
    _require(place, [fact.key for fact in facts.values() if fact.required and fact.is_number])
    for name, fact in facts.items():
        if fact.key in place.texts:
            with at(place.where(fact.key)):
                values[name] = value_of(fact, place.texts[fact.key], f"The {fact.title} of {place.name}")
        elif place.values(fact.key):
            values[name] = place.flows.get(fact.key) or place.amounts[fact.key]
    try:
        if not place.name:
            raise InputError("The name is missing.", "name")
        if geographic:
            number(values["x"], "The longitude", "x", -180, 180)
            number(values["y"], "The latitude", "y", -90, 90)
        return kind(name=place.name, details=place.details, **values)
    except InputError as error:
        raise placed(error, place.where(facts.get(error.field or "", facts["name"]).key)) from None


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
