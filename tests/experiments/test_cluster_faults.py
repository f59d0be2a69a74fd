"""Real schedulers and workers, each in a process of its own, that are wrong, die or freeze."""

import socket
import subprocess
import sys
from pathlib import Path

import psutil
import pytest

from irp.algorithms import method_of
from irp.experiments.running import cluster
from irp.experiments.running.records import Job
from irp.experiments.running.run_log import RunLog
from irp.experiments.running.runner import run_jobs
from irp.model import InputError, Parameters, StopSignal
from irp.version import VERSION
from tests.experiments.fakes import KillsEveryWorker, misbehaving
from tests.support import skip_unless_ci, triangle, until

pytestmark = pytest.mark.slow

ROOT = str(Path(__file__).parents[2])
QUICK = Job(triangle(), Parameters(population=4, generations=1))
ENDLESS = Job(triangle(), Parameters(generations=10**9))
COPIES = {"none": {}, "older": {"__init__.py": ""}, "other": {"__init__.py": "", "version.py": "VERSION = '1.1.0+0'"}}
NONE = "no IRP Lab, or one older than 1.1"
FAULTS = {"none": NONE, "older": NONE, "other": r"another copy of IRP Lab, 1\.1\.0\+0"}


class Cluster:
    def __init__(self, folder):
        self.folder, self.processes = folder, []
        with socket.create_server(("127.0.0.1", 0)) as probe:
            self.port = probe.getsockname()[1]
        self.address = f"tcp://127.0.0.1:{self.port}"

    def scheduler(self, copy=None):
        return self._start("scheduler", copy, f"--port={self.port}")

    def worker(self, copy=None):
        return self._start("worker", copy, self.address, "--no-nanny", "--nthreads=1")

    def _start(self, role, copy, *arguments):
        for name, text in COPIES.get(copy, {}).items():
            (self.folder / "irp").mkdir(exist_ok=True)
            (self.folder / "irp" / name).write_text(text)
        found = "sys.modules['irp'] = None" if copy == "none" else f"sys.path.insert(0, {'' if copy else ROOT!r})"
        code = f"import sys; {found}; from distributed.cli.dask_{role} import main; main()"
        private = ["--host=127.0.0.1", "--no-dashboard", "--dashboard-address=127.0.0.1:0"]
        command = [sys.executable, "-c", code, *arguments, *private]
        self.processes.append(psutil.Popen(command, cwd=self.folder, stderr=subprocess.DEVNULL))
        return self.processes[-1]

    def wait_for(self, workers):
        from distributed import Client

        with Client(self.address, timeout=60, set_as_default=False) as client:
            client.wait_for_workers(workers)

    def run(self, jobs, **options):
        return run_jobs(jobs, scheduler=self.address, **options)


@pytest.fixture
def dask(tmp_path):
    try:
        import distributed  # noqa: F401
    except ImportError:
        skip_unless_ci("needs the extra [cluster]")
    method_of(QUICK.parameters).compile()
    started = Cluster(tmp_path)
    yield started
    for process in started.processes:
        if process.poll() is None:
            process.kill()
            process.wait()


@pytest.mark.parametrize("copy", COPIES)
def test_a_worker_with_the_wrong_copy_is_named_before_any_work_and_lives(dask, copy):
    _, _, wrong = dask.scheduler(), dask.worker(), dask.worker(copy)
    dask.wait_for(2)
    with pytest.raises(InputError, match=rf"^The Dask worker at tcp://127\S+ has {FAULTS[copy]}\. This copy is 1\."):
        dask.run([QUICK], on_record=lambda _: pytest.fail("A run was made."))
    assert wrong.poll() is None


def test_the_scheduler_needs_it_too(dask):
    dask.scheduler("none"), dask.worker()
    dask.wait_for(1)
    with pytest.raises(InputError, match=f"^The Dask scheduler has {NONE}"):
        dask.run([QUICK])


def test_a_wrong_worker_that_joins_later_is_mentioned_and_gets_no_runs(dask):
    dask.scheduler(), dask.worker()
    dask.wait_for(1)
    said, late, since, stop = [], [], [], StopSignal()

    def join_once(record):
        if not late:
            late.append(dask.worker("none"))
            dask.wait_for(2)
        if said:
            since.append(record)
        if len(since) == 3:
            stop.set()

    jobs = [Job(triangle(), Parameters(time_limit=0.1, seed=seed)) for seed in range(500)]
    records = dask.run(jobs, on_record=join_once, on_trouble=said.append, stop=stop)
    assert {(record.status, record.version) for record in records} == {("feasible", VERSION)}
    assert said[0].endswith(f"has {NONE}. It gets no runs.")
    assert late[0].poll() is None


@pytest.mark.parametrize(
    ("victim", "blow", "notice", "ending"),
    [
        ("worker", "kill", "The Dask cluster has no workers left.", "has had no workers for 3 s"),
        ("scheduler", "suspend", "The Dask scheduler does not answer.", "has not answered for 3 s"),
        ("scheduler", "terminate", "", "has shut down"),
        ("scheduler", "kill", "", "has shut down"),
    ],
)
def test_a_cluster_that_fails_is_told_in_words_and_keeps_what_finished(dask, monkeypatch, victim, blow, notice, ending):
    started = {"scheduler": dask.scheduler(), "worker": dask.worker()}
    dask.wait_for(1)
    said, path = [], dask.folder / "runs.csv"

    def strike(_):
        getattr(started[victim], blow)()
        if blow == "suspend":
            monkeypatch.setattr(cluster, "SILENCE_SECONDS", 1.5)

    def lose_patience(trouble):
        """Only once the trouble is the one that is meant: a busy machine makes any cluster slow."""
        said.append(trouble)
        if notice and trouble and trouble.startswith(notice):
            monkeypatch.setattr(cluster, "PATIENCE_SECONDS", 3)

    with pytest.raises(InputError, match=f"{ending}.*the runs that had finished are kept"):
        dask.run([QUICK, ENDLESS], log=RunLog(path), on_record=strike, on_trouble=lose_patience)
    assert not notice or said[-1].startswith(notice)
    assert [record.status for record in RunLog(path).records] == ["feasible"]


def test_a_batch_goes_on_when_a_worker_comes_back(dask):
    _, first = dask.scheduler(), dask.worker()
    dask.wait_for(1)
    said = []

    def lose_it(_):
        if first.poll() is None:
            first.kill()
            until(lambda: first.poll() is not None)

    def replace_it(trouble):
        said.append(trouble)
        if trouble:
            dask.worker()

    again = Job(triangle(), QUICK.parameters.replace(seed=2))
    assert [record.failed for record in dask.run([QUICK, again], on_record=lose_it, on_trouble=replace_it)] == [0, 0]
    assert [bool(trouble) for trouble in said] == [True, False]


def test_a_run_that_kills_every_worker_fails_in_words(dask, monkeypatch):
    monkeypatch.setenv("DASK_DISTRIBUTED__SCHEDULER__ALLOWED_FAILURES", "0")
    dask.scheduler(), dask.worker(), dask.worker()
    dask.wait_for(2)
    (record,) = dask.run([Job(misbehaving(KillsEveryWorker), QUICK.parameters)])
    assert record.reason == "Every worker that took this run died; it may have run out of memory."
