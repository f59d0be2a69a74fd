"""What a table of places may hold that no plan of ours obeys: time windows, several products, several depots."""

import re
from collections.abc import Iterator, Sequence

from irp.formats.messages import quoted, some
from irp.formats.tables.table import Table

CLOCK = re.compile(r"\d\d?:\d\d.{0,20}")

_WINDOW = re.compile(
    r"(?i)window|\btw\b|earliest|latest|ready.?time|due.?(?:time|date)|^(?:opens?|closes?)$"
    r"|(?:open(?:ing)?|clos(?:e|ing)|delivery|business).?(?:hours|times?|from|until|at)\b"
)
_PRODUCT = re.compile(r"(?i)(?:product|sku|article|item|commodity|fuel|grade)s?(?:.?(?:type|name|id|code|grade))?")
_DEMAND = re.compile(r"(?i)demand|consumption")
_DEPOT = re.compile(
    r"(?i)(?:home.|from.|assigned.)?(?:depot|warehouse|supplier)(?:.?(?:name|id))?|(?:served|supplied).from"
)


def unplanned(tables: Sequence[Table], noted: Sequence[str]) -> Iterator[str]:
    """`noted` are the notes so far, one of which may have named a time window."""
    others = [(table.headings[i], table.values(i)) for table in tables for i in table.other_columns()]
    windows = [h for h, values in others if _WINDOW.search(h) or (values and all(map(CLOCK.fullmatch, values[:20])))]
    if windows := [h for h in windows if not any("time window" in note and quoted(h) in note for note in noted)]:
        yield f"What stands under {some(windows)} looks like a time window or opening hours, which plans ignore."
    for heading, values in (each for each in others if len(each[1]) > 1):
        if _PRODUCT.fullmatch(heading):
            yield f"Plans have one product, so {some(values)} under {quoted(heading)} are delivered as one."
        if _DEPOT.fullmatch(heading) and sum(not re.fullmatch(r"(?i)yes|no|true|false|[01x]", v) for v in values) > 1:
            yield f"Plans have one depot, which serves everyone, whatever stands under {quoted(heading)}."
    if demands := [heading for heading, _ in others if _DEMAND.search(heading)]:
        yield f"Plans have one product and one demand for it, so {some(demands)} is not delivered."


def product_hint(table: Table) -> str:
    """For a place that is listed twice."""
    for i in table.other_columns():
        if _PRODUCT.fullmatch(table.headings[i]) and len(table.values(i)) > 1:
            return f" Plans have one product, so keep the rows of only one of {some(table.values(i))}."
    return ""
