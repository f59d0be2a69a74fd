"""What the lessons say is what the model and the operators do."""

import re
from itertools import combinations_with_replacement, pairwise, product

import pytest

from irp.catalogue import sample
from irp.lessons.common.networks import bakery, dairy
from irp.lessons.course import LESSONS, TERMS, look_up
from irp.lessons.generation import logic as generation
from irp.lessons.model import logic as constraints
from irp.lessons.model import proving_logic as proving
from irp.lessons.operators import logic as operators
from irp.lessons.operators import map_logic as map_operators
from irp.lessons.planner import logic as planner
from irp.lessons.policies import logic as policies
from irp.lessons.ranking.logic import ranking_steps
from irp.lessons.scopes import logic as scopes
from irp.lessons.trade_off import logic as trade_off
from irp.model import Plan, Policy, Rule, Status, evaluate
from irp.search import ranking_plan
from irp.solving import snapshots, solve
from tests import brute_force
from tests.lessons.support import random_tours


@pytest.mark.parametrize("every", range(1, 13))
def test_every_rhythm_is_allowed_and_leaves_nothing_over(every):
    played = evaluate(trade_off.one_customer(1), trade_off.regular_visits(every))
    assert played.feasible
    assert played.stock[-1, 1] == 0


def test_the_sweet_spot():
    cost = trade_off.costs_by_interval(1)[4]
    assert (cost.transport, cost.customer_holding, cost.supplier_holding) == (3 * 80, 3 * (30 + 20 + 10), 0)
    assert [trade_off.judge_interval(every, 1).split(":")[0] for every in (3, 4, 6)] == [
        "Too often",
        "This is the sweet spot",
        "Too seldom",
    ]
    assert "every 2 periods, only 2 times as often" in trade_off.interval_question().answer


def test_an_early_visit_pays_until_holding_is_dear():
    assert trade_off.judge_neighbours(1, 1).endswith("76 cheaper than waiting.")
    assert trade_off.judge_neighbours(1, 5).endswith("4 dearer than waiting.")
    assert "saves no driving, and adds 40" in trade_off.judge_neighbours(0, 1)
    assert "Farm runs out" in trade_off.judge_neighbours(3, 1)
    assert trade_off.neighbours_question().answer.startswith("Above 4.8 ")


def test_the_bakerys_optimum_is_the_true_one():
    assert planner.best_solution().cost.total == pytest.approx(brute_force.optimum(bakery()))
    assert "Lighthouse in period 2" in planner.question().answer
    assert "the vehicle passes nearby" in planner.question().answer


@pytest.mark.parametrize(("holding", "capacity"), [(0, 60), (0.5, 100), (2, 60), (2, 150)])
def test_maximum_level_is_never_dearer(holding, capacity):
    ou, ml = policies.optima(holding, capacity).values()
    assert evaluate(policies.network(Policy.ML, holding, capacity), ou.plan).feasible
    assert ml.cost.total < ou.cost.total


@pytest.mark.parametrize("capacity", range(90, 131, 10))
def test_the_rankings_steps_build_its_plan(capacity):
    instance = dairy(capacity)
    steps = ranking_steps(instance)
    assert not list(steps[0].plan.stops())
    assert steps[-1].plan == ranking_plan(instance)
    assert evaluate(instance, steps[-1].plan).feasible
    assert [row.cover for row in steps[0].rows] == sorted(row.cover for row in steps[0].rows)


def test_the_child_fills_from_the_second_cut_one_gene_at_a_time():
    for start, end in combinations_with_replacement(range(9), 2):
        crossing = operators.cross(start, end)
        assert crossing.segment == operators.KEEPER[start:end]
        assert crossing.child_at(8) == crossing.child
        states = [crossing.child_at(step) for step in range(9)]
        filled = [[p for p in range(8) if before[p] != after[p]] for before, after in pairwise(states)]
        assert [p for places in filled for p in places] == [(end + n) % 8 for n in range(8 - end + start)]
        assert [not places for places in filled] == ["skip it" in crossing.tell(step) for step in range(1, 9)]


def test_a_swap_is_priced():
    assert operators.swap((1, 2, 3, 4), 0, 2) == (3, 2, 1, 4)
    saving = operators.length(operators.KEEPER) - operators.length(operators.swap(operators.KEEPER, 0, 6))
    assert operators.judge_swap(0, 6) == f"G and F trade places. The route is {saving:g} shorter."


def test_a_region_is_the_nearest_customers_and_the_rest_keep_their_order():
    for centre, size in product(map_operators.CUSTOMERS, range(1, map_operators.LARGEST_REGION + 1)):
        crossing = map_operators.cross(centre, size)
        assert set(map_operators.by_distance(centre)[:size]) <= set(crossing.inside)
        assert sorted(crossing.child) == list(map_operators.CUSTOMERS)
        outside = [[gene for gene in row if gene not in crossing.inside] for row in (crossing.child, operators.KEEPER)]
        assert outside[0] == outside[1]
    assert "without A, C and F. Parent 2 has them as C–F and A," in map_operators.cross(6, 3).tell()


