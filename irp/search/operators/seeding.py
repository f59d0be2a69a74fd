"""The first population (section 3.1.3): the ranking's visits in random orders."""

from numpy.random import Generator

from irp.search.chromosome import NO_VISIT, Pool, copy_chromosome, price
from irp.search.clock import Halt, halted
from irp.search.jit import as_int, inner, kernel, shuffle
from irp.search.operators.relief import relieve
from irp.search.operators.repair import restock, unload, vehicle_nearby
from irp.search.problem import Problem

RANKED_SHARE = 0.2  # in the full scope, the other members get a schedule of their own
SAME_TRIPS_SHARE = 0.7  # of restarts
MOST_RELIEVED = 60


@kernel
def seed_members(
    problem: Problem, pool: Pool, ranked: int, size: int, is_restart: bool, rng: Generator, halt: Halt
) -> None:
    """Fill the members from the ranking's chromosome. The first is the ranking's plan itself.

    In a mixed population the same choice of driving days wins every time: the one that looks best while the routes are
    still poor. So most restarts give all the members one random choice of days, and let it show its worth.
    """
    for i in range(1, problem.customers + 1):
        restock(problem, pool, ranked, i)  # the ranking is unfinished if the run was stopped during it
    price(problem, pool, ranked)
    alike, trips = is_restart and rng.random() < SAME_TRIPS_SHARE, _random_trips(problem, rng)
    for c in range(size):
        copy_chromosome(pool, ranked, c)  # even after a stop, so that every member is a whole chromosome
        if c > 0 and not halted(halt):
            for t in range(problem.periods):
                shuffle(rng, pool.order[c, t], problem.customers)
            if not problem.fixed_schedule and (alike or rng.random() > RANKED_SHARE):
                _random_schedule(problem, pool, c, trips if alike else _random_trips(problem, rng), rng)
                relieve(problem, pool, c, MOST_RELIEVED, rng)
                unload(problem, pool, c)
            price(problem, pool, c)


@inner
def _random_trips(problem: Problem, rng: Generator) -> int:
    """A bit for each period in which the vehicles go out. They rest for up to two periods at a time."""
    trips, t = 0, int(min(3, problem.periods) * rng.random() ** 1.5)
    while t < problem.periods:
        trips |= 1 << t
        t += 1 + int(3 * rng.random() ** 3)
    return trips


@inner
def _random_schedule(problem: Problem, pool: Pool, c: int, trips: int, rng: Generator) -> None:
    """Each trip serves those who cannot wait for the next, and a few others."""
    for t in range(problem.periods):
        for i in range(1, problem.customers + 1):
            pool.vehicle[c, t, i], pool.quantity[c, t, i] = NO_VISIT, 0.0
    eagerness = 0.5 * rng.random() ** 2
    for t in range(problem.periods):
        if not trips >> t & 1:
            continue
        last = t  # the last period before the next trip
        while last + 1 < problem.periods and not trips >> (last + 1) & 1:
            last += 1
        for i in pool.order[c, t]:
            received = 0.0
            for earlier in range(t):
                received += pool.quantity[c, earlier, i]
            if problem.need[i, last] > received + problem.slack or rng.random() < eagerness:
                pool.vehicle[c, t, i] = vehicle_nearby(problem, pool, c, t, as_int(i))
                pool.quantity[c, t, i] = problem.room[i, t] - received
    for i in range(1, problem.customers + 1):
        restock(problem, pool, c, i)
