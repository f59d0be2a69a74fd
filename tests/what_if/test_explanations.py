import re
from dataclasses import replace
from itertools import product

import pytest

from irp.model import InputError, Plan, Rule, evaluate, order_up_to
from irp.model.generator import generate
from irp.model.greedy_plan import greedy_plan
from irp.what_if.edits import add_visit, drop_visit, move_visit
from irp.what_if.explanations import explain_customer, explain_delivery
from tests.support import triangle


def with_mill(instance, **changes):
    harbour, mill = instance.customers
    return instance.replace(customers=(harbour, replace(mill, **changes)))


LASTING = with_mill(triangle(), demand=5, holding=0.1)  # Mill needs no visit
EARLY = "Without this visit it runs out in period 2. Delivered early: "


@pytest.mark.parametrize(
    ("instance", "tours", "period", "customer", "sentence"),
    [
        (
            triangle(),
            [[], [[1, 2]], []],
            1,
            1,
            "Without this visit it runs out in period 2. "
            "It cannot wait, and coming a period earlier would cost 4 more.",
        ),
        (
            triangle(),
            [[[1, 2]], [], [[2]]],
            0,
            1,
            EARLY + "no vehicle goes out in period 2, and waiting a period would cost 4 more.",
        ),
        (
            triangle(),
            [[[1]], [[2]], []],
            0,
            1,
            "Without this visit it runs out in period 2. It could wait a period, which would save 4.",
        ),
        (
            triangle(capacity=60),
            [[[1]], [[2]], []],
            0,
            1,
            EARLY + "waiting a period would overload the vehicle in period 2.",
        ),
        (triangle(), [[[1]], [[1, 2]], []], 0, 1, "This visit could be dropped, which would save 8."),
        (
            triangle(capacity=60),
            [[[1]], [[1, 2]], []],
            0,
            1,
            "Without this visit its other deliveries must grow, which would overload the vehicle in period 2.",
        ),
        (
            LASTING.replace(supplier=replace(LASTING.supplier, holding=1.1)),
            [[[1, 2]], [], []],
            0,
            2,
            "It could do without this visit, but that would cost 54 more: stock is cheaper here than at the supplier.",
        ),
        (
            triangle(),
            [[], [[1, 2]], []],
            0,
            1,
            "No visit in period 1: its stock of 10 lasts until its visit in period 2. Adding one would cost 8 more.",
        ),
    ],
)
def test_deliveries_priced_by_hand(instance, tours, period, customer, sentence):
    assert explain_delivery(instance, order_up_to(instance, tours), period, customer) == sentence


def test_customers_priced_by_hand():
    plan = order_up_to(triangle(), [[[1, 2]], [], [[2]]])
    assert explain_customer(triangle(), plan, 2) == (
        "Mill gets 60 in 2 visits, in periods 1 and 3. "
        "With no visit it falls below its minimum in period 2; the detours to it cost 16."
    )
    assert explain_customer(LASTING, order_up_to(LASTING, [[[1]], [], []]), 2) == (
        "Mill is never visited: its starting stock of 40 lasts, with 25 left."
    )
    assert explain_customer(LASTING, order_up_to(LASTING, [[[1, 2]], [], []]), 2) == (
        "Mill gets 20 in one visit, in period 1. Its starting stock would last, and never visiting it would save 6."
    )


def test_a_plan_that_breaks_a_rule_is_not_defended():
    nothing = Plan.of([[], [], []])
    expected = "The plan breaks a rule. In period 2, Mill falls to 0, below its minimum of 5."
    assert explain_customer(triangle(), nothing, 2) == explain_delivery(triangle(), nothing, 0, 2) == expected


@pytest.mark.parametrize(("period", "customer"), [(-1, 1), (3, 1), (0, 0), (0, 3)])
def test_an_unknown_period_or_customer_is_refused(period, customer):
    with pytest.raises(InputError, match="must be between"):
        explain_delivery(triangle(), order_up_to(triangle(), [[], [[1, 2]], []]), period, customer)


def alternative_in(sentence, instance, plan, period, customer):
    if "Adding one" in sentence:
        return add_visit(instance, plan, period, customer)
    if re.search("wait(ing)? a period|a period earlier", sentence):
        return move_visit(instance, plan, period, customer, to=period + (-1 if "earlier" in sentence else 1))
    return drop_visit(instance, plan, period, customer)


@pytest.mark.parametrize(("policy", "vehicles"), list(product(("ou", "ml"), (1, 3))))
def test_every_figure_is_the_evaluators(policy, vehicles):
    instance = generate(customers=12, periods=5, seed=2, policy=policy, vehicles=vehicles)
    plan = greedy_plan(instance)
    cost = evaluate(instance, plan).cost.total
    priced = 0
    for period, customer in product(range(5), range(1, 13)):
        sentence = explain_delivery(instance, plan, period, customer)
        other = evaluate(instance, alternative_in(sentence, instance, plan, period, customer))
        faults = [(fault.rule, fault.period + 1) for fault in other.violations]
        if found := re.search(r"runs out in period (\d)", sentence):
            without = evaluate(instance, drop_visit(instance, plan, period, customer))
            assert next(fault.period + 1 for fault in without.violations if fault.node == customer) == int(found[1])
        if found := re.search(r"would (cost|save) ([\d,]+(\.\d\d)?)", sentence):
            extra = float(found[2].replace(",", "")) * (1 if found[1] == "cost" else -1)
            assert not faults
            assert other.cost.total - cost == pytest.approx(extra, abs=0.005)
            priced += 1
        if found := re.search(r"overload \w+ vehicle in period (\d)", sentence):
            assert faults[0] == (Rule.CAPACITY, int(found[1]))
        if "passes nearby" in sentence:
            assert other.cost.transport > evaluate(instance, plan).cost.transport
    assert priced >= 10
