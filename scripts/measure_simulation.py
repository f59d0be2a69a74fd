"""For docs/benchmarks.md: `python -m scripts.measure_simulation strategies|reorder|transfers`."""

import sys
from statistics import fmean
from typing import Any

from irp.catalogue.samples import load_sample, samples
from irp.experiments.running.runner import run_jobs
from irp.experiments.simulations.study import Study
from irp.experiments.simulations.summary import StrategySummary, summarise
from irp.experiments.table import Table
from irp.model import Instance
from irp.simulation.scenario import Scenario, Strategy

SEEDS = 20
SMALL = [sample for sample in samples() if sample.instance.size <= 40 and not sample.instance.fleet]


def measured(instance: Instance, *strategies: Strategy, **settings: Any) -> list[StrategySummary]:
    study = Study(instances=(instance,), scenario=Scenario(**settings), strategies=strategies, runs=SEEDS)
    return summarise(run_jobs(study.jobs()))


def change(one: StrategySummary, other: StrategySummary) -> str:
    return f"{one.cost.total / other.cost.total - 1:+z.1%}"


def strategies() -> list[dict[str, str]]:
    rows = []
    for sample in SMALL:
        reorder, fixed, rolling, hindsight = measured(sample.instance, *Strategy)
        rows.append(
            {"Sample": sample.key, "reorder": f"{reorder.cost.total:,.0f}"}
            | {each.strategy.value: change(each, reorder) for each in (fixed, rolling, hindsight)}
            | {"Seconds a day of rolling": f"{fmean(run.seconds / run.scenario.days for run in rolling.runs):.3f}"}
        )
    return rows


def reorder() -> list[dict[str, str]]:
    """The tuned safety stocks against the best single one, chosen after seeing these very seeds."""
    rows = []
    for sample in SMALL:
        (tuned,) = measured(sample.instance, Strategy.REORDER)
        grid = (0, 0.15, 0.3, 0.45, 0.6, 0.8, 1, 1.3, 2, 60)
        tried = {days: measured(sample.instance, Strategy.REORDER, safety_stock=days)[0] for days in grid}
        days = min(tried, key=lambda days: tried[days].cost.total)
        rows.append({"Sample": sample.key, "Best safety stock": f"{days:g}", "Tuned": change(tuned, tried[days])})
    return rows


def transfers() -> list[dict[str, str]]:
    rows, blind = [], (Strategy.REORDER, Strategy.FIXED, Strategy.ROLLING)
    for variation, rate in ((0.05, 0.01), (0.3, 0.01), (0.6, 0.01), (0.3, 0.1), (0.3, 1)):
        found = measured(
            load_sample("heating-oil"), *blind, variation=variation, transfer_rate=rate, transshipment=True
        )
        pairs = zip(found[::2], found[1::2], strict=True)
        changes = {alone.strategy.value: change(helped, alone) for alone, helped in pairs}
        rows.append({"Variation": f"{variation:g}", "Rate": f"{rate:g}"} | changes)
    return rows


if __name__ == "__main__":
    for part in sys.argv[1:]:
        measure = {"strategies": strategies, "reorder": reorder, "transfers": transfers}[part]
        print(Table(part, measure()).markdown(), flush=True)
