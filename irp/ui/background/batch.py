"""Many runs in the background: sweeps, benchmarks, and many seeds of a simulation."""

from collections.abc import Hashable, Sequence
from dataclasses import replace
from functools import partial
from typing import Any, Self

from irp.experiments.running.cluster import server_scheduler
from irp.experiments.running.records import Job, record_failure
from irp.experiments.running.runner import resumed, run_jobs
from irp.experiments.simulations.study import run_simulations
from irp.keeping.database import StorageError
from irp.keeping.searches import KeptBenchmark, KeptSweep, so_far, table_row
from irp.keeping.simulations import KeptStudy, study_row
from irp.ui.background.cores import CORES
from irp.ui.background.work import Work
from irp.version import VERSION


class Batch(Work):
    """`records` grows as runs end, and each is stored before it is there."""

    can_finish = True  # whether what is stored says which runs it lacks
    run = staticmethod(run_jobs)
    row = staticmethod(table_row)

    def __init__(self, kept: Any, jobs: Sequence[Any], total: int) -> None:
        """`jobs` are those still to be run."""
        super().__init__(_most_threads(jobs))
        self.kept, self.jobs, self.total = kept, tuple(jobs), total
        self.records: tuple[Any, ...] = kept.records
        self.trouble: str | None = None  # with the cluster

    def content(self) -> Any:
        return replace(self.kept, records=self.records)

    @property
    def of_another_version(self) -> bool:
        return any(getattr(record, "version", VERSION) != VERSION for record in self.records)

    def finish(self) -> None:
        """Run what it lacks. Another click, or another tab, may have done that already."""
        latest = self.of(self.visitor.shelf.get(self.item_id))
        if latest and not latest.alive and len(latest.records) < latest.total:
            self.restored(latest.content()).keep(self.item_id)

    @property
    def progress(self) -> float:
        return len(self.records) / max(self.total, 1)

    @property
    def news(self) -> Hashable:
        return None  # each row is stored as it comes

    def work(self) -> None:
        # Runs on a cluster take none of this server's cores.
        if scheduler := server_scheduler():
            where: dict[str, Any] = {"scheduler": scheduler, "on_trouble": partial(setattr, self, "trouble")}
        else:
            where = {"workers": batch_workers(self.jobs), "gate": self.claim}
        before = self.records
        self.records = (*before, *self.run(self.jobs, stop=self.signal, on_record=self._add, **where))

    def _add(self, record: Any) -> None:
        with self._storing:
            try:
                self.visitor.shelf.append(self.item_id, *self.row(record), so_far(len(self.records) + 1, self.total))
            except StorageError as error:
                self.unstored = str(error)
            self.records += (record,)


class SweepBatch(Batch):
    kept: KeptSweep

    @classmethod
    def restored(cls, content: KeptSweep) -> Self:
        jobs = content.sweep.jobs()
        done = resumed(jobs, [replace(record, status="") for record in content.records])  # a failure is an answer too
        return cls(content, [job for index, job in enumerate(jobs) if index not in done], len(jobs))


class BenchmarkBatch(Batch):
    kept: KeptBenchmark
    can_finish = False

    @classmethod
    def restored(cls, content: KeptBenchmark) -> Self:
        return cls(content, (), content.total)

    @property
    def planned(self) -> Sequence[Any]:
        """A record for each instance and algorithm, also before they have run."""
        first = [job for job in self.jobs if job.parameters.seed == self.jobs[0].parameters.seed]
        return [record_failure(job, "Not run yet.") for job in first] or self.records


class StudyBatch(Batch):
    kept: KeptStudy
    run = staticmethod(run_simulations)  # type: ignore[assignment]
    row = staticmethod(study_row)  # type: ignore[assignment]

    @classmethod
    def restored(cls, content: KeptStudy) -> Self:
        jobs, done = content.study.jobs(), {record.scenario for record in content.records}
        return cls(content, [job for job in jobs if job.scenario not in done], len(jobs))


def batch_workers(jobs: Sequence[Job]) -> int:
    """How many runs go at once while nobody else uses the server. A cluster may do better."""
    return max(1, CORES.count // _most_threads(jobs))


def _most_threads(jobs: Sequence[Any]) -> int:
    return max((job.parameters.threads for job in jobs if isinstance(job, Job)), default=1)
