"""The VNS one move at a time, for showing. It calls the search's own operators uncompiled: keep the instance small."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass
from enum import StrEnum

import numpy as np

from irp.model import Instance, Neighbourhood, Plan, Scope, StopSignal
from irp.search.chromosome import NO_VISIT, decode, encode, new_pool
from irp.search.clock import Clock
from irp.search.jit import below
from irp.search.problem import build_problem, is_better
from irp.search.tally import CUSTOMER
from irp.search.vns.decoding import read_chromosome, write_chromosome
from irp.search.vns.neighbourhoods import REPLANS_EVERYONE, choose_neighbourhood, enabled_flags, shake
from irp.search.vns.quantities import list_customers, optimise_quantities
from irp.search.vns.replanning import put_back, take_out
from irp.search.vns.route_descent import NO_MOVE, improve_visit, note_every_visit, note_new_legs
from irp.search.vns.routes import is_depot, price_routes
from irp.search.vns.state import accept, new_state, remember, undo
from irp.search.vns.visit_set import take

NEIGHBOURHOODS = tuple(Neighbourhood)
STRICT_PENALTY = 100  # typical visits for a typical quantity of excess


class Phase(StrEnum):
    SHAKE = "shake"
    DESCEND = "descend"
    ACCEPT = "accept"
    WIDEN = "widen"  # the round is undone, and the next shake is larger


@dataclass(frozen=True)
class Step:
    phase: Phase
    neighbourhood: Neighbourhood | None
    width: int
    before: Plan
    after: Plan


def vns_steps(
    instance: Instance,
    plan: Plan,
    *,
    rounds: int,
    seed: int = 1,
    neighbourhoods: Collection[Neighbourhood] = NEIGHBOURHOODS,
) -> Iterator[Step]:
    """A descent from the plan, then rounds of shaking at temperature zero: only a better plan is accepted."""
    walk = _Walk(instance, plan, seed, neighbourhoods)
    problem, state = walk.problem, walk.state
    note_every_visit(problem, state.pending, state.trial)
    yield from walk.descend(replan=True)
    for _ in range(rounds if neighbourhoods else 0):
        accept(state)
        remember(state)
        neighbourhood = choose_neighbourhood(problem, state.enabled, walk.rng)
        shake(
            problem,
            state,
            neighbourhood,
            1 + below(walk.rng, problem.customers),
            walk.width,
            walk.penalty,
            walk.rng,
            walk.halt,
        )
        yield walk.step(Phase.SHAKE, neighbourhood)
        yield from walk.descend(replan=REPLANS_EVERYONE[neighbourhood])
        if is_better(*price_routes(problem, state.trial), *price_routes(problem, state.best)):
            yield walk.step(Phase.ACCEPT)
            walk.width = 1
        else:
            walk.go_back()
            yield walk.step(Phase.WIDEN)
            walk.width += 1


class _Walk:
    def __init__(self, instance: Instance, plan: Plan, seed: int, neighbourhoods: Collection[Neighbourhood]) -> None:
        self.problem = build_problem(instance, Scope.FULL)
        self.state = new_state(self.problem, enabled_flags(self.problem, neighbourhoods))
        self.pool = new_pool(self.problem, 1)
        self.rng, self.halt = np.random.default_rng(seed), Clock(None, StopSignal()).halt
        self.penalty = STRICT_PENALTY * self.problem.typical_cost / self.problem.typical_quantity
        self.plan, self.width = plan, 1
        encode(self.problem, self.pool, 0, plan)
        read_chromosome(self.problem, self.pool, 0, self.state.trial)

    def go_back(self) -> None:
        write_chromosome(self.problem, self.state.best, self.pool, 0, self.state.group)
        read_chromosome(self.problem, self.pool, 0, self.state.trial)

    def step(self, phase: Phase, neighbourhood: int | None = None) -> Step:
        write_chromosome(self.problem, self.state.trial, self.pool, 0, self.state.group)
        before, self.plan = self.plan, decode(self.problem, self.pool, 0)
        name = None if neighbourhood is None else NEIGHBOURHOODS[neighbourhood]
        return Step(phase, name, self.width, before, self.plan)

    def descend(self, replan: bool) -> Iterator[Step]:
        yield from self._improve_routes()
        if replan and self.state.enabled[CUSTOMER]:
            for i in range(1, self.problem.customers + 1):
                yield from self._replan(i)
            yield from self._improve_routes()
        if not self.problem.fill_up:
            before = price_routes(self.problem, self.state.trial)
            count = list_customers(self.problem, self.state.trial, self.state.network, self.problem.customers, self.rng)
            optimise_quantities(self.problem, self.state.trial, self.state.network, count, self.penalty, self.halt)
            if price_routes(self.problem, self.state.trial) != before:
                yield self.step(Phase.DESCEND)

    def _improve_routes(self) -> Iterator[Step]:
        state = self.state
        while state.pending.size[0]:
            t, i = take(state.pending)
            if state.trial.route[t, i] != NO_VISIT and not is_depot(self.problem, i):
                move, *_ = improve_visit(
                    self.problem, state.trial, state.pending, state.enabled, self.penalty, t, i, self.halt
                )
                if move != NO_MOVE:
                    yield self.step(Phase.DESCEND, move)

    def _replan(self, i: int) -> Iterator[Step]:
        problem, state = self.problem, self.state
        accept(state)
        take_out(problem, state.trial, i)
        put_back(problem, state.trial, state.planner, i, self.penalty, self.halt.work)
        if is_better(*price_routes(problem, state.trial), *price_routes(problem, state.current)):
            note_new_legs(state.pending, state.trial, state.current)
            yield self.step(Phase.DESCEND, CUSTOMER)
        else:
            undo(state)
