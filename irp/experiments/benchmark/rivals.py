"""The paper's whole comparison on one machine: the GA, the MA, HAIR and branch-and-cut, given equal time."""

from collections.abc import Sequence
from typing import NamedTuple

from irp.catalogue.paper import LARGE_SETS, SMALL_SETS
from irp.experiments.benchmark.paper_tables import PaperTable, entrants
from irp.experiments.benchmark.recordings import LARGE_SUITES, recorded, suites
from irp.experiments.benchmark.set_tables import by_setting, mean_gaps
from irp.experiments.columns import HITS, MEAN_GAP, NO_PLAN, PROVEN, TO_BEST, WORST_GAP
from irp.experiments.summary import Run, Summary, cheapest, grouped, measured
from irp.experiments.table import Table
from irp.model import Algorithm

SMALL, LARGE, LONGER = RIVAL_SUITES = ("rivals-small", "rivals-large", "hair-large-50")
METHODS = {algorithm: "Branch-and-cut" if algorithm.proves else algorithm.label for algorithm in Algorithm}


class Contest(NamedTuple):
    """The same files, and the same time for each method."""

    methods: list[Summary]
    seconds: float
    zero: str  # what the gaps are measured from

    @classmethod
    def of(cls, runs: Sequence[Run], zero: str) -> "Contest":
        methods = [Summary(METHODS[each.runs[0].record.parameters.algorithm], each.runs) for each in by_setting(runs)]
        return cls(methods, runs[0].record.parameters.time_limit or 0, zero)

    @property
    def verdict(self) -> str:
        return mean_gaps(self.methods, f"{self.zero} after {self.seconds:g} s")


def contests() -> dict[str, Contest]:
    """By title. The large files have no published cost each, so there the lowest of our recorded runs stands in."""
    ours = cheapest(run.record for run in recorded(LARGE, LONGER, *LARGE_SUITES, "neighbourhoods"))
    large = grouped(measured(suites()[LARGE].records, ours), lambda run: run.record.customers)
    return {
        "Small files": Contest.of(recorded(SMALL), "the optimum"),
        **{f"Large, {size} customers": Contest.of(large[size], "our cheapest plan") for size in sorted(large)},
    }


def standings_table(found: dict[str, Contest]) -> Table:
    rows = [
        {"Files": f"{title}, {contest.seconds:g} s", "Method": method.label}
        | {column.title: column.text(method) for column in (MEAN_GAP, WORST_GAP, HITS, PROVEN, NO_PLAN, TO_BEST)}
        for title, contest in found.items()
        for method in contest.methods
    ]
    note = (
        "Gaps and hits are against the optimum on the small files, and against the cheapest plan of any of our "
        "recorded runs on the large ones. Branch-and-cut starts from a plan of the MA, which gets up to a tenth of its "
        "time, and does not take 200 customers."
    )
    return Table("The four methods at equal time", rows, [note], text_columns=["Method"])


def published_tables() -> list[Table]:
    tables = []
    for size, rows, runs in (("Small", SMALL_SETS, recorded(SMALL)), ("Large", LARGE_SETS, recorded(LARGE, LONGER))):
        title = f"{size} files: the four methods beside the published costs"
        tables.append(PaperTable(title, rows, ("optimum", "hair", "ga", "ma")).filled(entrants(runs, rows)))
    return tables
