"""How long a sweep will take."""

from collections.abc import Hashable
from dataclasses import replace

from irp.experiments.running.estimate import RunTimes, time_runs
from irp.experiments.sweeps.sweep import Sweep
from irp.ui.background.batch import workers_for
from irp.ui.background.work import Work


class Forecast(Work):
    """Times the beginning of a few of a sweep's runs."""

    def __init__(self, sweep: Sweep) -> None:
        self._jobs = replace(sweep, runs=1).jobs()
        super().__init__(sweep.threads)
        self.workers = workers_for(sweep.threads)
        self.times: RunTimes | None = None

    def work(self) -> None:
        self.wait_for_kernels(job.parameters for job in self._jobs)
        with self.core() as entered:
            times = time_runs(self._jobs, self.signal) if entered else None
        self.times = None if self.signal.is_set() else times


def timed_subject(sweep: Sweep) -> Hashable:
    """All that the time of one run depends on."""
    fingerprints = tuple(instance.fingerprint for instance in sweep.instances)
    return fingerprints, sweep.axes, tuple(each.changes for each in sweep.named), sweep.base.replace(seed=0)
