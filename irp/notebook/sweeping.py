"""A sweep from Python, with its runs as a DataFrame or all its findings."""

import warnings
from collections.abc import Callable, Iterable, Mapping
from contextlib import nullcontext, suppress
from typing import Any

import pandas as pd

from irp.experiments.batch import Batch
from irp.experiments.running.records import uncounted
from irp.experiments.running.run_log import RunLog
from irp.experiments.summary import DEFAULT_TARGET, check_target
from irp.experiments.sweeps.axes import Axis
from irp.experiments.sweeps.named import Named
from irp.experiments.sweeps.sweep import DEFAULT_RUNS, Sweep
from irp.formats.files import AnyPath
from irp.model import InputError, InputWarning, Instance, Parameters, StopSignal
from irp.model.parameters import SETTINGS
from irp.model.wording import counted
from irp.notebook.comparison import Comparison
from irp.notebook.outputs import STARTING, Output, in_a_notebook
from irp.solving import check_instance


def sweep(
    instances: Instance | Iterable[Instance],
    vary: Mapping[str, Any],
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
    settings |= {"workers": workers, "scheduler": scheduler, "csv": csv, "stop": stop, "on_progress": on_progress}
    return compare(instances, vary, parameters, runs=runs, **settings).runs


def compare(
    instances: Instance | Iterable[Instance],
    vary: Mapping[str, Any],
    parameters: Parameters | None = None,
    *,
    runs: int = DEFAULT_RUNS,
    target: float = DEFAULT_TARGET,
    workers: int | None = None,
    scheduler: str | None = None,
    csv: AnyPath | None = None,
    stop: StopSignal | None = None,
    on_progress: Callable[[str, int, int], object] | None = None,
    **settings: Any,
) -> Comparison:
    """Like `sweep`, with the conclusion, the tables and the charts beside the runs."""
    check_target(target)
    base = (parameters or Parameters()).replace(**settings).for_comparison()
    plan = Sweep(instances=_instances(instances), runs=runs, base=base, **_design(vary))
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
    return Comparison(plan, batch.records, target)


def _instances(given: Instance | Iterable[Instance]) -> tuple[Instance, ...]:
    return tuple(map(check_instance, given if isinstance(given, Iterable) else (given,)))


def _design(vary: Mapping[str, Any]) -> dict[str, Any]:
    given = vary.items() if isinstance(vary, Mapping) else [("", None)]
    if all(name not in SETTINGS and isinstance(each, Parameters | Mapping | str) for name, each in given):
        return {"named": tuple(Named.of(name, each) for name, each in given)}
    if all(isinstance(each, Iterable) and not isinstance(each, Mapping | str) for _, each in given):
        return {"axes": tuple(Axis(name, tuple(values)) for name, values in given)}
    raise InputError(
        'Give what to vary as a list of values for each name, such as {"pvns": [0, 0.1]}, or give named settings, such '
        'as {"Theirs": "paper", "Mine": {"pc": 0.9}}.',
        "vary",
    )
