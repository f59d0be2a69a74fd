"""All that one VNS works with, allocated once for each thread of a run."""

from typing import NamedTuple

import numpy as np

from irp.search.jit import Flags, Floats, Integers, inline
from irp.search.problem import Problem
from irp.search.tally import new_tally
from irp.search.vns.quantities import Network, new_network
from irp.search.vns.replanning import Planner, new_planner
from irp.search.vns.routes import Routes, copy_changes, new_routes
from irp.search.vns.visit_set import VisitSet, new_visit_set


class VnsState(NamedTuple):
    enabled: Flags  # [neighbourhood]
    trial: Routes  # being changed
    current: Routes  # what a rejected change falls back to
    best: Routes
    pending: VisitSet  # the visits that the descent has yet to look at
    planner: Planner
    network: Network
    group: Integers  # scratch: some customers
    unreported: Floats  # a tally for the moves that only tidy up after a shake


def new_state(problem: Problem, enabled: Flags) -> VnsState:
    return VnsState(
        enabled=enabled,
        trial=new_routes(problem),
        current=new_routes(problem),
        best=new_routes(problem),
        pending=new_visit_set(problem),
        planner=new_planner(problem),
        network=new_network(problem),
        group=np.zeros(problem.customers + 1, dtype=np.int64),
        unreported=new_tally(),
    )


# `trial.touched` holds where the trial differs from the current plan, and `current.touched` where that differs from the
# best. Nothing reads `best.touched`.


@inline
def accept(state: VnsState) -> None:
    copy_changes(state.trial, state.current, state.trial.touched, state.current.touched)


@inline
def undo(state: VnsState) -> None:
    copy_changes(state.current, state.trial, state.trial.touched, state.best.touched)


@inline
def remember(state: VnsState) -> None:
    """The current plan becomes the best."""
    copy_changes(state.current, state.best, state.current.touched, state.best.touched)
