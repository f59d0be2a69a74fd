"""Roll an instance through several weeks, each starting from the stock that the last one's plan leaves.

    python -m scripts.measure_weeks [--sample farm-fuel] [--weeks 8] [--seeds 3] [--effort 2] [--cover N]

A week that can be kept up has a plan every time, and its first week drives about as much as the others.
"""

import argparse
from collections.abc import Iterator
from statistics import fmean

import irp
from irp.model import Instance
from irp.model.timetable import timetable


def rolled(instance: Instance, weeks: int, seed: int, effort: float) -> Iterator[tuple[float, float]]:
    """Each week's distance and transport cost, until one has no plan."""
    for _ in range(weeks):
        result = irp.solve(instance, seed=seed, effort=effort)
        if not result.best:
            return
        yield sum(day.distance for day in timetable(instance, result.best.plan)), result.best.cost.transport
        instance = irp.next_week(instance, result.best.plan)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--sample", default="farm-fuel")
    parser.add_argument("--weeks", type=int, default=8)
    parser.add_argument("--seeds", type=int, default=3)
    parser.add_argument("--effort", type=float, default=2, help="for each week")
    parser.add_argument("--cover", type=float, help="in place of the sample's own ending; 0 for none")
    options = parser.parse_args()
    instance = irp.load_sample(options.sample).replace(cover=options.cover)
    for seed in range(1, options.seeds + 1):
        weeks = list(rolled(instance, options.weeks, seed, options.effort))
        print(f"Seed {seed}: a plan in {len(weeks)} of {options.weeks} weeks", flush=True)
        for name, (first, *rest) in zip(("distance", "transport"), zip(*weeks, strict=True), strict=False):
            against = f"the first is {first / fmean(rest) - 1:+.1%} from the mean of the rest" if rest else ""
            print(f"  {name:10}", *(f"{each:6.0f}" for each in (first, *rest)), against)


if __name__ == "__main__":
    main()
