"""The charts of an experiment's findings, the same on the pages and in the report."""

from collections.abc import Callable
from dataclasses import replace
from functools import cache, partial
from itertools import product
from typing import NamedTuple

from irp.charts.experiments import effects, settings
from irp.charts.experiments.settings import BEST, LEVEL, SYMBOLS, Group
from irp.charts.figure import Figure
from irp.charts.palette import ALGORITHM_COLOURS, SERIES
from irp.experiments.findings import MOST_SHOWN, Findings
from irp.model import Measure

MOST_DRAWN = 12  # settings; of more, only the best are drawn one by one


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
                symbol=SYMBOLS[(row if len(values) > 1 else column) % len(SYMBOLS)],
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


def _leading_groups(findings: Findings) -> list[Group]:
    groups = dict(zip(findings.experiment.settings, groups_of(findings), strict=True))
    leaders = zip(findings.leaders, SERIES, SYMBOLS, strict=False)
    return [replace(groups[each.label], colour=colour, symbol=symbol, row=0) for each, colour, symbol in leaders]


def effect_charts(findings: Findings) -> dict[str, Chart]:
    """Of the parameters, and then of each pair, the strongest interaction first."""
    if not (found := findings.effects):
        return {}
    charts = {
        "effects": Chart(
            "Each parameter's effect",
            "The mean gap at each value, pooled over the other parameters. A bar is the 95% interval of its distance "
            "from the mean of all, without a correction.",
            "The mean gap at each value of each parameter",
            partial(effects.main_effects, found),
        )
    }
    for pair in sorted(found.interactions, key=lambda pair: -pair.share):
        charts["-".join(["interaction", *(axis.name.replace("_", "-") for axis in pair.axes)])] = Chart(
            pair.label,
            "Where the lines are not parallel, the effect of one parameter depends on the other.",
            f"The mean gap for each pair of values of {pair.label}",
            partial(effects.interaction, pair),
        )
    return charts


def charts_of(findings: Findings, against: Measure, *, every: bool = False) -> dict[str, Chart]:
    """Those for a first look, or else `every` one that these runs can fill."""
    if not findings.summaries:
        return {}
    axes, count = findings.experiment.axes, len(findings.experiment.settings)
    few = count <= (MOST_SHOWN if len(axes) > 2 else MOST_DRAWN)
    only = "" if few else f", of the best {MOST_SHOWN} settings"
    titles, groups = [axis.title for axis in axes], cache(partial(groups_of if few else _leading_groups, findings))
    title = " / ".join(titles) or "Setting"
    offered = {
        "heat": Chart(
            "Mean gap",
            "Fainter is cheaper. ★ is the best, and ≈ is not clearly worse than the best.",
            "The mean gap of each pair of values",
            lambda: settings.heat_map(groups_of(findings), titles, [axis.labels for axis in axes]),
        ),
        "sets": Chart(
            f"Each instance{only}",
            "A point is one run. The files of a public set share a line.",
            "The gap of every run, by instance",
            lambda: settings.gaps_by_set(groups(), " / ".join(titles)),
        ),
        "box": Chart(
            f"Every run{only}",
            "A point is one run. The box holds the middle half, and its line is the median.",
            "The gap of every run, by setting",
            lambda: settings.box_plot(groups(), title),
        ),
        "median": Chart(
            f"Convergence{only * every}",
            "The median run's best plan so far. With up to six settings, a band holds the middle half of the runs.",
            "The median gap as the runs go on",
            lambda: settings.median_convergence(groups(), title, against=against),
        ),
        "time": Chart(
            f"Cost against time{only * every}",
            "Small points are runs, and large ones are means. Low and to the left is best.",
            "The gap of every run against its time",
            lambda: settings.cost_against_time(groups(), title),
        ),
        "target": Chart(
            f"Time to target{only * every}",
            "The share of runs that had come within the target gap by each time.",
            "The share of runs on target by each time",
            lambda: settings.time_to_target(groups(), title),
        ),
    }
    suits = {"heat": len(axes) == 2, "median": findings.has_curves, "target": findings.has_curves}
    suits["sets"] = not axes or (every and len(findings.fingerprints) > 1)
    pooled = {key: chart for key, chart in effect_charts(findings).items() if every or (key == "effects" and axes[2:])}
    return pooled | {key: chart for key, chart in offered.items() if suits.get(key, True)}
