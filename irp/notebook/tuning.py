"""A study from Python."""

import os
import warnings
from collections.abc import Callable, Iterable, Mapping
from contextlib import nullcontext, suppress
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

import pandas as pd

from irp.catalogue.samples import TEACHES, load_sample
from irp.charts.experiments import tuning as charts
from irp.experiments.running.folders import find_instances, holds_many
from irp.experiments.tuning.confirmation import Confirmation, conclusion, confirmation_of, small_print
from irp.experiments.tuning.effects import Effects, effects_of
from irp.experiments.tuning.family import Family, from_recipe
from irp.experiments.tuning.outcome import trial_rows
from irp.experiments.tuning.study import DEFAULT_TRIALS, Study
from irp.experiments.tuning.study_file import resumed, save_study
from irp.experiments.tuning.tuner import Tuner
from irp.formats import load_instance
from irp.formats.files import AnyPath
from irp.model import InputError, InputWarning, Instance, Parameters, StopSignal
from irp.model.cell_html import cell_html
from irp.model.wording import listed
from irp.notebook.outputs import STARTING, Output, in_a_notebook
from irp.solving import check_instance

Instances = Instance | AnyPath | Iterable[Instance | AnyPath]


@dataclass(frozen=True, repr=False)
class Tuned:
    """What `tune` found."""

    _study: Study

    @property
    def best(self) -> dict[str, Any] | None:
        return dict(self._study.best.settings) if self._study.best else None

    @property
    def parameters(self) -> Parameters:
        """The baseline with the best settings, ready for `solve`."""
        return self._study.base.replace(**self.best or {})

    @cached_property
    def confirmation(self) -> Confirmation | None:
        return confirmation_of(self._study)

    @property
    def conclusion(self) -> str:
        return conclusion(self._study)

    @property
    def importance(self) -> dict[str, float]:
        return self._effects.shares

    @property
    def notes(self) -> list[str]:
        return [note for note in (self._effects.in_words, small_print(self._study)) if note]

    @property
    def trials(self) -> pd.DataFrame:
        return pd.DataFrame(trial_rows(self._study))

    def plot_trials(self) -> Any:
        return charts.history(self._study).to_plotly()

    def plot_importance(self) -> Any:
        return charts.importance(self._effects).to_plotly()

    def plot_effect(self, name: str) -> Any:
        return charts.effect(self._study, self._effects, self._index(name)).to_plotly()

    def plot_landscape(self, across: str, up: str) -> Any:
        if across == up:
            raise InputError("A landscape needs two different settings.", "up")
        return charts.landscape(self._study, self._effects, self._index(across), self._index(up)).to_plotly()

    def __repr__(self) -> str:
        return f"<Tuned {self.best}. {self.conclusion}>"

    def _repr_html_(self) -> str:
        shares = self.importance
        rows = [
            {"Setting": name, "Best": best, "Importance": f"{shares[name]:.0%}"}
            for name, best in (self.best or {}).items()
        ]
        return cell_html(self.conclusion, self.notes, rows)

    @cached_property
    def _effects(self) -> Effects:
        return effects_of(self._study)

    def _index(self, name: str) -> int:
        if name not in (names := [dial.name for dial in self._study.dials]):
            raise InputError(f"The study tuned {listed(names)}, but not {name!r}.", "name")
        return names.index(name)


def tune(
    instances: Instances | Mapping[str, Any],
    tune: str | Iterable[str] | Mapping[str, Any] | None = None,
    parameters: Parameters | None = None,
    *,
    test: Instances = (),
    count: int | None = None,
    trials: int = DEFAULT_TRIALS,
    study: AnyPath | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
    stop: StopSignal | None = None,
    on_progress: Callable[[str, int, int], object] | None = None,
    **settings: Any,
) -> Tuned:
    """The best settings, tested on unseen instances: `tune("family", ["pvns", "population"], effort=0.25)`."""
    base, ignored = (parameters or Parameters()).replace(**settings), [Path(study)] if study else []
    recipe = instances if isinstance(instances, Mapping) else None
    family = [*from_recipe(recipe, count), *_instances(instances if recipe is None else (), ignored)]
    new = Study.new(Family.of(family, _instances(test or (), ignored)), base, tune, trials)
    tuner = Tuner(resumed(new, study) if study else new)
    status, chart = (Output(), Output()) if in_a_notebook() else (None, None)
    shown = tuner.study.ended_trials

    def tell() -> None:
        nonlocal shown
        now = tuner.study
        if study:
            save_study(now, study)
        if status and chart:
            status.show(f"{now.progress_in_words}.")
            if now.ended_trials > shown:
                chart.show(charts.history(now))
        if on_progress and now.ended_trials > shown:
            on_progress("trials", now.ended_trials, now.size)
        shown = now.ended_trials

    if status:
        status.show(STARTING)
    with suppress(KeyboardInterrupt) if status else nullcontext():  # in a script, Ctrl-C means the whole script
        tuner.run(tell, stop, on_trouble=_warn, workers=workers, scheduler=scheduler)
    if status:
        status.show(conclusion(tuner.study))
    return Tuned(tuner.study)


def _instances(given: Any, ignored: list[Path]) -> list[Instance]:
    instances: list[Instance] = []
    for each in given if isinstance(given, Iterable) and not isinstance(given, str) else [given]:
        if not isinstance(each, str | os.PathLike):
            instances.append(check_instance(each))
        elif holds_many(Path(each)):
            found = find_instances(Path(each), ignored=ignored)
            instances += found.instances.values()
            for name, notes in found.notes.items():
                _warn(f"{name}: {' '.join(notes)}")
            for name, fault in found.skipped.items():
                _warn(f"Skipped {name}: {fault}")
        else:
            instances.append(load_sample(each) if each in TEACHES and not Path(each).exists() else load_instance(each))
    return instances


def _warn(sentence: str | None) -> None:
    if sentence:
        warnings.warn(sentence, InputWarning, stacklevel=4)
