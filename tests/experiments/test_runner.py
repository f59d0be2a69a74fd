import socket
import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager, suppress
from pathlib import Path

import psutil
import pytest

from irp.experiments.running import runner
from irp.experiments.running.cluster import ClusterWorkers
from irp.experiments.running.records import MAX_CURVE_POINTS, Job, record_result
from irp.experiments.running.run_log import RunLog
from irp.experiments.running.runner import run_jobs
from irp.experiments.sweeps.axes import Axis
from irp.model import Cost, InputError, Parameters, Plan, Result, Snapshot, Solution, Status, StopSignal
from irp.model.generator import generate
from irp.solving import solve
from tests.experiments.fakes import KillsEveryWorker, KillsOneWorker, LeavesItsMark, Raises, misbehaving
from tests.support import skip_unless_ci, triangle

QUICK = Parameters(population=6, generations=3, pvns=0.05)
JOBS = [Job(generate(customers=30, periods=4, seed=1), QUICK.replace(seed=QUICK.seed + run)) for run in range(5)]
ENDLESS = Parameters(generations=10**9)


@pytest.fixture(scope="module")
def costs():
    alone = [solve(job.instance, job.parameters).cost.total for job in JOBS]
    assert len(set(alone)) > 1, "the seeds must differ, or equal costs would show nothing"
    return pytest.approx(alone, rel=1e-12)


@pytest.fixture(scope="module")
def shared_cluster(costs):
    try:
        from distributed import LocalCluster
    except ImportError:
        skip_unless_ci("needs the extra [cluster]")
    settings = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "threads_per_worker": 1}
    with LocalCluster(n_workers=2, silence_logs=50, **settings) as cluster:
        yield cluster


@pytest.fixture
def cluster(shared_cluster):
    shared_cluster.wait_for_workers(2)  # one that an earlier test killed may still be starting again
    return shared_cluster


def in_threads(jobs, **options):
    with ThreadPoolExecutor(2) as executor:
        return run_jobs(jobs, executor=executor, workers=2, **options)


def wait_until(condition):
    while not condition():  # the suite's timeout ends a wait that would never finish
        time.sleep(0.02)


@contextmanager
def stop_once(condition):
    stop = StopSignal()
    threading.Thread(target=lambda: (wait_until(condition), stop.set()), daemon=True).start()
    yield stop


@pytest.mark.parametrize("workers", [1, 2])
def test_local_workers_give_the_costs_of_runs_made_alone(costs, workers):
    assert [record.cost for record in run_jobs(JOBS, workers=workers)] == costs


@pytest.mark.slow
def test_a_cluster_gives_the_same_costs(costs, cluster):
    assert [record.cost for record in run_jobs(JOBS, scheduler=cluster.scheduler_address)] == costs


@pytest.mark.slow
def test_stop_ends_a_run_on_the_cluster(cluster, tmp_path):
    mark = tmp_path / "began"
    with stop_once(mark.exists) as stop:
        job = Job(misbehaving(LeavesItsMark, str(mark)), ENDLESS)
        assert run_jobs([job], scheduler=cluster.scheduler_address, stop=stop) == []
    with cluster.get_client() as client:
        wait_until(lambda: not any(client.run(lambda dask_worker: len(dask_worker.active_threads)).values()))


@pytest.mark.slow
def test_a_batch_survives_losing_a_dask_worker(costs, cluster, tmp_path):
    mark = tmp_path / "died"
    fatal = Job(misbehaving(KillsOneWorker, str(mark)), QUICK)
    first, *rest = run_jobs([fatal, *JOBS], scheduler=cluster.scheduler_address)
    assert mark.exists()
    assert first.cost == pytest.approx(solve(triangle(), QUICK).cost.total)
    assert [record.cost for record in rest] == costs


@pytest.mark.slow
def test_a_job_that_kills_its_worker_sinks_no_other(costs):
    first, *rest = run_jobs([Job(misbehaving(KillsEveryWorker), QUICK), *JOBS], workers=2)
    assert first.failed
    assert "worker died" in first.reason
    assert [record.cost for record in rest] == costs


def test_a_run_that_raises_is_reported_and_tried_again_on_resuming(costs, tmp_path):
    path = tmp_path / "runs.csv"
    first, *rest = in_threads([Job(misbehaving(Raises), QUICK), *JOBS], log=RunLog(path))
    assert (first.status, first.reason) == ("failed", "ZeroDivisionError: a planted fault")
    assert [record.cost for record in rest] == costs
    in_threads([Job(triangle(), QUICK), *JOBS], log=RunLog(path))
    assert [record.status for record in RunLog(path).records] == ["feasible"] * 6


def test_stop_keeps_what_finished_and_ends_the_worker(tmp_path):
    mark, path = tmp_path / "began", tmp_path / "runs.csv"
    jobs = [JOBS[0], Job(misbehaving(LeavesItsMark, str(mark)), ENDLESS), JOBS[1]]
    with stop_once(mark.exists) as stop:
        records = run_jobs(jobs, workers=1, stop=stop, log=RunLog(path))
    assert [record.seed for record in records] == [1]
    assert RunLog(path).records == records
    assert not psutil.pid_exists(int(mark.read_text()))


