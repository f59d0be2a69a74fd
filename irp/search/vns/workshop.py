"""All that one VNS works with, allocated once for each thread of a run."""

from collections.abc import Collection
from typing import NamedTuple

import numpy as np

from irp.model import Neighbourhood
from irp.search.jit import Flags, Floats, Integers, inline
from irp.search.problem import Problem
from irp.search.tally import CUSTOMER, new_tally
from irp.search.vns.quantities import Network, new_network
from irp.search.vns.replanning import Planner, new_planner
from irp.search.vns.routes import Routes, copy_changes, new_routes
from irp.search.vns.visit_set import VisitSet, new_visit_set


class Workshop(NamedTuple):
    enabled: Flags  # [neighbourhood]
    trial: Routes  # being changed
    current: Routes  # what a rejected change falls back to
    best: Routes
    agenda: VisitSet
    planner: Planner
    network: Network
    group: Integers  # scratch: some customers
    unreported: Floats  # a tally for the moves that only tidy up after a shake


def new_workshop(problem: Problem, neighbourhoods: Collection[Neighbourhood]) -> Workshop:
    enabled = np.array([neighbourhood in neighbourhoods for neighbourhood in Neighbourhood])
    if problem.fixed_schedule:
        enabled[CUSTOMER:] = False
    return Workshop(
        enabled=enabled,
        trial=new_routes(problem),
        current=new_routes(problem),
        best=new_routes(problem),
        agenda=new_visit_set(problem),
        planner=new_planner(problem),
        network=new_network(problem),
        group=np.zeros(problem.customers + 1, dtype=np.int64),
        unreported=new_tally(),
    )


# `trial.touched` holds where the trial differs from the current plan, and `current.touched` where that differs from the
# best. Nothing reads `best.touched`.


@inline
def accept(shop: Workshop) -> None:
    copy_changes(shop.trial, shop.current, shop.trial.touched, shop.current.touched)


@inline
def undo(shop: Workshop) -> None:
    copy_changes(shop.current, shop.trial, shop.trial.touched, shop.best.touched)


@inline
def remember(shop: Workshop) -> None:
    """The current plan becomes the best."""
    copy_changes(shop.current, shop.best, shop.current.touched, shop.best.touched)
