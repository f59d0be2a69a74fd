"""The table of places: its fields, and the words that people put over them."""

import re

from irp.formats.cells.periods import period_of
from irp.formats.tables.fields import Field, Kind, anything, period_in, period_words
from irp.model.labels import LONGEST_PERIOD_NAME


def _stock(*adjectives: str) -> str:
    nouns = ("", "stock", "inventory", "level", "stock level", "inventory level", "quantity", "qty")
    return ",".join(f"{adjective} {noun}" for adjective in adjectives for noun in nouns)


def _axis(axis: str, direction: str, about: str) -> Field:
    usual = ",".join(f"{axis} {word}, {word} {axis}" for word in ("coordinate", "coord", "position", "pos"))
    return Field(axis, f"{axis} coordinate", about, f"{usual}, {direction}ing", f"{direction}, * {axis}")


def _angle(key: str, word: str, axis: str, about: str, *others: str) -> Field:
    usual = ",".join(f"{each}, x {each}, y {each}" for each in (key, word, *others))
    return Field(key, word, about, f"{usual}, {axis} deg, {axis} degrees", f"* {word}, * {key}")


_YEARLY = r"\b(?:annual|annum|year|yr|p\.a)"
_NOT_DAILY = rf"{_YEARLY}|%|(?:per |/ ?)(?:month|week|100)"

NAME = Field(
    "name",
    "name",
    "What the place is called.",
    "customer name, site name, location name, node name, place name, store name",
    "customer, site, location, node, place, store, client, label, shop, outlet, company, supplier, depot, * name",
    anything,
)
ID = Field(
    "id",
    "id",
    "Tells places apart if their names repeat.",
    "customer id, node id",
    "store id, site id, location id, client id, customer number, customer no, cust no, customer code",
    anything,
)
DEMAND = Field(
    "demand",
    "demand",
    "What a customer uses in a period: one column, or one for each period.",
    "demand per period, demand rate, daily demand, consumption, consumption rate, usage",
    "demand per day, daily usage, daily consumption, daily use, daily sales, average demand, "
    "quantity, qty, sales, forecast",
    series="demand consumption usage sales forecast",
    needed=True,
    doubt=_YEARLY,
)
PERIOD = Field(
    "period",
    "period",
    "Only for a table with a row for each customer and period.",
    "date, * date",
    "day, week, month, weekday",
    period_of,
)

PLACES = Kind(
    "table of places",
    NAME,
    _axis("x", "east", "With y, a position on a flat map."),
    _axis("y", "north", "With x, a position on a flat map."),
    ID,
    _angle("lat", "latitude", "y", "In degrees, with the longitude, instead of x and y."),
    _angle("lon", "longitude", "x", "In degrees, with the latitude, instead of x and y.", "long", "lng"),
    Field(
        "start",
        "starting stock",
        "The stock before period 1.",
        _stock("start", "starting", "initial", "opening", "beginning", "init"),
        "stock, inventory, on hand, stock on hand, stock level, inventory level, current stock, current inventory, "
        "current level",
    ),
    Field(
        "max",
        "maximum",
        "The most that a customer can hold.",
        _stock("max", "maximum") + ", storage capacity, max capacity, maximum capacity",
        "capacity, storage, tank size, tank capacity, inventory capacity",
    ),
    Field(
        "min",
        "minimum",
        "The least that a customer must keep.",
        _stock("min", "minimum") + ", safety stock",
        "reserve, reserve stock, buffer, buffer stock, safety level",
    ),
    Field(
        "closing",
        "closing stock",
        "The least that a customer must have left after the last period.",
        possible=_stock("closing") + ", ending stock, ending inventory, end stock, final stock, final inventory",
    ),
    DEMAND,
    Field(
        "holding",
        "holding cost",
        "The cost of keeping one unit for one period.",
        "holding cost, holding costs, unit holding cost, holding cost per unit, holding cost per period, "
        "inventory cost, storage cost",
        "carrying cost, holding cost per day, holding cost per unit per day, inventory holding cost",
        doubt=_NOT_DAILY,
    ),
    Field(
        "production",
        "production",
        "What the supplier gains in a period: one column, or one for each period.",
        "production rate, production per period, daily production",
        "supply, daily supply, production per day",
        series="production supply",
        doubt=_NOT_DAILY,
    ),
    PERIOD,
)
FLOWS = tuple(key for key, field in PLACES.fields.items() if field.series)
AMOUNTS = tuple(key for key, field in PLACES.fields.items() if field.is_amount)

_FLOW = re.compile(
    rf"(?i)({'|'.join(w for key in FLOWS for w in PLACES.fields[key].series.split())})[\s_]*(?:(?:in|on|for)\b)?"
)


def period_name_in(heading: str) -> str:
    """ "Mon", of "demand_mon (kg)"."""
    rest = _FLOW.sub(" ", heading, count=1)
    words = period_words(rest) if period_in(rest) else next(filter(period_of, re.split(r"[\s_]", rest)), heading)
    name = " ".join(words.replace("_", " ").split())[:LONGEST_PERIOD_NAME]
    return name[:1].upper() + name[1:]


def counts_backwards(heading: str, axis: str) -> bool:
    """Whether it says degrees west or south, and nothing else: "west is negative" says the opposite."""
    rest = re.sub(r"longitude|latitude|long?|lng|lat|decimal|deg(?:rees?)?|\bin\b|[\W_º]", "", heading.casefold())
    return rest in {"x": ("w", "west"), "y": ("s", "south")}[axis]
