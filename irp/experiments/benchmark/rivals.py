"""The paper's whole comparison on one machine: the GA, the MA, HAIR and branch-and-cut, given equal time."""

from collections.abc import Sequence
from dataclasses import dataclass
from statistics import fmean

from irp.catalogue.paper import LARGE_SETS, SMALL_SETS
from irp.catalogue.references import Reference, lowest
from irp.experiments.benchmark.paper_tables import cost_table, entrants
from irp.experiments.benchmark.recordings import Recordings, pooled
from irp.experiments.benchmark.reference_table import References
from irp.experiments.benchmark.scores import by_settings, percent_above, score
from irp.experiments.running.records import Record
from irp.experiments.table import Table, duration, percent
from irp.model import Algorithm
from irp.model.wording import listed

SMALL, LARGE, LONGER = RIVAL_SUITES = ("rivals-small", "rivals-large", "hair-large-50")
METHODS = {algorithm: "Branch-and-cut" if algorithm.proves else algorithm.label for algorithm in Algorithm}


@dataclass(frozen=True)
class Contest:
    """The same files, and the same time for each method."""

    title: str
    runs: dict[Algorithm, list[Record]]
    references: References
    zero: str  # what the gaps are measured from

    @property
    def seconds(self) -> float:
        return max(run.parameters.time_limit or 0 for runs in self.runs.values() for run in runs)

    def mean_gap(self, algorithm: Algorithm, seconds: float) -> float | None:
        """Of the best plans at that moment; None until there is one for every file."""
        gaps = []
        for run in self.runs[algorithm]:
            cost = min((point.cost for point in run.curve if point.seconds <= seconds), default=None)
            reference = self.references[run.fingerprint]
            if (gap := percent_above(cost, reference.cost, reference.rounding)) is None:
                return None
            gaps.append(gap)
        return fmean(gaps)

    @property
    def verdict(self) -> str:
        gaps = {METHODS[algorithm]: score(runs, self.references).gap or 0 for algorithm, runs in self.runs.items()}
        order = [f"{name} {percent(gap)}" for name, gap in sorted(gaps.items(), key=lambda each: each[1])]
        return f"The mean gap to {self.zero} after {self.seconds:g} s: {listed(order)}."


def contests(recordings: Recordings, references: References) -> list[Contest]:
    """The large files have no published cost each, so there the lowest of all our recorded runs stands in."""
    found = []
    if small := pooled(recordings, SMALL):
        found.append(Contest("Small files", _by_algorithm(small), references, "the optimum"))
    large, ours = pooled(recordings, LARGE), _our_cheapest(pooled(recordings, *recordings))
    for size in sorted({run.customers for run in large}):
        runs = _by_algorithm([run for run in large if run.customers == size])
        found.append(Contest(f"Large, {size} customers", runs, ours, "our cheapest plan"))
    return found


def standings_table(found: Sequence[Contest]) -> Table:
    rows = [
        {
            "Files": f"{contest.title}, {contest.seconds:g} s",
            "Method": METHODS[algorithm],
            "Mean gap": percent((result := score(runs, contest.references)).gap),
            "Worst gap": percent(result.worst_gap),
            "Hits": f"{result.hits}/{result.runs}",
            "Proven": str(result.proven) if algorithm.proves else "",
            "No plan": str(result.no_plan or ""),
            "To best (s)": duration(result.seconds_to_best),
        }
        for contest in found
        for algorithm, runs in contest.runs.items()
    ]
    note = (
        "Gaps and hits are against the optimum on the small files, and against the cheapest plan of any of our "
        "recorded runs on the large ones. Branch-and-cut starts from a plan of the MA, which gets up to a tenth of its "
        "time, and does not take 200 customers."
    )
    return Table("The four methods at equal time", rows, [note], text_columns=["Method"])


def published_tables(recordings: Recordings) -> list[Table]:
    parts = (("Small", SMALL_SETS, [SMALL]), ("Large", LARGE_SETS, [LARGE, LONGER]))
    return [
        cost_table(f"{size} files: the four methods beside the published costs", ours, rows)
        for size, rows, suites in parts
        if (ours := entrants(pooled(recordings, *suites), rows))
    ]


def _by_algorithm(records: Sequence[Record]) -> dict[Algorithm, list[Record]]:
    return {parameters.algorithm: runs for parameters, runs in by_settings(records).items()}


def _our_cheapest(records: Sequence[Record]) -> References:
    return lowest((run.fingerprint, Reference(run.cost, False, "IRP Lab")) for run in records if run.cost is not None)
