"""Numbers and lists as they are written in a sentence."""

from collections.abc import Iterable

from irp.model.errors import show

HALF_CENT = 0.005  # costs closer than this are called equal


def brief(value: float) -> str:
    """To the cent, with no trailing zeros."""
    return show(round(value, 2) + 0.0)


def listed(items: Iterable[object]) -> str:
    *first, last = map(str, items)
    return f"{', '.join(first)} and {last}" if first else last


def in_periods(periods: Iterable[int]) -> str:
    """Of periods that count from 0."""
    numbers = [period + 1 for period in periods]
    return f"in period{'s' * (len(numbers) > 1)} {listed(numbers)}" if numbers else "in no period"
