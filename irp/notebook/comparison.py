"""What the runs of a sweep come to, for Python: the same sentences, tables and charts as on the Compare page."""

import warnings
from collections.abc import Sequence
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pandas as pd

from irp.charts.experiments.findings import charts_of
from irp.experiments.columns import Figures
from irp.experiments.conclusion import conclusion
from irp.experiments.experiment import Experiment
from irp.experiments.findings import findings_of, with_gaps
from irp.experiments.findings_table import tables_of
from irp.experiments.running.records import Record
from irp.experiments.running.run_log import RunLog
from irp.experiments.statistics import Saving, paired_saving
from irp.experiments.summary import DEFAULT_TARGET
from irp.experiments.sweeps.axes import value_text
from irp.experiments.sweeps.sweep import grid_of
from irp.formats.files import AnyPath
from irp.model import InputError, InputWarning, Parameters
from irp.model.wording import counted, listed
from irp.reports.for_print import save_for_print

if TYPE_CHECKING:
    from plotly.graph_objects import Figure

_OUTCOME = ("status", "cost", "gap", "seconds", "seconds_to_best", "generations_run", "reason", "version")


class Comparison:
    """It comes from `compare` or `load_comparison`."""

    def __init__(self, experiment: Experiment, records: Sequence[Record], target: float = DEFAULT_TARGET) -> None:
        self._experiment, self._records = experiment, records
        self._findings = findings_of(experiment, records, target)

    @cached_property
    def runs(self) -> pd.DataFrame:
        """A row for each run."""
        return runs_table(self._experiment, self._records)

    @property
    def conclusion(self) -> str:
        return conclusion(self._findings)

    @property
    def settings(self) -> dict[str, Parameters]:
        """By the labels that the tables have."""
        return dict(self._experiment.settings)

    @property
    def best(self) -> str | None:
        """The label of the best setting, once a run has found a plan."""
        return self._findings.best.label if self._findings.best else None

    @cached_property
    def tables(self) -> dict[str, pd.DataFrame]:
        return {key: _frame(make()) for key, make in tables_of(self._findings).items()}

    @cached_property
    def charts(self) -> dict[str, "Figure"]:
        charts = charts_of(self._findings, self._experiment.measure, every=True)
        return {key: chart.build().to_plotly() for key, chart in charts.items()}

    def saving(self, setting: str, baseline: str) -> Saving:
        """A test of this one pair, over the instances. It has no correction, so choose the pair before the runs."""
        costs = {each.label: each.blocks("cost") for each in self._findings.summaries}
        for label in (setting, baseline):
            if label not in costs:
                raise InputError(f"No setting with runs is called {label!r}: they are {listed([*costs] or ['none'])}.")
        return paired_saving(costs[setting], costs[baseline])

    def save_latex(self, folder: AnyPath) -> list[Path]:
        """Write the tables as LaTeX and the charts as PDF and SVG, and return their paths."""
        return save_for_print(self._findings, folder)

    def __repr__(self) -> str:
        return self.conclusion


def load_comparison(path: AnyPath, *, target: float = DEFAULT_TARGET) -> Comparison:
    """From a table of runs, without running anything."""
    if not (records := RunLog(path).records):
        raise InputError(f"{path} has no runs." if Path(path).is_file() else f"There is no file {path}.")
    if older := len(records) - len(records := _of_the_last_version(records)):
        left_out = f"{path} has {counted(older, 'run')} of an earlier version of IRP Lab or of your own operator"
        warnings.warn(f"{left_out}, which are left out.", InputWarning, stacklevel=2)
    return Comparison(grid_of(Experiment.of_records(records)), records, target)


def _of_the_last_version(records: Sequence[Record]) -> list[Record]:
    """A version is that of IRP Lab, in two parts, and then a part for each operator of the user's own."""
    ours, of_operators = records[-1].version.split("+")[:2], {}
    for record in records:
        of_operators[record.parameters.crossover, record.parameters.mutation] = record.version
    return [
        record
        for record in records
        if record.version in of_operators.values() and ours == record.version.split("+")[:2]
    ]


def runs_table(experiment: Experiment, records: Sequence[Record]) -> pd.DataFrame:
    rows, names = [], [axis.name for axis in experiment.axes]
    for run in with_gaps(records):
        record, values = run.record, (getattr(run.record.parameters, name) for name in names)
        setting: list[Any] = [value if isinstance(value, int | float) else value_text(value) for value in values]
        outcome = vars(record) | {"gap": run.gap if run.solved else None}
        varied = setting or [experiment.label_of(record)]
        rows.append([record.instance, *varied, record.seed, *(outcome[name] for name in _OUTCOME)])
    table = pd.DataFrame(rows, columns=["instance", *(names or ["setting"]), "seed", *_OUTCOME])
    return table.astype(dict.fromkeys(("cost", "gap", "seconds_to_best"), float))


def _frame(figures: Figures) -> pd.DataFrame:
    """An interval gets two columns, so that every figure is a number."""
    cells: dict[str, list[Any]] = {}
    for column in figures.columns:
        values = [column.value(row) for row in figures.rows]
        if any(isinstance(value, tuple) for value in values):
            cells["Low"], cells["High"] = ([ends and ends[side] for ends in values] for side in (0, 1))
        else:
            cells[column.title] = values
    return pd.DataFrame(cells, pd.Index([row.label for row in figures.rows], name=figures.heading))
