"""What we set out to reach on each suite, and whether the recorded runs reach it."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import NamedTuple

from irp.catalogue.paper import SMALL_SETS
from irp.catalogue.public_sets import PublicSet
from irp.experiments.benchmark.dials import NOTHING, dials
from irp.experiments.benchmark.paper_tables import entrants
from irp.experiments.benchmark.recordings import Recordings
from irp.experiments.benchmark.reference_table import References
from irp.experiments.benchmark.scores import by_set, score
from irp.experiments.benchmark.set_tables import contradictions
from irp.experiments.running.records import Record
from irp.experiments.table import Table, duration, money, percent
from irp.model.units import HALF_CENT


class Check(NamedTuple):
    target: str
    measured: str
    met: bool


Runs = Sequence[Record]
Target = Callable[[Runs, References], Iterator[Check]]


def target_table(title: str, recordings: Recordings, references: References) -> Table:
    rows = [
        {"Runs": recording.suite.title, "Target": target, "Measured": measured, "Met": "yes" if met else "no"}
        for name, recording in recordings.items()
        for checks in TARGETS.get(name, ())
        for target, measured, met in checks(recording.records, references)
    ]
    return Table(title, rows, text_columns=("Target", "Measured", "Met"))


def _mean_gap(limit: float, runs: Runs, references: References) -> Iterator[Check]:
    result = dials(runs, references)[0].score
    lacking = f", and {result.no_plan} without a plan" if result.no_plan else ""
    met = result.gap is not None and result.gap <= limit and not lacking
    yield Check(f"mean gap at most {limit}%", (percent(result.gap) or "no gap") + lacking, met)


def _worse(changed: str, times: float, than: str, runs: Runs, references: References) -> Iterator[Check]:
    gaps = {name: result.gap or 0.0 for name, result in dials(runs, references)}
    if changed in gaps and than in gaps:
        other = "the defaults" if than == NOTHING else than
        target = f"{changed}: " + (f"at least {times} times the gap of {other}" if times > 1 else f"worse than {other}")
        measured = f"{percent(gaps[changed])} against {percent(gaps[than])}"
        yield Check(target, measured, gaps[changed] > times * gaps[than])


def _mean_seconds(limit: float, runs: Runs, references: References) -> Iterator[Check]:
    seconds = score(runs, references).seconds or 0.0
    yield Check(f"at most {limit} s a run on average", f"{duration(seconds)} s", seconds <= limit)


def _optima(least: int, runs: Runs, references: References) -> Iterator[Check]:
    result = score(runs, references)
    yield Check(f"at least {least} optima", f"{result.hits} of {result.compared}", result.hits >= least)


def _matches_table_1(runs: Runs, references: References) -> Iterator[Check]:
    matched = sum(entrant.matches_paper(row) for entrant in entrants(runs, SMALL_SETS) for row in SMALL_SETS)
    measured = f"{matched} of {len(SMALL_SETS)} as good or better"
    yield Check("no set of Table 1 worse than the paper's MA", measured, matched == len(SMALL_SETS))


def _set_means(limits: dict[int, float], runs: Runs, references: References) -> Iterator[Check]:
    for group, members in by_set(runs).items():
        if isinstance(group, PublicSet):
            result, limit = score(members, references), limits[group.customers]
            met = result.solved_files == group.size and result.cost is not None and result.cost <= limit + HALF_CENT
            yield Check(f"{group.customers} customers: mean at most {money(limit)}", money(result.cost), met)


def _proven(seconds: float, customers: int | None, runs: Runs, references: References) -> Iterator[Check]:
    chosen = [run for run in runs if customers in (None, run.customers)]
    result = score(chosen, references)
    longest = result.longest or 0.0
    met = result.proven == result.hits == result.runs > 0 and longest <= seconds
    files = f"every file of {customers} customers" if customers else "every file"
    measured = f"{result.proven} of {result.runs}, the slowest in {duration(longest)} s"
    yield Check(f"{files} proven within {seconds} s", measured, met)


def _true_bounds(runs: Runs, references: References) -> Iterator[Check]:
    wrong = len(list(contradictions(runs, references)))
    above = percent(score(runs, references).open_gap) or "not known"
    measured = f"{wrong or 'none'} above; mean gap between cost and bound {above}"
    yield Check("no bound above the published optimum", measured, not wrong)


def _always_a_plan(runs: Runs, references: References) -> Iterator[Check]:
    """A file that has a published cost is feasible."""
    feasible = [run for run in runs if run.fingerprint in references]
    solved = sum(run.cost is not None for run in feasible)
    yield Check("a plan for every feasible file", f"{solved} of {len(feasible)}", solved == len(feasible))


TARGETS: dict[str, tuple[Target, ...]] = {
    "ma-small": (partial(_optima, 160), partial(_mean_seconds, 2), _matches_table_1),
    "ma-large-low": (partial(_set_means, {50: 10357.78, 100: 15291.50, 200: 23805.43}),),
    "ma-large-high": (partial(_set_means, {50: 30304.53, 100: 56500.38, 200: 107849.71}),),
    "ma-dials": (
        partial(_worse, "Pvns 0.01", 2, "Pvns 0.5"),
        partial(_worse, "Population 6", 1.5, NOTHING),
        partial(_worse, "Pc 0", 1, NOTHING),
    ),
    "ga-dials": (partial(_mean_gap, 1), partial(_worse, "Pc 0", 1.5, NOTHING), partial(_worse, "Pm 0", 1.5, NOTHING)),
    "exact-easy": (partial(_proven, 5, 5), partial(_proven, 60, None)),
    "exact-hard": (_true_bounds,),
    "ml-small": (partial(_mean_gap, 0.05),),
    "dimacs-small": (partial(_mean_gap, 0.75),),
    "dimacs-large": (partial(_mean_gap, -0.2),),
    "dimacs-feasible": (_always_a_plan,),
}
