"""Measure the search at its size limits: `python -m scripts.measure_scale`. Needs Linux or macOS."""

import resource
import sys
from concurrent.futures import ProcessPoolExecutor
from threading import Timer
from time import perf_counter

from irp.model import Parameters, StopSignal
from irp.model.generator import generate
from irp.search import compile_kernels, evolve

SIZES = ((200, 6), (200, 60), (2000, 6), (2000, 60))
GENERATIONS = 10
STOP_AFTER = (0.05, 0.3, 0.8, 2.0, 4.0)  # seconds: during set-up, the ranking, seeding and the VNS


def measure(customers: int, periods: int) -> str:
    compile_kernels()
    instance = generate(customers=customers, periods=periods, seed=1)
    first, times = None, []
    for snapshot in evolve(instance, Parameters(generations=GENERATIONS)):
        first = first or (snapshot.seconds if snapshot.best else None)
        times.append(snapshot.seconds)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)

    late_stop = late_limit = 0.0
    for delay in STOP_AFTER:
        stop, began = StopSignal(), perf_counter()
        Timer(delay, stop.set).start()
        for _ in evolve(instance, Parameters(), stop):
            pass
        late_stop = max(late_stop, perf_counter() - began - delay)
    for delay in STOP_AFTER[:4]:
        *_, last = evolve(instance, Parameters(time_limit=delay))
        late_limit = max(late_limit, last.seconds - delay)
    generation = f"{(times[-1] - times[0]) / GENERATIONS:.2f} s"
    cells = (
        customers,
        periods,
        f"{first:.2f} s",
        generation,
        f"{peak:.0f} MB",
        f"{late_stop:.2f} s",
        f"{late_limit:.2f} s",
    )
    return f"| {' | '.join(map(str, cells))} |"


if __name__ == "__main__":
    print("| Customers | Periods | First plan | A generation | Peak memory | Stop takes | Time limit overrun |")
    print("|---:" * 7 + "|")
    with ProcessPoolExecutor(1, max_tasks_per_child=1) as fresh_process:  # so that each peak is its own
        for row in fresh_process.map(measure, *zip(*SIZES, strict=True)):
            print(row, flush=True)
