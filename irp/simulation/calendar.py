"""The simulated days as they are known in advance: who is closed when, and what a tank must therefore last for."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from irp.model import Instance
from irp.model.closed_days import weekday_of
from irp.model.distances import Floats
from irp.model.instance import MAX_DAYS, MAX_PERIODS
from irp.model.labels import continued
from irp.model.next_week import dates_of, next_names
from irp.model.reach import in_reach
from irp.simulation.demand import repeated

KNOWN_DAYS = MAX_DAYS + MAX_PERIODS  # a plan of the last day still looks ahead


class Outlook(NamedTuple):
    """[node] for one day, or [day, node] for several."""

    closed: NDArray[np.bool_]
    can_visit: NDArray[np.bool_]  # it and the supplier are open, and some shift reaches it
    demand: Floats  # the forecast for the day, and for those that follow it with no visit possible
    spread: Floats  # the standard deviation of that demand, if the variation is 1

    def on(self, day: int | NDArray[np.intp]) -> "Outlook":
        return Outlook(self.closed[day], self.can_visit[day], self.demand[day], self.spread[day])


@lru_cache(maxsize=4)
def calendar(instance: Instance) -> Outlook:
    closed, forecast = _closed(instance), repeated(instance.demand, 0, KNOWN_DAYS)
    can_visit = ~(closed | closed[:, :1]) & in_reach(instance).any(axis=0)
    spread = np.sqrt(until_next_visit(forecast**2, can_visit))
    return Outlook(closed, can_visit, until_next_visit(forecast, can_visit), spread)


def until_next_visit(amounts: Floats, can_visit: NDArray[np.bool_]) -> Floats:
    """[day, node]: each day's amount, plus those of the days after it on which nobody can visit."""
    totals = amounts.copy()
    for day in range(len(totals) - 1, 0, -1):
        totals[day - 1] += np.where(can_visit[day], 0, totals[day])
    return totals


def _closed(instance: Instance) -> NDArray[np.bool_]:
    """A weekday comes round every week, and a period's number with the forecast. A date does not come again."""
    closed = np.zeros((KNOWN_DAYS, instance.size + 1), dtype=np.bool_)
    weekdays, periods = _weekdays(instance), np.arange(KNOWN_DAYS)
    if not dates_of(instance.period_names):
        periods %= instance.periods
    for i, node in enumerate(instance.nodes):
        for day in node.closed:
            closed[:, i] |= periods + 1 == day if isinstance(day, int) else weekdays == day
    return closed


def _weekdays(instance: Instance) -> NDArray[np.str_]:
    """[day]: they go on as in the next week's instance, so that a plan for Monday to Friday has no weekend."""
    own, following = (
        [weekday_of(name) or "" for name in each] for each in (instance.period_names, next_names(instance))
    )
    if following != own:
        names = instance.period_names if dates_of(instance.period_names) else own
        own = [weekday_of(name) or "" for name in continued(names, KNOWN_DAYS)]
    return np.resize(own or [""], KNOWN_DAYS)
