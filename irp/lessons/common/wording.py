"""Numbers and lists as they are written in a sentence."""

from collections.abc import Iterable, Mapping

from irp.model.errors import show
from irp.model.wording import listed


def brief(value: float) -> str:
    """To the cent, with no trailing zeros."""
    return show(round(value, 2) + 0.0)


def spending(changes: Mapping[str, float], decimals: int = 2) -> str:
    """Where a difference in cost comes from, the largest part first: "12 more on driving and 3 less on holding"."""
    parts = sorted(((round(change, decimals), name) for name, change in changes.items()), key=lambda p: -abs(p[0]))
    words = [f"{brief(abs(change))} {'more' if change > 0 else 'less'} on {name}" for change, name in parts if change]
    return listed(words or ["about the same on everything"])


def in_periods(periods: Iterable[int]) -> str:
    """Of periods that count from 0."""
    numbers = [period + 1 for period in periods]
    return f"in period{'s' * (len(numbers) > 1)} {listed(numbers)}" if numbers else "in no period"
