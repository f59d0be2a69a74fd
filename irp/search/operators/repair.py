"""Repairs for a changed chromosome. They look at stock and loads only, never at cost: the GA has no local search."""

from irp.search.chromosome import NO_VISIT, Pool, genes
from irp.search.jit import as_int, inner
from irp.search.operators.shifts import keep_shifts
from irp.search.problem import BARRED, KEPT, Problem
from irp.search.work import UNLOADING, spend


@inner
def restock(problem: Problem, pool: Pool, c: int, i: int) -> None:
    """Fit a customer's quantities to its visits, and add a visit wherever it would run out.

    A visit on a closed day goes, and a locked one comes back.
    """
    vehicle, quantity = pool.vehicle[c], pool.quantity[c]
    received, last = 0.0, -1
    for t in range(problem.periods):
        missing = problem.need[i, t] - received
        if problem.rule[i, t] == BARRED:
            vehicle[t, i], quantity[t, i] = NO_VISIT, 0.0
            continue
        if problem.rule[i, t] == KEPT and vehicle[t, i] == NO_VISIT:
            vehicle[t, i] = vehicle_nearby(problem, pool, c, t, i)
        if vehicle[t, i] == NO_VISIT:
            quantity[t, i] = 0.0
            if missing <= problem.slack:
                continue
            if last >= 0 and problem.need[i, t] <= problem.room[i, last] + problem.slack:
                quantity[last, i] += missing  # the last visit can bring enough
                received += missing
                continue
            vehicle[t, i] = vehicle_nearby(problem, pool, c, t, i)
        space = max(problem.room[i, t] - received, 0.0)
        quantity[t, i] = space if problem.fill_up else min(max(quantity[t, i], missing, 0.0), space)
        received += quantity[t, i]
        last = t


@inner
def vehicle_nearby(problem: Problem, pool: Pool, c: int, t: int, i: int) -> int:
    """The vehicle for a new visit: that of the nearest customer visited in the period."""
    if problem.vehicles > 1:
        for j in problem.near[i]:
            if pool.vehicle[c, t, j] != NO_VISIT:
                return as_int(pool.vehicle[c, t, j])
    return 0


@inner
def unload(problem: Problem, pool: Pool, c: int) -> None:
    """Relieve overloaded vehicles: leave behind what is not needed yet, or hand a stop to a vehicle with room."""
    if problem.fill_up and problem.vehicles == 1:
        return
    spend(pool.work, UNLOADING, genes(pool) * problem.vehicles)
    vehicle, quantity, load, capacity = pool.vehicle[c], pool.quantity[c], pool.load, problem.capacity
    for t in range(problem.periods):
        for k in range(problem.vehicles):
            load[k] = 0.0
        for i in range(1, problem.customers + 1):
            if vehicle[t, i] != NO_VISIT:
                load[vehicle[t, i]] += quantity[t, i]
        for i in pool.order[c, t]:
            k = vehicle[t, i]
            if k == NO_VISIT or load[k] <= capacity[k] + problem.slack:
                continue
            if not problem.fill_up:
                load[k] -= _postpone(problem, pool, c, t, as_int(i), load[k] - capacity[k])
            for other in range(problem.vehicles * (load[k] > capacity[k] + problem.slack)):
                if load[other] + quantity[t, i] <= capacity[other] + problem.slack:
                    vehicle[t, i] = other
                    load[other] += quantity[t, i]
                    load[k] -= quantity[t, i]
                    break
        if problem.mixed:
            keep_shifts(problem, pool, c, t)


@inner
def _postpone(problem: Problem, pool: Pool, c: int, t: int, i: int, wanted: float) -> float:
    """Leave up to `wanted` of a delivery for the customer's next visit, and say how much that was."""
    quantity, received = pool.quantity[c], 0.0
    for earlier in range(t + 1):
        received += quantity[earlier, i]
    following = t + 1
    while following < problem.periods and pool.vehicle[c, following, i] == NO_VISIT:
        following += 1
    amount = max(min(wanted, quantity[t, i], received - problem.need[i, following - 1]), 0.0)
    quantity[t, i] -= amount
    if following < problem.periods:
        quantity[following, i] += amount
    return amount
