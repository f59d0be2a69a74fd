"""The making of an experiment's runs, for the pages, the command line and Python alike."""

from collections import Counter
from collections.abc import Callable, Iterable
from typing import Any

from irp.experiments.experiment import Experiment
from irp.experiments.running.runner import run_jobs
from irp.model.wording import counted


class Batch:
    """Whatever ends `run`, the records of the runs that had finished are here, and another `run` makes the rest."""

    def __init__(self, experiment: Experiment, records: Iterable[Any] = ()) -> None:
        self.experiment, self.total = experiment, experiment.total_runs
        self._records = list(records)

    @property
    def records(self) -> tuple[Any, ...]:
        """In the order of the jobs, once `run` has returned. Another thread may ask."""
        return tuple(self._records)

    @property
    def done(self) -> int:
        return len(self._records)

    @property
    def failures(self) -> list[Any]:
        return [record for record in self.records if record.failed]

    @property
    def progress_in_words(self) -> str:
        return f"{self.done:,} of {counted(self.total, 'run')} finished"

    def missing(self) -> list[Any]:
        """The jobs without a record. A failure is a record too."""
        answers, missing = Counter(record.key for record in self.records), []
        for job in self.experiment.jobs():
            if answers and answers[job.key]:
                answers[job.key] -= 1
            else:
                missing.append(job)
        return missing

    def run(self, on_progress: Callable[[], object] = lambda: None, **options: Any) -> None:
        """`options` are those of `run_jobs`: where the runs go, their log, and what stops them."""

        def heard(record: Any) -> None:
            self.add(record)
            on_progress()

        before = self.records
        self._records = [*before, *run_jobs(self.missing(), on_record=heard, **options)]

    def add(self, record: Any) -> None:
        self._records.append(record)
