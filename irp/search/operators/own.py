"""Runs a crossover or a mutation that a user wrote as a plain function.

The function sees a plan as tours: `tours[t][k]` lists the customers of vehicle k in period t, numbered as in the
instance. What it returns is checked, given quantities, and repaired as any child is.
"""

from collections import Counter
from inspect import signature
from numbers import Integral
from reprlib import repr as short
from typing import Any

import numpy as np
from numpy.random import Generator

from irp.model import InputError, Instance, OwnOperator
from irp.model.wording import counted
from irp.search.chromosome import NO_VISIT, Pool
from irp.search.jit import Floats, kernel
from irp.search.operators.crossover import finish_crossing
from irp.search.operators.mutation import finish_mutating
from irp.search.operators.repair import restock
from irp.search.problem import Problem

Tours = list[list[list[int]]]
ARGUMENTS = {"crossover": ("instance", "tours", "other", "rng"), "mutation": ("instance", "tours", "rng")}


class Own:
    def __init__(self, kind: str, operator: OwnOperator, instance: Instance, problem: Problem, pool: Pool) -> None:
        if operator.function is None:
            raise InputError(
                f"The {kind} {str(operator)!r} was a Python function, and only its name was kept: "
                f"pass the function again, or choose another {kind}.",
                kind,
            )
        try:
            signature(operator.function).bind(*ARGUMENTS[kind])
        except (TypeError, ValueError):
            raise InputError(f"The {kind} {operator.name} must take ({', '.join(ARGUMENTS[kind])}).", kind) from None
        self._kind, self._operator, self._function = kind, operator, operator.function
        self._instance, self._problem, self._pool = instance, problem, pool
        self._number = np.argsort(problem.node)

    def cross(self, keeper: int, donor: int, child: int, rng: Generator, tally: Floats) -> None:
        self._write(self._function(self._instance, self._tours(keeper), self._tours(donor), rng), child)
        _finish_crossing(self._problem, self._pool, keeper, donor, child, rng, tally)

    def mutate(self, child: int, rng: Generator, tally: Floats) -> None:
        self._write(self._function(self._instance, self._tours(child), rng), child)
        _finish_mutating(self._problem, self._pool, child, rng, tally)

    def _tours(self, c: int) -> Tours:
        return [
            [self._problem.node[order[vehicle[order] == k]].tolist() for k in range(self._problem.vehicles)]
            for order, vehicle in zip(self._pool.order[c], self._pool.vehicle[c], strict=True)
        ]

    def _write(self, tours: Any, c: int) -> None:
        """Over the genes of the child's parent. A visit that stays keeps its quantity, and a new one fills up."""
        problem, pool = self._problem, self._pool
        for t, routes in enumerate(self._checked(tours)):
            vehicle = np.full(problem.customers + 1, NO_VISIT)
            for k, route in enumerate(routes):
                vehicle[self._number[route]] = k
            visited, before = vehicle != NO_VISIT, pool.vehicle[c, t] != NO_VISIT
            if problem.fixed_schedule and (visited[1:] != before[1:]).any():
                raise self._error(f"other visits in tours[{t}] than its parent has, which the scope 'routes' forbids")
            pool.quantity[c, t] = np.where(visited & ~before, problem.room[:, t], pool.quantity[c, t])
            pool.vehicle[c, t] = vehicle
            order = pool.order[c, t]
            order[visited[order]] = self._number[[i for route in routes for i in route]]

    def _checked(self, tours: Any) -> Tours:
        periods, size = self._listed(tours, "", "a list of periods"), self._instance.size
        if len(periods) != self._instance.periods:
            raise self._error(f"{counted(len(periods), 'period')}, but the instance has {self._instance.periods}")
        for t, period in enumerate(periods):
            routes = self._listed(period, f" as tours[{t}]", "a list of routes")
            routes = [self._listed(r, f" as tours[{t}][{k}]", "a list of customers") for k, r in enumerate(routes)]
            periods[t] = routes = routes if len(routes) <= self._problem.vehicles else list(filter(None, routes))
            if len(routes) > self._problem.vehicles:
                raise self._error(f"{len(routes)} routes in tours[{t}], for a fleet of {self._instance.vehicles}")
            stops = [i for route in routes for i in route]
            for i in stops:
                if isinstance(i, bool) or not isinstance(i, Integral) or not 1 <= int(i) <= size:
                    raise self._error(f"the stop {short(i)} in tours[{t}], but the customers are numbered 1 to {size}")
            if len(set(stops)) < len(stops):
                raise self._error(f"customer {Counter(stops).most_common(1)[0][0]} more than once in tours[{t}]")
        return periods

    def _listed(self, items: Any, where: str, wanted: str) -> list[Any]:
        if isinstance(items, list | tuple | range) or (isinstance(items, np.ndarray) and items.ndim):
            return list(items)
        raise self._error(f"{short(items)}{where}, where {wanted} belongs")

    def _error(self, fault: str) -> InputError:
        return InputError(f"The {self._kind} {self._operator.name} returned {fault}.", self._kind)


@kernel
def _finish_crossing(
    problem: Problem, pool: Pool, keeper: int, donor: int, child: int, rng: Generator, tally: Floats
) -> None:
    for i in range(1, problem.customers + 1):
        restock(problem, pool, child, i)
    finish_crossing(problem, pool, keeper, donor, child, 0, rng, tally)


@kernel
def _finish_mutating(problem: Problem, pool: Pool, child: int, rng: Generator, tally: Floats) -> None:
    for i in range(1, problem.customers + 1):
        restock(problem, pool, child, i)
    finish_mutating(problem, pool, child, 0, rng, tally)
