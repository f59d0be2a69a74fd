"""The table of places: a column for each declared field, and the few that only a table has."""

import re

from irp.formats.cells.durations import is_stop_time
from irp.formats.cells.numerals import is_amount
from irp.formats.cells.periods import period_of
from irp.formats.instances.words import is_days
from irp.formats.tables.fields import Field, Kind, Looks, anything, period_in, period_words
from irp.model.facts import Dimension, Fact, facts_of
from irp.model.labels import LONGEST_PERIOD_NAME
from irp.model.nodes import PLACE_FACTS, Customer, Supplier


def _column(fact: Fact) -> Field:
    return Field(
        fact.key,
        fact.title,
        fact.about + " It has one column, or one for each period." * fact.per_period,
        fact.usual,
        fact.possible,
        _looks(fact),
        series=f"{fact.key} {fact.series}" if fact.per_period else "",
        needed=fact.name == "demand",
        doubt=fact.doubt,
    )


def _looks(fact: Fact) -> Looks:
    if fact.dimension is Dimension.MINUTES:
        return is_stop_time
    return is_amount if fact.is_number else is_days if fact.name == "closed" else anything


def _angle(key: str, word: str, axis: str, about: str, *others: str) -> Field:
    usual = f"{', '.join([word, *others])}, x/y {'/'.join([key, word, *others])}, {axis} deg/degrees"
    return Field(key, word, about, usual, f"* {word}, * {key}")


NAME, DEMAND = _column(PLACE_FACTS["name"]), _column(PLACE_FACTS["demand"])
ID = Field(
    "id",
    "id",
    "Tells places apart if their names repeat.",
    "customer id, node id",
    "store id, site id, location id, client id, customer number, customer no, cust no, customer code",
    anything,
)
PERIOD = Field(
    "period",
    "period",
    "Only for a table with a row for each customer and period.",
    "date, * date",
    "day, week, month, weekday",
    period_of,
)
OPEN = Field(
    "open_on",
    "open days",
    "All other days are closed.",
    "open days, delivery days, opening days, days open",
    "open",
    is_days,
)
LOADING = Field(
    "loading",
    "loading time",
    "The supplier's service time.",
    "loading time, loading time/minutes/min/mins/duration",
    fits=is_stop_time,
)

PLACES = Kind(
    "table of places",
    *(_column(PLACE_FACTS[name]) for name in ("name", "x", "y")),
    ID,
    _angle("lat", "latitude", "y", "In degrees, with the longitude, instead of x and y."),
    _angle("lon", "longitude", "x", "In degrees, with the latitude, instead of x and y.", "long", "lng"),
    # Where fields share a key, they share a column, which takes the headings of both.
    *(_column(fact) for fact in (*facts_of(Customer).values(), *facts_of(Supplier).values())),
    OPEN,
    LOADING,
    PERIOD,
)
FLOWS = tuple(key for key, field in PLACES.fields.items() if field.series)
AMOUNTS = tuple(key for key, field in PLACES.fields.items() if field.is_amount)
QUANTITIES = tuple(fact.key for fact in PLACE_FACTS.values() if fact.dimension is Dimension.AMOUNT)
TIMES = tuple(key for key, field in PLACES.fields.items() if field.fits is is_stop_time)
TEXTS = (*(fact.key for fact in PLACE_FACTS.values() if not fact.is_number and fact.name != "name"), OPEN.key)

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
