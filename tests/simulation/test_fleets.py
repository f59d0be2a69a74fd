"""Simulations obey kinds of vehicle, shifts and closed days, and look ahead to those days."""

from dataclasses import replace
from io import BytesIO

import numpy as np
import openpyxl
import pytest

import irp
from irp.charts.maps.day_maps import day_schedule
from irp.keeping.simulations import KeptSimulations, Setting
from irp.model import VehicleKind
from irp.reports.simulation_files import simulation_bytes
from irp.simulation.calendar import calendar
from irp.simulation.demand import true_demand
from irp.simulation.game import left_wanting, with_another_day
from irp.simulation.scenario import Scenario, Strategy, usual_shortage_cost
from tests.simulation.support import assert_obeys_the_rules, decisions
from tests.support import random_instance, triangle, with_any_fleet

VAN = VehicleKind(name="Van", capacity=80)


def with_mill(instance, **changes):
    return instance.replace(customers=(instance.customers[0], replace(instance.customers[1], **changes)))


def week(**changes):
    """Nobody drives at the weekend, and Mill is closed on Fridays too. The tanks only just last."""
    instance = triangle(periods=7, period_names="Mon", capacity=200, **changes)
    supplier = replace(instance.supplier, start=1000, closed="Sat, Sun")
    return with_mill(instance.replace(supplier=supplier), maximum=85, closed="Fri")


@pytest.mark.parametrize("policy", ["ou", "ml"])
@pytest.mark.parametrize("strategy", Strategy)
def test_every_rule_is_kept_and_priced(strategy, policy):
    for seed in range(policy == "ml", 5, 2):  # each kind of instance once
        instance = with_any_fleet(random_instance(seed, customers=7, policy=policy), seed)
        simulation = irp.simulate(instance, strategy, days=7, seed=seed, variation=0.6, transshipment=True)
        assert_obeys_the_rules(simulation)
        assert simulation.cost.transport > 0


@pytest.mark.parametrize("policy", ["ou", "ml"])
@pytest.mark.parametrize(("strategy", "look_ahead"), [*((each, None) for each in Strategy), ("rolling", 1)])
def test_tanks_are_filled_before_the_closed_days(strategy, look_ahead, policy):
    simulation = irp.simulate(week(policy=policy), strategy, days=15, variation=0, look_ahead=look_ahead)
    assert_obeys_the_rules(simulation)
    assert simulation.fill_rate == 1
    assert (simulation.stock >= simulation.instance.minimum - 1e-9).all()


@pytest.mark.parametrize(
    ("periods", "names", "closed", "days"),
    [
        (3, "Mon", "Sat", [6, 13]),
        (3, "Mon", "Tue", [2, 9]),
        (10, "Thu", "Fri", [2, 9]),
        (5, "Mon", "Wed", [3, 8, 13]),  # a week of five days
        (5, "Mon", "Sun", [7, 14]),
        (3, "2027-03-01", "Sun", [7, 14]),
        (7, "2027-03-01", "2027-03-03", [3]),
        (4, (), "2", [2, 6, 10, 14]),
    ],
)
def test_closed_days_come_round(periods, names, closed, days):
    instance = with_mill(triangle(periods=periods, period_names=names), closed=closed)
    assert (np.flatnonzero(calendar(instance).closed[:14, 2]) + 1).tolist() == days


@pytest.mark.parametrize("strategy", Strategy)
def test_a_customer_beyond_every_shift_does_not_starve_the_others(strategy):
    instance = triangle(fleet=[replace(VAN, shift=7)], speed=60)
    simulation = irp.simulate(instance, strategy, days=8, variation=0)
    assert_obeys_the_rules(simulation)
    assert sum(day.lost for day in simulation.days).tolist() == [0, 0, 8 * 20 - 40]


@pytest.mark.parametrize("strategy", Strategy)
def test_the_cheaper_vehicle_drives_and_keeps_its_name(strategy):
    instance = triangle(fleet=[replace(VAN, name="Lorry", fixed_cost=50, trips=2), replace(VAN, capacity=100)])
    simulation = irp.simulate(instance, strategy, days=5)
    deliveries = openpyxl.load_workbook(BytesIO(simulation_bytes(simulation, ".xlsx")))["Deliveries"]
    assert {cell.value for cell in deliveries["B"]} == {"vehicle", "Van"}
    assert all(trip["stops"] for day in day_schedule(simulation, "red")["periods"] for trip in day["trips"])

    kept = KeptSimulations(Setting(instance, simulation.scenario), (simulation,))
    (opened,) = KeptSimulations.of_files(kept.files()).simulations
    assert (decisions(opened), opened.cost) == (decisions(simulation), simulation.cost)


def test_a_shortage_costs_more_than_sending_a_vehicle_out():
    assert usual_shortage_cost(triangle(fleet=[VAN])) == usual_shortage_cost(triangle())
    assert usual_shortage_cost(triangle(fleet=[replace(VAN, fixed_cost=3000)])) >= 2 * 3000 / 30


def test_a_person_cannot_send_a_van_to_a_closed_door_or_beyond_its_shift():
    instance = with_mill(triangle(fleet=[replace(VAN, shift=11)], speed=60), closed=[1])
    game, demand = irp.Simulation(instance, Scenario().resolved(instance)), true_demand(instance, 2, 0, 1)
    for visited, wanting in (([1], []), ([2], [1])):
        game = with_another_day(game, [1, 2], demand)
        assert np.flatnonzero(game.days[-1].delivered).tolist() == visited
        assert left_wanting(game, [1, 2]) == wanting
