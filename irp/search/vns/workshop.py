"""All that one VNS works with, allocated once for a run."""

from collections.abc import Collection
from typing import NamedTuple

import numpy as np

from irp.model import Neighbourhood
from irp.search.jit import Flags, Floats, Integers
from irp.search.problem import Problem
from irp.search.tally import CUSTOMER, new_tally
from irp.search.vns.agenda import Agenda, new_agenda
from irp.search.vns.quantities import Network, new_network
from irp.search.vns.replanning import Planner, new_planner
from irp.search.vns.routes import Routes, new_routes


class Workshop(NamedTuple):
    enabled: Flags  # [neighbourhood]
    trial: Routes  # being changed
    current: Routes  # what a rejected change falls back to
    best: Routes
    agenda: Agenda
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
        agenda=new_agenda(problem),
        planner=new_planner(problem),
        network=new_network(problem),
        group=np.zeros(problem.customers + 1, dtype=np.int64),
        unreported=new_tally(),
    )
