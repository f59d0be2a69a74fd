"""The tables of a recorded suite, for the Benchmark page and the terminal."""

from irp.experiments.benchmark.ingredients import DIAL_SUITES, MOVES_SUITE, dial_table, move_table
from irp.experiments.benchmark.recordings import recorded, suites
from irp.experiments.benchmark.set_tables import by_setting, set_table
from irp.experiments.summary import Summary
from irp.experiments.table import Table


def suite_tables(name: str) -> list[Table]:
    """Where a suite has several algorithms, one for each."""
    if name == MOVES_SUITE:
        return [move_table()]
    if name in DIAL_SUITES:
        return [dial_table(name)]
    settings = by_setting(recorded(name))
    return list(map(set_table, settings if len(settings) > 1 else [Summary(suites()[name].title, settings[0].runs)]))
