"""Units do not matter: the same plan, and costs that can be read."""

import json
import re
from dataclasses import replace

import pytest

import irp
from irp.formats import dimacs_solution, parse_run, run_bytes
from irp.formats.runs.summary import summary
from irp.model.restatement import Restatement
from irp.model.units import money
from irp.what_if.explanations import explain_customer
from tests.cli.support import irp as command
from tests.support import random_instance, triangle

FACTORS = [(1e-8, 1), (1e6, 1), (1, 1e-8), (1, 1e6)]


def in_other_units(instance, amounts, costs):
    def times(value):
        return tuple(each * amounts for each in value) if isinstance(value, tuple) else value * amounts

    def node(old, *fields):
        changes = {field: times(getattr(old, field)) for field in ("start", *fields)}
        return replace(old, x=old.x * costs, y=old.y * costs, holding=old.holding * costs / amounts, **changes)

    return instance.replace(
        supplier=node(instance.supplier, "production"),
        customers=tuple(node(customer, "maximum", "minimum", "demand") for customer in instance.customers),
        capacity=times(instance.capacity),
    )


def network(policy):
    return irp.generate(customers=7, periods=3, seed=2, vehicles=2, policy=policy).replace(round_distances=False)


def visits(plan):
    return [(period, vehicle, stop.customer) for period, vehicle, stop in plan.stops()]


@pytest.mark.parametrize("algorithm", ["ga", "ma", "exact"])
@pytest.mark.parametrize("policy", ["ou", "ml"])
def test_the_plan_is_the_same_in_any_units(policy, algorithm):
    usual = irp.solve(network(policy), algorithm=algorithm, generations=15)
    for amounts, costs in FACTORS:
        other = irp.solve(in_other_units(network(policy), amounts, costs), algorithm=algorithm, generations=15)
        assert (other.status, visits(other.plan)) == (usual.status, visits(usual.plan))
        quantities = [stop.quantity / amounts for *_, stop in other.plan.stops()]
        assert quantities == pytest.approx([stop.quantity for *_, stop in usual.plan.stops()])
        assert other.cost.total / costs == pytest.approx(usual.cost.total)
        assert parse_run(run_bytes(other)).plan == other.plan


@pytest.mark.parametrize("seed", range(4))
def test_amounts_with_many_digits_come_back_feasible_and_priced_as_given(seed):
    instance = in_other_units(random_instance(seed, policy="ml").replace(capacity=60), 1e-7 / 3, 1e3 / 7)
    result = irp.solve(instance, generations=10)
    assert irp.evaluate(instance, result.plan).feasible
    assert result.history[-1].members.costs[result.history[-1].members.feasible].min() == pytest.approx(
        result.cost.total
    )


def test_ordinary_units_are_left_alone():
    instance = irp.load_sample("market-towns")
    assert Restatement.of(instance).instance is instance


def test_the_evaluator_sees_a_shortage_however_small_the_unit():
    assert not irp.evaluate(in_other_units(triangle(), 1e-8, 1), irp.Plan.of([[], [], []])).feasible


@pytest.mark.parametrize("field", ["start", "production"])
def test_an_unlimited_supplier_does_not_blunt_the_search(field):
    def plan_with(amount):
        instance = irp.generate(customers=25, periods=4, seed=3)
        result = irp.solve(instance.replace(supplier=replace(instance.supplier, **{field: amount})), generations=15)
        assert result.history[-1].mean_cost >= result.cost.total * (1 - 1e-12)
        return result.plan

    assert plan_with(1e12) == plan_with(1e7)


def test_an_own_operator_sees_the_users_units():
    instance, seen = in_other_units(triangle(), 1e6, 1), set()
    irp.solve(instance, pm=1, generations=1, mutation=lambda given, tours, rng: seen.add(given) or tours)
    assert seen == {instance}


def test_no_small_cost_prints_as_nothing(tmp_path, capsys):
    instance = in_other_units(triangle(), 1, 1e-8)
    result = irp.solve(instance, generations=5)
    irp.save_instance(instance, tmp_path / "small.json")
    irp.save_result(result, tmp_path / "report.html")
    texts = [
        command(capsys, "solve", tmp_path / "small.json", "--generations", 5).out.partition("Total cost")[2],
        "\n".join(dimacs_solution(result).decode().splitlines()[-6:-2]),
        repr(result),
        explain_customer(instance, result.plan, 1),
        json.dumps(irp.plot_convergence(result).data[0].y),
        (tmp_path / "report.html").read_text(encoding="utf-8").partition("<dd>")[2][:30],
    ]
    assert [text for text in texts if re.search(r"\b0\.0+\b", text)] == []
    assert summary(result)["cost"]["total"] == pytest.approx(result.cost.total, rel=1e-9, abs=0)


@pytest.mark.parametrize(
    ("cost", "beside", "expected"),
    [
        (1281.68, None, "1,281.68"),
        (0.3, None, "0.30"),
        (6.311e-6, None, "0.000006311"),
        (0.4237, 631.1, "0.42"),
        (0.0004, 631.1, "0.0004"),
        (-1e-14, 631.1, "0.00"),
        (5e-7, 6.311e-6, "0.0000005000"),
    ],
)
def test_money(cost, beside, expected):
    assert money(cost, beside) == expected
