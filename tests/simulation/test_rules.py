from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import irp
from irp.model import Stop, StopSignal
from irp.simulation.day import live_through
from irp.simulation.demand import true_demand
from irp.simulation.scenario import Scenario, Strategy
from tests.simulation.support import assert_obeys_the_rules
from tests.support import one_way, random_instance, triangle, with_closing


@pytest.mark.parametrize("strategy", Strategy)
@settings(max_examples=25)
@given(
    seed=st.integers(0, 999),
    customers=st.integers(1, 6),
    vehicles=st.integers(1, 3),
    policy=st.sampled_from(["ou", "ml"]),
    variation=st.sampled_from([0, 0.3, 1.5]),
    transshipment=st.booleans(),
    twist=st.sampled_from([lambda instance, _: instance, one_way, with_closing]),
)
def test_stock_is_conserved_and_every_rule_is_kept(
    strategy, seed, customers, vehicles, policy, variation, transshipment, twist
):
    instance = twist(random_instance(seed, customers, vehicles=vehicles, policy=policy), seed)
    simulation = irp.simulate(instance, strategy, days=7, seed=seed, variation=variation, transshipment=transshipment)
    assert len(simulation.days) == 7
    assert_obeys_the_rules(simulation)


def with_customers(**changes):
    return triangle(customers=tuple(replace(customer, **changes) for customer in triangle().customers))


HOPELESS = {
    "no van": triangle(capacity=0),
    "a tiny van": triangle(capacity=5),
    "no supply": triangle(supplier=replace(triangle().supplier, start=0, production=0)),
    "endless supply": triangle(supplier=replace(triangle().supplier, start=1e12, production=1e12), capacity=1e12),
    "no time": triangle(fleet=[{"name": "Van", "capacity": 80, "shift": 0}], speed=60),
    "never open": with_customers(closed=[1, 2, 3]),
    "no demand": with_customers(demand=0),
    "no tanks": with_customers(start=0, minimum=0, maximum=0),
    "demand beyond the tanks": with_customers(demand=1e6),
    "bottomless tanks": with_customers(maximum=1e12, demand=0.001, holding=1e6),
    "all in one place": with_customers(x=0, y=0, holding=0),
    "specks": with_customers(start=1e-9, minimum=0, maximum=3e-9, demand=1e-9),
}


@pytest.mark.parametrize("policy", ["ou", "ml"])
@pytest.mark.parametrize("strategy", Strategy)
@pytest.mark.parametrize("case", HOPELESS)
@pytest.mark.filterwarnings("error")
def test_no_day_ends_the_simulation(case, strategy, policy):
    simulation = irp.simulate(HOPELESS[case].replace(policy=policy), strategy, days=4, transshipment=True)
    assert len(simulation.days) == 4
    assert_obeys_the_rules(simulation)


def test_a_day_priced_by_hand():
    scenario = Scenario(shortage_cost=2, transshipment=True, transfer_rate=0.1)
    routes, demand = ((Stop(1, 20),),), np.array([0, 24, 50])
    day = live_through(triangle(), scenario, 0, triangle().start, routes, demand)
    assert day.transfers == ((1, 2, 6),)
    assert (day.lost.tolist(), day.stock.tolist()) == ([0, 0, 4], [110, 0, 0])
    assert vars(day.cost) == pytest.approx({"transport": 6, "holding": 11, "shortage": 8, "transshipment": 2.4})
    too_dear = live_through(triangle(), scenario.replace(transfer_rate=0.5), 0, triangle().start, routes, demand)
    assert (too_dear.transfers, too_dear.lost.tolist()) == ((), [0, 0, 10])


@pytest.mark.parametrize("variation", [0.3, 2])
def test_demand_has_the_forecast_as_its_mean_and_the_variation_as_its_spread(variation):
    instance = irp.generate(customers=150, demand="seasonal")
    factors = true_demand(instance, 363, variation, 5)[:, 1:] / np.tile(instance.demand[:, 1:], (121, 1))
    assert factors.min() >= 0
    assert (factors.mean(), factors.std()) == pytest.approx((1, variation), rel=0.03)


def test_demand_depends_on_the_seed_the_customer_and_the_day_alone():
    instance = irp.load_sample("village-bakery")
    demand = true_demand(instance, 30, 0.3, 1)
    assert demand[0].tolist() == [0, 13.484, 13.724, 23.192, 11.999, 13.123]  # links rely on these
    assert (true_demand(instance, 5, 0.3, 1) == demand[:5]).all()
    others = instance.replace(customers=instance.customers[:0:-1], vehicles=2)
    assert (true_demand(others, 30, 0.3, 1)[:, 1:] == demand[:, :1:-1]).all()
    assert (true_demand(instance, 30, 0.3, 2) != demand)[:, 1:].mean() > 0.95
    namesakes = true_demand(with_customers(name="Shop", demand=10), 9, 0.3, 1)
    assert (namesakes[:, 1] != namesakes[:, 2]).all()


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"days": 366}, "Days must be between 1 and 365, not 366"),
        ({"days": 0}, "Days must be between 1 and 365"),
        ({"variation": -0.1}, "Variation of demand must be between 0 and 3"),
        ({"shortage_cost": float("nan")}, "shortage must be a finite number"),
        ({"look_ahead": 0}, "Look-ahead must be between 1 and 30"),
        ({"strategy": "best"}, "one of reorder, fixed, rolling, hindsight"),
        ({"transshipment": "no"}, "must be True or False"),
        ({"days": 3, "demand": {"Harbour": [1, 2], "Mill": [1, 2]}}, "covers 2 days, so 3 cannot"),
    ],
)
def test_bad_settings_are_refused(settings, message):
    with pytest.raises(irp.InputError, match=message):
        irp.simulate(triangle(), **settings)


def test_a_stop_keeps_the_days_that_were_whole():
    stop, seen = StopSignal(), []
    stopped = irp.simulate(triangle(), stop=stop, on_day=lambda day: (seen.append(day), len(seen) == 3 and stop.set()))
    assert list(stopped.days) == seen
    assert stopped.cost == irp.simulate(triangle(), days=3).cost
