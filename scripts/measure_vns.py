"""Time one round of the VNS by size, and two threads against one: `python -m scripts.measure_vns`. Run it alone."""

from statistics import median
from time import perf_counter

from irp.model import Instance
from irp.model.generator import generate
from irp.search import compile_kernels
from irp.search.vns.search import vns
from irp.solving import solve
from tests.search.support import opened, seeded_population

KINDS = {"One vehicle, order-up-to": ("ou", 1), "Three vehicles, maximum-level": ("ml", 3)}
ROUNDS = 20_000
REPEATS = 3
GENERATIONS = 100


def round_time(instance: Instance) -> float:
    """On a plan that a first VNS has already improved, as most plans in a run are."""
    search = seeded_population(instance)
    state, times = opened(search), []
    for _ in range(1 + REPEATS):
        began = perf_counter()
        vns(search.problem, state, search.pool, 0, ROUNDS, search.rng, search.tally, search.clock.halt)
        times.append((perf_counter() - began) / ROUNDS)
    return median(times[1:])


def speed_up(instance: Instance) -> float:
    """Of a whole run with the default parameters."""
    ratios = []
    for seed in range(1, 1 + REPEATS):
        one, two = (solve(instance, generations=GENERATIONS, seed=seed, threads=threads) for threads in (1, 2))
        assert one.plan == two.plan
        ratios.append(one.history[-1].seconds / two.history[-1].seconds)
    return median(ratios)


if __name__ == "__main__":
    compile_kernels()
    print("| Six periods | A round at 200 customers | At 2,000 | Two threads against one, at 100 |")
    print("|---|---:|---:|---:|")
    for name, (policy, vehicles) in KINDS.items():
        of = {n: generate(customers=n, periods=6, policy=policy, vehicles=vehicles, seed=1) for n in (100, 200, 2000)}
        rounds = " | ".join(f"{round_time(of[n]) * 1e6:.0f} µs" for n in (200, 2000))
        print(f"| {name} | {rounds} | {speed_up(of[100]):.2f} times as fast |", flush=True)
