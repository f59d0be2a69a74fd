"""What each neighbourhood is worth: how much dearer the plans get when it alone is switched off."""

from collections.abc import Sequence
from statistics import fmean
from typing import NamedTuple

from irp.experiments.benchmark.dials import NOTHING
from irp.experiments.benchmark.scores import by_settings, percent_above
from irp.experiments.running.records import Record
from irp.experiments.table import Table, duration, percent
from irp.model import Neighbourhood


class Worth(NamedTuple):
    switched_off: str
    changes: list[float]  # of the cost, in per cent, against the run with all on, for each file and seed
    no_plan: int
    seconds: float

    @property
    def mean_change(self) -> float | None:
        return fmean(self.changes) if self.changes else None


def worths(records: Sequence[Record]) -> list[Worth]:
    full = {
        (run.fingerprint, run.seed): run.cost
        for run in records
        if run.parameters.neighbourhoods == tuple(Neighbourhood)
    }
    found = []
    for settings, runs in by_settings(records).items():
        off = " + ".join(move.label for move in Neighbourhood if move not in settings.neighbourhoods)
        changes = [percent_above(run.cost, full.get((run.fingerprint, run.seed))) for run in runs]
        known = [change for change in changes if change is not None]
        no_plan = sum(run.cost is None for run in runs)
        found.append(Worth(off or NOTHING, known, no_plan, fmean(run.seconds for run in runs)))
    return found


def worth_table(title: str, records: Sequence[Record]) -> Table:
    rows = [
        {
            "Switched off": worth.switched_off,
            "Change in cost": percent(worth.mean_change),
            "Dearer": str(sum(change > 0 for change in worth.changes)),
            "Equal": str(worth.changes.count(0)),
            "Cheaper": str(sum(change < 0 for change in worth.changes)),
            "No plan": str(worth.no_plan or ""),
            "Seconds": duration(worth.seconds),
        }
        for worth in worths(records)
    ]
    note = (
        "Each run is compared with the run that has all neighbourhoods, on the same file. "
        "Where about as many come out cheaper as dearer, the change may be the luck of the seed."
    )
    return Table(title, rows, [note])
