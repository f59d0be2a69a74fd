"""Many runs in the background, for sweeps, benchmarks and many seeds of a simulation."""

from collections.abc import Sequence
from functools import partial
from typing import Any

import streamlit as st

from irp.experiments.running.cluster import server_scheduler
from irp.experiments.running.records import Job, Record
from irp.experiments.running.runner import run_jobs
from irp.model.wording import counted
from irp.ui.background.cores import CORES
from irp.ui.background.work import Work
from irp.ui.messages import plain, show_error

REFRESH_SECONDS = 0.5  # while a batch is running


class Batch(Work):
    """`records` grows as runs end. `context` is whatever the page needs to make sense of them."""

    def __init__(self, jobs: Sequence[Any], context: Any = None) -> None:
        super().__init__(_most_threads(jobs), shared=True)
        self.jobs = tuple(jobs)
        self.total = len(jobs)
        self.context = context
        self.trouble: str | None = None  # with the cluster
        self._records: list[Any] = []

    @classmethod
    def ended(cls, records: Sequence[Record], total: int, context: Any) -> "Batch":
        """As a file of saved work has it."""
        batch = cls((), context)
        batch.total, batch._records = total, list(records)
        return batch

    @property
    def records(self) -> tuple[Any, ...]:
        return tuple(self._records)

    def work(self) -> None:
        # Runs on a cluster take none of this server's cores.
        if scheduler := server_scheduler():
            where: dict[str, Any] = {"scheduler": scheduler, "on_trouble": partial(setattr, self, "trouble")}
        else:
            where = {"workers": batch_workers(self.jobs), "gate": self.claim}
        self._records = self.run(stop=self.signal, on_record=self._records.append, **where)

    def run(self, **options: Any) -> list[Any]:
        return run_jobs(self.jobs, **options)


def batch_workers(jobs: Sequence[Job]) -> int:
    """How many runs go at once while nobody else uses the server. A cluster may do better."""
    return max(1, CORES.count // _most_threads(jobs))


def _most_threads(jobs: Sequence[Any]) -> int:
    return max((job.parameters.threads for job in jobs if isinstance(job, Job)), default=1)


def batch_progress(batch: Batch, key: str) -> None:
    """A bar and a Cancel button while the batch runs, and afterwards whatever went wrong. Call it in a fragment."""
    records = batch.records
    done = f"{len(records)} of {counted(batch.total, 'run')} finished"
    if batch.alive:
        waiting = batch.delay or ("" if records else "Starting.")
        with st.container(horizontal=True, vertical_alignment="center", key=f"{key}_progress"):
            st.progress(len(records) / max(batch.total, 1), f"{done}. {waiting}")
            st.button(
                "Cancel",
                key=f"{key}_cancel",
                icon=":material/stop:",
                help="Stop now, and keep the runs that have finished.",
                on_click=batch.stop,
            )
        if batch.trouble:
            st.warning(plain(batch.trouble), icon=":material/cloud_off:")
    elif batch.error:
        show_error(batch.error)
    elif len(records) < batch.total:
        st.info(f"Cancelled: {done}.", icon=":material/stop_circle:")
    if failures := [record for record in records if record.failed]:
        first = failures[0]
        example = f"{first.title}: {first.reason}"
        st.warning(plain(f"{counted(len(failures), 'run')} failed. The first was {example}"), icon=":material/warning:")
