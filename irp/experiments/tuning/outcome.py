"""What a study found, as `irp tune --json` prints it."""

from dataclasses import asdict
from typing import Any

from irp.experiments.tuning.confirmation import conclusion, confirmation_of, small_print
from irp.experiments.tuning.dials import Dial
from irp.experiments.tuning.effects import Effects
from irp.experiments.tuning.study import Study
from irp.formats.cells.csv_files import rows_to_csv
from irp.model.settings import written


def outcome(study: Study, effects: Effects) -> dict[str, Any]:
    confirmation = confirmation_of(study)
    return {
        "best": dict(study.best.settings) if study.best else None,
        "confirmation": asdict(confirmation) if confirmation else None,
        "conclusion": conclusion(study),
        "importance": effects.shares,
        "notes": [note for note in (effects.in_words, small_print(study)) if note],
        "baseline": study.base.in_use,
        "tuned_on": [instance.name for instance in study.family.tuned_on],
        "tested_on": [instance.name for instance in study.family.tested_on],
        "trials": [
            {
                "settings": dict(trial.settings),
                "score": standing.score,
                "runs": len(trial.costs),
                "pruned": trial.pruned,
            }
            for trial, standing in zip(study.trials, study.standings, strict=True)
        ],
    }


def baseline_value(study: Study, dial: Dial) -> str:
    """It may follow each instance's size."""
    values = {getattr(study.base.resolved(instance), dial.name) for instance in study.family.instances}
    return written(values.pop()) if len(values) == 1 and None not in values else "by instance"


def trials_csv(study: Study) -> bytes:
    rows = trial_rows(study)
    return rows_to_csv([*map(list, rows[:1]), *(row.values() for row in rows)])


def trial_rows(study: Study) -> list[dict[str, Any]]:
    """For a table. Trials count from 1."""
    return [
        {"trial": number}
        | {name: value if isinstance(value, int | float) else str(value) for name, value in trial.settings.items()}
        | {"score": standing.score, "runs": len(trial.costs), "pruned": trial.pruned}
        for number, (trial, standing) in enumerate(zip(study.trials, study.standings, strict=True), 1)
    ]
