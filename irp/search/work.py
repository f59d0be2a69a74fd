"""Counts the search's work, which makes a limit of effort the same on every machine.

Each kind of step has a price: about the nanoseconds that it takes on one core. The prices are whole numbers, so that
sums are exact. `python -m scripts.measure_effort fit` finds them again after a change to the kernels.
"""

from typing import NamedTuple

import numpy as np

from irp.search.jit import Integers, inline

WORK_PER_EFFORT = 10**9
TOTAL = 0  # the place of the priced sum in an array of work. The other places count the steps of each kind


class Step(NamedTuple):
    place: int
    price: int


STEPS: dict[str, Step] = {}


def _step(name: str, price: int) -> Step:
    STEPS[name] = Step(len(STEPS) + 1, price)
    return STEPS[name]


# In Python.
RANKING = _step("ranking a customer in a period", 5000)
GENERATION = _step("a generation", 150_000)
MEMBER = _step("a member in a generation", 300)
REPORTING = _step("a gene of a new best plan", 2000)
POLISHING = _step("starting a VNS", 60_000)

# On chromosomes. A gene is a customer in a period.
COPYING = _step("copying a gene", 1)
COMPARING = _step("comparing a gene", 1)
PRICING = _step("pricing a gene", 8)
UNLOADING = _step("a gene and a vehicle in a repair", 2)
SEEDING = _step("a random gene", 30)
ORDERING = _step("a gene in OX", 8)
SPLICING = _step("a place tried for a chain of stops", 4)
RESCHEDULING = _step("a customer passed while moving a visit", 3)

# In the VNS.
DECODING = _step("reading and writing a gene", 60)
ROUND = _step("a round", 1000)
TOUCHING = _step("a stop changed in a round", 40)
LOOKING = _step("looking for a move at a visit", 200)
DETOUR = _step("a detour", 4)
LABEL = _step("a label on a route", 10)
PLANNING = _step("planning a customer's period", 60)
ARC = _step("an arc in a pass", 2)
LISTING = _step("the arcs of a customer's period", 10)


def new_work() -> Integers:
    return np.zeros(len(STEPS) + 1, dtype=np.int64)


@inline
def spend(work: Integers, step: Step, count: int) -> None:
    work[step.place] += count
    work[TOTAL] += count * step.price
