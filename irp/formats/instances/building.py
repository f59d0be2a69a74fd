"""From places and settings to an instance: refuse what is missing, or assume it if that was asked for."""

import math
from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby, product
from typing import Any, NamedTuple

from irp.formats.instances.assumptions import COVER, MAX_COVER, WEEK, Assumer, assume_fleet, assume_places
from irp.formats.instances.places import Place
from irp.formats.instances.words import value_of
from irp.formats.instances.working_days import closed_of, note_days, speaks_of_weekdays
from irp.formats.messages import Notes, at, placed, some
from irp.formats.tables.reading import Unsaid
from irp.model import Customer, InputError, Instance, Supplier, Units
from irp.model.checkup import Feasibility, check_feasibility
from irp.model.errors import number
from irp.model.facts import facts_of
from irp.model.instance import ENDINGS, check_size
from irp.model.labels import listed_names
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
    note_days([supplier, *customers], settings, notes)
    if assume:
        if "periods" not in settings and speaks_of_weekdays([supplier, *customers], settings):
            settings["periods"] = assume("periods", max(WEEK, len(listed_names(settings["period_names"]))))
        return _with_assumptions([supplier, *customers], settings, assume)
    if missing := {name: fact for name, fact in facts_of(Instance).items() if fact.required and name not in settings}:
        _nodes([supplier, *customers], geographic=False)  # names a bad cell
        needs = listed(f"the {fact.title}" for fact in missing.values())
        raise Unsaid(f"A table needs {needs}, and this one does not say.", *missing)
    if "vehicles" not in settings:
        notes.append("The number of vehicles is not given, so it is 1.")
    return _instance([supplier, *customers], settings)


def _nodes(places: Sequence[Place], *, geographic: bool) -> list[Any]:
    return [_node(place, Customer if i else Supplier, geographic) for i, place in enumerate(places)]


def _instance(places: Sequence[Place], settings: dict[str, Any]) -> Instance:
    nodes = _nodes(places, geographic=settings.get("cost_per_km") is not None)
    periods, names = check_size(1, settings["periods"])[1], settings.get("period_names", ())
    supplier, *customers = (
        replace(node, closed=closed_of(place, periods, names)) if place.texts else node
        for node, place in zip(nodes, places, strict=True)
    )
    early = {name: value for name, value in settings.items() if name in facts_of(Instance)}
    late = {name: value for name, value in settings.items() if name not in early}
    return with_settings(Instance(supplier=supplier, customers=tuple(customers), **early), late)


class _Try(NamedTuple):
    instance: Instance
    assumed: Assumer
    found: Feasibility


def _with_assumptions(places: Sequence[Place], settings: dict[str, Any], assume: Assumer) -> Instance:
    """The usual ones, unless only fuller tanks, less cover, or smaller tanks that are quicker to fill give a plan."""
    open_ended = [field for field in ("capacity", "vehicles") if field not in settings]
    has_ending = settings.keys() & ENDINGS or any("closing" in place.amounts for place in places)

    def filled(max_cover: int, cover: int, generous: bool) -> tuple[Instance, Assumer]:
        trial, own = assume.on_trial(), dict(settings)
        supplier, *customers = copies = [replace(place, amounts=dict(place.amounts)) for place in places]
        assume_places(supplier, customers, own, trial, max_cover, generous=generous)
        is_complete = not (assume.reading.assumed or trial.reading.assumed or "capacity" in open_ended)
        if not (has_ending or is_complete):
            own["cover"] = trial("cover", cover)
        return _instance(copies, {"capacity": 0} | own), trial

    usual = filled(MAX_COVER, COVER, False)[0]
    asked = number(settings.get("cover", assume.values.get("cover", 0)), "The cover", "cover")
    rooms = [periods + _longest_closed(usual) for periods in (max(MAX_COVER, math.ceil(asked) + 1), 1)]
    tries: dict[str, _Try] = {}
    for choices in product(rooms, range(COVER, -1, -1), (False, True)):
        bare, trial = filled(*choices)
        if bare.fingerprint not in tries:
            instance = assume_fleet(bare, open_ended, trial)
            tries[bare.fingerprint] = last = _Try(instance, trial, check_feasibility(instance))
            if last.found.plan:
                break
    best = max(tries.values(), key=lambda each: (each.found.plan is not None, each.found.reason is None))
    assume.accept(best.assumed)
    if "cover" in best.assumed.reading.assumed and "cover" not in assume.values:
        assume.reading.notes += _on_cover(best, next(iter(tries.values())))
    return best.instance


def _longest_closed(instance: Instance) -> int:
    """The most periods in a row without a visit, of a customer that can have one. The week comes round again."""
    weeks = (2 * days for days in instance.can_visit[:, 1:].T.tolist() if any(days) and not all(days))
    return max((len([*run]) for days in weeks for is_open, run in groupby(days) if not is_open), default=0)


def _on_cover(chosen: _Try, usual: _Try) -> Notes:
    if chosen.assumed.reading.assumed["cover"] < COVER:
        why = usual.found.reason or "A quick check found no plan with it, although a search may."
        return [f"The cover is less than the usual {COVER}, so that there can be a plan. {why}"]
    if not (chosen.found.plan or chosen.found.reason):
        return ["A quick check found no plan. If the search finds none either, a cover of 0 asks for less."]
    return []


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
        if fact.key in place.texts and name != "closed":  # which has to wait for the periods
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
