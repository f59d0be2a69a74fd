"""An experiment in the background: a sweep, a benchmark, or many seeds of a simulation."""

from collections.abc import Hashable
from dataclasses import replace
from functools import partial
from typing import Any, Self

from irp.experiments.batch import Batch
from irp.experiments.running.cluster import server_scheduler
from irp.keeping.database import StorageError
from irp.keeping.experiments import KeptExperiment
from irp.ui.background.cores import CORES
from irp.ui.background.work import Work
from irp.version import VERSION


class RunsWork(Work):
    """Work whose runs go to the server's cores, or to its cluster."""

    trouble: str | None = None  # with the cluster

    def where(self) -> dict[str, Any]:
        """As options of the runner."""
        if scheduler := server_scheduler():  # runs on a cluster take none of this server's cores
            return {"scheduler": scheduler, "on_trouble": partial(setattr, self, "trouble")}
        return {"workers": workers_for(self.claim.width), "gate": self.claim}


class BatchWork(Batch, RunsWork):
    """Each record is stored before it is among the `records`."""

    experiment: Any

    def __init__(self, kept: KeptExperiment) -> None:
        Batch.__init__(self, kept.experiment, kept.records)
        Work.__init__(self, kept.experiment.threads)
        self.kept, self.total = kept, kept.total

    @classmethod
    def restored(cls, content: KeptExperiment) -> Self:
        return cls(content)

    def content(self) -> KeptExperiment:
        return replace(self.kept, records=self.records)

    @property
    def of_another_version(self) -> bool:
        """New runs cannot join those. A benchmark that was stored without its instances is of one too."""
        older = any(getattr(record, "version", VERSION) != VERSION for record in self.records)
        return older or not self.experiment.instances

    def finish(self) -> None:
        """Run what it lacks. Another click, or another tab, may have done that already."""
        latest = self.of(self.visitor.shelf.get(self.item_id))
        if latest and not latest.alive and latest.done < latest.total:
            self.restored(latest.content()).keep(self.item_id)

    @property
    def progress(self) -> float:
        return self.done / max(self.total, 1)

    @property
    def news(self) -> Hashable:
        return None  # each row is stored as it comes

    def work(self) -> None:
        self.run(stop=self.signal, **self.where())

    def add(self, record: Any) -> None:
        with self._storing:
            try:
                self.visitor.shelf.append(self.item_id, *self.kept.row(record), self.kept.so_far(self.done + 1))
            except StorageError as error:
                self.unstored = str(error)
            super().add(record)


def workers_for(threads: int) -> int:
    """How many runs go at once while nobody else uses the server. A cluster may do better."""
    return max(1, CORES.count // threads)
