"""Follows a run: its best plan so far, whether it has stalled, and the snapshots that report on it."""

import math
from statistics import fmean

from irp.model import Instance, Parameters, Snapshot, Solution, evaluate
from irp.search.clock import Clock
from irp.search.population import Population
from irp.search.problem import is_better
from irp.search.tally import contributions, made_by
from irp.search.work import GENERATION, MEMBER, REPORTED_ROUTE, REPORTED_STOP, spend

NOTHING_YET = (0.0, math.inf)  # a cost and an excess that anything beats


class Progress:
    def __init__(self, instance: Instance, parameters: Parameters, population: Population, clock: Clock) -> None:
        self._instance, self._parameters, self._population, self._clock = instance, parameters, population, clock
        self._best: Solution | None = None
        self._best_fitness = self._leader_fitness = NOTHING_YET
        self._idle_generations = self._starts = 0

    def has_stalled(self) -> bool:
        return 0 < self._parameters.restart_after <= self._idle_generations

    def start_afresh(self) -> None:
        self._leader_fitness = NOTHING_YET
        self._starts += 1

    def snapshot(self, generation: int) -> Snapshot:
        spend(self._clock.work, GENERATION, 1)
        spend(self._clock.work, MEMBER, self._population.size)
        leader = self._population.leader()
        self._follow(leader, generation)
        members, diversity = self._population.survey(leader)
        costs, seconds, effort = self._population.feasible_costs(), self._clock.seconds, self._clock.effort
        return Snapshot(
            generation=generation,
            seconds=seconds,
            effort=effort,
            progress=self._parameters.share_done(generation, seconds, effort),
            best=self._best,
            mean_cost=fmean(costs) if costs else None,
            feasible_share=len(costs) / len(self._population.members),
            diversity=diversity,
            restarts=self._starts - 1,
            contributions=contributions(self._population.tally),
            members=members,
        )

    def _follow(self, leader: int, generation: int) -> None:
        _, excess = fitness = self._population.fitness(leader)
        self._idle_generations += 1
        if is_better(*fitness, *self._leader_fitness):
            self._leader_fitness, self._idle_generations = fitness, 0
        if excess == 0 and is_better(*fitness, *self._best_fitness):
            plan = self._population.plan(leader)
            evaluation = evaluate(self._instance, plan)  # the kernels propose, the plain evaluator decides
            spend(self._clock.work, REPORTED_STOP, len(list(plan.stops())))
            spend(self._clock.work, REPORTED_ROUTE, self._instance.periods * self._population.problem.vehicles)
            if evaluation.feasible:
                self._best_fitness = fitness
                operators = made_by(self._population.pool.changed_by[leader])
                self._best = Solution(
                    plan, evaluation.cost, generation, self._clock.seconds, operators, self._clock.effort
                )
