"""Variable neighbourhood search (section 3.3): shake, descend, then accept or widen."""

import math

from numpy.random import Generator

from irp.search.chromosome import Pool, price
from irp.search.clock import Halt, halted
from irp.search.jit import Floats, below, between, inner, kernel
from irp.search.problem import Problem, is_better
from irp.search.tally import VNS, record
from irp.search.vns.decoding import read_chromosome, write_chromosome
from irp.search.vns.descent import descend
from irp.search.vns.neighbourhoods import CHANGES_VISITS, REPLANS_EVERYONE, choose_neighbourhood, shake
from irp.search.vns.route_descent import note_every_visit
from irp.search.vns.state import VnsState, accept, remember, undo
from irp.search.work import POLISHING, ROUND, spend

WIDEST = (12, 30)  # after so many failures, shakes start small again. Longer routes get wider ones
ROUNDS_PER_CUSTOMER = 15
LEAST_REACH = 10
SWEEPS = 3
FIRST_TEMPERATURE = (0.3, 2.0)  # in typical visits
COOLING = 0.08  # the share of it left in the last round
FIRST_PENALTY = (0.5, 7.0)  # in typical visits for a typical quantity of excess
PENALTY_RANGE = (1e-2, 1e5)
PENALTY_STEP = 1.03


@kernel
def vns(
    problem: Problem, state: VnsState, pool: Pool, c: int, depth: int, rng: Generator, tally: Floats, halt: Halt
) -> None:
    """Replace chromosome c with the best plan met in one descent and `depth` rounds of shaking.

    A slightly worse plan is sometimes accepted, less often as the temperature falls. Each call draws its own
    temperature and penalty, so that no one setting has to suit every instance. Too few rounds for the whole
    map are spent on a part of it, around the place where crossover or mutation changed the child.
    """
    unit = problem.typical_cost / problem.typical_quantity
    penalty = unit * between(rng, *FIRST_PENALTY)
    if pool.excess[c] > 0 and rng.random() < 0.5:
        penalty = unit * between(rng, FIRST_PENALTY[1], PENALTY_RANGE[1])  # feasibility first
    temperature = problem.typical_cost * between(rng, *FIRST_TEMPERATURE)
    cooling = COOLING ** (1 / max(depth, 1))
    focus = pool.changed_at[c] or 1 + below(rng, problem.customers)
    reach = max(depth // ROUNDS_PER_CUSTOMER, LEAST_REACH)
    widest = min(max(problem.customers // (4 * problem.vehicles), WIDEST[0]), WIDEST[1])

    spend(halt.work, POLISHING, 1)
    read_chromosome(problem, pool, c, state.trial)
    accept(state)
    remember(state)
    note_every_visit(problem, state.pending, state.trial)
    start_cost, start_excess = best_cost, best_excess = pool.cost[c], pool.excess[c]
    cost, excess, neighbourhood, width = math.inf, 0.0, 0, 1
    for done in range(depth + 1):
        threshold = cost + penalty * excess - temperature * math.log(1 - rng.random())
        if done:
            neighbourhood = choose_neighbourhood(problem, state.enabled, rng)
            shake(
                problem, state, neighbourhood, _customer_around(problem, focus, reach, rng), width, penalty, rng, halt
            )
        thorough = done == 0 or REPLANS_EVERYONE[neighbourhood]
        # After a shake of the routes or of a whole period, the descent has far to go and is always made.
        to_beat = threshold if CHANGES_VISITS[neighbourhood] and not thorough else math.inf
        sweeps = SWEEPS * thorough
        credit = state.unreported if done else tally
        new_cost, new_excess = descend(problem, state, sweeps, penalty, to_beat, rng, credit, halt)
        spend(halt.work, ROUND, 1)
        if halted(halt):
            break

        if done:
            record(tally, neighbourhood, new_cost, new_excess, best_cost, best_excess)
        is_best = is_better(new_cost, new_excess, best_cost, best_excess)
        if is_best or new_cost + penalty * new_excess <= threshold:
            cost, excess = new_cost, new_excess
            accept(state)
        else:
            undo(state)
        if is_best:
            best_cost, best_excess, width = new_cost, new_excess, 1
            remember(state)
        else:
            width = width % widest + 1
        penalty *= PENALTY_STEP if excess else 1 / PENALTY_STEP  # keeps the search near the edge of feasibility
        penalty = min(max(penalty, PENALTY_RANGE[0] * unit), PENALTY_RANGE[1] * unit)
        temperature *= cooling

    if is_better(best_cost, best_excess, start_cost, start_excess):
        write_chromosome(problem, state.best, pool, c, state.group)
        price(problem, pool, c)
        pool.changed_by[c] |= 1 << VNS
    record(tally, VNS, pool.cost[c], pool.excess[c], start_cost, start_excess)


@inner
def _customer_around(problem: Problem, focus: int, reach: int, rng: Generator) -> int:
    """One of about `reach` customers around the focus."""
    if reach >= problem.customers:
        return 1 + below(rng, problem.customers)
    while reach > 0:  # beyond the list of neighbours, go on to a neighbour's neighbours
        rank = below(rng, min(reach, problem.near.shape[1]) + 1)
        focus, reach = problem.near[focus, rank - 1] if rank else focus, reach - problem.near.shape[1]
    return focus
