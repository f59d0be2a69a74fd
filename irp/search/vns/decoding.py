"""From a chromosome to linked routes, and back."""

from irp.search.chromosome import NO_VISIT, Pool
from irp.search.fleet import LENGTH, MINUTES
from irp.search.jit import Integers, as_int, inner
from irp.search.problem import AFTER, BEFORE, Problem
from irp.search.vns.routes import Routes, beside, depot, insert, is_depot
from irp.search.vns.visit_set import clear, note


@inner
def read_chromosome(problem: Problem, pool: Pool, c: int, routes: Routes) -> None:
    """Afterwards every stop counts as touched."""
    clear(routes.touched)
    routes.cost[0] = problem.idle_cost
    for t in range(problem.periods):
        for i in range(1, len(problem.distance)):
            routes.route[t, i], routes.leg[t, i], routes.quantity[t, i] = NO_VISIT, 0.0, 0.0
            note(routes.touched, t, i)
        for k in range(problem.vehicles):
            home, r = depot(problem, k), t * problem.vehicles + k
            routes.link[t, home, BEFORE] = routes.link[t, home, AFTER] = home
            routes.route[t, home], routes.size[r], routes.load[r] = r, 0, 0.0
            if problem.mixed:
                routes.driven[r, LENGTH] = routes.driven[r, MINUTES] = 0.0
        for place in range(problem.customers):
            i = as_int(pool.order[c, t, place])
            k = as_int(pool.vehicle[c, t, i])
            if k != NO_VISIT:
                insert(problem, routes, t, i, depot(problem, k), as_int(BEFORE), pool.quantity[c, t, i])


@inner
def write_chromosome(problem: Problem, routes: Routes, pool: Pool, c: int, followers: Integers) -> None:
    """An unvisited customer is written after its nearest visited one: the right place if a child gains the visit."""
    for t in range(problem.periods):
        _link_followers(problem, routes, t, followers)
        written = _write_chain(routes, pool, c, t, followers[0], 0, followers, 0)
        for k in range(problem.vehicles):
            stop = beside(routes, t, depot(problem, k), AFTER)
            while not is_depot(problem, stop):
                written = _write_chain(routes, pool, c, t, stop, k, followers, written)
                stop = beside(routes, t, stop, AFTER)


@inner
def _write_chain(routes: Routes, pool: Pool, c: int, t: int, i: int, k: int, followers: Integers, place: int) -> int:
    while i:
        pool.order[c, t, place] = i
        pool.vehicle[c, t, i] = NO_VISIT if routes.route[t, i] == NO_VISIT else k
        pool.quantity[c, t, i] = routes.quantity[t, i]
        i, place = followers[i], place + 1
    return place


@inner
def _link_followers(problem: Problem, routes: Routes, t: int, followers: Integers) -> None:
    """Chain each unvisited customer behind a visited one, or behind the supplier if none is near."""
    for i in range(problem.customers + 1):
        followers[i] = 0
    for i in range(1, problem.customers + 1):
        if routes.route[t, i] == NO_VISIT:
            leader = 0
            for j in problem.near[i]:
                if routes.route[t, j] != NO_VISIT:
                    leader = j
                    break
            followers[i], followers[leader] = followers[leader], i
