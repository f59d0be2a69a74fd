"""A population and the operators that act on it: the Python face of the kernels.

The members are the first chromosomes of the pool, and the children of a generation the next.
"""

from collections.abc import Callable

import numpy as np

from irp.model import (
    InputError,
    Instance,
    Members,
    OwnOperator,
    Parameters,
    Plan,
    Replacement,
    Selection,
)
from irp.model.operators import Operator
from irp.search.chromosome import BYTES_PER_GENE, decode, encode, new_pool
from irp.search.clock import Clock
from irp.search.diversity import survey
from irp.search.jit import Integers
from irp.search.operators.crossover import breed
from irp.search.operators.mutation import mutate
from irp.search.operators.own import Own
from irp.search.operators.region_crossover import new_region
from irp.search.operators.replacement import crowd, keep_best_two
from irp.search.operators.seeding import seed_members
from irp.search.operators.selection import by_fitness, select_by_tournament, select_uniformly
from irp.search.problem import build_problem
from irp.search.ranking import ranking
from irp.search.tally import new_tally
from irp.search.vns.threads import Threads
from irp.search.work import RANKING, spend

MAX_BYTES = 820_000_000


class Population:
    def __init__(
        self,
        instance: Instance,
        parameters: Parameters,
        clock: Clock,
        cores: Callable[[], int] | None = None,
        start: Plan | None = None,
    ) -> None:
        """A `start` takes the place of the ranking's plan."""
        self.parameters = parameters = parameters.resolved(instance)
        self.size = size = parameters.population or 0
        largest = MAX_BYTES // (2 * BYTES_PER_GENE * instance.size * instance.periods)
        if size > largest:
            raise InputError(f"The population must be at most {largest} on so large an instance.", "population")
        self.clock = clock
        self.rng = np.random.default_rng(parameters.seed)
        self.problem = build_problem(instance, parameters.scope)
        self.pool = new_pool(self.problem, 2 * size + 1, clock.work)
        self.tally = new_tally()
        self.members = np.arange(size, dtype=np.int64)
        self._children = np.arange(size, size + size // 2 * 2, dtype=np.int64)
        self._ranked = 2 * size  # the chromosome that keeps the ranking's plan
        self._region = new_region(self.problem)
        self._own = {
            kind: Own(kind, operator, instance, self.problem, self.pool)
            for kind, operator in parameters.operators.items()
            if isinstance(operator, OwnOperator)
        }
        self._threads = Threads(self.problem, self.pool, parameters, cores)
        encode(self.problem, self.pool, self._ranked, start or ranking(instance, self._ranking_must_end).plan)

    def _ranking_must_end(self) -> bool:
        """It asks before each period that it fills, which is how its work is counted."""
        spend(self.pool.work, RANKING, self.problem.customers)
        return self.clock.is_over()

    def seed(self, is_restart: bool = False) -> None:
        seed_members(self.problem, self.pool, self._ranked, self.size, is_restart, self.rng, self.clock.halt)

    def select(self) -> Integers:
        """The families: each row is two parents, and the indices of their two children."""
        if self.parameters.selection is Selection.UNIFORM:
            parents = select_uniformly(self.size, self.rng)
        else:
            parents = select_by_tournament(self.problem, self.pool, self.size, self.rng)
        return np.concatenate((parents, self._children.reshape(-1, 2)), axis=1)

    def cross(self, families: Integers, pc: float) -> Integers:
        own, kind = self._own.get("crossover"), _number(self.parameters.crossover)
        ours = 0.0 if own else pc  # a user's crossover starts from copies
        breed(self.problem, self.pool, families, ours, kind, self._region, self.rng, self.tally, self.clock.halt)
        if own:
            for mother, father, one, other in self._drawn(families, pc).tolist():
                if not self.clock.is_over():
                    own.cross(mother, father, one, self.rng, self.tally)
                    own.cross(father, mother, other, self.rng, self.tally)
        return self._children

    def mutate(self, children: Integers, pm: float) -> None:
        if own := self._own.get("mutation"):
            for child in self._drawn(children, pm).tolist():
                if not self.clock.is_over():
                    own.mutate(child, self.rng, self.tally)
        else:
            kind = _number(self.parameters.mutation)
            mutate(self.problem, self.pool, children, pm, kind, self.rng, self.tally, self.clock.halt)

    def improve(self, children: Integers, pvns: float) -> None:
        """Each child gets a VNS with probability Pvns."""
        if pvns:
            self._threads.improve(self._drawn(children, pvns), self.rng, self.tally, self.clock.halt)

    def replace(self, families: Integers) -> Integers:
        """Returns the survivors, each as the index that it had in its family."""
        survivors = self.members.copy()
        if self.parameters.replacement is Replacement.FAMILY:
            keep_best_two(self.pool, families, survivors)
        else:
            crowd(self.pool, families, self.parameters.replacement is Replacement.NICHE, survivors)
        return survivors

    def _drawn(self, candidates: Integers, probability: float) -> Integers:
        return candidates[self.rng.random(len(candidates)) < probability]

    def leader(self) -> int:
        return int(by_fitness(self.pool, self.size)[0])

    def fitness(self, c: int) -> tuple[float, float]:
        """The cost and the excess."""
        return float(self.pool.cost[c]), float(self.pool.excess[c])

    def plan(self, c: int) -> Plan:
        return decode(self.problem, self.pool, c)

    def feasible_costs(self) -> list[float]:
        return self.pool.cost[: self.size][self.pool.excess[: self.size] == 0].tolist()

    def survey(self, leader: int) -> tuple[Members, float]:
        """The members as a snapshot shows them, and their diversity."""
        distances = np.empty(self.size)
        diversity = survey(self.pool, leader, distances)
        return Members.of(self.pool.cost[: self.size], distances, self.pool.excess[: self.size] == 0), diversity

    def close(self) -> None:
        self._threads.close()


def _number(operator: object) -> int:
    """A user's own has none."""
    return operator.number if isinstance(operator, Operator) else 0
