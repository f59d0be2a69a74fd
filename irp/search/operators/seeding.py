"""The first population (section 3.1.3): the ranking's visits in random orders."""

from numpy.random import Generator

from irp.search.chromosome import NO_VISIT, Pool, copy_chromosome, price
from irp.search.clock import Halt, halted
from irp.search.jit import Integers, as_int, below, inner, kernel, shuffle
from irp.search.operators.repair import restock, unload, vehicle_nearby
from irp.search.problem import Problem

RANKED_SHARE = 0.2  # in the full scope, the other members get a schedule of their own


@kernel
def seed_members(problem: Problem, pool: Pool, ranked: int, members: Integers, rng: Generator, halt: Halt) -> None:
    """Fill the members from the ranking's chromosome. The first is the ranking's plan itself."""
    for i in range(1, problem.customers + 1):
        restock(problem, pool, ranked, i)  # the ranking is unfinished if the run was stopped during it
    price(problem, pool, ranked)
    for index in range(len(members)):
        c = members[index]
        copy_chromosome(pool, ranked, c)  # even after a stop, so that every member is a whole chromosome
        if index > 0 and not halted(halt):
            for t in range(problem.periods):
                shuffle(rng, pool.order[c, t], problem.customers)
            if not problem.fixed_schedule and rng.random() > RANKED_SHARE:
                _random_schedule(problem, pool, c, rng)
                unload(problem, pool, c)
            price(problem, pool, c)


@inner
def _random_schedule(problem: Problem, pool: Pool, c: int, rng: Generator) -> None:
    """Serve only those who cannot wait, with the vehicles resting in periods drawn at random."""
    for t in range(problem.periods):
        for i in range(1, problem.customers + 1):
            pool.vehicle[c, t, i], pool.quantity[c, t, i] = NO_VISIT, 0.0
    eagerness = 0.5 * rng.random() ** 2
    t = below(rng, min(3, problem.periods))
    while t < problem.periods:
        next_trip = t + 1 + int(3 * rng.random() ** 2)
        for i in pool.order[c, t]:
            received = 0.0
            for earlier in range(t):
                received += pool.quantity[c, earlier, i]
            need = problem.need[i, min(next_trip, problem.periods) - 1]
            if need > received + problem.slack or rng.random() < eagerness:
                pool.vehicle[c, t, i] = vehicle_nearby(problem, pool, c, t, as_int(i))
                pool.quantity[c, t, i] = problem.room[i, t] - received
        t = next_trip
    for i in range(1, problem.customers + 1):
        restock(problem, pool, c, i)
