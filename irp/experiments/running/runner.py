"""The one runner behind `irp bench`, `irp sweep`, `irp tune`, `irp simulate` and their pages."""

import threading
import time
from collections import defaultdict, deque
from collections.abc import Callable, Generator, Hashable, Iterable, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, Executor, Future, wait
from contextlib import closing, contextmanager, nullcontext
from dataclasses import replace
from functools import partial
from typing import Any, Protocol

from irp.algorithms import METHODS
from irp.experiments.running.cluster import ClusterWorkers, OnTrouble
from irp.experiments.running.ctrl_c import ctrl_c_deferred
from irp.experiments.running.records import Job, Record, check_own_names
from irp.experiments.running.run_log import RunLog
from irp.experiments.running.workers import BorrowedWorkers, LocalWorkers, Outcome, Task, Workers, local_cores
from irp.model import Algorithm, InputError, Result, StopSignal
from irp.model.errors import whole_number
from irp.model.parameters import DEFAULT_OPERATORS

MAX_WORKERS = 1024
POLL_SECONDS = 0.1


class Gate(Protocol):
    """Lets a server share its cores between batches: each job holds one place while it runs."""

    def try_enter(self) -> bool:
        """Take a place if one is free. Never blocks; it is asked again shortly."""

    def leave(self) -> None: ...


def run_jobs(
    jobs: Sequence[Any],
    *,
    workers: int | None = None,
    scheduler: str | None = None,
    executor: Executor | None = None,
    log: RunLog | None = None,
    stop: StopSignal | None = None,
    gate: Gate | None = None,
    on_record: Callable[[Any], object] | None = None,
    on_result: Callable[[Job, Result], object] | None = None,
    on_trouble: OnTrouble | None = None,
) -> list[Any]:
    """Run the jobs of the search or of simulations, and return the records of those that finish, in their order.

    Jobs go to `workers` local processes, to the Dask `scheduler`, or to your own `executor`, `workers` at a time.
    By default there are as many as give each thread a core.

    A job that `log` already holds is not run again. `on_record` hears of every record, the resumed ones first, and
    `on_result` gets each new run's plan. A run that fails gives a record that says why. `on_trouble` hears why a
    cluster holds the runs up.
    """
    worker_count(workers, scheduler)  # refused before the log is touched
    for field in DEFAULT_OPERATORS:
        check_own_names((getattr(job.parameters, field) for job in jobs if isinstance(job, Job)), field)
    with ctrl_c_deferred():
        records = resumed(jobs, log.records if log else ())
        waiting = [index for index in range(len(jobs)) if index not in records]
        if log:
            log.prepare()
        if on_record:
            for index in sorted(records):
                on_record(records[index])

    tasks = [jobs[index] for index in waiting]
    runner = open_runner(tasks, workers, scheduler, executor, stop, gate, on_trouble)
    with closing(log) if log else nullcontext(), runner as perform, closing(perform(tasks)) as ending:
        for place, (record, result) in ending:
            with ctrl_c_deferred():  # a run is saved, logged once and counted, or none of them
                if result and on_result:
                    on_result(jobs[waiting[place]], result)  # before the row, so that a logged run always has its plan
                if log:
                    log.append(record)
                records[waiting[place]] = record
                if on_record:
                    on_record(record)
    return [records[index] for index in sorted(records)]


@contextmanager
def open_runner(
    tasks: Sequence[Task[Outcome]],
    workers: int | None = None,
    scheduler: str | None = None,
    executor: Executor | None = None,
    stop: StopSignal | None = None,
    gate: Gate | None = None,
    on_trouble: OnTrouble | None = None,
) -> Iterator[Callable[[Sequence[Task[Outcome]]], Generator[tuple[int, Outcome], None, None]]]:
    """Workers that suit these tasks, until the block ends.

    It gives a function that takes any number of lists of tasks, and yields each task's index and outcome as it ends.
    """
    threads, stop = cores_per_job(tasks), stop or StopSignal()
    count = worker_count(workers, scheduler, threads)
    if tasks and not scheduler:
        _compile_first(tasks, stop)
    if not tasks or stop.is_set():
        yield lambda _: (outcome for outcome in list[Any]())
        return
    with closing(_open_workers(count, scheduler, executor, threads, on_trouble)) as pool:
        yield partial(_keep_busy, pool=pool, gate=gate or _OpenGate(), stop=stop)


