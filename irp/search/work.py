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
RANKING = _step("ranking a customer in a period", 8000)
GENERATION = _step("a generation", 140_000)
MEMBER = _step("a member in a generation", 400)
REPORTED_STOP = _step("a stop of a new best plan", 2200)
REPORTED_ROUTE = _step("a route of a new best plan", 23_000)
POLISHING = _step("starting a VNS", 100_000)

# On chromosomes. A gene is a customer in a period.
CHANGING = _step("a changed chromosome", 1200)
COPYING = _step("copying a gene", 2)
COMPARING = _step("comparing a gene", 2)
PRICING = _step("pricing a gene", 15)
UNLOADING = _step("a gene and a vehicle in a repair", 1)
SPLICING = _step("a place tried for a chain of stops", 5)
RESCHEDULING = _step("a customer passed while moving a visit", 5)
TIMING = _step("a gene in a mixed fleet", 10)

# In the VNS.
ROUND = _step("a round", 1400)
LOOKING = _step("looking for a move at a visit", 140)
GAIN = _step("the gain of a move", 9)
TAIL_STOP = _step("a stop of an overloaded route", 1)
DETOUR = _step("a detour", 3)
LABEL = _step("a label on a route", 8)
PLANNING = _step("planning a customer's period", 90)
ARC = _step("an arc in a pass", 2)
LISTING = _step("the arcs of a customer's period", 14)
DRIVER = _step("a driver tried in a mixed fleet", 15)
FLEET_STOP = _step("a stop of a move in a mixed fleet", 8)


def new_work() -> Integers:
    return np.zeros(len(STEPS) + 1, dtype=np.int64)


@inline
def spend(work: Integers, step: Step, count: int) -> None:
    work[step.place] += count
    work[TOTAL] += count * step.price
