"""One way to run any of the algorithms, for the pages, the command line and experiments alike."""

import math
from collections.abc import Callable, Generator, Sequence
from dataclasses import replace
from functools import wraps
from typing import Any

from irp.algorithms import check_runs, method_of
from irp.algorithms.method import Task
from irp.model import (
    History,
    InputError,
    Instance,
    OwnOperator,
    Parameters,
    Plan,
    Result,
    Snapshot,
    Solution,
    Status,
    StopSignal,
    evaluate,
    why_infeasible,
)
from irp.model.greedy_plan import GREEDY, greedy_plan
from irp.model.restatement import Restatement
from irp.model.starting import no_dearer_than, within_locks
from irp.model.visit_words import locks_words


def solve(
    instance: Instance,
    parameters: Parameters | None = None,
    *,
    stop: StopSignal | None = None,
    on_snapshot: Callable[[Snapshot], object] | None = None,
    start: Plan | None = None,
    **settings: Any,
) -> Result:
    """Run to the end. Settings are the fields of Parameters: `solve(instance, algorithm="ga", seed=3)`."""
    parameters = (parameters or Parameters()).replace(**settings)
    return or_greedy_plan(unaided(instance, parameters, stop, on_snapshot, start), start)


def unaided(
    instance: Instance,
    parameters: Parameters,
    stop: StopSignal | None = None,
    on_snapshot: Callable[[Snapshot], object] | None = None,
    start: Plan | None = None,
) -> Result:
    """What the algorithm itself finds, which is what an experiment must count."""
    history = History()
    for snapshot in snapshots(instance, parameters, stop=stop, start=start):
        history.add(snapshot)
        if on_snapshot:
            on_snapshot(snapshot)
    return conclude(instance, parameters, history.snapshots, start)


def snapshots(
    instance: Instance,
    parameters: Parameters | None = None,
    *,
    stop: StopSignal | None = None,
    start: Plan | None = None,
    cores: Callable[[], int] | None = None,
) -> Generator[Snapshot, None, None]:
    """A run, one generation at a time; nothing at all if the instance plainly has no plan.

    It begins from `start`, feasible or not, and keeps that plan's locks. `cores` is asked in each generation how many
    of its threads the run may use just now, which lets a busy server share its processor.
    """
    parameters = (parameters or Parameters()).resolved(check_instance(instance))
    instance = within_locks(instance, start)
    check_runs(instance, [parameters])
    if why_infeasible(instance):
        return
    own = {name: _seeing(instance, each) for name, each in parameters.in_use.items() if isinstance(each, OwnOperator)}
    method, plain = method_of(parameters), Restatement.of(instance)
    method.compile()
    task = Task(plain.instance, parameters.replace(**own), stop or StopSignal(), plain.plan_there(start), cores)
    yield from no_dearer_than(start, instance, plain.brought_back(method.run(task)))


def histories(
    instance: Instance,
    parameters: Parameters,
    *,
    stop: StopSignal,
    start: Plan | None = None,
    cores: Callable[[], int] | None = None,
) -> Generator[tuple[Snapshot, ...], None, None]:
    """For someone who watches: the run so far, after each generation. If it can, it begins before it is compiled.

    The compiled search then makes those generations again, in a moment, and they replace the early ones.
    """
    early, history = History(), History()
    if start is None and has_head_start(instance, parameters):
        plain = Restatement.of(instance)
        task = Task(plain.instance, parameters.resolved(instance), stop)
        for snapshot in plain.brought_back(method_of(parameters).head_start(task)):
            early.add(snapshot)
            yield early.snapshots
            if stop.is_set() or snapshot.progress >= 1:
                return
    shown = early.snapshots[-1].generation if early.snapshots else -1
    for snapshot in snapshots(instance, parameters, stop=stop, start=start, cores=cores):
        history.add(snapshot)
        if snapshot.generation > shown:
            yield history.snapshots


def has_head_start(instance: Instance, parameters: Parameters) -> bool:
    """Otherwise `histories` first waits for the compilation."""
    method = method_of(parameters)
    return method.has_head_start(instance, parameters.resolved(instance)) and not why_infeasible(instance)


def check_instance(instance: Instance) -> Instance:
    if not isinstance(instance, Instance):
        hint = "load_sample, load_instance or generate makes one"
        raise InputError(f"An Instance is needed, not a {type(instance).__name__}: {hint}.", "instance")
    return instance


def _seeing(instance: Instance, operator: OwnOperator) -> OwnOperator:
    """A user's function gets the instance in the user's own units."""
    twin = OwnOperator(operator)
    if function := operator.function:
        twin.function = wraps(function)(lambda _, *arguments: function(instance, *arguments))
    return twin


def conclude(
    instance: Instance, parameters: Parameters, history: Sequence[Snapshot], start: Plan | None = None
) -> Result:
    """The result of a run that produced these snapshots."""
    result = Result(
        instance=instance,
        parameters=parameters.resolved(instance),
        status=Status.FEASIBLE,
        history=tuple(history),
        start=start,
    )
    locks = start.locks if start else None
    if cost := result.cost:
        if locks and result.bound is not None:
            result = replace(result, reason="The bound holds only for plans that keep the locks.")
        return replace(result, status=Status.OPTIMAL) if result.bound == cost.total else result
    reason = why_infeasible(within_locks(instance, start))
    if reason or result.bound == math.inf:
        with_locks = f" and keeps these locks: {locks_words(instance, locks)}" if locks else ""
        reason = reason or f"The exact method proved that no plan satisfies all the rules{with_locks}."
        return replace(result, status=Status.INFEASIBLE, reason=reason)
    advice = method_of(parameters).advice(instance, parameters)
    advice += f" These locks may be in the way: {locks_words(instance, locks)}." if locks else ""
    return replace(result, status=Status.NOT_FOUND, reason=advice)


def or_greedy_plan(result: Result, start: Plan | None = None) -> Result:
    """A run that was cut short before its first plan gets the greedy one, if that is feasible."""
    cut_short = result.history and result.generations != result.parameters.in_use.get("generations")
    if not (result.status is Status.NOT_FOUND and cut_short):
        return result
    if not (plan := greedy_plan(within_locks(result.instance, start))):
        return result
    *earlier, last = result.history
    best = Solution(plan, evaluate(result.instance, plan).cost, last.generation, last.seconds, (GREEDY,))
    return replace(result, status=Status.FEASIBLE, reason=None, history=(*earlier, replace(last, best=best)))
