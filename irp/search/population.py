"""A population and the operators that act on it: the Python face of the kernels."""

import numpy as np

from irp.model import InputError, Instance, Parameters, Plan
from irp.search.chromosome import BYTES_PER_GENE, decode, encode, new_pool
from irp.search.clock import Clock
from irp.search.crossover import breed
from irp.search.diversity import diversity
from irp.search.jit import Integers
from irp.search.mutation import mutate
from irp.search.problem import build_problem
from irp.search.ranking import ranking
from irp.search.seeding import seed_members
from irp.search.selection import fittest, keep_best_two, select_families
from irp.search.tally import new_tally
from irp.search.vns.effort import neighbourhoods_in_use, vns_rounds
from irp.search.vns.search import vns
from irp.search.vns.workshop import new_workshop

MAX_BYTES = 600_000_000


class Population:
    def __init__(self, instance: Instance, parameters: Parameters, clock: Clock) -> None:
        size = parameters.resolved(instance).population or 0
        largest = MAX_BYTES // (2 * BYTES_PER_GENE * instance.size * instance.periods)
        if size > largest:
            raise InputError(f"The population must be at most {largest} on so large an instance.", "population")
        self.clock = clock
        self.rng = np.random.default_rng(parameters.seed)
        self.problem = build_problem(instance, parameters.scope)
        self.workshop = new_workshop(self.problem, parameters.neighbourhoods)
        self._neighbourhoods = self.workshop.enabled.copy()
        self.tally = new_tally()
        self.members = np.arange(size, dtype=np.int64)
        self.vacant = np.arange(size, size + size // 2 * 2, dtype=np.int64)
        self.pool = new_pool(self.problem, 2 * size + 1)
        self._ranked = 2 * size  # the slot that keeps the ranking's plan
        self._age = 0  # generations since seeding
        encode(self.problem, self.pool, self._ranked, ranking(instance, clock.is_over).plan)

    def seed(self) -> None:
        self._age = 0
        seed_members(self.problem, self.pool, self._ranked, self.members, self.rng, self.clock.halt)

    def select(self) -> Integers:
        self._age += 1
        return select_families(self.members, self.vacant, self.rng)

    def cross(self, families: Integers, pc: float) -> Integers:
        breed(self.problem, self.pool, families, pc, self.rng, self.tally, self.clock.halt)
        return families[:, 2:].flatten()

    def mutate(self, children: Integers, pm: float) -> None:
        mutate(self.problem, self.pool, children, pm, self.rng, self.tally, self.clock.halt)

    def improve(self, children: Integers, pvns: float) -> None:
        """Each child gets a VNS with probability Pvns. The fittest of them gets a long one."""
        chosen = children[self.rng.random(len(children)) < pvns]
        self.workshop.enabled[:] = neighbourhoods_in_use(self._neighbourhoods, self._age)
        if len(chosen) and self.workshop.enabled.any():
            short, long = vns_rounds(self.problem, self._age)
            for child in chosen:
                self._vns(child, short)
            self._vns(fittest(self.pool, chosen), long)

    def _vns(self, child: int, rounds: int) -> None:
        if not self.clock.is_over():
            vns(self.problem, self.workshop, self.pool, int(child), rounds, self.rng, self.tally, self.clock.halt)

    def replace(self, families: Integers) -> None:
        keep_best_two(self.pool, families, self.members, self.vacant)

    def leader(self) -> int:
        return fittest(self.pool, self.members)

    def fitness(self, c: int) -> tuple[float, float]:
        """The cost and the excess."""
        return float(self.pool.cost[c]), float(self.pool.excess[c])

    def plan(self, c: int) -> Plan:
        return decode(self.problem, self.pool, c)

    def feasible_costs(self) -> list[float]:
        return self.pool.cost[self.members][self.pool.excess[self.members] == 0].tolist()

    def diversity(self) -> float:
        return diversity(self.problem, self.pool, self.members)
