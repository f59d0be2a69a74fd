"""The paper's Tables 1 to 3, with our runs beside its figures."""

from collections.abc import Sequence
from dataclasses import dataclass

from irp.catalogue.paper import LARGE_SETS, SMALL_SETS, PaperRow
from irp.experiments.benchmark.set_tables import by_setting
from irp.experiments.columns import MEAN_COST, SECONDS, TO_BEST, as_cost, as_seconds
from irp.experiments.summary import Run, Summary, grouped
from irp.experiments.table import Table
from irp.model import Algorithm

INCOMPLETE = "A fraction marks a mean over only that part of a set's files: it cannot be compared with the paper's."
HARDWARE = "The paper's times are from its authors' computer and code."

_PRINTED = {  # by the fields of a PaperRow
    "optimum": "Optimum",
    "hair": "Published HAIR",
    "ga": "Paper GA",
    "ga_seconds": "Paper GA (s)",
    "ga_seconds_to_best": "Paper GA to best (s)",
    "ma": "Paper MA",
    "ma_seconds": "Paper MA (s)",
    "ma_seconds_to_best": "Paper MA to best (s)",
}
_TIMES = {"(s)": SECONDS, "to best (s)": TO_BEST}


@dataclass(frozen=True)
class Entrant:
    """Our runs with one choice of settings, on some of the paper's sets."""

    name: str  # short enough for the head of a column
    algorithm: Algorithm
    settings: str
    sets: dict[PaperRow, Summary]

    def solved_files(self, row: PaperRow) -> int:
        """Those on which every run found a plan."""
        return sum(map(all, self.sets[row].blocks("solved").values())) if row in self.sets else 0

    def complete(self, row: PaperRow) -> Summary | None:
        """The set's runs, if they cover all the files that the paper's mean does."""
        return self.sets[row] if self.solved_files(row) == row.public_set.size else None


def entrants(runs: Sequence[Run], rows: Sequence[PaperRow]) -> list[Entrant]:
    sets = {row.public_set: row for row in rows}
    settings = by_setting([run for run in runs if run.public_set in sets])
    algorithms = [setting.runs[0].record.parameters.algorithm for setting in settings]
    found = []
    for place, (setting, algorithm) in enumerate(zip(settings, algorithms, strict=True), 1):
        number = f" #{algorithms[:place].count(algorithm)}" if algorithms.count(algorithm) > 1 else ""
        groups = grouped(setting.runs, lambda run: sets[run.public_set])
        summaries = {row: Summary(row.public_set.short_label, group) for row, group in groups.items()}
        name, words = setting.label.split(", ", 1)
        found.append(Entrant(f"Our {name}{number}", algorithm, words, summaries))
    return found


@dataclass(frozen=True)
class PaperTable:
    title: str
    rows: Sequence[PaperRow]
    printed: Sequence[str]  # keys of _PRINTED
    times: Sequence[str] = ()  # keys of _TIMES, which stand beside our costs

    def filled(self, ours: Sequence[Entrant], rows: Sequence[PaperRow] = ()) -> Table:
        lines = [self._line(row, ours) for row in rows or self.rows]
        periods = ", and T is the number of periods" * any("T=" in line["Set"] for line in lines)
        legend = [f"Each figure is the mean over a set of files{periods}.", *map(_legend, ours)]
        partial = any(not entrant.complete(row) for entrant in ours for row in entrant.sets)
        return Table(self.title, lines, [" ".join(legend + [HARDWARE] * bool(self.times)), *[INCOMPLETE] * partial])

    def _line(self, row: PaperRow, ours: Sequence[Entrant]) -> dict[str, str]:
        cells = {"Set": row.public_set.short_label}
        for name in self.printed:
            style, figure = as_seconds if "seconds" in name else as_cost, getattr(row, name)
            cells[_PRINTED[name]] = "" if figure is None else style(figure)
        for entrant in ours:
            runs = entrant.sets.get(row)
            share = "" if entrant.complete(row) else f" ({entrant.solved_files(row)}/{row.public_set.size})"
            cost = MEAN_COST.text(runs) if runs else ""
            cells[entrant.name] = cost + share if cost else "no plan" * bool(runs)
            cells |= {f"{entrant.name} {time}": _TIMES[time].text(runs) if runs else "" for time in self.times}
        return cells


_WITH_TIMES = ("optimum", "hair", "ga", "ga_seconds", "ma", "ma_seconds")
_TO_BEST = ("ga", "ga_seconds_to_best", "ma", "ma_seconds_to_best")
PAPER_TABLES = (
    PaperTable("Table 1: small files, low holding cost", SMALL_SETS, _WITH_TIMES, ("(s)", "to best (s)")),
    PaperTable("Table 2: large files, low holding cost", LARGE_SETS, _WITH_TIMES, ("(s)",)),
    PaperTable("Table 3: large files, time to the best plan", LARGE_SETS, _TO_BEST, ("to best (s)",)),
)


def paper_tables(runs: Sequence[Run], *, every_set: bool = True) -> list[Table]:
    """Each table that the runs have something to say about; in full, or only the sets that were run whole."""
    tables = []
    for table in PAPER_TABLES:
        ours = entrants(runs, table.rows)
        shown = [row for row in table.rows if every_set or any(entrant.complete(row) for entrant in ours)]
        if ours and shown:
            tables.append(table.filled(ours, shown))
    return tables


def _legend(entrant: Entrant) -> str:
    seeds = {each.label: len({run.record.seed for run in each.runs}) for each in entrant.sets.values()}
    repeated = [f"{count} seeds on {label}" for label, count in seeds.items() if count > 1]
    if repeated and len(set(seeds.values())) == 1:
        repeated = [f"{max(seeds.values())} seeds"]
    return f"{entrant.name}: {entrant.settings}{'; the mean over ' * bool(repeated)}{', '.join(repeated)}."
