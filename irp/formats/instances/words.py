"""The value of a declared field that is not a number, from the words in a cell."""

import re
from typing import Any

from irp.formats.messages import LONGEST_QUOTE, quoted
from irp.formats.tables.fields import squeezed
from irp.model import InputError
from irp.model.closed_days import DAYS, open_days, weekday_of
from irp.model.facts import Fact

_ANSWERS = {"yes": True, "true": True, "1": True, "no": False, "false": False, "0": False}
_HOURS = re.compile(r" ?\(?\d\d?:\d\d ?(?:-|–|to) ?\d\d?:\d\d\)?")


def value_of(fact: Fact, text: str, label: str) -> Any:
    if fact.kind is bool:
        if text.lower() not in _ANSWERS:
            raise InputError(f"{label} must be yes or no, not {quoted(text)}.", fact.name)
        return _ANSWERS[text.lower()]
    if fact.choices:
        by_label = {squeezed(getattr(each, "label", each)): each for each in fact.choices}
        return by_label.get(squeezed(text)) or fact.checked(text[:LONGEST_QUOTE], label)
    return fact.checked(text, label)


def is_days(text: str) -> bool:
    """Weekdays, dates, or numbers of periods."""
    try:
        days = open_days(without_hours(text), "")
    except InputError:
        return False
    return all(isinstance(day, int) or day in DAYS or (day[0].isdigit() and weekday_of(day)) for day in days)


def without_hours(text: str) -> str:
    """ "Mon-Fri", of "Mon-Fri 8:00-17:00"."""
    return _HOURS.sub("", text) or text
