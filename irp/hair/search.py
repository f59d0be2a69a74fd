"""HAIR's main loop: tabu moves, the improvement of each new best plan, and a jump when none comes."""

import math
from collections.abc import Iterator
from contextlib import ExitStack, closing
from itertools import cycle

from irp.hair.progress import Progress
from irp.hair.start import first_plan
from irp.hair.walker import Walker
from irp.model import HairStep, Instance, Parameters, Plan, Snapshot, StopSignal
from irp.model.operators import START
from irp.model.parameters import MOVES_PER_ROUND
from irp.search.clock import Clock


def tabu_search(
    instance: Instance, parameters: Parameters, stop: StopSignal | None = None, start: Plan | None = None
) -> Iterator[Snapshot]:
    """A snapshot of the start, then one after each round. The clock waits for the reader."""
    parameters = parameters.resolved(instance)
    with ExitStack() as at_end:
        clock = at_end.enter_context(closing(Clock(parameters.most_seconds, stop or StopSignal())))
        with clock:
            search = at_end.enter_context(closing(Search(instance, parameters, clock)))
        rounds, finished = search.rounds(start), False
        while not finished:
            with clock:
                next(rounds)
                is_over = clock.is_over()  # asked first, or the last snapshot might fall just short of the limit
                snapshot = search.progress.end_round()
                finished = is_over or snapshot.progress == 1
            yield snapshot


class Search:
    def __init__(self, instance: Instance, parameters: Parameters, clock: Clock) -> None:
        from irp.hair.improvement import Improvement  # SciPy is slow to load, and most runs do not need it

        self._instance, self._clock, self._jump_after = instance, clock, parameters.jump_after
        # On a tight instance, moves alone may take long to find a first plan. After so many, a program tries.
        rounds = math.ceil(instance.size * instance.periods / MOVES_PER_ROUND)
        self._rescue_at = rounds * MOVES_PER_ROUND if parameters.mip_nodes else None
        self._walker = Walker(instance, parameters, clock)
        self._improvement = Improvement(instance, parameters.mip_nodes, self._walker, clock)
        self.progress = Progress(instance, parameters, self._walker, clock)

    def close(self) -> None:
        self._improvement.close()

    def rounds(self, start: Plan | None) -> Iterator[None]:
        """Without end. A round is so many moves, a step of the improvement that gains, or a jump."""
        progress, improved = self.progress, None
        progress.offer(self._walker.go_to(first_plan(self._instance, start)), START)
        yield
        while True:
            self._walk()
            if progress.best is None and self._walker.moves == self._rescue_at:
                self._repair(HairStep.REVISIT)
            yield
            if progress.best is improved and self._jump_after and self._walker.habit_length >= self._jump_after:
                self._walker.jump()
                self._repair(HairStep.JUMP)
                yield
            if progress.best and progress.best is not improved:
                yield from self._improve(progress.best.plan)
                improved = progress.best

    def _walk(self) -> None:
        until = self._walker.moves + MOVES_PER_ROUND
        while move := self._walker.walk(until, self.progress.record):
            self.progress.offer(self._walker.plan(), move)

    def _repair(self, step: HairStep) -> None:
        self.progress.count(step)
        plan = self._walker.plan()
        plan = self._improvement.repaired(plan, new_routes=self.progress.best is None) or plan
        self.progress.offer(self._walker.go_to(plan), step)

    def _improve(self, plan: Plan) -> Iterator[None]:
        """Each step for as long as it gains, and round again until none does. The search goes on from the result."""
        steps, failures = self._improvement.steps, 0
        for step, attempt in cycle(steps.items()):
            while not self._clock.is_over():
                self.progress.count(step)
                if not self.progress.offer(better := attempt(plan), step):
                    break
                plan, failures = self._walker.go_to(better), 0
                yield
            failures += 1
            if failures == len(steps):
                break
        self._walker.go_to(plan)
        self._walker.forget_habits()
