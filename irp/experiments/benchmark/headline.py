"""The recorded results of our MA in one sentence and a few figures, each beside the paper's."""

from collections.abc import Iterable, Sequence
from statistics import fmean
from typing import NamedTuple

from irp.catalogue.paper import LARGE_SETS, SMALL_SETS, PaperRow
from irp.catalogue.public_sets import Family
from irp.experiments.benchmark.paper_tables import entrants
from irp.experiments.columns import as_gap
from irp.experiments.summary import Run, percent_above
from irp.model.units import HALF_CENT

MA_SUITES = ("ma-small", "ma-large-low", "ma-large-100")


class Highlight(NamedTuple):
    label: str
    value: str
    comparison: str
    explanation: str


def headline(runs: Sequence[Run]) -> str:
    costs, times = _means(runs, "cost"), _means(runs, "seconds")
    matched = sum(cost <= row.ma + HALF_CENT for row, cost in costs.items())
    share = f"all {matched}" if matched == len(costs) else f"{matched} of {len(costs)}"
    return (
        f"Our MA matches or beats the paper's on {share} sets of instances, in {_span(times.values())} a run. "
        f"The paper's took {_span(row.ma_seconds for row in times)}."
    )


def highlights(runs: Sequence[Run]) -> list[Highlight]:
    costs, times = _means(runs, "cost"), _means(runs, "seconds")
    small = [run for run in runs if run.public_set and run.public_set.family is Family.SMALL]
    sets = "the mean over the 16 sets of the paper's Table 1, with the default parameters."
    return [
        Highlight(
            "Small files: gap",
            as_gap(fmean(percent_above(costs[row], row.optimum or 0) for row in SMALL_SETS)),
            f"The paper's MA: {as_gap(fmean(percent_above(row.ma, row.optimum or 0) for row in SMALL_SETS))}",
            f"How far the cost is above the optimum: {sets}",
        ),
        Highlight(
            "Small files: time",
            _time(fmean(times[row] for row in SMALL_SETS)),
            f"The paper's MA: {_time(fmean(row.ma_seconds for row in SMALL_SETS))}",
            f"The time of a run: {sets} The paper's time is from its authors' computer and code.",
        ),
        Highlight(
            "Optima",
            f"{sum(run.hit for run in small)} of {len(small)}",
            "All the small files",
            "Default runs that reached the published optimum, or for one file the best cost known.",
        ),
        Highlight(
            "Large files: saving",
            f"{-fmean(percent_above(costs[row], row.hair) for row in LARGE_SETS):.2f}%",
            f"The paper's MA: {-fmean(percent_above(row.ma, row.hair) for row in LARGE_SETS):.2f}%",
            "How much cheaper the plans are than those of HAIR, an earlier heuristic, over the 3 sets of Table 2.",
        ),
    ]


def _means(runs: Sequence[Run], measure: str) -> dict[PaperRow, float]:
    """On each of the paper's sets that was run whole."""
    return {
        row: whole.mean(measure) or 0
        for ours in entrants(runs, (*SMALL_SETS, *LARGE_SETS))
        for row in ours.sets
        if (whole := ours.complete(row))
    }


def _span(times: Iterable[float]) -> str:
    ordered = sorted(times)
    return " to ".join(dict.fromkeys([_time(ordered[0]), _time(ordered[-1])]))


def _time(seconds: float) -> str:
    if seconds >= 7200:
        return f"{seconds / 3600:.0f} hours"
    return f"{seconds:.0f} s" if seconds >= 10 else f"{seconds:.2g} s"
