"""Where HAIR starts."""

import numpy as np

from irp.model import Instance, Plan, evaluate, order_up_to
from irp.model.evaluation import tolerance


def first_plan(instance: Instance, given: Plan | None) -> Plan:
    """HAIR may overload its vehicle, but never lets a customer run out. So a broken plan is mended that far."""
    return given if given and evaluate(instance, given).feasible else latest_plan(instance, given)


def latest_plan(instance: Instance, kept: Plan | None = None) -> Plan:
    """Fill each customer up as late as it can wait, and at the visits that are `kept`. It may not fit the vehicle.

    If none are kept, no plan has fewer visits.
    """
    tours: list[list[int]] = [[] for _ in range(instance.periods)]
    for period, _, stop in kept.stops() if kept else ():
        if stop.customer not in tours[period]:
            tours[period].append(stop.customer)
    stock, slack = instance.start.copy(), tolerance(instance)
    for tour, demand, least in zip(tours, instance.demand, instance.least_stock, strict=True):
        short = np.flatnonzero((stock - demand < least - slack)[1:]) + 1
        tour += [customer for customer in short.tolist() if customer not in tour]
        stock[tour] = instance.maximum[tour]
        stock -= demand
    return order_up_to(instance, [[tour] for tour in tours])
