"""Gives the chosen children their VNS, on several threads at once.

Each child has a random stream and a tally of its own, drawn before the work is shared out and summed in order after it,
so it does not matter which thread takes which child.
"""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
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

Task = tuple[int, int, Floats]  # a child, the seed of its stream, and its tally


class Worker:
    """What one thread needs for itself."""

    def __init__(self, problem: Problem, pool: Pool, parameters: Parameters) -> None:
        self._problem, self._depth = problem, parameters.vns_depth or 0
        self._pool = pool._replace(last_stop=pool.last_stop.copy(), load=pool.load.copy())
        self.state = new_state(problem, enabled_flags(problem, parameters.neighbourhoods))
        self._rng = np.random.default_rng(0)
        self._origin = self._rng.bit_generator.state

    def work(self, tasks: SimpleQueue[Task], halt: Halt) -> None:
        while not halted(halt):
            try:
                child, seed, tally = tasks.get_nowait()
            except Empty:
                return
            # Much faster than a new Generator, which Numba takes long to get to know.
            self._rng.bit_generator.state = {**self._origin, "state": {**self._origin["state"], "state": seed}}
            vns(self._problem, self.state, self._pool, child, self._depth, self._rng, tally, halt)


class Threads:
    def __init__(self, problem: Problem, pool: Pool, parameters: Parameters, cores: Callable[[], int] | None) -> None:
        self._new_worker = lambda: Worker(problem, pool, parameters)
        self._workers = [self._new_worker()]
        self._most, self._cores = parameters.threads, cores
        self._executor = ThreadPoolExecutor(parameters.threads, "vns")  # it starts a thread only when given work

    def improve(self, children: Integers, rng: Generator, tally: Floats, halt: Halt) -> None:
        if not len(children) or not self._workers[0].state.enabled.any():
            return
        tallies = [new_tally() for _ in children]
        tasks: SimpleQueue[Task] = SimpleQueue()
        for child, own_tally in zip(children.tolist(), tallies, strict=True):
            tasks.put((child, int.from_bytes(rng.bytes(16)), own_tally))

        count = min(self._most, len(children), self._cores() if self._cores else self._most)
        self._workers += [self._new_worker() for _ in range(count - len(self._workers))]
        others = [self._executor.submit(worker.work, tasks, halt) for worker in self._workers[1 : max(count, 1)]]
        self._workers[0].work(tasks, halt)
        for other in others:
            other.result()
        tally += sum(tallies)

    def close(self) -> None:
        self._executor.shutdown(wait=False)