@pytest.mark.parametrize("move", map_operators.MOVES)
def test_a_joined_customer_stands_beside_its_neighbour(move):
    for customer in map_operators.CUSTOMERS:
        neighbour = map_operators.by_distance(customer)[1]
        mutant = map_operators.join(customer, neighbour, move)
        assert abs(mutant.index(customer) - mutant.index(neighbour)) == 1


@pytest.mark.parametrize("question", [map_operators.region_question, map_operators.neighbour_question])
def test_the_operators_that_see_the_map_have_the_better_odds_that_the_lesson_claims(question):
    ours, papers = (int(some) / int(of) for some, of in re.findall(r"(\d+) of the (\d+)", question().answer))
    assert ours > papers


def test_under_crowding_a_child_or_its_own_parent_survives():
    for families in generation.generations(dairy(200), generation.settings(pc=0.8, pm=0.4, pvns=0, crowding=True)):
        for family in families:
            assert [parent.survives for parent in family[:2]] == [not child.survives for child in family[2:]]


@pytest.mark.parametrize("pvns", [0, 0.3])
def test_the_generations_shown_are_those_of_a_real_run(pvns):
    instance, parameters = dairy(200), generation.settings(pc=0.8, pm=0.4, pvns=pvns)
    real = list(snapshots(instance, parameters))[1:]
    for families, snapshot in zip(generation.generations(instance, parameters), real, strict=True):
        survivors = [r.cost for family in families for r in family if r.survives and r.feasible]
        assert sum(survivors) / len(survivors) == pytest.approx(snapshot.mean_cost)
        for family in families:
            assert sum(relative.survives for relative in family) == 2
            dropped = [r.cost for r in family if r.feasible and not r.survives]
            assert all(r.feasible and r.cost <= cost + 1e-6 for r in family if r.survives for cost in dropped)


def test_children_are_copies_when_no_operator_acts():
    families, *_ = generation.generations(dairy(200), generation.settings(pc=0, pm=0, pvns=0))
    for family in families:
        assert [child.plan for child in family[2:]] == [parent.plan for parent in family[:2]]
        assert "mere copies" in generation.tell(family)


@pytest.mark.parametrize("key", scopes.SAMPLES)
def test_a_free_schedule_beats_the_rankings(key):
    routes, full = (solve(sample(key).instance, each, generations=10).best for each in scopes.contestants(1))
    if key == "full-warehouse":  # the ranking's schedule is optimal here
        assert "nothing cheaper" in scopes.verdict(routes, full)
    else:
        assert f"costs {routes.cost.total / full.cost.total - 1:.1%} more" in scopes.verdict(routes, full)


@pytest.mark.parametrize("seed", range(12))
def test_the_model_breaks_where_the_evaluator_does(seed):
    plan = planner.plan_of(random_tours(seed))
    if seed % 2:  # part loads break order-up-to
        plan = Plan.of([[(i, quantity / 2) for i, quantity in route] for route in day] for day in plan.periods)
    rules = {
        Rule.MINIMUM: "The customer never runs out",
        Rule.CAPACITY: "The load fits",
        Rule.ORDER_UP_TO: "A visit fills the store",
        Rule.SUPPLIER_STOCK: "The supplier ships only what it has",
    }
    played = evaluate(bakery(), plan)
    faults = played.violations
    for t in range(3):
        for i in range(1, 6):
            broken = {line.words for line in constraints.model_lines(bakery(), plan, t, i) if line.holds is False}
            expected = {rules[f.rule] for f in faults if f.period == t and f.node in (i, 0, None)}
            assert broken == expected - ({rules[Rule.ORDER_UP_TO]} if played.stock[t, i] < 0 else set())


def test_the_model_shows_the_plans_numbers():
    values = [line.value for line in constraints.model_lines(bakery(), planner.best_solution().plan, 1, 5)]
    assert values[0].endswith("= 432")
    assert values[2] == "20 = 10 + 20 - 10"


def test_the_first_rung_of_the_ladder_is_proven():
    assert [instance.size for instance in proving.ladder(15, 1)] == [5, 10, 15]
    result = proving.measure(proving.ladder(5, 1)[0])
    assert (result.status, proving.outcome(result)) == (Status.OPTIMAL, "proven")
    assert (proving.schedules(5), proving.orders(5)) == (2**30, 60)


def test_the_glossary_is_sorted_and_points_at_every_lesson():
    assert [term.name.casefold() for term in TERMS] == sorted(term.name.casefold() for term in TERMS)
    assert {term.lesson for term in TERMS} == set(LESSONS)
    assert [lesson.number for lesson in LESSONS.values()] == list(range(1, len(LESSONS) + 1))
    assert [term.name for term in look_up(" SUBTOUR ")] == ["Subtour"]
