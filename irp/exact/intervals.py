"""The gaps that a customer can leave between two visits. A schedule is a path of them across the horizon."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from irp.model import Instance, Policy
from irp.model.distances import Floats
from irp.model.evaluation import tolerance
from irp.model.infeasibility import least_delivered

START = -1


class Interval(NamedTuple):
    opens: int  # the period of a visit, or START
    closes: int  # the period of the next visit, or the number of periods if there is none
    refill: float  # under order-up-to, what that next visit brings


def intervals(instance: Instance, customer: int) -> Iterator[Interval]:
    """Those that the customer can last through, and that a vehicle can end."""
    slack = tolerance(instance)
    maximum, least = instance.maximum[customer], instance.least_stock[:, customer]
    for opens in range(START, instance.periods):
        stock = instance.start[customer] if opens == START else maximum
        for closes in range(opens + 1, instance.periods + 1):
            if closes > 0:
                stock -= instance.demand[closes - 1, customer]
                if stock < least[closes - 1] - slack:
                    break
            refill = float(maximum - stock) if closes < instance.periods else 0.0
            if instance.policy is Policy.ML or refill <= instance.capacity + slack:
                yield Interval(opens, closes, refill)


def least_needed(instance: Instance, first: int) -> Floats:
    """[last - first, node]: what any plan delivers in periods first to last, even if it fills up just before."""
    if first == 0:
        return least_delivered(instance)
    used = instance.demand[first - 1 :].cumsum(axis=0)[1:]
    return np.maximum(used - (instance.maximum - instance.least_stock[first:]), 0)
