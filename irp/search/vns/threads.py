"""Gives the chosen children their VNS, on several threads at once.

Each child has a random stream, a tally and a count of work of its own. The streams are drawn before the children are
shared out, and the rest is summed in order afterwards, so it does not matter which thread takes which child.

A limit of effort ends the VNS where it would end on one thread. A thread cannot know that place while earlier children
are still being polished, so it may go too far. Such a child is put back as it was, and polished again.
"""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from io import BytesIO
from queue import Empty, SimpleQueue

import numpy as np
from numpy.random import Generator

from irp.model import Parameters
from irp.search.chromosome import Pool
from irp.search.clock import Halt, halted
from irp.search.jit import Floats, Integers
from irp.search.problem import Problem
from irp.search.tally import new_tally
from irp.search.vns.neighbourhoods import enabled_flags
from irp.search.vns.search import vns
from irp.search.vns.state import new_state
from irp.search.work import TOTAL, new_work

SEED_BYTES = 16


@dataclass
class Task:
    """The VNS of one child."""

    child: int
    seed: int  # of its stream
    tally: Floats = field(default_factory=new_tally)
    work: Integers = field(default_factory=new_work)
    allowed: int = 0  # the work after which its VNS had to end


class Worker:
    """What one thread needs for itself."""

    def __init__(self, problem: Problem, pool: Pool, parameters: Parameters) -> None:
        self._problem, self._depth = problem, parameters.vns_depth or 0
        self._pool = pool._replace(
            last_stop=pool.last_stop.copy(), load=pool.load.copy(), driven=pool.driven.copy(), work=new_work()
        )
        self.state = new_state(problem, enabled_flags(problem, parameters.neighbourhoods))
        self.spent = 0  # on the children that it has finished in this generation
        self._rng = np.random.default_rng(0)
        self._origin = self._rng.bit_generator.state

    def polish(self, task: Task, allowed: int, halt: Halt) -> None:
        work = self._pool.work
        work.fill(0)
        halt = Halt(halt.stopped, halt.out_of_time, work, allowed)
        if not halted(halt):
            # Much faster than a new Generator, which Numba takes long to get to know.
            self._rng.bit_generator.state = {**self._origin, "state": {**self._origin["state"], "state": task.seed}}
            vns(self._problem, self.state, self._pool, task.child, self._depth, self._rng, task.tally, halt)
        task.work[:], task.allowed = work, allowed
        self.spent += work.item(TOTAL)


class Threads:
    def __init__(self, problem: Problem, pool: Pool, parameters: Parameters, cores: Callable[[], int] | None) -> None:
        self._new_worker = lambda: Worker(problem, pool, parameters)
        self._workers = [self._new_worker()]
        self._pool, self._is_limited = pool, parameters.effort is not None
        self._most, self._cores = parameters.threads, cores
        self._executor = ThreadPoolExecutor(parameters.threads, "vns")  # it starts a thread only when given work

    def improve(self, children: Integers, rng: Generator, tally: Floats, halt: Halt) -> None:
        if not len(children) or not self._workers[0].state.enabled.any():
            return
        seeds = BytesIO(rng.bytes(SEED_BYTES * len(children)))
        tasks = [Task(child, int.from_bytes(seeds.read(SEED_BYTES))) for child in children.tolist()]
        threads = min(self._most, len(children), self._cores() if self._cores else self._most)
        may_overrun = self._is_limited and threads > 1
        before = [(part, part[children]) for part in self._pool.chromosomes] if may_overrun else []
        self._share_out(tasks, max(threads, 1), halt)

        for index, task in enumerate(tasks):
            left = _work_left(halt)
            if may_overrun and task.allowed > left and task.work[TOTAL] >= left:
                for part, saved in before:
                    part[task.child] = saved[index]
                task.tally.fill(0)
                self._workers[0].polish(task, left, halt)
            halt.work[:] += task.work
        tally += sum(task.tally for task in tasks)

    def _share_out(self, tasks: list[Task], threads: int, halt: Halt) -> None:
        queue: SimpleQueue[Task] = SimpleQueue()
        for task in tasks:
            queue.put(task)
        self._workers += [self._new_worker() for _ in range(threads - len(self._workers))]
        for worker in self._workers:
            worker.spent = 0
        others = [self._executor.submit(self._work, worker, queue, halt) for worker in self._workers[1:threads]]
        self._work(self._workers[0], queue, halt)
        for other in others:
            other.result()

    def _work(self, worker: Worker, queue: SimpleQueue[Task], halt: Halt) -> None:
        left = _work_left(halt)
        while True:
            allowed = left - sum(each.spent for each in self._workers)  # first, so that it counts only earlier children
            try:
                task = queue.get_nowait()
            except Empty:
                return
            worker.polish(task, allowed, halt)

    def close(self) -> None:
        self._executor.shutdown(wait=False)


def _work_left(halt: Halt) -> int:
    return halt.most_work - halt.work.item(TOTAL)
