"""Periods, closed days and locks, as they are named in a sentence."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence

from irp.model.instance import Instance
from irp.model.locks import Locks, Visit
from irp.model.wording import counted, listed

MOST_NAMED = 6  # customers or periods in one list


def periods_words(instance: Instance, periods: Sequence[int]) -> str:
    """Such as "period 2", "periods 6 (Sat) and 7 (Sun)" or "periods 2 to 5"."""
    each = [instance.period_words(period).removeprefix("period ") for period in periods]
    if len(each) > 2 and periods[-1] - periods[0] == len(each) - 1:
        return f"periods {each[0]} to {each[-1]}"
    return f"period{'s' * (len(each) > 1)} {_the_first_few(each)}"


def closed_words(instance: Instance, customer: int, periods: Sequence[int]) -> str:
    """Who is closed in which of these periods, with "it" for the customer. Empty if nobody is."""
    supplier = [t for t in periods if instance.closed[t, 0]]
    own = [t for t in periods if instance.closed[t, customer] and t not in supplier]
    closed = {"it": own, "the supplier": supplier}
    return ", and ".join(f"{who} is closed in {periods_words(instance, days)}" for who, days in closed.items() if days)


def locks_words(instance: Instance, locks: Locks, most: int = MOST_NAMED) -> str:
    """Such as "a visit to Mill in period 1; no visit to Harbour in periods 2 and 3"."""
    kinds = {"a visit to": locks.kept, "no visit to": locks.forbidden}
    parts = [part for what, visits in kinds.items() for part in visits_words(instance, what, visits, most)]
    if len(parts) > most:
        parts[most:] = [f"and others, {counted(len(locks.visits), 'lock')} in all"]
    return "; ".join(parts)


def visits_words(instance: Instance, what: str, visits: Collection[Visit], most: int = MOST_NAMED) -> Iterator[str]:
    """Customers with the same periods are named together."""
    periods_of, names = defaultdict(list), defaultdict(list)
    for period, customer in sorted(visits):
        periods_of[customer].append(period)
    for customer, periods in periods_of.items():
        names[tuple(periods)].append(instance.names[customer])
    return (f"{what} {_the_first_few(who, most)} in {periods_words(instance, when)}" for when, who in names.items())


def _the_first_few(items: Sequence[str], most: int = MOST_NAMED) -> str:
    rest = len(items) - most
    return listed([*items[:most], f"{rest:,} more"] if rest > 1 else items)
