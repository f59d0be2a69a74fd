"""How much faster is a sweep on two workers than on one? Run it on an idle machine with two cores or more.

    python scripts/measure_speedup.py

It times the whole `irp sweep` command, start-up included, and checks that both give the same costs.
"""

import argparse
import csv
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import median

GOAL = 1.7
SWEEP = ["market-towns", "--vary", "pvns=0.05,0.1,0.2", "--generations", "400"]


def timed_sweep(runs: int, workers: int) -> tuple[float, list[tuple[str, ...]]]:
    """The seconds that the command took, and the cost of each setting and seed."""
    with tempfile.TemporaryDirectory() as folder:
        log = Path(folder, "runs.csv")
        options = ["--runs", str(runs), "--workers", str(workers), "--csv", str(log)]
        started = time.perf_counter()
        subprocess.run([sys.executable, "-m", "irp", "sweep", *SWEEP, *options], check=True, stdout=subprocess.DEVNULL)
        seconds = time.perf_counter() - started
        with log.open(newline="", encoding="utf-8") as file:
            rows = list(csv.DictReader(file))
    # The runs' own time tells a slow runner from cores that slow each other down.
    print(f"--workers {workers}: {seconds:.1f} s, with {sum(float(row['seconds']) for row in rows):.1f} s of search")
    return seconds, sorted((row["pvns"], row["seed"], row["cost"]) for row in rows)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--runs", type=int, default=10, help="seeds a setting: aim at a minute on one worker")
    parser.add_argument("--repeats", type=int, default=3, help="pairs of sweeps; the median counts")
    options = parser.parse_args()

    timed_sweep(1, 2)  # so that no measured sweep compiles the search
    print(f"irp sweep {' '.join(SWEEP)} --runs {options.runs}")
    ratios = []
    for _ in range(options.repeats):
        alone, costs_alone = timed_sweep(options.runs, 1)
        paired, costs_paired = timed_sweep(options.runs, 2)
        if costs_alone != costs_paired:
            print("One worker and two gave different costs.")
            return 1
        ratios.append(alone / paired)
        print(f"One worker {alone:.1f} s, two workers {paired:.1f} s: {ratios[-1]:.2f} times as fast", flush=True)
    print(f"Median {median(ratios):.2f}, against a goal of {GOAL}; the costs were identical.")
    return 0 if median(ratios) >= GOAL else 1


if __name__ == "__main__":
    sys.exit(main())
