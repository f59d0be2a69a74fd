"""When the places are closed, and how long a stop takes, from their columns and from the file's settings."""

from collections.abc import Collection, Sequence
from typing import Any

from irp.formats.instances.places import Place
from irp.formats.instances.words import without_hours
from irp.formats.messages import Notes, at, some
from irp.model.closed_days import (
    DAYS,
    Closed,
    closed_days,
    closed_text,
    closed_unless,
    fitted_days,
    open_days,
    weekday_of,
)
from irp.model.labels import continued, listed_names

_DAYS = {"closed": closed_days, "open_on": open_days}


def spread_settings(
    supplier: Place, customers: Sequence[Place], settings: dict[str, Any], given: Collection[str], notes: Notes
) -> None:
    """A line such as "Unloading: 10 min" is for the places whose rows do not say. An option is for all of them."""
    stated = {name: settings.pop(name) for name in ("unloading", "loading", *_DAYS) if name in settings.keys() - given}
    if "loading" in supplier.amounts:
        supplier.amounts["service"] = supplier.amounts["loading"]
    elif "loading" in stated and not supplier.amounts.get("service"):
        supplier.amounts["service"] = stated["loading"]
    if both := [p.label for p in customers if p.amounts.get("loading") and "service" in p.amounts]:
        notes.append(f"Only the supplier loads, so the loading time of {some(both)} was not used.")
    for place in customers:
        place.amounts.setdefault("service", place.amounts.get("loading", stated.get("unloading", 0.0)))
    if "closed" in stated:
        supplier.texts["closed"] = closed_text((*stated["closed"], supplier.texts.get("closed", "")))
    if "open_on" in stated:
        supplier.texts.setdefault("open_on", closed_text(stated["open_on"]))


def days_of(place: Place, key: str) -> Closed | None:
    if key not in place.texts:
        return None
    with at(place.where(key)):
        return _DAYS[key](without_hours(place.texts[key]), f"A day of {place.name}")


def speaks_of_weekdays(places: Sequence[Place], settings: dict[str, Any]) -> bool:
    said = [days_of(place, key) for place in places for key in _DAYS]
    said += (parse(settings[key], "A day") for key, parse in _DAYS.items() if key in settings)
    return any(0 < len(set(days or ()) & set(DAYS)) < len(DAYS) for days in said)


def note_days(places: Sequence[Place], settings: dict[str, Any], notes: Notes) -> None:
    """Weekdays mean nothing until the periods have them."""
    if not settings.get("period_names") and speaks_of_weekdays(places, settings):
        settings["period_names"] = DAYS[:1]
        notes.append("The periods have no names, so the first is a Monday. Name it if the plan starts on another day.")
    if timed := [p.label for p in places if any(without_hours(text) != text for text in p.texts.values())]:
        notes.append(f"Plans have no time windows, so only the days of {some(timed)} were used, and not the hours.")


def closed_of(place: Place, periods: int, period_names: Any) -> Closed:
    """A holiday that is not among the plan's dates does not matter to it."""
    names = continued(listed_names(period_names), periods)
    dated = bool(names) and all(map(_is_date, names))

    def within(days: Closed) -> Closed:
        return tuple(day for day in days if not (dated and _is_date(day) and day not in names))

    closed, opened = days_of(place, "closed"), days_of(place, "open_on")
    with at(place.where("closed")):
        own = fitted_days(within(closed or ()), place.name, periods, names)
    with at(place.where("open_on")):
        others = closed_unless(opened and within(opened), place.name, periods, names)
        return (*own, *fitted_days(others, place.name, periods, names))


def _is_date(day: int | str) -> bool:
    return isinstance(day, str) and day[0].isdigit() and weekday_of(day) is not None
