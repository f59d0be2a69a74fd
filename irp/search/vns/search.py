"""Variable neighbourhood search (section 3.3): shake, descend, then accept or widen."""

import math

from numpy.random import Generator

from irp.search.chromosome import Pool, price
from irp.search.clock import Halt, halted
from irp.search.jit import Floats, between, kernel
from irp.search.problem import Problem, is_better
from irp.search.tally import CUSTOMER, PERIOD, VNS, record
from irp.search.vns.agenda import note_all
from irp.search.vns.descent import descend
from irp.search.vns.routes import copy_routes, read_chromosome, write_chromosome
from irp.search.vns.shaking import choose_neighbourhood, shake
from irp.search.vns.workshop import Workshop

WIDEST = 12  # after so many failures, shakes start small again
SWEEPS = 3
FIRST_TEMPERATURE = (0.4, 2.5)  # in typical visits
COOLING = 0.06  # the share of it left in the last round
FIRST_PENALTY = (0.3, 5.0)  # in typical visits for a typical quantity of excess
PENALTY_RANGE = (1e-2, 1e5)
PENALTY_STEP = 1.03


@kernel
def vns(
    problem: Problem, shop: Workshop, pool: Pool, c: int, rounds: int, rng: Generator, tally: Floats, halt: Halt
) -> None:
    """Replace chromosome c with the best plan met in one descent and so many rounds of shaking.

    A slightly worse plan is sometimes accepted, less often as the temperature falls. Each call draws its own
    temperature and penalty, so that no one setting has to suit every instance.
    """
    unit = problem.typical_cost / problem.typical_quantity
    penalty = unit * between(rng, *FIRST_PENALTY)
    if pool.excess[c] > 0 and rng.random() < 0.5:
        penalty = unit * between(rng, FIRST_PENALTY[1], PENALTY_RANGE[1])  # feasibility first
    temperature = problem.typical_cost * between(rng, *FIRST_TEMPERATURE)
    cooling = COOLING ** (1 / max(rounds, 1))

    read_chromosome(problem, pool, c, shop.trial)
    copy_routes(shop.trial, shop.best)
    note_all(shop.agenda)
    start_cost, start_excess = best_cost, best_excess = pool.cost[c], pool.excess[c]
    cost, excess, neighbourhood, width = math.inf, 0.0, PERIOD, 1
    for done in range(rounds + 1):
        threshold = cost + penalty * excess - temperature * math.log(1 - rng.random())
        if done:
            neighbourhood = choose_neighbourhood(problem, shop.enabled, rng)
            shake(problem, shop, neighbourhood, width, penalty, rng, halt)
        # After a shake of the routes or of a whole period, the descent has far to go and is always made.
        to_beat = threshold if CUSTOMER <= neighbourhood < PERIOD else math.inf
        sweeps = SWEEPS * (neighbourhood == PERIOD)
        credit = shop.unreported if done else tally
        new_cost, new_excess = descend(problem, shop, sweeps, penalty, to_beat, rng, credit, halt)
        if halted(halt):
            break

        if done:
            record(tally, neighbourhood, new_cost, new_excess, best_cost, best_excess)
        if is_better(new_cost, new_excess, best_cost, best_excess):
            best_cost, best_excess = new_cost, new_excess
            copy_routes(shop.trial, shop.best)
            width = 1
        else:
            width = width % WIDEST + 1
        if new_cost + penalty * new_excess <= threshold:
            cost, excess = new_cost, new_excess
            copy_routes(shop.trial, shop.current)
        else:
            copy_routes(shop.current, shop.trial)
        penalty *= PENALTY_STEP if excess else 1 / PENALTY_STEP  # keeps the search near the edge of feasibility
        penalty = min(max(penalty, PENALTY_RANGE[0] * unit), PENALTY_RANGE[1] * unit)
        temperature *= cooling

    write_chromosome(problem, shop.best, pool, c, shop.group)
    price(problem, pool, c)
    record(tally, VNS, pool.cost[c], pool.excess[c], start_cost, start_excess)
