"""A study as a JSON file. It names its instances, but does not hold them."""

import math
from collections.abc import Sequence
from pathlib import Path
from typing import Annotated, Any

from pydantic import Field

from irp.experiments.tuning.family import Family
from irp.experiments.tuning.study import MAX_TRIALS, WAVE, Study, Trial
from irp.formats.documents import Record, Whole, body, checked, json_bytes, json_document
from irp.formats.files import AnyPath, check_length, check_writable, read_file, replace_file
from irp.formats.messages import at
from irp.formats.runs.run_json import parameters_from
from irp.model import InputError, Instance
from irp.model.parameters import SETTINGS
from irp.model.wording import listed

FORMAT, FORMAT_VERSION = "irp-lab-study", 1

_Costs = list[Annotated[float, Field(ge=0, le=1e100)] | None]


class _Named(Record):
    name: str
    fingerprint: str


class _Trial(Record):
    settings: dict[str, Any]
    costs: _Costs
    pruned: bool
    tested: _Costs


class StudyFile(Record):
    made_by: str
    parameters: dict[str, Any]
    tune: list[str]
    size: Whole
    tuned_on: list[_Named]
    unseen: list[_Named]
    baseline: _Trial
    trials: Annotated[list[_Trial], Field(max_length=MAX_TRIALS)]

    @staticmethod
    def parse(data: bytes) -> "StudyFile":
        check_length(data)
        return checked(StudyFile, body(json_document(data), FORMAT, FORMAT_VERSION))

    def on(self, family: Family) -> Study:
        """The study that it holds."""
        return self.filling(Study.new(family, parameters_from(self.parameters), self.tune, self.size))

    def filling(self, study: Study) -> Study:
        """This new study, with the file's trials. They must be trials of just that."""
        family, base = study.family, parameters_from(self.parameters)
        differences = {
            "instances": (_prints(self.tuned_on), _prints(self.unseen))
            != (_prints(family.tuned_on), _prints(family.unseen)),
            "settings to tune": self.tune != [*map(str, study.dials)],
        } | {name: getattr(base, name) != getattr(study.base, name) for name in SETTINGS if name != "threads"}
        if other := [name for name, differs in differences.items() if differs]:
            raise InputError(f"The study there differs in its {listed(other)}.")
        trials = tuple(_trial(each, study, [dial.name for dial in study.dials]) for each in self.trials)
        study = study.replace(baseline=_trial(self.baseline, study, []), trials=trials, made_by=self.made_by)
        earlier = trials[: max(len(trials) - 1, 0) // WAVE * WAVE]
        if not all(map(study.has_ended, earlier)) or (earlier and not study.is_whole(study.baseline)):
            raise InputError("A trial that should have ended lacks some runs.")
        if any(trial.pruned for trial in (study.baseline, *trials[:WAVE])):
            raise InputError("The baseline or one of the first trials is marked as pruned.")
        return study.sized(study.size)


def study_bytes(study: Study) -> bytes:
    def named(instances: Sequence[Instance]) -> list[dict[str, str]]:
        return [{"name": each.name, "fingerprint": each.fingerprint} for each in instances]

    def written(trial: Trial) -> dict[str, Any]:
        costs, tested = ([None if math.isinf(cost) else cost for cost in each] for each in (trial.costs, trial.tested))
        return {"settings": dict(trial.settings), "costs": costs, "pruned": trial.pruned, "tested": tested}

    return json_bytes(
        {
            "format": FORMAT,
            "version": FORMAT_VERSION,
            "made_by": study.made_by,
            "parameters": vars(study.base),
            "tune": [*map(str, study.dials)],
            "size": study.size,
            "tuned_on": named(study.family.tuned_on),
            "unseen": named(study.family.unseen),
            "baseline": written(study.baseline),
            "trials": [*map(written, study.trials)],
        }
    )


def resumed(study: Study, path: AnyPath) -> Study:
    """With the trials that the file has, if it exists. It is found out now whether the file can be written."""
    if Path(path).is_file() and (data := read_file(path)):
        with at(f"The study cannot go on from {path}, so repeat its options or name a new file"):
            study = StudyFile.parse(data).filling(study)
    check_writable(path)
    return study


def save_study(study: Study, path: AnyPath) -> None:
    replace_file(path, study_bytes(study))


def _prints(instances: Sequence[Instance | _Named]) -> list[str]:
    return [each.fingerprint for each in instances]


def _trial(stored: _Trial, study: Study, names: list[str]) -> Trial:
    if set(stored.settings) != set(names):
        raise InputError("A trial does not have the settings that are tuned.")
    settings = {}
    for dial in study.dials if names else ():
        if not dial.allows(value := SETTINGS[dial.name].checked(stored.settings[dial.name])):
            raise InputError(f"A trial has a value that is not among {dial}.")
        settings[dial.name] = dial.choices[dial.choices.index(value)] if dial.choices else value  # with its function
    if len(stored.costs) > len(study.family.cases) or len(stored.tested) > len(study.family.test_cases):
        raise InputError("A trial has more costs than runs.")
    if stored.pruned and not stored.costs:
        raise InputError("A trial is marked as pruned before its first run.")
    costs, tested = (
        tuple(math.inf if cost is None else cost for cost in each) for each in (stored.costs, stored.tested)
    )
    return Trial(settings, costs, stored.pruned, tested)
