"""The tables of the recorded results, for the docs and the Benchmark page."""

from irp.experiments.benchmark.ablation import worth_table
from irp.experiments.benchmark.dials import dial_table
from irp.experiments.benchmark.recordings import Recording
from irp.experiments.benchmark.reference_table import References
from irp.experiments.benchmark.set_tables import set_table, set_tables
from irp.experiments.table import Table

# The suites whose runs stand beside the paper's in its Tables 1 to 3.
PAPER_SUITES = ("ga-small", "ma-small", "ga-large-low", "ma-large-low", "ma-large-100")
DIAL_SUITES = ("ma-dials", "ga-dials", "ga-operators")


def suite_table(recording: Recording, references: References) -> Table:
    if recording.suite.name == "neighbourhoods":
        return worth_table(recording.suite.title, recording.records)
    if recording.suite.name in DIAL_SUITES:
        return dial_table(recording.suite.title, recording.records, references)
    return set_table(recording.suite.title, recording.records, references)


def suite_tables(recording: Recording, references: References) -> list[Table]:
    """Where a suite has several algorithms, one for each."""
    if len({run.parameters.algorithm for run in recording.records}) > 1:
        return set_tables(recording.records, references)
    return [suite_table(recording, references)]


def provenance(recording: Recording) -> str:
    """In Markdown."""
    commands = "\n".join(recording.commands)
    return f"Recorded on {recording.date}, on {recording.hardware}:\n\n```sh\n{commands}\n```"
