"""Variable neighbourhood search (section 3.3): shake, descend, then accept or widen."""

import math

from numpy.random import Generator

from irp.search.chromosome import Pool, price
from irp.search.clock import Halt, halted
from irp.search.jit import Floats, below, between, inner, kernel, shuffle
from irp.search.problem import Problem, is_better
from irp.search.tally import CUSTOMER, PERIOD, VNS, record
from irp.search.tuning import K
from irp.search.vns.agenda import note
from irp.search.vns.descent import improve_routes
from irp.search.vns.quantities import optimise_quantities
from irp.search.vns.replanning import put_back, take_out
from irp.search.vns.routes import copy_routes, price_routes, read_chromosome, write_chromosome
from irp.search.vns.shaking import choose_neighbourhood, shake_routes, shake_schedule
from irp.search.vns.workshop import Workshop


@kernel
def vns(
    problem: Problem, shop: Workshop, pool: Pool, c: int, rounds: int, rng: Generator, tally: Floats, halt: Halt
) -> None:
    """Replace chromosome c with the best plan met in so many rounds."""
    unit = problem.typical_cost / problem.typical_quantity
    penalty = unit * between(rng, K(problem, 5), K(problem, 6))
    temperature = problem.typical_cost * between(rng, K(problem, 7), K(problem, 8))
    cooling = K(problem, 9) ** (1 / max(rounds, 1))
    focus = 1 + below(rng, problem.customers)
    reach = int(K(problem, 10))

    read_chromosome(problem, pool, c, shop.trial)
    copy_routes(shop.trial, shop.best)
    best_cost, best_excess = pool.cost[c], pool.excess[c]
    cost, excess, width = math.inf, 0.0, 1
    for done in range(rounds + 1):
        neighbourhood = choose_neighbourhood(problem, shop.enabled, rng)
        threshold = cost + penalty * excess - temperature * math.log(1 - rng.random())
        if done == 0:
            for t in range(problem.periods):
                for i in range(1, problem.customers + 1):
                    note(shop.agenda, t, i)
        else:
            centre = 1 + below(rng, problem.customers)
            if reach and problem.customers > 1.5 * reach:
                centre = problem.near[focus, below(rng, reach)]
            if neighbourhood < CUSTOMER:
                shake_routes(problem, shop.trial, shop.agenda, neighbourhood, centre, width, rng)
            else:
                noisy = penalty * between(rng, K(problem, 11), K(problem, 12))
                shake_schedule(
                    problem,
                    shop.trial,
                    shop.agenda,
                    shop.planner,
                    shop.group,
                    neighbourhood,
                    centre,
                    width,
                    noisy,
                    rng,
                    halt,
                )
        thorough = done == 0 or neighbourhood == PERIOD
        new_cost, new_excess = descend(
            problem, shop, thorough, penalty, threshold, rng, shop.unreported if done else tally, halt
        )
        if halted(halt):
            break
        if done:
            record(tally, neighbourhood, new_cost, new_excess, best_cost, best_excess)
        if is_better(new_cost, new_excess, best_cost, best_excess):
            best_cost, best_excess = new_cost, new_excess
            copy_routes(shop.trial, shop.best)
        value = new_cost + penalty * new_excess
        width = (
            1
            if value < cost + penalty * excess - 1e-9 * problem.typical_cost and K(problem, 16)
            else width % int(K(problem, 13)) + 1
        )
        if value <= threshold:
            cost, excess = new_cost, new_excess
            copy_routes(shop.trial, shop.current)
        else:
            copy_routes(shop.current, shop.trial)
        penalty = min(max(penalty * (K(problem, 14) if excess else K(problem, 15)), 1e-2 * unit), 1e5 * unit)
        temperature *= cooling

    old_cost, old_excess = pool.cost[c], pool.excess[c]
    write_chromosome(problem, shop.best, pool, c, shop.group)
    price(problem, pool, c)
    record(tally, VNS, pool.cost[c], pool.excess[c], old_cost, old_excess)


@inner
def descend(
    problem: Problem,
    shop: Workshop,
    thorough: bool,
    penalty: float,
    threshold: float,
    rng: Generator,
    tally: Floats,
    halt: Halt,
) -> tuple[float, float]:
    routes = shop.trial
    cost, excess = math.inf, 0.0
    for sweep in range(int(K(problem, 17))):
        if sweep:
            for index in range(problem.customers):
                shop.group[index] = index + 1
            shuffle(rng, shop.group, problem.customers)
            for index in range(problem.customers):
                if not halted(halt):
                    take_out(problem, routes, shop.agenda, shop.group[index])
                    put_back(problem, routes, shop.agenda, shop.planner, shop.group[index], penalty)
        improve_routes(problem, routes, shop.agenda, shop.enabled, penalty, tally, halt)
        before = cost + penalty * excess
        cost, excess = price_routes(problem, routes)
        if not problem.fill_up and (thorough or cost < threshold + K(problem, 18) * problem.typical_cost):
            optimise_quantities(problem, routes, shop.network, penalty, halt)
            cost, excess = price_routes(problem, routes)
        if not (thorough and shop.enabled[CUSTOMER]) or cost + penalty * excess > before - 1e-9 * problem.typical_cost:
            break
    return cost, excess
