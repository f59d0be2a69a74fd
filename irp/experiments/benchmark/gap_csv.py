"""Benchmark runs as a CSV with their gaps, so that a spreadsheet can draw the page's charts."""

from collections.abc import Sequence

from irp.experiments.benchmark.reference_table import References
from irp.experiments.benchmark.scores import gap_of
from irp.experiments.running.records import Record
from irp.experiments.running.run_log import records_csv
from irp.experiments.table import money, percent


def csv_with_gaps(records: Sequence[Record], references: References) -> bytes:
    def known(run: Record) -> float | None:
        return references[run.fingerprint].cost if run.fingerprint in references else None

    return records_csv(
        records,
        reference=lambda run: money(known(run)),
        gap_percent=lambda run: percent(gap_of(run, references)).removesuffix("%"),
    )
