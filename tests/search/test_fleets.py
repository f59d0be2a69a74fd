"""The search with kinds of vehicle, shifts, closed days, a starting plan and locks."""

from dataclasses import replace
from itertools import product

import numpy as np
import pytest

import irp
from irp.model import InputError, Locks, Neighbourhood, Plan, Status, VehicleKind, evaluate
from irp.model.greedy_plan import greedy_plan
from irp.search.chromosome import price
from irp.search.tally import OR_OPT, SWAP, TWO_OPT
from irp.search.vns import route_moves as moves
from irp.search.vns.decoding import write_chromosome
from irp.search.vns.descent import descend
from irp.search.vns.fleet_moves import Move, fleet_gain
from irp.search.vns.neighbourhoods import shake
from irp.search.vns.routes import price_routes
from irp.search.vns.state import accept, undo
from irp.search.work import new_work
from tests.search.support import any_instance, assert_sound, opened, random_locks, schedule, seeded_population
from tests.support import triangle

PENALTY = 3.0
QUICK = {"generations": 30, "population": 20}


def value(problem, routes):
    cost, excess = price_routes(problem, routes)
    return cost + PENALTY * excess


@pytest.mark.parametrize(("seed", "directed"), [(1, False), (3, False), (6, True), (8, True)])
def test_a_move_gains_exactly_what_the_fleet_promises(seed, directed):
    population = seeded_population(any_instance(seed, directed, False, fleet=True, customers=9, periods=3))
    problem, state = population.problem, opened(population)
    routes, before, made = state.trial, value(problem, state.trial), 0
    t = (routes.route >= 0).sum(axis=1).argmax()
    visited = np.flatnonzero(routes.route[t, :10] >= 0).tolist()
    assert len(set(routes.route[t, visited])) > 1
    for i, j, side, j_side in product(visited, visited, (0, 1), (0, 1)):
        for kind, possible, move, shape in (
            (SWAP, moves.swap_gain, moves.swap, (side,)),
            (TWO_OPT, moves.two_opt_gain, moves.two_opt, (side, j_side)),
            (OR_OPT, moves.or_opt_gain, moves.or_opt, (side, j_side, 2)),
        ):
            if i != j and possible(problem, routes, t, i, j, *shape, PENALTY) > moves.IMPOSSIBLE:
                promised = fleet_gain(problem, routes, Move(kind, t, i, j, side, j_side, 2), PENALTY, new_work())
                move(problem, routes, state.pending, t, i, j, *shape)
                assert before - value(problem, routes) == pytest.approx(promised, abs=1e-6)
                undo(state)
                made += 1
    assert made > 100


@pytest.mark.parametrize(("seed", "policy"), [(1, "ou"), (3, "ml"), (8, "ml")])
def test_rounds_keep_the_rules_and_the_running_cost_true(seed, policy):
    instance = any_instance(seed, seed > 5, True, fleet=True, locks=True, customers=8, periods=4, policy=policy)
    search = seeded_population(instance)
    problem, rng, halt, state = search.problem, search.rng, search.clock.halt, opened(search)
    for done in range(30):
        shake(problem, state, done % len(Neighbourhood), 1 + done % 8, 4, PENALTY, rng, halt)
        reported = descend(problem, state, 0, PENALTY, np.inf, rng, state.unreported, halt)
        write_chromosome(problem, state.trial, search.pool, 0, state.group)
        price(problem, search.pool, 0)
        assert reported == pytest.approx(search.fitness(0), abs=1e-6)
        assert_sound(instance, search, [0])
        (accept if done % 2 else undo)(state)


@pytest.mark.parametrize("algorithm", ["ga", "ma"])
@pytest.mark.parametrize(("shift", "cost", "slots"), [(None, 12, [0]), (11, 10 + 12 + 5, [0, 1]), (5, 24 + 5, [1])])
def test_the_dearer_vehicle_drives_only_what_the_cheap_ones_shift_leaves(algorithm, shift, cost, slots):
    """Mill is 10 there and back and Harbour 6, and both together 12. Each unit takes a minute."""
    fleet = (
        VehicleKind(name="Van", capacity=99, shift=shift),
        VehicleKind(name="Lorry", capacity=99, fixed_cost=5, cost_factor=2),
    )
    customers = tuple(replace(customer, start=customer.minimum) for customer in triangle().customers)
    result = irp.solve(triangle(periods=1, fleet=fleet, speed=60, customers=customers), algorithm=algorithm, **QUICK)
    assert (result.cost.transport, [k for _, k, _ in result.plan.routes()]) == (cost, slots)


@pytest.mark.parametrize("algorithm", ["ga", "ma"])
def test_a_customer_is_served_ahead_of_its_closed_days(algorithm):
    harbour, mill = triangle().customers
    result = irp.solve(triangle(customers=(replace(harbour, closed=[2, 3]), mill)), algorithm=algorithm, **QUICK)
    assert {period for period, i in schedule(result.plan) if i == 1} == {0}


@pytest.mark.parametrize("seed", range(6))
def test_the_greedy_plan_obeys_a_fleet_and_locks(seed):
    instance = any_instance(seed, False, False, fleet=True, customers=5, periods=4, policy=("ou", "ml")[seed % 2])
    roomy = instance.replace(
        supplier=replace(instance.supplier, start=1000),
        fleet=[replace(kind, count=3, capacity=60, shift=400) for kind in instance.fleet],
    )
    assert greedy_plan(roomy.replace(locks=random_locks(roomy, seed))) is not None


@pytest.mark.parametrize("algorithm", ["ga", "ma"])
@pytest.mark.parametrize("policy", ["ou", "ml"])
def test_a_run_from_a_feasible_plan_is_never_dearer(algorithm, policy):
    instance = irp.generate(customers=25, periods=4, vehicles=2, policy=policy)
    good = irp.solve(instance, **QUICK)
    costs = [
        each.best.cost.total
        for each in irp.solve(instance, start=good.plan, algorithm=algorithm, generations=2).history
    ]
    assert max(costs) <= good.cost.total


@pytest.mark.parametrize("algorithm", ["ga", "ma"])
def test_a_run_mends_a_broken_start_within_its_locks(algorithm):
    free = schedule(irp.solve(triangle(), **QUICK).plan)
    locks = Locks(kept=frozenset({(0, 1), (2, 1)}), forbidden=frozenset({(1, 2)}))
    assert not locks.kept <= free
    broken = replace(Plan.of([[[(1, 999)], [(1, 0), (2, -5)]], [[(2, 1)]], []]), locks=locks)
    result = irp.solve(triangle(), start=broken, algorithm=algorithm, **QUICK)
    assert (result.status, result.instance) == (Status.FEASIBLE, triangle())
    assert evaluate(triangle(locks=locks), result.plan).feasible


@pytest.mark.parametrize(
    ("start", "cause"),
    [
        (Plan.of([[]]), "1 periods"),
        ([[], [], []], "must be a Plan"),
        (Plan(((), (), ()), Locks(kept=frozenset({(3, 1)}))), "period 4"),
    ],
)
def test_a_start_that_does_not_fit_is_refused(start, cause):
    with pytest.raises(InputError, match=cause):
        irp.solve(triangle(), start=start)


def test_no_vehicle_makes_a_second_trip_without_a_first():
    farms = irp.load_sample("farm-fuel")
    for snapshot in irp.solve(farms, generations=6, vns_depth=0).history:
        for period, slot, _ in snapshot.best.plan.routes() if snapshot.best else ():
            assert not farms.slot(slot).trip or snapshot.best.plan.periods[period][slot - 1]
    assert snapshot.best
