"""The recorded results in one sentence and a few figures, each beside the paper's."""

from collections.abc import Iterator
from statistics import fmean
from typing import NamedTuple

from irp.catalogue.paper import LARGE_SETS, SMALL_SETS, PaperRow
from irp.experiments.benchmark.paper_tables import entrants
from irp.experiments.benchmark.recordings import Recordings, pooled
from irp.experiments.benchmark.reference_table import References
from irp.experiments.benchmark.scores import Score, percent_above, score
from irp.experiments.running.records import Record
from irp.experiments.table import percent


class Highlight(NamedTuple):
    label: str
    value: str
    comparison: str
    explanation: str


def headline(recordings: Recordings) -> str | None:
    rows = (*SMALL_SETS, *LARGE_SETS)
    runs = pooled(recordings, "ma-small", "ma-large-low", "ma-large-100")
    compared = [(row, ours) for ours in entrants(runs, rows) for row in ours.scores]
    if not compared:
        return None
    matched = sum(ours.matches_paper(row) for row, ours in compared)
    share = f"all {matched}" if matched == len(compared) else f"{matched} of {len(compared)}"
    our_times = [ours.scores[row].seconds or 0 for row, ours in compared]
    their_times = [row.ma_seconds for row, _ in compared]
    return (
        f"Our MA matches or beats the paper's on {share} sets of instances, in {_span(our_times)} a run. "
        f"The paper's took {_span(their_times)}."
    )


def highlights(recordings: Recordings, references: References) -> Iterator[Highlight]:
    if small := _whole_table(pooled(recordings, "ma-small"), SMALL_SETS):
        ours = _mean_gap([(result.cost, row.optimum) for row, result in small.items()])
        theirs = _mean_gap([(row.ma, row.optimum) for row in small])
        sets = "the mean over the 16 sets of the paper's Table 1, with the default parameters."
        about = f"How far the cost is above the optimum: {sets}"
        yield Highlight("Small files: gap", percent(ours), f"The paper's MA: {percent(theirs)}", about)
        seconds = fmean(result.seconds or 0 for result in small.values())
        their_seconds = fmean(row.ma_seconds for row in small)
        about = f"The time of a run: {sets} The paper's time is from its authors' computer and code."
        yield Highlight("Small files: time", _time(seconds), f"The paper's MA: {_time(their_seconds)}", about)
    if runs := pooled(recordings, "ma-small"):
        result = score(runs, references)
        about = "Default runs that reached the published optimum, or for one file the best cost known."
        yield Highlight("Optima", f"{result.hits} of {result.compared}", "All the small files", about)
    if large := _whole_table(pooled(recordings, "ma-large-low", "ma-large-100"), LARGE_SETS):
        ours = _mean_gap([(result.cost, row.hair) for row, result in large.items()])
        theirs = _mean_gap([(row.ma, row.hair) for row in large])
        about = "How much cheaper the plans are than those of HAIR, an earlier heuristic, over the 3 sets of Table 2."
        yield Highlight("Large files: saving", f"{-ours:.2f}%", f"The paper's MA: {-theirs:.2f}%", about)


def _whole_table(runs: list[Record], rows: tuple[PaperRow, ...]) -> dict[PaperRow, Score] | None:
    found = entrants(runs, rows)
    return next((ours.scores for ours in found if all(map(ours.complete, rows))), None)


def _mean_gap(pairs: list[tuple[float | None, float | None]]) -> float:
    return fmean(percent_above(cost, reference) or 0 for cost, reference in pairs)


def _span(times: list[float]) -> str:
    return " to ".join(dict.fromkeys([_time(min(times)), _time(max(times))]))


def _time(seconds: float) -> str:
    if seconds >= 7200:
        return f"{seconds / 3600:.0f} hours"
    return f"{seconds:.0f} s" if seconds >= 10 else f"{seconds:.2g} s"