def test_an_interrupted_batch_runs_only_the_rest(costs, tmp_path):
    def interrupt(record):
        raise KeyboardInterrupt

    path, fresh = tmp_path / "runs.csv", []
    with pytest.raises(KeyboardInterrupt):
        in_threads(JOBS, log=RunLog(path), on_record=interrupt)
    records = in_threads(JOBS, log=RunLog(path), on_result=lambda job, result: fresh.append(result.plan))
    assert len(fresh) == 4
    assert all(fresh)
    assert [record.cost for record in records] == costs
    assert sorted(RunLog(path).records, key=lambda record: record.seed) == records


def test_each_job_holds_a_place_at_the_gate():
    class OnePlace:
        def __init__(self):
            self.events = []

        def try_enter(self):
            if free := self.events[-1:] != ["in"]:
                self.events.append("in")
            return free

        def leave(self):
            self.events.append("out")

    gate = OnePlace()
    assert len(in_threads(JOBS, gate=gate)) == 5
    assert gate.events == ["in", "out"] * 5


def test_an_infeasible_instance_is_an_answer_and_not_a_failure():
    [record] = in_threads([Job(triangle(capacity=1), QUICK)])
    assert (record.status, record.cost, record.curve) == ("infeasible", None, ())
    assert "Harbour" in record.reason


def test_a_long_curve_keeps_its_ends():
    bests = [Solution(Plan(()), Cost(1000 - step, 0, 0), step, step / 10) for step in range(300)]
    history = tuple(Snapshot(generation=best.generation, seconds=40, progress=1, best=best) for best in bests)
    result = Result(instance=triangle(), parameters=QUICK, status=Status.FEASIBLE, history=history)
    record = record_result(Job(triangle(), QUICK), result)
    assert len(record.curve) == MAX_CURVE_POINTS
    assert (record.curve[0][:3], record.curve[-1][:3], record.seconds_to_best) == ((0, 0, 1000), (299, 29.9, 701), 29.9)


@pytest.mark.parametrize(
    ("options", "message"),
    [({"workers": 0}, "number of workers"), ({"workers": 2, "scheduler": "never contacted"}, "not both")],
)
def test_bad_options_are_refused(options, message):
    with pytest.raises(InputError, match=message):
        run_jobs(JOBS, **options)


def test_a_scheduler_without_dask_names_the_extra(monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(InputError, match=r"\.\[cluster\]"):
        run_jobs(JOBS, scheduler="never contacted")


@pytest.mark.slow
def test_a_scheduler_that_does_not_answer_is_one_sentence(cluster, monkeypatch):
    monkeypatch.setattr("irp.experiments.running.cluster.CONNECT_SECONDS", 0.2)
    with socket.socket() as silent, pytest.raises(InputError, match="No Dask scheduler answers"):
        silent.bind(("127.0.0.1", 0))
        run_jobs(JOBS, scheduler=f"tcp://127.0.0.1:{silent.getsockname()[1]}")


@pytest.mark.parametrize(
    ("settings", "options", "expected"),
    [
        ({}, {}, 8),
        ({"threads": 3}, {}, 2),
        ({"threads": 16}, {}, 1),
        ({"threads": 3, "algorithm": "ga"}, {}, 8),
        ({"threads": 3}, {"workers": 6}, 6),
    ],
)
def test_workers_leave_a_core_for_each_thread(monkeypatch, settings, options, expected):
    def refuse(count):
        raise InputError(f"{count} workers")

    monkeypatch.setattr(runner, "local_cores", lambda: 8)
    monkeypatch.setattr(runner, "LocalWorkers", refuse)
    with pytest.raises(InputError, match=f"^{expected} workers"):
        run_jobs([Job(triangle(), QUICK), Job(triangle(), QUICK.replace(**settings))], **options)


@pytest.mark.slow
def test_a_cluster_gets_fewer_jobs_of_several_threads(cluster):
    for threads, jobs in ((1, 2), (2, 1), (4, 1)):
        with closing(ClusterWorkers(cluster.scheduler_address, threads)) as workers:
            assert workers.capacity() == jobs


def test_two_functions_of_one_name_are_refused():
    first, second = (lambda child, rng: child), (lambda child, rng: child)
    with pytest.raises(InputError, match="Two different functions for the mutation are both called 'own:<lambda>'"):
        run_jobs([Job(triangle(), QUICK.replace(mutation=function)) for function in (first, second)])
    with pytest.raises(InputError, match="Two different functions"):
        Axis("mutation", (first, second))
    assert Axis("mutation", (first, first, "swap")).labels == ["own:<lambda>", "swap"]


@pytest.mark.slow
def test_workers_end_with_a_parent_that_is_killed(tmp_path):
    mark = tmp_path / "began"
    code = f"""from tests.experiments.test_runner import *
run_jobs([Job(misbehaving(LeavesItsMark, {str(mark)!r}), ENDLESS)], workers=1)"""
    parent = psutil.Popen([sys.executable, "-c", code], cwd=Path(__file__).parents[2], stderr=subprocess.DEVNULL)
    wait_until(mark.exists)
    family = parent.children(recursive=True)
    assert int(mark.read_text()) in [child.pid for child in family]
    parent.kill()  # and not waited for, so that its id lives on, as it does on Windows
    for child in family:
        with suppress(psutil.NoSuchProcess):
            wait_until(lambda child=child: child.status() == psutil.STATUS_ZOMBIE)
    parent.wait()
