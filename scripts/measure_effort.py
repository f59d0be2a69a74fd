"""Does equal effort take equal time, and what does counting cost? All times are CPU time, on one thread.

python -m scripts.measure_effort times   the seconds for an effort of 1, across settings and instances
python -m scripts.measure_effort cost    the search against a copy of itself that counts nothing
python -m scripts.measure_effort fit     prices for irp/search/work.py, from random settings on other instances
"""

import argparse
import json
import shutil
import subprocess
import sys
from collections import deque
from functools import partial
from itertools import product
from pathlib import Path
from statistics import geometric_mean, median
from tempfile import TemporaryDirectory
from time import process_time
from typing import Any
from unittest.mock import patch

import numpy as np
from scipy.optimize import nnls

from irp.model import PRESETS, Algorithm, Instance, Parameters, Scope
from irp.model.generator import generate
from irp.model.parameters import DEFAULT_OPERATORS, PAPER_OPERATORS
from irp.search import compile_kernels, evolve
from irp.search.work import STEPS, new_work

GA = Parameters(algorithm=Algorithm.GA)
SETTINGS = {
    "GA": GA,
    "GA, population 4": GA.replace(population=4),
    "GA, population 500": GA.replace(population=500),
    "GA, Pc and Pm 1": GA.replace(pc=1, pm=1),
    "GA, the paper's operators": GA.replace(**PAPER_OPERATORS),
    "GA, scope routes": GA.replace(scope=Scope.ROUTES),
    **{name: PRESETS[name] for name in ("Shallow", "Deep", "Paper's settings", "As printed")},
    "Shallow, population 500, Pvns 1": Parameters(vns_depth=0, population=500, pvns=1),
    "Population 6, Pvns 0.7, depth 1,000": Parameters(population=6, pvns=0.7, vns_depth=1000),
}
KINDS = list(product((20, 60, 200), (("ou", 1), ("ml", 1), ("ou", 3), ("ml", 5))))
EFFORT = 0.25
RANDOM_RUNS = 400
LENGTHS = {"GA": 6000, "Shallow": 900, "Deep": 150}  # generations times customers
TURNS = 21


def timed(instance: Instance, parameters: Parameters) -> tuple[float, float]:
    """The seconds and the effort."""
    began = process_time()
    last = deque(evolve(instance, parameters), maxlen=1)[0]
    return process_time() - began, last.effort


def times() -> None:
    instances = [generate(customers=n, periods=6, policy=policy, vehicles=k, seed=n) for n, (policy, k) in KINDS]
    print(f"| Seconds for an effort of 1, on {len(instances)} instances | Least | Median | Most |\n|---|--:|--:|--:|")
    everything = []
    for name, parameters in SETTINGS.items():
        runs = [[parameters.replace(effort=EFFORT, seed=seed) for seed in (1, 2, 3)] for _ in instances]
        paces = [median(timed(each, run)[0] for run in own) / EFFORT for each, own in zip(instances, runs, strict=True)]
        print(f"| {name} | {min(paces):.2f} | {median(paces):.2f} | {max(paces):.2f} |", flush=True)
        everything += paces
    print(f"The slowest takes {max(everything) / min(everything):.2f} times as long as the quickest.")


def serve() -> None:
    """For `cost`, which starts this in each copy. It times the run that each line of input describes."""
    for line in sys.stdin:
        name, customers, policy, vehicles = json.loads(line)
        instance = generate(customers=customers, periods=6, policy=policy, vehicles=vehicles, seed=1)
        print(timed(instance, SETTINGS[name].replace(generations=LENGTHS[name] // customers))[0], flush=True)


def cost() -> None:
    """The two copies take short turns, so that other work on the machine slows both alike."""

    def seconds(server: Any, *run: object) -> float:
        print(json.dumps(run), file=server.stdin, flush=True)
        return float(server.stdout.readline())

    root, command = Path(__file__).parents[1], [sys.executable, "-m", "scripts.measure_effort", "serve"]
    start = partial(subprocess.Popen, command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True)
    with TemporaryDirectory() as copy:
        for folder in ("irp", "scripts"):
            shutil.copytree(root / folder, Path(copy, folder))
        with Path(copy, "irp/search/work.py").open("a") as work:
            work.write("\n\n@inline\ndef spend(work, step, count):\n    pass\n")
        with start(cwd=root) as counting, start(cwd=copy) as free:
            for name, kind in product(LENGTHS, ((20, "ou", 1), (60, "ml", 3), (150, "ou", 3))):
                ratio = median(seconds(counting, name, *kind) / seconds(free, name, *kind) for _ in range(TURNS))
                print(f"{name}, {kind[0]} customers: counting adds {ratio - 1:.1%}", flush=True)


def random_run(rng: np.random.Generator) -> tuple[Instance, Parameters]:
    def one_of(*values: Any) -> Any:
        return values[rng.integers(len(values))]

    instance = generate(
        customers=(size := one_of(10, 20, 35, 50, 100, 150, 250)),
        periods=one_of(3, 6, 6, 12),
        vehicles=min(one_of(1, 1, 2, 3, 5, 8), size // 5),
        policy=one_of("ou", "ml"),
        seed=int(rng.integers(1000, 10**6)),
    )
    operators = {kind: one_of(usual, *type(usual)) for kind, usual in DEFAULT_OPERATORS.items()}
    return instance, Parameters(
        scope=one_of("full", "full", "full", "routes"),
        population=one_of(4, 10, 50, 100, 500),
        pc=one_of(0, 0.5, 1),
        pm=one_of(0, 0.1, 1),
        pvns=one_of(0, 0, 0.1, 0.1, 1),
        vns_depth=one_of(0, 0, 20, None, 2000),
        neighbourhoods=one_of("all", "all", "all", "swap", "customer", "without-period"),
        effort=one_of(0.05, 0.2, 0.4),
        **operators,
    )


def fit() -> None:
    """By least squares on each run's relative error, with no price below 0."""
    rng, rows = np.random.default_rng(1), []
    for _ in range(RANDOM_RUNS):
        with patch("irp.search.clock.new_work", return_value=(work := new_work())):
            seconds, _ = timed(*random_run(rng))
        rows.append([work[step.place] / (seconds * 1e9) for step in STEPS.values()])
    prices, _ = nnls(np.array(rows), np.ones(len(rows)))
    for (name, step), price in zip(STEPS.items(), prices, strict=True):
        print(f"{name}: {price:.1f}, and now {step.price}")
    for title, each in (("These", prices), ("The present", [step.price for step in STEPS.values()])):
        paces = 1 / (np.array(rows) @ each)
        print(f"{title} prices: {paces.min():.2f} to {paces.max():.2f} s, around {geometric_mean(paces):.2f}")


if __name__ == "__main__":
    jobs = {job.__name__: job for job in (times, cost, fit, serve)}
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("job", choices=jobs)
    job = jobs[parser.parse_args().job]
    compile_kernels()
    job()
