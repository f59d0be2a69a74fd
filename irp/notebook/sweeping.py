"""A sweep from Python, with its runs as a DataFrame."""

import warnings
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import nullcontext, suppress
from typing import Any

import pandas as pd

from irp.experiments.batch import Batch
from irp.experiments.findings import with_gaps
from irp.experiments.running.records import Record, uncounted
from irp.experiments.running.run_log import RunLog
from irp.experiments.sweeps.axes import Axis, value_text
from irp.experiments.sweeps.sweep import DEFAULT_RUNS, Sweep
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
    """A row for each run: `sweep(instance, {"pvns": [0, 0.1]}, runs=5, effort=0.5)`."""
    base = (parameters or Parameters()).replace(**settings).for_comparison()
    plan = Sweep(instances=_instances(instances), axes=_axes(vary), runs=runs, base=base)
    batch, log, status = Batch(plan), RunLog(csv) if csv else None, Output() if in_a_notebook() else None

    def tell() -> None:
        if status:
            status.show(f"{batch.progress_in_words}.")
        if on_progress:
            on_progress("runs", batch.done, batch.total)

    def warn(sentence: str | None) -> None:
        if sentence:
            warnings.warn(sentence, InputWarning, stacklevel=3)

    if status:
        status.show(STARTING)
    with suppress(KeyboardInterrupt) if status else nullcontext():  # in a script, Ctrl-C means the whole script
        batch.run(tell, log=log, stop=stop, on_trouble=warn, workers=workers, scheduler=scheduler)
    if status and batch.done < batch.total:
        status.show(f"Stopped: the table has the {counted(batch.done, 'run')} that had finished.")
    warn(uncounted(plan.jobs(), log.records, csv) if log else None)
    if failures := batch.failures:
        first = f"{plan.label_of(failures[0])} on {failures[0].title}: {failures[0].reason}"
        warn(f"{counted(len(failures), 'run')} failed. The first was {first}")
    return _table(plan, batch.records)


def _instances(given: Instance | Iterable[Instance]) -> tuple[Instance, ...]:
    return tuple(map(check_instance, given if isinstance(given, Iterable) else (given,)))


def _axes(vary: Mapping[str, Iterable[Any]]) -> tuple[Axis, ...]:
    if not isinstance(vary, Mapping) or not all(
        isinstance(v, Iterable) and not isinstance(v, str) for v in vary.values()
    ):
        raise InputError('Give what to vary as a list of values for each name, such as {"pvns": [0, 0.1]}.', "vary")
    return tuple(Axis(name, tuple(values)) for name, values in vary.items())


def _table(plan: Sweep, records: Sequence[Record]) -> pd.DataFrame:
    rows = []
    for run in with_gaps(records):
        record, values = run.record, (getattr(run.record.parameters, axis.name) for axis in plan.axes)
        setting = (value if isinstance(value, int | float) else value_text(value) for value in values)
        outcome = vars(record) | {"gap": run.gap if run.solved else None}
        rows.append([record.instance, *setting, record.seed, *(outcome[name] for name in _OUTCOME)])
    table = pd.DataFrame(rows, columns=["instance", *(axis.name for axis in plan.axes), "seed", *_OUTCOME])
    return table.astype(dict.fromkeys(("cost", "gap", "seconds_to_best"), float))
