"""What each setting is worth: the mean gap when it alone is changed."""

from collections.abc import Sequence
from typing import NamedTuple

from irp.algorithms.labels import settings_in_use
from irp.experiments.benchmark.reference_table import References
from irp.experiments.benchmark.scores import Score, by_settings, score
from irp.experiments.running.records import Record
from irp.experiments.table import Table, duration, percent
from irp.model.parameters import PAPER_OPERATORS, SETTINGS

NOTHING = "Nothing"


class Dial(NamedTuple):
    changed: str
    score: Score


def dials(records: Sequence[Record], references: References) -> list[Dial]:
    """The first settings in the records are those that the others are compared with."""
    groups = by_settings(records)
    usual = settings_in_use(next(iter(groups)))
    found = []
    for settings, runs in groups.items():
        changes = {name: text for name, text in settings_in_use(settings).items() if text != usual[name]}
        words = ", ".join(f"{SETTINGS[name].title} {text}" for name, text in changes.items())
        if changes == PAPER_OPERATORS:
            words = "The paper's four operators"
        found.append(Dial(words or NOTHING, score(runs, references)))
    return found


def dial_table(title: str, records: Sequence[Record], references: References) -> Table:
    rows = [
        {
            "Changed": changed,
            "Mean gap": percent(result.gap),
            "Hits": f"{result.hits}/{result.compared}",
            "No plan": str(result.no_plan or ""),
            "Seconds": duration(result.seconds),
        }
        for changed, result in dials(records, references)
    ]
    return Table(title, rows)
