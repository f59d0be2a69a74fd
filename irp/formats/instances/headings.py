"""The words that people put over the columns of a table."""

import re
import unicodedata
from typing import NamedTuple


class Heading(NamedTuple):
    key: str
    vague: bool = False  # it could also mean something else


def squeezed(text: str) -> str:
    """ "Initial stock (kg)" becomes "initialstock"."""
    without_units = re.sub(r"[(\[][^\d()\[\]][^()\[\]]*[)\]]", "", unicodedata.normalize("NFKC", text[:200]))
    return re.sub(r"[\W_]", "", without_units.casefold())


def _vocabulary(plain: dict[str, str], vague: dict[str, str]) -> dict[str, Heading]:
    return {
        squeezed(word): Heading(key, words is vague)
        for words in (vague, plain)
        for key, synonyms in words.items()
        for word in (*synonyms.split(","), *([key] if words is plain else []))
    }


def _of_stock(*adjectives: str) -> str:
    nouns = ("", "stock", "inventory", "level", "stock level", "inventory level")
    return ",".join(f"{adjective} {noun}" for adjective in adjectives for noun in nouns)


_INSTANCE = _vocabulary(
    plain={
        "name": "customer name, site name, location name, node name, place name, store name",
        "id": "customer id, node id",
        "x": "x coordinate, x coord, coord x, coordinate x, x position, pos x, easting",
        "y": "y coordinate, y coord, coord y, coordinate y, y position, pos y, northing",
        "lat": "latitude",
        "lon": "longitude, long, lng",
        "start": _of_stock("start", "starting", "initial", "opening", "beginning", "init"),
        "max": _of_stock("max", "maximum") + ", storage capacity, max capacity, maximum capacity",
        "min": _of_stock("min", "minimum") + ", safety stock",
        "demand": "demand per period, demand rate, daily demand, consumption, consumption rate, usage",
        "holding": "holding cost, holding costs, unit holding cost, holding cost per unit, "
        "holding cost per period, inventory cost, storage cost",
        "production": "production rate, production per period, daily production",
    },
    vague={
        "name": "customer, site, location, node, place, store, client, label",
        "start": "stock, inventory, current stock, on hand",
        "max": "capacity, storage",
        "production": "supply",
    },
)

_PLAN = _vocabulary(
    plain={
        "period": "day",
        "vehicle": "truck",
        "stop": "position, sequence",
        "customer": "customer number, customer id",
        "name": "customer name",
        "quantity": "qty, amount, delivery",
    },
    vague={"vehicle": "route", "stop": "order"},
)

_PER_PERIOD = re.compile(r"(demand|consumption|production)(?:in)?(?:period|day|week|month|t|p)?0*(\d{1,6})")


def instance_heading(text: str) -> Heading | None:
    word = squeezed(text)
    if match := _PER_PERIOD.fullmatch(word):
        return Heading(f"{_INSTANCE[match[1]].key}_{int(match[2])}")
    return _INSTANCE.get(word)


def plan_heading(text: str) -> Heading | None:
    return _PLAN.get(squeezed(text))