def resumed(jobs: Sequence[Job], earlier: Iterable[Record]) -> dict[int, Record]:
    """The earlier records that answer these jobs, by the job's index. Content and version decide, then names."""
    unclaimed: dict[Hashable, list[Record]] = defaultdict(list)
    for record in earlier:
        if not record.failed:
            unclaimed[record.key, record.version].append(record)
    found: dict[int, Record] = {}
    keys = [(job.key, job.version) for job in jobs] if unclaimed else []
    for any_name in (False, True):
        for index, (job, key) in enumerate(zip(jobs, keys, strict=False)):
            matches = [record for record in unclaimed[key] if any_name or record.instance == job.name]
            if matches and index not in found:
                unclaimed[key].remove(matches[0])
                found[index] = replace(matches[0], instance=job.name, parameters=job.parameters)
    return found


def cores_per_job(jobs: Sequence[Task[object]]) -> int:
    """The most that any of them keeps busy, so that no mix of them takes more cores than there are."""
    return max((job.cores for job in jobs), default=1)


def worker_count(workers: int | None, scheduler: str | None, threads: int = 1) -> int:
    if workers is None:
        return max(1, local_cores() // threads)
    if scheduler:
        raise InputError("Give a number of workers or a scheduler, not both.", "workers")
    return whole_number(workers, "The number of workers", "workers", 1, MAX_WORKERS)


def _open_workers(
    count: int, scheduler: str | None, executor: Executor | None, threads: int, on_trouble: OnTrouble | None
) -> Workers:
    if executor:
        return BorrowedWorkers(executor, count)
    return ClusterWorkers(scheduler, threads, on_trouble) if scheduler else LocalWorkers(count)


def _compile_first(tasks: Sequence[Task[object]], stop: StopSignal) -> None:
    """Fill the cache on disk once, so that the workers only load it. In a thread, so that `stop` is still heard."""
    algorithms = {task.parameters.algorithm if isinstance(task, Job) else Algorithm.MA for task in tasks}

    def compile_all() -> None:
        for algorithm in algorithms:
            METHODS[algorithm].compile()

    compiling = threading.Thread(target=compile_all, daemon=True)
    compiling.start()
    while compiling.is_alive() and not stop.is_set():
        compiling.join(POLL_SECONDS)


def _keep_busy(
    jobs: Sequence[Task[Outcome]], pool: Workers, gate: Gate, stop: StopSignal
) -> Generator[tuple[int, Outcome], None, None]:
    waiting = deque(range(len(jobs)))
    running: dict[Future[Outcome], int] = {}
    tried_again: set[int] = set()
    try:
        while (waiting or running) and not stop.is_set():
            capacity = pool.capacity()
            while waiting and len(running) < capacity and gate.try_enter():
                index = waiting.popleft()
                running[_submitted(pool, jobs[index], gate)] = index
            for future in _finished(running):
                index = running.pop(future)
                gate.leave()
                if _lost_its_worker(future) and index not in tried_again:
                    tried_again.add(index)
                    waiting.appendleft(index)
                else:
                    yield index, _outcome(jobs[index], future)
    finally:
        for _ in running:
            gate.leave()


def _submitted(pool: Workers, job: Task[Outcome], gate: Gate) -> Future[Outcome]:
    try:
        return pool.submit(job)
    except (BrokenExecutor, OSError) as error:
        refused: Future[Outcome] = Future()
        refused.set_exception(error)
        return refused
    except BaseException:
        gate.leave()
        raise


def _finished(running: dict[Future[Outcome], int]) -> set[Future[Outcome]]:
    if not running:
        time.sleep(POLL_SECONDS)
    return wait(running, POLL_SECONDS, FIRST_COMPLETED).done


def _lost_its_worker(future: Future[Outcome]) -> bool:
    return future.cancelled() or isinstance(future.exception(), BrokenExecutor)


def _outcome(job: Task[Outcome], future: Future[Outcome]) -> Outcome:
    if _lost_its_worker(future):
        return job.failure("The worker died twice during this run; it may have run out of memory.")
    if error := future.exception():
        reason = str(error) if isinstance(error, InputError) else f"{type(error).__name__}: {error}"
        return job.failure(reason)
    return future.result()


class _OpenGate:
    def try_enter(self) -> bool:
        return True

    def leave(self) -> None:
        pass
