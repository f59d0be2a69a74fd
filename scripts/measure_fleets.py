"""The MA with mixed fleets and shifts, on one core.

python -m scripts.measure_fleets day    One day of 150 customers, beside PyVRP. It needs `pip install pyvrp`
python -m scripts.measure_fleets week   60 customers over 7 days: the first plan, and 10 s against 120 s
"""

import argparse
from collections.abc import Sequence
from statistics import fmean
from typing import Any

import numpy as np

from irp import Customer, Instance, Plan, Supplier, VehicleKind, evaluate
from irp.model import Parameters, order_up_to
from irp.solving import unaided

TENTHS = 10  # PyVRP counts in whole numbers


def one_day(seed: int) -> Instance:
    """Everyone is empty, and so must be filled. Distances are whole, and at 60 an hour so are the minutes."""
    rng = np.random.default_rng(seed)
    places = rng.uniform(0, 100, (150, 2))
    if seed % 2 == 0:  # in villages
        places = rng.uniform(10, 90, (12, 2))[rng.integers(0, 12, 150)] + rng.normal(0, 5, (150, 2))
    sizes, minutes = rng.integers(5, 40, 150), rng.integers(5, 16, 150)
    customers = (
        Customer(name=f"Shop {i}", x=x, y=y, start=0, maximum=size, demand=size, holding=0, service=service)
        for i, ((x, y), size, service) in enumerate(zip(places, sizes, minutes, strict=True), 1)
    )
    return Instance(
        supplier=Supplier(x=50, y=50, start=sizes.sum(), production=0, holding=0, service=15),
        customers=tuple(customers),
        periods=1,
        fleet=(
            VehicleKind(name="Van", count=10, capacity=200, fixed_cost=40, shift=240),
            VehicleKind(name="Lorry", count=6, capacity=450, fixed_cost=90, cost_factor=1.4, shift=330),
        ),
        speed=60,
        round_distances=True,
    )


def pyvrp_plan(instance: Instance, seconds: float, seed: int) -> Plan:
    import pyvrp  # type: ignore[import-not-found]

    model = pyvrp.Model()
    places = [model.add_location(node.x, node.y) for node in instance.nodes]
    model.add_depot(places[0], service_duration=int(instance.supplier.service))
    for place, customer in zip(places[1:], instance.customers, strict=True):
        model.add_client(place, delivery=int(customer.maximum), service_duration=int(customer.service))
    for i, j in np.ndindex(instance.distances.shape):
        model.add_edge(places[i], places[j], int(instance.distances[i, j]), round(instance.durations[i, j]))
    for kind in instance.fleet:
        costs = {"fixed_cost": round(TENTHS * kind.fixed_cost), "unit_distance_cost": round(TENTHS * kind.cost_factor)}
        model.add_vehicle_type(kind.count, int(kind.capacity), shift_duration=int(kind.shift or 0), **costs)
    best = model.solve(pyvrp.stop.MaxRuntime(seconds), seed=seed, display=False).best
    tours: list[list[int]] = []
    for number, kind in enumerate(instance.fleet):
        driven = [_customers(route) for route in best.routes() if route.vehicle_type() == number]
        tours += driven + [[]] * (kind.count - len(driven))
    return order_up_to(instance, [tours])


def _customers(route: Any) -> list[int]:
    return [activity.idx + 1 for activity in route if activity.is_client()]


def one_week(seed: int) -> Instance:
    """Tanks that last 3 to 12 days, a third of them closed on some day. Nobody drives on Sunday."""
    rng = np.random.default_rng(seed)
    customers = []
    for i in range(1, 61):
        demand, (x, y) = int(rng.integers(20, 100)), rng.uniform(0, 100, 2)
        maximum = demand * int(rng.integers(4, 13))
        start, closed = int(rng.integers(2 * demand, maximum + 1)), str(rng.choice(["", "", "", "", "Sat", "Wed"]))
        stock = {"start": start, "maximum": maximum, "demand": demand, "holding": 0.01}
        customers.append(Customer(name=f"Tank {i}", x=x, y=y, service=rng.integers(10, 21), closed=closed, **stock))  # type: ignore[arg-type]
    return Instance(
        supplier=Supplier(x=50, y=50, start=10_000, production=4000, holding=0.005, service=20, closed=("Sun",)),
        customers=tuple(customers),
        periods=7,
        period_names=("Mon",),
        policy=("ou", "ml")[seed % 2],  # type: ignore[arg-type]
        fleet=(
            VehicleKind(name="Van", capacity=1500, fixed_cost=30, shift=420, trips=2),
            VehicleKind(name="Tanker", capacity=3000, fixed_cost=60, cost_factor=1.3, shift=480),
            VehicleKind(name="Lorry", capacity=5000, fixed_cost=100, cost_factor=1.6, shift=420),
        ),
        speed=50,
    ).replace(cover=2)


def _cost(instance: Instance, seconds: float, seed: int) -> tuple[float, float]:
    """And the seconds until the first plan."""
    result = unaided(instance, Parameters(time_limit=seconds, seed=seed))
    assert result.cost, result.reason
    return result.cost.total, next(each.seconds for each in result.history if each.best)


def day(instances: Sequence[int], seeds: Sequence[int]) -> None:
    gaps = []
    for number in instances:
        for seed in seeds:
            instance = one_day(number)
            theirs, (ours, _) = evaluate(instance, pyvrp_plan(instance, 10, seed)), _cost(instance, 10, seed)
            assert theirs.feasible, theirs.violations
            gaps.append(100 * (ours / theirs.cost.total - 1))
            print(f"Day {number}, seed {seed}: {ours:.1f}, PyVRP {theirs.cost.total:.1f}, {gaps[-1]:+.2f}%", flush=True)
    print(f"Mean {fmean(gaps):+.2f}%, worst {max(gaps):+.2f}%")


def week(instances: Sequence[int], seeds: Sequence[int]) -> None:
    gaps = []
    for number in instances:
        longer, _ = _cost(one_week(number), 120, 0)
        for seed in seeds:
            cost, first = _cost(one_week(number), 10, seed)
            gaps.append(100 * (cost / longer - 1))
            print(f"Week {number}, seed {seed}: a plan after {first:.2f} s; {cost:.1f}, {gaps[-1]:+.2f}%", flush=True)
    print(f"Mean {fmean(gaps):+.2f}%, worst {max(gaps):+.2f}%")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("what", choices=("day", "week"))
    parser.add_argument("--instances", type=int, nargs="+", default=[1, 2, 3, 4])
    parser.add_argument("--seeds", type=int, nargs="+", default=[1, 2, 3])
    options = parser.parse_args()
    {"day": day, "week": week}[options.what](options.instances, options.seeds)


if __name__ == "__main__":
    main()
