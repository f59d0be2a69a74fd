"""For an instance with no plan: the smallest changes that give one. Each comes with the plan that shows it."""

import time
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

from irp.model import Instance, Parameters, Plan, why_infeasible
from irp.model.greedy_plan import greedy_plan
from irp.search import compile_kernels
from irp.solving import snapshots
from irp.what_if.changes import changed_settings, changes_in_words
from irp.what_if.easing import easings, lifting_locks
from irp.what_if.fleet_easing import without_idle_time
from irp.what_if.steps import Easing
from irp.what_if.taking_back import cut_down

SECONDS = 6.0  # after which a change is no longer made smaller
CUTTING_SECONDS = 2.0  # and then for leaving out those of its parts that need not change
SHORT_SEARCH = Parameters(population=10, generations=8, pvns=0.5, vns_depth=60, time_limit=0.3)


@dataclass(frozen=True)
class WayOut:
    instance: Instance  # with the change
    plan: Plan
    words: str
    settings: dict[str, Any]  # the change, where it is to the capacity, the number of vehicles, the policy or the cover


def find_ways_out(instance: Instance) -> list[WayOut]:
    """One for each kind of change that is enough alone, or else one that combines them. None if there is a plan."""
    compile_kernels()
    if _plan_for(instance, search=True):
        return []
    kinds = easings(instance)
    return _offers(instance, _each_alone(instance, kinds) or _combined(instance, kinds))


def fewest_locks_to_lift(instance: Instance) -> WayOut | None:
    """For an instance whose locks leave no plan. None if it has one after all, or none without them either."""
    compile_kernels()
    if _plan_for(instance, search=True):
        return None
    return next(iter(_offers(instance, _each_alone(instance, [lifting_locks(instance)]))), None)


def _offers(instance: Instance, found: Sequence[tuple[Instance, Plan]]) -> list[WayOut]:
    end, offers = time.monotonic() + CUTTING_SECONDS, []
    finders = [partial(_plan_for, search=search) for search in (False, True)]
    for done, (eased, first_plan) in enumerate(found):
        deadline = _share_of(end, len(found) - done)
        for smallest in cut_down(instance, eased, first_plan, finders):
            changed, plan = smallest
            if time.monotonic() > deadline:
                break
        changed = without_idle_time(instance, changed, plan)
        if changed != instance:  # or the longer search has found that it has a plan as it is
            offers.append(
                WayOut(changed, plan, changes_in_words(instance, changed), changed_settings(instance, changed))
            )
    return offers


def _each_alone(instance: Instance, kinds: Sequence[Easing]) -> list[tuple[Instance, Plan]]:
    end, found, topics = time.monotonic() + SECONDS, [], set()
    for done, easing in enumerate(kinds):
        if easing.topic and easing.topic in topics:
            continue
        least = _least(instance, easing, (), _share_of(end, len(kinds) - done))
        if least and (eased := easing.by(instance, least[0])) != instance:
            found.append((eased, least[1]))
            topics.add(easing.topic)
    return found


def _combined(instance: Instance, kinds: Sequence[Easing]) -> list[tuple[Instance, Plan]]:
    """Ease everything, then take back what can be taken back. The fleet, which is easiest to change, comes last."""
    end, plan = time.monotonic() + SECONDS, None
    for left in reversed(range(len(kinds))):
        if not (least := _least(instance, kinds[left], kinds[:left], _share_of(end, left + 1), plan, fewest=0)):
            return []
        instance, plan = kinds[left].by(instance, least[0]), least[1]
    return [(instance, plan)] if plan else []


def _share_of(end: float, parts: int) -> float:
    now = time.monotonic()
    return now + (end - now) / parts


def _least(
    instance: Instance,
    easing: Easing,
    others: Sequence[Easing],
    deadline: float,
    plan: Plan | None = None,
    fewest: int = 1,
) -> tuple[int, Plan] | None:
    """The fewest steps that give a plan, with the `others` eased in full. `plan` may be one for the most steps."""

    def plan_at(steps: int, search: bool) -> Plan | None:
        changed = easing.by(instance, steps)
        for other in others:
            changed = other.by(changed, other.most)
        return _plan_for(changed, search)

    high = easing.most
    if not fewest and (unchanged := plan_at(0, search=True)):
        return 0, unchanged
    if high > 1 and (after_one := plan_at(1, search=False)):  # the likeliest answer, even if time is up
        return 1, after_one
    if not (plan := plan or plan_at(high, search=time.monotonic() < deadline)):
        return None
    for search in (False, True):  # the greedy attempt is quick, and the MA gets further
        low, middle = (1, high - 1) if search else (2, 2)  # the likeliest answers first
        while low < high and time.monotonic() < deadline:
            if found := plan_at(middle, search):
                high, plan = middle, found
            else:
                low = middle + 1
            middle = min((low + high) // 2, high if search else 4 * low)
    return high, plan


def _plan_for(instance: Instance, search: bool) -> Plan | None:
    if why_infeasible(instance):
        return None
    if (plan := greedy_plan(instance)) or not search:
        return plan
    return next((each.best.plan for each in snapshots(instance, SHORT_SEARCH) if each.best), None)
