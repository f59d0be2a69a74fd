"""A second reading of the rules, in plain loops over the JSON that users get."""

from collections import defaultdict
from itertools import pairwise

import pytest

from irp.reports.simulation_files import simulation_document


def closed_on(instance, day):
    """For instances whose closed days come round with their forecast."""
    return instance.closed[day % instance.periods]


def assert_obeys_the_rules(simulation):
    instance, document = simulation.instance, simulation_document(simulation)
    settings, slack = document["settings"], 1e-7 * max(instance.maximum[1:].max(), 1e-30)
    stock = instance.start.tolist()
    cost = dict.fromkeys(("transport", "holding", "shortage", "transshipment"), 0.0)
    for number, day in enumerate(document["days"]):
        produced = instance.production[number % instance.periods]
        before, stock[0] = sum(stock), stock[0] + produced
        visited = [stop["customer"] for route in day["routes"] for stop in route]
        assert len(day["routes"]) <= len(instance.slots)
        closed = closed_on(instance, number)
        assert not any(closed[0] or closed[i] for i in visited)
        minutes = defaultdict(float)  # of each vehicle that drives
        assert len(visited) == len(set(visited))
        stock[0] -= sum(stop["quantity"] for route in day["routes"] for stop in route)
        assert stock[0] >= -slack
        for (vehicle, _, kind, _), route in zip(instance.slots, day["routes"], strict=False):
            if not route:
                continue
            load = sum(stop["quantity"] for stop in route)
            assert load <= kind.capacity + slack
            for i, quantity in (stop.values() for stop in route):
                stock[i] += quantity
                assert quantity >= 0
                assert stock[i] <= instance.maximum[i] + slack
                if instance.policy == "ou" and stock[i] < instance.maximum[i] - slack:
                    assert load >= kind.capacity - slack or stock[0] <= slack
            cost["transport"] += 0 if vehicle in minutes else kind.fixed_cost
            for leg in pairwise([0, *(stop["customer"] for stop in route), 0]):
                cost["transport"] += kind.cost_factor * instance.distances[leg]
                minutes[vehicle] += instance.service[leg[0]] + instance.durations[leg]
            assert kind.shift is None or minutes[vehicle] <= kind.shift + 1e-6
        for i, demand in enumerate(day["demand"], 1):
            assert demand >= 0
            stock[i] -= demand
        assert settings["transshipment"] or not day["transfers"]
        for i, j, quantity in (transfer.values() for transfer in day["transfers"]):
            assert not closed[[i, j]].any()
            assert 0 < quantity <= min(stock[i], -stock[j]) + slack
            stock[i], stock[j] = stock[i] - quantity, stock[j] + quantity
            cost["transshipment"] += quantity * instance.distances[i, j] * settings["transfer_rate"]
        assert day["lost"] == pytest.approx([max(-level, 0) for level in stock[1:]], abs=slack)
        stock = [max(level, 0) for level in stock]
        assert [day["supplier_stock"], *day["stock"]] == pytest.approx(stock, abs=slack)
        assert sum(stock) == pytest.approx(before + produced - sum(day["demand"]) + sum(day["lost"]), 1e-14, slack)
        cost["holding"] += sum(level * holding for level, holding in zip(stock, instance.holding, strict=True))
        cost["shortage"] += sum(day["lost"]) * settings["shortage_cost"]
    assert document["cost"] == pytest.approx(cost | {"total": sum(cost.values())})
    lost, demand = (sum(sum(day[kind]) for day in document["days"]) for kind in ("lost", "demand"))
    assert document["fill_rate"] == pytest.approx(1 - lost / demand if demand else 1)
    assert document["closing_stock"] == pytest.approx(sum(stock[1:]), abs=slack)


def decisions(simulation):
    return [day.routes for day in simulation.days]
