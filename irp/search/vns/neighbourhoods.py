"""The neighbourhoods. Each shakes the trial plan around one customer, more with `width`, to leave a local optimum.

All that the search knows of one stands in its `@shake_for`. Neither their order here nor in Neighbourhood matters.
"""

from collections.abc import Callable, Collection, Sequence
from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from irp.model import Neighbourhood
from irp.search.clock import Halt
from irp.search.jit import Flags, as_int, below, between, inner
from irp.search.problem import Problem
from irp.search.tally import OR_OPT, SWAP, TWO_OPT
from irp.search.vns.route_descent import note_new_legs
from irp.search.vns.shaking import (
    NOBODY,
    Replanning,
    choose_period_change,
    random_moves,
    replan,
    steered_group,
    visit_of,
)
from irp.search.vns.state import VnsState

PENALTY_NOISE = (0.5, 2.0)  # re-planning sees the penalty times a factor from this range

# Called with the centre and the width. It changes the routes itself, or names customers to be re-planned, or both.
Shaker = Callable[[Problem, VnsState, int, int, Generator], Replanning]


class Definition(NamedTuple):
    shaker: Shaker
    weight: float  # how often it is chosen, beside the others
    changes_visits: bool  # and so is off while the schedule is fixed
    replans_everyone: bool  # in the descent that follows, which makes it rarer on large instances


_defined: dict[Neighbourhood, Definition] = {}


def shake_for(
    name: Neighbourhood, *, weight: float, changes_visits: bool = False, replans_everyone: bool = False
) -> Callable[[Shaker], Shaker]:
    def define(shaker: Shaker) -> Shaker:
        _defined[name] = Definition(inner(shaker), weight, changes_visits, replans_everyone)
        return shaker

    return define


@shake_for(Neighbourhood.SWAP, weight=0.03)
def _swaps(problem: Problem, state: VnsState, centre: int, width: int, rng: Generator) -> Replanning:
    random_moves(problem, state, as_int(SWAP), centre, width, rng)
    return NOBODY


@shake_for(Neighbourhood.TWO_OPT, weight=0.01)
def _two_opts(problem: Problem, state: VnsState, centre: int, width: int, rng: Generator) -> Replanning:
    random_moves(problem, state, as_int(TWO_OPT), centre, width, rng)
    return NOBODY


@shake_for(Neighbourhood.OR_OPT, weight=0.08)
def _or_opts(problem: Problem, state: VnsState, centre: int, width: int, rng: Generator) -> Replanning:
    random_moves(problem, state, as_int(OR_OPT), centre, width, rng)
    return NOBODY


@shake_for(Neighbourhood.CUSTOMER, weight=0.05, changes_visits=True)
def _customer(problem: Problem, state: VnsState, centre: int, width: int, rng: Generator) -> Replanning:
    """Often steered, since a lone customer otherwise goes straight back."""
    return steered_group(problem, state, centre, as_int(1), 0.5, rng)


@shake_for(Neighbourhood.GROUP, weight=1.0, changes_visits=True)
def _group(problem: Problem, state: VnsState, centre: int, width: int, rng: Generator) -> Replanning:
    return steered_group(problem, state, centre, min(width + 1, problem.customers), 0.25, rng)


@shake_for(Neighbourhood.PERIOD, weight=1.5, changes_visits=True, replans_everyone=True)
def _period(problem: Problem, state: VnsState, centre: int, width: int, rng: Generator) -> Replanning:
    _, own_route = visit_of(problem, state.trial, centre, rng)
    closed, opened, size = choose_period_change(problem, state.trial, state.group, centre, own_route, rng)
    return Replanning(size, closed, opened, 1 + below(rng, size), True)


# Kernels know a neighbourhood by its index, and look it up here.
SHAKERS, WEIGHTS, CHANGES_VISITS, REPLANS_EVERYONE = zip(*(_defined[name] for name in Neighbourhood), strict=True)


def enabled_flags(problem: Problem, chosen: Collection[Neighbourhood]) -> Flags:
    flags = np.array([name in chosen for name in Neighbourhood])
    return flags & ~np.array(CHANGES_VISITS) if problem.fixed_schedule else flags


@inner
def choose_neighbourhood(problem: Problem, enabled: Flags, rng: Generator) -> int:
    chosen, total = 0, 0.0
    for neighbourhood in range(len(enabled)):
        weight = WEIGHTS[neighbourhood] * enabled[neighbourhood]
        if REPLANS_EVERYONE[neighbourhood]:
            weight /= problem.customers + 10
        total += weight
        if rng.random() * total < weight:
            chosen = neighbourhood
    return chosen


def _by_index(shakers: Sequence[Shaker]) -> Callable[..., Replanning]:
    """A kernel cannot look up a function in a list, so this builds the chain of ifs that does the same."""
    first = shakers[0]
    if len(shakers) == 1:
        return inner(lambda index, problem, state, centre, width, rng: first(problem, state, centre, width, rng))
    others = _by_index(shakers[1:])

    @inner
    def call(index: int, problem: Problem, state: VnsState, centre: int, width: int, rng: Generator) -> Replanning:
        if index == 0:
            return first(problem, state, centre, width, rng)
        return others(index - 1, problem, state, centre, width, rng)

    return call


_call_shaker = _by_index(SHAKERS)


@inner
def shake(
    problem: Problem,
    state: VnsState,
    neighbourhood: int,
    centre: int,
    width: int,
    penalty: float,
    rng: Generator,
    halt: Halt,
) -> None:
    """Shake the trial plan, and note as pending the visits that it changed."""
    if CHANGES_VISITS[neighbourhood]:
        penalty *= between(rng, *PENALTY_NOISE)
    replanning = _call_shaker(neighbourhood, problem, state, centre, width, rng)
    if replanning.size:
        replan(problem, state, replanning, penalty, rng, halt)
    note_new_legs(state.pending, state.trial, state.current)
