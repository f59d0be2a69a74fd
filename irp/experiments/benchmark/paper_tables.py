"""The paper's Tables 1 to 3, with our runs beside its figures."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from irp.algorithms.labels import unusual_in_words
from irp.catalogue.paper import LARGE_SETS, SMALL_SETS, PaperRow
from irp.experiments.benchmark.scores import Score, by_set, by_settings, score
from irp.experiments.running.records import Record
from irp.experiments.table import Table, duration, money
from irp.model import Parameters
from irp.model.units import HALF_CENT

INCOMPLETE = "A fraction marks a mean over only that part of a set's files: it cannot be compared with the paper's."
HARDWARE = "The paper's times are from its authors' computer and code."


@dataclass(frozen=True)
class Entrant:
    """Our runs with one choice of settings, on some of the paper's sets."""

    name: str  # short enough for the head of a column
    parameters: Parameters
    scores: dict[PaperRow, Score]

    def complete(self, row: PaperRow) -> Score | None:
        """The set's score, if it covers all the files that the paper's mean does."""
        result = self.scores.get(row)
        return result if result and result.solved_files == row.public_set.size else None

    def matches_paper(self, row: PaperRow) -> bool:
        """Whether the set's mean is as low as that of the paper's MA, or lower."""
        result = self.complete(row)
        return result is not None and result.cost is not None and result.cost <= row.ma + HALF_CENT


def entrants(records: Sequence[Record], rows: Sequence[PaperRow]) -> list[Entrant]:
    found = []
    for parameters, runs in by_settings(records).items():
        sets = by_set(runs)
        if scores := {row: score(sets[row.public_set], {}) for row in rows if row.public_set in sets}:
            found.append((parameters, scores))
    total = Counter(parameters.algorithm for parameters, *_ in found)
    named: list[Entrant] = []
    for parameters, scores in found:
        place = 1 + sum(entrant.parameters.algorithm is parameters.algorithm for entrant in named)
        number = f" #{place}" if total[parameters.algorithm] > 1 else ""
        named.append(Entrant(f"Our {parameters.algorithm.label}{number}", parameters, scores))
    return named


def paper_tables(records: Sequence[Record], *, every_set: bool = True) -> list[Table]:
    """Each table that the runs have something to say about; in full, or only the sets that were run whole."""
    tables = []
    for rows, makers in ((SMALL_SETS, [table_1]), (LARGE_SETS, [table_2, table_3])):
        ours = entrants(records, rows)
        shown = [row for row in rows if every_set or any(entrant.complete(row) for entrant in ours)]
        if ours and shown:
            tables += [make(ours, shown) for make in makers]
    return tables


def table_1(ours: Sequence[Entrant], rows: Sequence[PaperRow] = SMALL_SETS) -> Table:
    return _table("Table 1: small files, low holding cost", rows, ours, _costs, ("cost", "(s)", "to best (s)"))


def table_2(ours: Sequence[Entrant], rows: Sequence[PaperRow] = LARGE_SETS) -> Table:
    return _table("Table 2: large files, low holding cost", rows, ours, _costs, ("cost", "(s)"))


def table_3(ours: Sequence[Entrant], rows: Sequence[PaperRow] = LARGE_SETS) -> Table:
    return _table("Table 3: large files, time to the best plan", rows, ours, _times, ("cost", "to best (s)"))


def cost_table(title: str, ours: Sequence[Entrant], rows: Sequence[PaperRow]) -> Table:
    """The costs alone, which leaves room for more entrants."""

    def printed(row: PaperRow) -> dict[str, str]:
        costs = {"Optimum": row.optimum, "Paper GA": row.ga, "Paper MA": row.ma, "Published HAIR": row.hair}
        return {name: money(cost) for name, cost in costs.items()}

    return _table(title, rows, ours, printed, ("cost",))


def _table(
    title: str,
    sets: Sequence[PaperRow],
    ours: Sequence[Entrant],
    printed: Callable[[PaperRow], dict[str, str]],
    measures: Sequence[str],
) -> Table:
    rows = []
    for row in sets:
        cells = {"Set": row.public_set.short_label} | printed(row)
        for entrant in ours:
            cells |= _our_cells(entrant, row, measures)
        rows.append(cells)
    legend = [f"{entrant.name}: {unusual_in_words(entrant.parameters)}." for entrant in ours]
    legend += [
        f"{entrant.name} on {row.public_set.short_label} is the mean over {result.runs // result.files} seeds."
        for entrant in ours
        for row, result in entrant.scores.items()
        if result.runs >= 2 * result.files
    ]
    legend += [HARDWARE] * (len(measures) > 1)
    periods = ", and T is the number of periods" * any("T=" in row["Set"] for row in rows)
    notes = [" ".join([f"Each figure is the mean over a set of files{periods}.", *legend])]
    if any(not entrant.complete(row) for entrant in ours for row in entrant.scores):
        notes.append(INCOMPLETE)
    return Table(title, rows, notes)


def _costs(row: PaperRow) -> dict[str, str]:
    references = {"Optimum": money(row.optimum), "HAIR": money(row.hair)}
    return references | _printed(row, "(s)", row.ga_seconds, row.ma_seconds)


def _times(row: PaperRow) -> dict[str, str]:
    return _printed(row, "to best (s)", row.ga_seconds_to_best, row.ma_seconds_to_best)


def _printed(row: PaperRow, measure: str, ga_seconds: float | None, ma_seconds: float | None) -> dict[str, str]:
    return {
        "Paper GA": money(row.ga),
        f"Paper GA {measure}": duration(ga_seconds),
        "Paper MA": money(row.ma),
        f"Paper MA {measure}": duration(ma_seconds),
    }


def _our_cells(entrant: Entrant, row: PaperRow, measures: Sequence[str]) -> dict[str, str]:
    cells = dict.fromkeys(measures, "")
    if result := entrant.scores.get(row):
        share = "" if entrant.complete(row) else f" ({result.solved_files}/{row.public_set.size})"
        cost = "no plan" if result.cost is None else money(result.cost) + share
        cells = {"cost": cost, "(s)": duration(result.seconds), "to best (s)": duration(result.seconds_to_best)}
    return {entrant.name if name == "cost" else f"{entrant.name} {name}": cells[name] for name in measures}
