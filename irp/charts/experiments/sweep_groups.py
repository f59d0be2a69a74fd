"""The findings of a sweep, as its charts take them."""

from collections.abc import Callable
from functools import cache
from typing import NamedTuple

from irp.charts.experiments import sweep
from irp.charts.experiments.sweep import Group, Trial
from irp.charts.figure import Figure
from irp.experiments.sweeps.axes import value_text
from irp.experiments.sweeps.summary import Findings, Run
from irp.model.labels import with_unit
from irp.model.units import money


def groups_of(findings: Findings) -> list[Group]:
    """Every setting, also one without a run yet, so that the axes and the colours stay put."""
    summaries = {summary.setting: summary for summary in findings.summaries}
    groups, units = [], {instance.units.cost for instance in findings.sweep.instances}
    unit = units.pop() if len(units) == 1 else ""
    for setting in findings.sweep.settings:
        places = [axis.values.index(value) for axis, value in zip(findings.sweep.axes, setting, strict=True)]
        summary = summaries.get(setting)
        groups.append(
            Group(
                name=" / ".join(map(value_text, setting)),
                column=places[0],
                row=places[1] if len(places) > 1 else 0,
                trials=[_trial(run, unit) for run in summary.runs] if summary else [],
                mean_gap=summary.gap.mean if summary and summary.gap else None,
                best=summary is not None and summary is findings.best,
                rivals_best=bool(summary and summary.against_best and not summary.against_best.clear),
            )
        )
    return groups


def _trial(run: Run, unit: str) -> Trial:
    record = run.record
    return Trial(
        name=f"Cost {with_unit(money(run.cost), unit)} with seed {record.seed} on {record.instance}",
        gap=run.gap,
        seconds=record.seconds,
        generations=record.generations_run,
        seconds_to_target=run.seconds_to_target,
        curve=[(point.generation, point.seconds, run.gap_of(point.cost)) for point in record.curve],
    )


class SweepChart(NamedTuple):
    title: str
    about: str
    alt: str
    build: Callable[[], Figure]


def charts_of(findings: Findings, by_time: bool) -> dict[str, SweepChart]:
    """The same on the page and in the report."""
    axes = findings.sweep.axes
    titles, groups = [axis.title for axis in axes], cache(lambda: groups_of(findings))
    title = " / ".join(titles)
    offered = {
        "heat": SweepChart(
            "Mean gap",
            "Fainter is cheaper. ★ is the best, and ≈ is not clearly worse than the best.",
            "The mean gap of each pair of values",
            lambda: sweep.heat_map(groups(), titles, [axis.labels for axis in axes]),
        ),
        "box": SweepChart(
            "Every run",
            "A point is one run. The box holds the middle half, and its line is the median.",
            "The gap of every run, by setting",
            lambda: sweep.box_plot(groups(), title),
        ),
        "median": SweepChart(
            "Convergence",
            "The median run's best plan so far. With up to six settings, a band holds the middle half of the runs.",
            "The median gap as the runs go on",
            lambda: sweep.median_convergence(groups(), title, by_time=by_time),
        ),
        "time": SweepChart(
            "Cost against time",
            "Small points are runs, and large ones are means. Low and to the left is best.",
            "The gap of every run against its time",
            lambda: sweep.cost_against_time(groups(), title),
        ),
        "target": SweepChart(
            "Time to target",
            "The share of runs that had come within the target gap by each time.",
            "The share of runs on target by each time",
            lambda: sweep.time_to_target(groups(), title),
        ),
    }
    return {key: chart for key, chart in offered.items() if key != "heat" or len(axes) == 2}
