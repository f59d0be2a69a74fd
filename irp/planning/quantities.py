"""The quantities that suit given routes.

Under order-up-to a visit fills the tank. Under maximum-level the quantities are the cheapest for the routes. Where none
keep every rule, each customer still gets what it needs, as far as its tank holds that. So a tank runs dry only for want
of a visit, and a vehicle is overloaded, or the supplier short, by as little as can be.
"""

from collections import defaultdict, deque
from collections.abc import Sequence
from itertools import accumulate, pairwise
from typing import Any, NamedTuple

import numpy as np

from irp.model import Instance, Plan, Policy
from irp.model.distances import Floats
from irp.model.evaluation import tolerance
from irp.model.units import magnitude

Outline = Sequence[Sequence[Sequence[tuple[int, float | None]]]]  # a plan, with None for each quantity that is open
Call = tuple[int, float | None]  # a period in which one customer is visited, and the quantity

INDIFFERENCE = 1e-6  # the price of stock that costs the same everywhere, so that no more is carried than is needed


class Span(NamedTuple):
    """From one open visit to a customer until its next: the bounds on all that its open visits have brought so far."""

    period: int
    until: int
    low: float
    high: float


def spans(instance: Instance, customer: int, calls: Sequence[Call]) -> list[Span]:
    """One for each open call. The calls are in the order of time."""
    demand, least = instance.demand[:, customer].tolist(), instance.least_stock[:, customer].tolist()
    left, full = stock_without_open_calls(instance, customer, calls), float(instance.maximum[customer])
    room = {period: full - left[period] - demand[period] for period, _ in calls}
    found, low = [], 0.0
    for period, until in pairwise([*(period for period, quantity in calls if quantity is None), instance.periods]):
        if instance.policy is Policy.OU:
            low = high = max(low, room[period])
        else:
            needed = max((least[t] - left[t] for t in range(period, until)), default=0.0)
            low = max(low, min(needed, room[period]))
            high = max(low, min(space for later, space in room.items() if later >= period))
        found.append(Span(period, until, low, high))
    return found


def stock_without_open_calls(instance: Instance, customer: int, calls: Sequence[Call]) -> list[float]:
    """At the end of each period."""
    changes = (-instance.demand[:, customer]).tolist()
    for period, quantity in calls:
        changes[period] += quantity or 0.0
    return list(accumulate(changes, initial=float(instance.start[customer])))[1:]


def completed(instance: Instance, outline: Outline) -> Plan:
    """Every route keeps its place, and every quantity that is given stays."""
    calls, slots = defaultdict(list), defaultdict(list)
    given = np.zeros((instance.periods, max([1, *map(len, outline)])))
    for period, routes in enumerate(outline):
        for slot, route in enumerate(routes):
            for customer, quantity in route:
                calls[customer].append((period, quantity))
                given[period, slot] += quantity or 0.0
                if quantity is None:
                    slots[customer].append(slot)
    stops = [
        (i, k, *span) for i in sorted(slots) for k, span in zip(slots[i], spans(instance, i, calls[i]), strict=True)
    ]
    amounts, digits = defaultdict[int, deque[float]](deque), 4 - magnitude(tolerance(instance))
    for (customer, *_), amount in zip(stops, _cheapest(instance, stops, given).tolist() if stops else (), strict=True):
        amounts[customer].append(max(0.0, round(amount, digits)))
    return Plan.of(
        [[(i, amounts[i].popleft() if quantity is None else quantity) for i, quantity in route] for route in routes]
        for routes in outline
    )


def _cheapest(instance: Instance, stops: Sequence[tuple[float, ...]], given: Floats) -> Floats:
    """For the open stops, each a customer, a slot and a span. `given` is what [period, slot] carries besides.

    Each stop has one unknown: the total that its customer has had so far.
    """
    customer, slot, period, until, low, high = map(np.array, zip(*stops, strict=True))
    continues = np.append(False, customer[1:] == customer[:-1])
    price = (instance.holding[customer] - instance.holding[0]) * (until - period)
    totals = np.where(price < 0, high, low)  # the best for each customer by itself
    if (low < high).any():
        from scipy import sparse  # slow to import, and order-up-to never needs it

        count, (periods, slots) = len(stops), given.shape
        quantities = sparse.diags_array([np.ones(count), -1.0 * continues[1:]], offsets=[0, -1], shape=(count, count))
        on_trip = sparse.csr_array((np.ones(count), (period * slots + slot, range(count))), (periods * slots, count))
        so_far = sparse.csr_array((period <= np.arange(periods)[:, None]) & (np.arange(periods)[:, None] < until))
        capacities = np.array([instance.slot(k).kind.capacity for k in range(slots)])
        supply = instance.supplier.start + (instance.production - given.sum(axis=1)).cumsum()
        uses, limits = sparse.vstack([on_trip @ quantities, so_far]), np.append(capacities - given, supply)
        if (uses @ totals > limits).any():
            totals = _programme(price, np.column_stack([low, high]), quantities, uses, limits, tolerance(instance))
    return totals - continues * np.roll(totals, 1)


def _programme(price: Floats, bounds: Floats, quantities: Any, uses: Any, limits: Floats, slack: float) -> Floats:
    """A linear programme. No quantity is negative, and a limit may be passed at a price that no saving can repay."""
    from scipy import sparse
    from scipy.optimize import linprog

    unit = 2.0 ** round(np.log2(slack / 1e-6))  # the solver's tolerance stays below the evaluator's
    price = np.where(price, price / (np.abs(price).max() or 1), INDIFFERENCE)
    answer = linprog(
        np.append(price, np.full(len(limits), 10.0 * len(price))),
        sparse.block_array([[uses, -sparse.eye_array(len(limits))], [-quantities, None]]),
        np.append(limits / unit, np.zeros(len(price))),
        bounds=np.vstack([bounds / unit, [[0, np.inf]] * len(limits)]),
    )
    return answer.x[: len(price)] * unit if answer.success else bounds[:, 0]
