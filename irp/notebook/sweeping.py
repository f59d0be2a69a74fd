"""A sweep from Python, with its runs as a DataFrame."""

import math
import warnings
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import nullcontext, suppress
from typing import Any

import pandas as pd

from irp.experiments.running.records import Record, uncounted
from irp.experiments.running.run_log import RunLog
from irp.experiments.running.runner import run_jobs
from irp.experiments.sweeps.axes import Axis, value_text
from irp.experiments.sweeps.summary import Run, reference_costs
from irp.experiments.sweeps.sweep import DEFAULT_RUNS, DEFAULT_TARGET, Sweep
from irp.formats.files import AnyPath
from irp.model import InputError, InputWarning, Instance, Parameters, StopSignal
from irp.model.wording import counted
from irp.notebook.outputs import STARTING, Output, in_a_notebook
from irp.solving import check_instance

_OUTCOME = ("status", "cost", "gap", "seconds", "seconds_to_best", "generations_run", "reason", "version")


def sweep(
    instances: Instance | Iterable[Instance],
    vary: Mapping[str, Iterable[Any]],
    parameters: Parameters | None = None,
    *,
    runs: int = DEFAULT_RUNS,
    workers: int | None = None,
    scheduler: str | None = None,
    csv: AnyPath | None = None,
    stop: StopSignal | None = None,
    on_progress: Callable[[str, int, int], object] | None = None,
    **settings: Any,
) -> pd.DataFrame:
    """A row for each run: `sweep(instance, {"pvns": [0, 0.1]}, runs=5, generations=50)`."""
    base = (parameters or Parameters()).replace(**settings)
    plan = Sweep(instances=_instances(instances), axes=_axes(vary), runs=runs, base=base)
    log, records, status = RunLog(csv) if csv else None, [], Output() if in_a_notebook() else None

    def heard(record: Record) -> None:
        records.append(record)
        if status:
            status.show(f"{len(records):,} of {counted(plan.total_runs, 'run')} finished.")
        if on_progress:
            on_progress("runs", len(records), plan.total_runs)

    def warn(sentence: str | None) -> None:
        if sentence:
            warnings.warn(sentence, InputWarning, stacklevel=3)

    if status:
        status.show(STARTING)
    where: dict[str, Any] = {"workers": workers, "scheduler": scheduler}
    with suppress(KeyboardInterrupt) if status else nullcontext():  # in a script, Ctrl-C means the whole script
        records[:] = run_jobs(plan.jobs(), log=log, stop=stop, on_record=heard, on_trouble=warn, **where)
    if status and len(records) < plan.total_runs:
        status.show(f"Stopped: the table has the {counted(len(records), 'run')} that had finished.")
    warn(uncounted(plan.jobs(), log.records, csv) if log else None)
    if failures := [record for record in records if record.failed]:
        first, setting = failures[0], plan.label(plan.setting_of(failures[0].parameters))
        warn(f"{counted(len(failures), 'run')} failed. The first was {setting} on {first.title}: {first.reason}")
    return _table(plan, records)


def _instances(given: Instance | Iterable[Instance]) -> tuple[Instance, ...]:
    return tuple(map(check_instance, given if isinstance(given, Iterable) else (given,)))


def _axes(vary: Mapping[str, Iterable[Any]]) -> tuple[Axis, ...]:
    if not isinstance(vary, Mapping) or not all(
        isinstance(v, Iterable) and not isinstance(v, str) for v in vary.values()
    ):
        raise InputError('Give what to vary as a list of values for each name, such as {"pvns": [0, 0.1]}.', "vary")
    return tuple(Axis(name, tuple(values)) for name, values in vary.items())


def _table(plan: Sweep, records: Sequence[Record]) -> pd.DataFrame:
    references, rows = reference_costs(plan, records), []
    for record in records:
        gap = Run(record, references.get(record.fingerprint), DEFAULT_TARGET).gap
        setting = (v if isinstance(v, int | float) else value_text(v) for v in plan.setting_of(record.parameters))
        outcome = vars(record) | {"gap": gap if math.isfinite(gap) else None}
        rows.append([record.instance, *setting, record.seed, *(outcome[name] for name in _OUTCOME)])
    table = pd.DataFrame(rows, columns=["instance", *(axis.name for axis in plan.axes), "seed", *_OUTCOME])
    return table.astype(dict.fromkeys(("cost", "gap", "seconds_to_best"), float))
