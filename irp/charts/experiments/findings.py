"""The charts of an experiment's findings, the same on the pages and in the report."""

from collections.abc import Callable
from functools import cache
from itertools import product
from typing import NamedTuple

from irp.charts.experiments import settings
from irp.charts.experiments.settings import BEST, LEVEL, Group
from irp.charts.figure import Figure
from irp.charts.palette import ALGORITHM_COLOURS, SERIES
from irp.experiments.findings import Findings
from irp.model import Measure


def groups_of(findings: Findings) -> list[Group]:
    """Every setting, also one without a run yet, so that the axes and the colours stay put."""
    experiment, runs = findings.experiment, {summary.label: summary.runs for summary in findings.summaries}
    marks = {label: LEVEL for label, difference in findings.differences.items() if not difference.clear}
    marks |= {findings.best.label: BEST} if findings.best else {}
    algorithms = [setting.algorithm for setting in experiment.settings.values()]
    own_algorithms = 1 < len(algorithms) == len(set(algorithms))
    values = [axis.labels for axis in experiment.axes] or [list(experiment.settings)]
    groups = []
    for label, algorithm, names in zip(experiment.settings, algorithms, product(*values), strict=True):
        column, row, *_ = *(along.index(name) for along, name in zip(values, names, strict=True)), 0
        groups.append(
            Group(
                name=" / ".join(names),
                colour=ALGORITHM_COLOURS[algorithm] if own_algorithms else SERIES[column % len(SERIES)],
                column=column,
                row=row,
                runs=runs.get(label, ()),
                mark=marks.get(label, ""),
            )
        )
    return groups


class Chart(NamedTuple):
    title: str
    about: str
    alt: str
    build: Callable[[], Figure]


def charts_of(findings: Findings, against: Measure) -> dict[str, Chart]:
    axes = findings.experiment.axes
    titles, groups = [axis.title for axis in axes], cache(lambda: groups_of(findings))
    title = " / ".join(titles) or "Setting"
    offered = {
        "heat": Chart(
            "Mean gap",
            "Fainter is cheaper. ★ is the best, and ≈ is not clearly worse than the best.",
            "The mean gap of each pair of values",
            lambda: settings.heat_map(groups(), titles, [axis.labels for axis in axes]),
        ),
        "sets": Chart(
            "Each instance",
            "A point is one run. The files of a public set share a line.",
            "The gap of every run, by instance",
            lambda: settings.gaps_by_set(groups()),
        ),
        "box": Chart(
            "Every run",
            "A point is one run. The box holds the middle half, and its line is the median.",
            "The gap of every run, by setting",
            lambda: settings.box_plot(groups(), title),
        ),
        "median": Chart(
            "Convergence",
            "The median run's best plan so far. With up to six settings, a band holds the middle half of the runs.",
            "The median gap as the runs go on",
            lambda: settings.median_convergence(groups(), title, against=against),
        ),
        "time": Chart(
            "Cost against time",
            "Small points are runs, and large ones are means. Low and to the left is best.",
            "The gap of every run against its time",
            lambda: settings.cost_against_time(groups(), title),
        ),
        "target": Chart(
            "Time to target",
            "The share of runs that had come within the target gap by each time.",
            "The share of runs on target by each time",
            lambda: settings.time_to_target(groups(), title),
        ),
    }
    suits = {"heat": len(axes) == 2, "sets": not axes, "median": findings.has_curves, "target": findings.has_curves}
    return {key: chart for key, chart in offered.items() if suits.get(key, True)}
