"""The exact method against brute force, and the MA against the exact method, on small fleets and on random locks.

python -m scripts.measure_fleets_exact [--instances 100] [--first-seed 0] [--only fleets|trips|locks]

A rule binds if the optimum without it is cheaper. Few of the fleets make a second trip, so in `trips` all of them do.
"""

import argparse
from collections import Counter, deque
from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import count, islice

from irp.exact import prove
from irp.model import Instance, Locks, Plan, evaluate, why_infeasible
from irp.solving import solve
from tests.brute_force import optimum
from tests.support import random_instance, with_any_fleet, with_locks

MOST_TO_ENUMERATE = 70_000  # choices of routes over the horizon, under maximum-level
CENT = 0.005


def with_kinds(instance: Instance, **terms: float | None) -> Instance:
    return instance.replace(fleet=[replace(kind, **terms) for kind in instance.fleet])


def always_open(instance: Instance) -> Instance:
    supplier, *customers = (replace(node, closed=()) for node in instance.nodes)
    return instance.replace(supplier=supplier, customers=tuple(customers))


def with_a_shuttle(instance: Instance) -> Instance:
    """One small van with time for several trips, and a lorry that is dear to send out."""
    van, lorry = instance.fleet
    van = replace(van, count=1, trips=3, capacity=int(0.7 * van.capacity), shift=1.5 * (van.shift or 0))
    return instance.replace(fleet=(van, replace(lorry, fixed_cost=lorry.fixed_cost + 100)))


Rules = dict[str, Callable[[Instance], Instance]]  # each with the instance without it

OF_A_FLEET: Rules = {
    "shifts": lambda instance: with_kinds(instance, shift=None),
    "closed days": always_open,
    "capacities": lambda instance: with_kinds(instance, capacity=instance.maximum[1:].sum()),
}
WITHOUT: dict[str, Rules] = {
    "fleets": OF_A_FLEET,
    "trips": OF_A_FLEET,
    "locks": {"locks": lambda instance: instance.replace(locks=Locks())},
}


def proven(instance: Instance, start: Plan | None = None) -> tuple[float, Plan] | None:
    """The optimum and its plan, with no help from the MA."""
    last = deque(prove(instance, time_limit=600, start=start), maxlen=1)[0]
    if last.bound != (last.best.cost.total if last.best else float("inf")):
        raise TimeoutError(f"{instance!r} was not proven in time.")
    return last.best and (last.best.cost.total, last.best.plan)


def cases(study: str, first_seed: int) -> Iterator[tuple[Instance, float, Plan, list[str]]]:
    """Instances with a plan in which some rule binds, with the optimum, its plan and those rules.

    They take turns in policy and size. Most of those with locks have a mixed fleet too.
    """
    for turn in count():
        sizes = {"customers": 3 + turn // 2 % 5, "periods": 2 + turn // 10 % 2, "policy": ("ou", "ml")[turn % 2]}
        for seed in count(1000 * (first_seed + turn) + turn // 20):
            if study != "locks" or turn // 20 % 2 == 0:
                instance = with_any_fleet(random_instance(seed, **sizes), seed)
            else:
                instance = random_instance(seed, vehicles=1 + seed % 2, **sizes)
            instance = with_locks(instance, seed) if study == "locks" else instance
            instance = with_a_shuttle(instance) if study == "trips" else instance
            if why_infeasible(instance) or not (best := proven(instance)):
                continue
            if study == "trips" and not has_second_trip(instance, best[1]):
                continue
            eased = {rule: proven(without(instance), best[1]) for rule, without in WITHOUT[study].items()}
            if binding := [rule for rule, found in eased.items() if found and found[0] < best[0] - CENT]:
                yield instance, *best, binding
                break


def has_second_trip(instance: Instance, plan: Plan) -> bool:
    drivers = [(period, instance.slot(k).vehicle) for period, k, _ in plan.routes()]
    return len(set(drivers)) < len(drivers)


def can_enumerate(instance: Instance) -> bool:
    ways = (len(instance.slots) + 1) ** instance.size
    return instance.policy == "ou" or ways**instance.periods <= MOST_TO_ENUMERATE


def measure(study: str, instances: int, first_seed: int) -> Counter[str]:
    tally = Counter[str]()
    for instance, cost, plan, binding in islice(cases(study, first_seed), instances):
        slots = [instance.slot(k) for _, k, _ in plan.routes()]
        tally.update(["instances", *(f"{rule} bind" for rule in binding)])
        tally["have a mixed fleet"] += bool(instance.fleet)
        tally["the optimum uses two kinds of vehicle"] += len({slot.kind for slot in slots}) > 1
        tally["the optimum has a second trip"] += has_second_trip(instance, plan)

        start = Plan(((),) * instance.periods, instance.locks) if instance.locks else None
        found = solve(instance.replace(locks=Locks()), start=start).plan
        priced = found and evaluate(instance, found)
        tally["the MA keeps every rule and lock"] += bool(priced and priced.feasible)
        costs = {"the MA": priced and priced.cost.total}
        costs |= {"brute force": optimum(instance)} if can_enumerate(instance) else {}
        for name, other in costs.items():
            equal = other is not None and abs(other - cost) < CENT
            tally.update({f"{name} ran": 1, f"{name} equals the exact method": equal})
            if not equal:
                print(f"{instance!r}: {name} has {other}, and the exact method {cost}", flush=True)
    return tally


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--instances", type=int, default=100)
    parser.add_argument("--first-seed", type=int, default=0)
    parser.add_argument("--only", choices=WITHOUT)
    options = parser.parse_args()
    for study in [options.only] if options.only else WITHOUT:
        tally = measure(study, options.instances, options.first_seed)
        print(
            study.capitalize(), *(f"  {what}: {number}" for what, number in sorted(tally.items())), sep="\n", flush=True
        )


if __name__ == "__main__":
    main()
