"""What the tabu search remembers: the changes that it may not undo, its habits, and the price of each broken rule."""

import math
from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from irp.model import HairStep, Parameters
from irp.search.jit import Floats, Integers, below, inline
from irp.search.problem import Problem, over
from irp.search.vns.routes import Routes

OVERLOAD, SHORTFALL = range(2)  # of the vehicle, and of the supplier
KINDS = (HairStep.REMOVE, HairStep.INSERT, HairStep.MOVE, HairStep.TRADE)
REMOVE, INSERT, MOVE, TRADE = range(len(KINDS))
TENURE_SPREAD = 0.5  # the paper's lambda
PENALTY_RANGE = (2.0**-10, 2.0**20)  # in typical visits for a typical quantity


class Memory(NamedTuple):
    tenure: int
    spread: int  # the most that chance adds to the tenure
    penalty_after: int
    moves: Integers  # [0]: how many have been made
    feasible_moves: Integers  # [0]: how many of them led to a solution that keeps both rules
    by_kind: Integers  # [kind]: a move that had to be left out, since all were tabu, has none
    tabu_until: Integers  # [t, i]: the move from which this visit may come or go again
    served: Integers  # [t, i]: in how many solutions the visit has been, since the habits were last forgotten
    penalty: Floats  # [OVERLOAD or SHORTFALL]: alpha and beta
    streak: Integers  # [OVERLOAD or SHORTFALL]: solutions in a row that broke the rule or, below zero, kept it


def new_memory(problem: Problem, parameters: Parameters) -> Memory:
    visits = (problem.periods, problem.customers + 1)
    spread = int(TENURE_SPREAD * math.sqrt(problem.customers * problem.periods))
    return Memory(
        tenure=parameters.tabu_tenure,
        spread=spread if parameters.tabu_tenure else 0,
        penalty_after=parameters.penalty_after,
        moves=np.zeros(1, dtype=np.int64),
        feasible_moves=np.zeros(1, dtype=np.int64),
        by_kind=np.zeros(len(KINDS), dtype=np.int64),
        tabu_until=np.zeros(visits, dtype=np.int64),
        served=np.zeros(visits, dtype=np.int64),
        penalty=np.full(2, problem.typical_cost / problem.typical_quantity),
        streak=np.zeros(2, dtype=np.int64),
    )


@inline
def forbid_undoing(memory: Memory, t: int, i: int, rng: Generator) -> None:
    memory.tabu_until[t, i] = memory.moves[0] + 1 + memory.tenure + below(rng, memory.spread + 1)


@inline
def is_tabu(memory: Memory, t: int, i: int) -> bool:
    return t >= 0 and memory.tabu_until[t, i] > memory.moves[0]


@inline
def excess(problem: Problem, routes: Routes, shift: Floats, other_shift: Floats) -> tuple[float, float]:
    """The overload and the shortfall, if each period's load changed by these two amounts."""
    overload, shortfall, shipped = 0.0, 0.0, 0.0
    for t in range(problem.periods):
        load = routes.load[t] + shift[t] + other_shift[t]
        shipped += load
        overload += over(problem, load, problem.capacity[0])
        shortfall += over(problem, shipped, problem.supply[t])
    return overload, shortfall


@inline
def fine(memory: Memory, overload: float, shortfall: float) -> float:
    return memory.penalty[OVERLOAD] * overload + memory.penalty[SHORTFALL] * shortfall


@inline
def adapt_penalty(problem: Problem, memory: Memory, rule: int, broken: bool) -> None:
    """Double it after a stretch of solutions that break its rule, and halve it after a stretch that keep it."""
    memory.streak[rule] = max(memory.streak[rule], 0) + 1 if broken else min(memory.streak[rule], 0) - 1
    if abs(memory.streak[rule]) == memory.penalty_after:
        unit, penalty = problem.typical_cost / problem.typical_quantity, memory.penalty[rule] * (2.0 if broken else 0.5)
        memory.penalty[rule] = min(max(penalty, PENALTY_RANGE[0] * unit), PENALTY_RANGE[1] * unit)
        memory.streak[rule] = 0
