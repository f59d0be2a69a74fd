"""A challenge's results for the lecturer: a table of marks, and an archive with every entry and plan."""

import io
from collections.abc import Iterator
from datetime import UTC, datetime
from zipfile import ZIP_DEFLATED, ZipFile

from irp.catalogue import best_known
from irp.classroom.challenge import Challenge, Entry
from irp.classroom.terms import DIALS, Contest
from irp.formats import instance_bytes
from irp.formats.cells.csv_files import rows_to_csv
from irp.formats.plans.exports import deliveries_csv
from irp.model import Solution
from irp.model.units import rounded
from irp.model.wording import file_stem


def gap(cost: float | None, best: float | None) -> float | None:
    """In per cent of the best cost."""
    if cost is None or best is None:
        return None
    return 0.0 if rounded(cost) == rounded(best) else round(100 * (cost - best) / best, 4) if best else None


def marks_csv(challenge: Challenge) -> bytes:
    """A row for each student, with their best entry."""
    best, winners = _best_cost(challenge), {entry.name: entry for entry in challenge.winners}
    rows: list[list[object]] = [["place", "name", "entries", *_headings(challenge)]]
    for row in challenge.rows:
        cells = _cells(challenge, winners[row.name], best) if row.name in winners else [None] * (len(rows[0]) - 3)
        rows.append([row.place, row.name, row.entries, *cells])
    return rows_to_csv(rows)


def marks_archive(challenge: Challenge) -> bytes:
    """`irp check` can price its plans again."""
    best, entries = _best_cost(challenge), [*challenge.counting, *filter(None, [challenge.rival])]
    rows = [[entry.name, *_cells(challenge, entry, best), entry.why_no_score] for entry in entries]
    with ZipFile(buffer := io.BytesIO(), "w", ZIP_DEFLATED) as archive:
        archive.writestr("marks.csv", marks_csv(challenge))
        archive.writestr("entries.csv", rows_to_csv([["name", *_headings(challenge), "reason"], *rows]))
        archive.writestr("instance.json", instance_bytes(challenge.instance, ".json"))
        for entry in entries:
            for path, solution in _plans(challenge, entry):
                archive.writestr(path, deliveries_csv(challenge.instance, solution.plan))
    return buffer.getvalue()


def _best_cost(challenge: Challenge) -> float | None:
    """The lowest that is known, of any single plan."""
    solutions = filter(None, (entry.best for entry in filter(None, (*challenge.counting, challenge.rival))))
    known = best_known(challenge.instance)
    return min([*(solution.cost.total for solution in solutions), *([known.cost] if known else [])], default=None)


def _headings(challenge: Challenge) -> list[str]:
    dials = [dial.name for dial in DIALS] if challenge.terms.contest is Contest.TUNE else []
    return ["cost", "gap", "entry", "handed_in", *dials, "plans"]


def _cells(challenge: Challenge, entry: Entry, best: float | None) -> list[object]:
    when = datetime.fromtimestamp(entry.at, UTC).isoformat(timespec="seconds") if entry.number else None
    cost = None if entry.score is None else rounded(entry.score)
    plans = " ".join(path for path, _ in _plans(challenge, entry))
    return [cost, gap(entry.score, best), entry.turn or None, when, *entry.settings.values(), plans]


def _plans(challenge: Challenge, entry: Entry) -> Iterator[tuple[str, Solution]]:
    """With their paths in the archive."""
    for seed, solution in zip(challenge.seeds, entry.solutions, strict=False):
        if solution:
            yield f"plans/{entry.number}-{file_stem(entry.name)}{f'-seed-{seed}' * bool(entry.settings)}.csv", solution
