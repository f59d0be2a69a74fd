"""The words that people put over the columns of a table of places, and the user's own say on them."""

import re
from collections.abc import Mapping, Sequence
from difflib import get_close_matches
from functools import lru_cache

from irp.formats.cells.headers import LIKELY, Heading, Vocabulary, squeezed, word_list
from irp.formats.cells.periods import Period, period_of
from irp.formats.messages import quoted
from irp.model import InputError
from irp.model.labels import LONGEST_PERIOD_NAME

MEANINGS = {
    "name": "name",
    "id": "id",
    "x": "x coordinate",
    "y": "y coordinate",
    "lat": "latitude",
    "lon": "longitude",
    "start": "starting stock",
    "max": "maximum",
    "min": "minimum",
    "closing": "closing stock",
    "demand": "demand",
    "holding": "holding cost",
    "production": "production",
    "period": "period",
}
FLOWS = ("demand", "production")  # these may have a column for each period

# By key: the heading to take, several for a flow, or None for no column.
Choices = Mapping[str, str | Sequence[str] | None]


def _of_stock(*adjectives: str) -> str:
    nouns = ("", "stock", "inventory", "level", "stock level", "inventory level", "quantity", "qty")
    return ",".join(f"{adjective} {noun}" for adjective in adjectives for noun in nouns)


_WORDS = word_list(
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
        "closing": "closing",
        "demand": "demand per period, demand rate, daily demand, consumption, consumption rate, usage",
        "holding": "holding cost, holding costs, unit holding cost, holding cost per unit, "
        "holding cost per period, inventory cost, storage cost",
        "production": "production rate, production per period, daily production",
    },
    likely={
        "name": "customer, site, location, node, place, store, client, label",
        "start": "stock, inventory, current stock, on hand",
        "max": "capacity, storage",
        "closing": _of_stock("closing") + ", ending stock, ending inventory, end stock, final stock, final inventory",
        "demand": "demand per day, daily usage, daily consumption, daily use, daily sales, average demand",
        "holding": "carrying cost, holding cost per day, holding cost per unit per day, inventory holding cost",
        "production": "supply",
        "period": "period",
    },
    possible={
        "name": "shop, shop name, outlet, company, supplier, supplier name, depot, depot name",
        "id": "store id, site id, location id, customer number, customer no, customer code",
        "x": "east",
        "y": "north",
        "start": "stock on hand, current inventory, current level, stock level, inventory level",
        "max": "tank size, tank capacity, inventory capacity",
        "min": "reserve, reserve stock, buffer, buffer stock, safety level",
        "demand": "quantity, qty, sales, forecast",
        "production": "daily supply, production per day",
        "period": "day, date, week, month, weekday",
    },
)

_BRACKETS = re.compile(r"[(\[]([^()\[\]]*)[)\]]")
_FLOW = re.compile(r"(demand|consumption|usage|sales|forecast|production|supply)[\s_]*(?:(?:in|on|for)\b)?")
_DEGREES = {"x": "lon", "y": "lat"}


@lru_cache(maxsize=4096)
def instance_heading(text: str) -> Heading | None:
    word, words = squeezed(text), text[:200].casefold()
    if word in _DEGREES and (inner := _BRACKETS.search(words)):
        return _axis(word, inner[1])
    if named := _FLOW.search(words):
        key = "production" if named[1] in ("production", "supply") else "demand"
        if period := _period_in(words.replace(named[0], " ", 1)):
            return Heading(key, period=period)
    if word in _WORDS:
        return _WORDS[word]
    return Heading("demand", LIKELY, period) if (period := _period_in(words)) else None


def _axis(axis: str, remark: str) -> Heading:
    """ "X (longitude)" is in degrees, and "X (km)" is not."""
    named = _WORDS.get(squeezed(remark))
    if named and named.key in _DEGREES.values():
        return named
    return Heading(_DEGREES[axis] if remark.strip().startswith(("deg", "°")) else axis)


def _period_in(words: str) -> Period | None:
    return period_of(_period_words(words))


def _period_words(words: str) -> str:
    """Either in brackets, or beside brackets that hold a unit."""
    inside = (part for inner in _BRACKETS.findall(words) for part in inner.split(","))
    return _BRACKETS.sub(" ", words).strip(" _,:/-") or next(filter(period_of, inside), "")


def period_name_in(heading: str) -> str:
    """ "Mon", of "demand_mon (kg)"."""
    rest = re.sub(_FLOW.pattern, " ", heading, count=1, flags=re.IGNORECASE)
    words = _period_words(rest) if _period_in(rest) else next(filter(period_of, re.split(r"[\s_]", rest)), heading)
    name = " ".join(words.replace("_", " ").split())[:LONGEST_PERIOD_NAME]
    return name[:1].upper() + name[1:]


def mistyped_flow(text: str) -> Heading | None:
    """What "demnad_4" was meant to be."""
    for word in re.findall(r"[a-z]{4,}", text.casefold())[:3]:
        for flow in get_close_matches(word, FLOWS, 1, cutoff=0.8):
            meant = instance_heading(text.casefold().replace(word, flow))
            return meant if meant and meant.period else None
    return None


def same_heading(text: str) -> str:
    return " ".join(text.casefold().split())


def chosen_headings(choices: Choices) -> dict[str, Heading]:
    """What the user has said that each heading means."""
    chosen: dict[str, Heading] = {}
    for word, choice in choices.items():
        meaning, headings = _meaning(word), [choice] if isinstance(choice, str) else list(choice or ())
        if len(headings) > 1 and (meaning.key not in FLOWS or meaning.period):
            raise InputError(f"Only one column can be the {MEANINGS[meaning.key]}.", "columns")
        for number, text in enumerate(filter(None, headings), 1):
            if same_heading(text) in chosen:
                raise InputError(f"The column {quoted(text)} cannot mean two things.", "columns")
            period = period_of(str(number)) if len(headings) > 1 else meaning.period
            chosen[same_heading(text)] = Heading(meaning.key, period=period)
    return chosen


def _meaning(word: str) -> Heading:
    meaning = Heading(word) if word in MEANINGS else instance_heading(word)
    if meaning is None or meaning.doubt:
        raise InputError(f"A column can be one of {', '.join(MEANINGS)}, not {quoted(word)}.", "columns")
    return meaning


def vocabulary_with(choices: Choices) -> Vocabulary:
    """A key that the user has chosen a column for takes no other."""
    chosen, settled = chosen_headings(choices), {_meaning(word) for word in choices}
    keys = {meaning.key for meaning in settled if not meaning.period}
    for ours, other in (({"x", "y"}, {"lat", "lon"}), ({"lat", "lon"}, {"x", "y"})):
        if any(meaning.key in ours for meaning in chosen.values()):
            keys |= other

    def meaning_of(text: str) -> Heading | None:
        if own := chosen.get(same_heading(text)):
            return own
        usual = instance_heading(text)
        return None if usual is None or usual.key in keys or usual in settled else usual

    return meaning_of
