from dataclasses import replace
from itertools import product

import pytest
from scipy.optimize import linprog

from irp.model import Rule, evaluate, order_up_to
from irp.planning.draft import Draft
from irp.planning.edits import overload
from irp.planning.quantities import completed
from tests.planning.support import any_draft
from tests.support import triangle

OF_QUANTITIES = {Rule.CAPACITY, Rule.MAXIMUM, Rule.MINIMUM, Rule.CLOSING, Rule.SUPPLIER_STOCK, Rule.QUANTITY}


def rules(draft):
    return [(fault.rule, fault.period, fault.node) for fault in draft.evaluation.violations]


def least_holding(draft):
    """The rules written out as they are stated, with one unknown for each quantity. None if they cannot be kept."""
    instance, stops, rows = draft.instance, list(draft.slots.items()), []
    for t in range(instance.periods):
        for k, slot in enumerate(instance.slots):
            rows.append(([(u, m) == (t, k) for (u, _), m in stops], slot.kind.capacity))
        rows.append(([u <= t for (u, _), _ in stops], instance.start[0] + instance.production[: t + 1].sum()))
        for i in range(1, instance.size + 1):
            got, left = (
                [u <= t and j == i for (u, j), _ in stops],
                instance.start[i] - instance.demand[: t + 1, i].sum(),
            )
            rows.append((got, instance.maximum[i] - left - instance.demand[t, i]))
            rows.append(([-each for each in got], left - instance.least_stock[t, i]))
    price = [(instance.holding[i] - instance.holding[0]) * (instance.periods - t) for (t, i), _ in stops]
    answer = linprog(price, [[*map(float, row)] for row, _ in rows], [limit for _, limit in rows])
    return (answer.fun, price) if answer.success else (None, price)


def test_under_order_up_to_every_visit_fills_up():
    for draft in (any_draft(seed, "ou") for seed in range(20)):
        assert draft.plan == order_up_to(draft.instance, draft.tours)


def test_under_maximum_level_they_are_the_cheapest_whenever_any_keep_the_rules():
    possible = 0
    for draft in (any_draft(seed, "ml", share=0.85) for seed in range(60)):
        least, price = least_holding(draft)
        assert (least is None) == any(rule in OF_QUANTITIES for rule, *_ in rules(draft))
        if least is not None:
            possible += 1
            paid = sum(each * draft.evaluation.delivered[visit] for each, visit in zip(price, draft.slots, strict=True))
            assert paid == pytest.approx(least, abs=1e-6)
    assert 15 < possible < 55


def test_a_tank_runs_dry_only_where_filling_it_at_every_visit_would_not_help():
    for draft in (any_draft(seed, "ml", share=0.5) for seed in range(30)):
        filled = replace(draft, instance=draft.instance.replace(policy="ou"))
        dry, unavoidable = ([each for each in rules(d) if each[0] is Rule.MINIMUM] for d in (draft, filled))
        assert dry == unavoidable
        assert not {Rule.MAXIMUM, Rule.QUANTITY} & {rule for rule, *_ in rules(draft)}


def test_an_overload_is_as_small_as_can_be():
    instance = triangle(policy="ml", capacity=8)
    draft = Draft.of_tours(instance, [[[1]], [[1, 2]], [[2]]])
    loads = [(a, b + c, d) for a, b, c, d in product(range(26), repeat=4) if a + b == 20 and c >= 5 and c + d == 25]
    assert overload(draft) == pytest.approx(min(sum(max(load - 8, 0) for load in each) for each in loads))
    assert {rule for rule, *_ in rules(draft)} == {Rule.CAPACITY}


@pytest.mark.parametrize("policy", ["ou", "ml"])
def test_a_typed_quantity_stays_and_a_fault_of_its_own_is_shown_at_it(policy):
    draft = replace(Draft.of_tours(triangle(policy=policy), [[[1]], [[1, 2]], [[2]]]), typed={(1, 1): 31.0})
    assert draft.evaluation.delivered[1, 1] == 31
    assert rules(draft) == [(Rule.MAXIMUM, 1, 1)]


def test_the_others_make_room_for_a_typed_quantity():
    instance = triangle(policy="ml", capacity=30)
    plan = completed(instance, [[[(2, None)]], [[(1, 25.0), (2, None)]], [[(2, None)]]])
    assert evaluate(instance, plan).feasible
    assert evaluate(instance, plan).delivered[:, 2].tolist() == [20, 5, 30]


@pytest.mark.parametrize("unit", [1e-9, 1e9])
def test_the_unit_does_not_matter(unit):
    usual = triangle(policy="ml", capacity=30)

    def scaled(node, *names):
        return replace(node, **{name: getattr(node, name) * unit for name in ("start", *names)})

    customers = tuple(scaled(each, "maximum", "minimum", "demand") for each in usual.customers)
    other = usual.replace(capacity=30 * unit, supplier=scaled(usual.supplier, "production"), customers=customers)
    first, second = (Draft.of_tours(each, [[[2]], [[1, 2]], [[2]]]).evaluation for each in (usual, other))
    assert second.feasible
    assert second.delivered / unit == pytest.approx(first.delivered)
