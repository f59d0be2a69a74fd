"""The exact method against brute force, and the MA against the exact method, on small instances with one-way distances.

python -m scripts.measure_one_way [--instances 100] [--first-seed 0]
"""

import argparse
from collections import Counter
from collections.abc import Iterator
from itertools import count, islice

from irp.model import Instance, Result
from irp.solving import solve
from tests.brute_force import optimum
from tests.support import one_way, random_instance, with_closing

MOST_TO_ENUMERATE = {"ou": 3e6, "ml": 7e4}  # choices of routes over the horizon


def proofs(first_seed: int) -> Iterator[Result]:
    """Of the instances that have a plan. They take turns in size, policy and fleet, and some have closing stock."""
    for turn in count():
        rules = {"customers": 3 + turn // 4 % 6, "policy": ("ou", "ml")[turn % 2], "vehicles": 1 + turn // 2 % 2}
        for seed in count(1000 * (first_seed + turn)):
            instance = one_way(random_instance(seed, periods=2 + turn // 24 % 3, **rules), seed)
            result = solve(
                instance if turn % 5 % 3 else with_closing(instance, seed), algorithm="exact", time_limit=300
            )
            if result.status != "infeasible":
                yield result
                break


def can_enumerate(instance: Instance) -> bool:
    ways = 2**instance.size if instance.vehicles == 1 else (3**instance.size + 1) // 2
    return ways**instance.periods <= MOST_TO_ENUMERATE[instance.policy]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--instances", type=int, default=100)
    parser.add_argument("--first-seed", type=int, default=0)
    options, tally = parser.parse_args(), Counter[str]()
    for proof in islice(proofs(options.first_seed), options.instances):
        instance = proof.instance
        found = solve(instance).cost
        costs = {"the MA": found and found.total} | (
            {"brute force": optimum(instance)} if can_enumerate(instance) else {}
        )
        tally["proven"] += proof.status == "optimal"
        for name, cost in costs.items():
            equal = bool(proof.cost and cost is not None and abs(cost - proof.cost.total) < 0.005)
            tally.update({f"{name} ran": 1, f"{name} equals the exact method": equal})
            if not equal:
                print(f"{instance!r}: {name} has {cost}, and the exact method {proof.cost and proof.cost.total}")
    print(*(f"{what}: {number}" for what, number in tally.items()), sep="\n")


if __name__ == "__main__":
    main()
