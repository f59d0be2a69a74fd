"""Measure the dashboard under the load of a class, on servers of its own. Run it on an idle Linux machine.

Each figure is printed with its goal. The exit status is 1 if a goal was missed or a check could not finish.
"""

import argparse
import sys
import time
import traceback

from playwright.sync_api import sync_playwright

from irp.search import compile_kernels
from scripts.measure_classroom import clicks, crowd, endings, keeping, memory, rates
from scripts.measure_classroom.lab import Lab
from tests.browser.support import launch_chromium

CHECKS = {
    "class": crowd.whole_class,
    "hall": crowd.full_hall,
    "tabs": endings.tabs,
    "memory-runs": memory.many_runs,
    "memory-visitors": memory.many_visitors,
    "memory-long": memory.long_run,
    "rates": rates.rates,
    "default-runs": rates.default_runs,
    "interrupt": endings.interrupt,
    "clicks": clicks.clicks,
    "kills": keeping.kills,
}


def read_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="python -m scripts.measure_classroom", description=__doc__)
    parser.add_argument("checks", nargs="*", help=f"any of {', '.join(CHECKS)}; by default all but memory-long")
    parser.add_argument("--visitors", type=int, default=10, help="for class (default: 10)")
    parser.add_argument("--hall", type=int, default=30, help="the visitors for hall (default: 30)")
    parser.add_argument("--runs", type=int, default=100, help="for memory-runs and memory-visitors (default: 100)")
    parser.add_argument("--minutes", type=float, default=10, help="for memory-long (default: 10)")
    parser.add_argument("--port", type=int, default=0, help="by default a free one")
    options = parser.parse_args()
    if unknown := [name for name in options.checks if name not in CHECKS]:
        parser.error(f"there is no check called {unknown[0]}")
    if min(options.visitors, options.hall) < 3 or options.runs < 5 or options.minutes <= 0:
        parser.error("it takes at least 3 visitors, 5 runs and some minutes")
    options.checks = options.checks or [name for name in CHECKS if name != "memory-long"]
    return options


def main() -> int:
    options = read_options()
    compile_kernels()  # fills the cache on disk, so that no server is measured while it compiles
    with sync_playwright() as driver:
        lab = Lab(launch_chromium(driver), options)
        for name in options.checks:
            print(name, flush=True)
            began = time.monotonic()
            try:
                CHECKS[name](lab)
            except Exception:
                traceback.print_exc()
                lab.report("The check", "did not finish", met=False)
            print(f"  ({time.monotonic() - began:.0f} s)", flush=True)
    return int(lab.missed)


if __name__ == "__main__":
    sys.exit(main())
