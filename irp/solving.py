"""One way to run any of the algorithms, for the pages, the command line and experiments alike."""

import math
from collections import deque
from collections.abc import Callable, Generator, Iterator, Sequence
from dataclasses import replace
from functools import wraps
from typing import Any

from irp import hair
from irp.model import (
    Algorithm,
    History,
    InputError,
    Instance,
    OwnOperator,
    Parameters,
    Plan,
    Result,
    Scope,
    Snapshot,
    Status,
    StopSignal,
    why_infeasible,
)
from irp.model.method_limits import check_methods
from irp.model.parameters import EXACT_TIME_LIMIT
from irp.model.restatement import Restatement
from irp.search import compile_for_own_operators, compile_kernels, evolve

START_SHARE = 0.1  # of the exact method's time, at most, goes to the MA for a starting plan
START_GENERATIONS = 150


def solve(
    instance: Instance,
    parameters: Parameters | None = None,
    *,
    stop: StopSignal | None = None,
    on_snapshot: Callable[[Snapshot], object] | None = None,
    **settings: Any,
) -> Result:
    """Run to the end. Settings are the fields of Parameters: `solve(instance, algorithm="ga", seed=3)`."""
    parameters = (parameters or Parameters()).replace(**settings)
    history = History()
    for snapshot in snapshots(instance, parameters, stop=stop):
        history.add(snapshot)
        if on_snapshot:
            on_snapshot(snapshot)
    return conclude(instance, parameters, history.snapshots)


def snapshots(
    instance: Instance,
    parameters: Parameters | None = None,
    *,
    stop: StopSignal | None = None,
    start: Plan | None = None,
    cores: Callable[[], int] | None = None,
) -> Generator[Snapshot, None, None]:
    """A run, one generation at a time; nothing at all if the instance plainly has no plan.

    `start` is a starting plan for the exact method, which otherwise asks the MA for one. `cores` is asked in each
    generation how many of its threads the run may use just now, which lets a busy server share its processor.
    """
    parameters = (parameters or Parameters()).resolved(check_instance(instance))
    check_methods(instance, [parameters])
    if why_infeasible(instance):
        return
    plain = Restatement.of(instance)
    if parameters.algorithm is Algorithm.EXACT:
        run = _proof(plain.instance, parameters, stop, plain.plan_there(start))
    elif parameters.algorithm is Algorithm.HAIR:
        hair.compile_kernels()
        run = hair.tabu_search(plain.instance, parameters, stop)
    else:
        compile_kernels()
        for kind, operator in parameters.operators.items():
            if isinstance(operator, OwnOperator):
                compile_for_own_operators()
                parameters = parameters.replace(**{kind: _seeing(instance, operator)})
        run = evolve(plain.instance, parameters, stop, cores)
    yield from plain.brought_back(run)


def check_instance(instance: Instance) -> Instance:
    if not isinstance(instance, Instance):
        hint = "load_sample, load_instance or generate makes one"
        raise InputError(f"An Instance is needed, not a {type(instance).__name__}: {hint}.", "instance")
    return instance


def compile_for(*algorithms: Algorithm) -> None:
    """Ahead of their runs. The exact method needs the MA, for its starting plan."""
    for algorithm in algorithms:
        (hair.compile_kernels if algorithm is Algorithm.HAIR else compile_kernels)()


def _seeing(instance: Instance, operator: OwnOperator) -> OwnOperator:
    """A user's function gets the instance in the user's own units."""
    twin = OwnOperator(operator)
    if function := operator.function:
        twin.function = wraps(function)(lambda _, *arguments: function(instance, *arguments))
    return twin


def conclude(instance: Instance, parameters: Parameters, history: Sequence[Snapshot]) -> Result:
    """The result of a run that produced these snapshots."""
    result = Result(
        instance=instance, parameters=parameters.resolved(instance), status=Status.FEASIBLE, history=tuple(history)
    )
    if result.cost:
        return replace(result, status=Status.OPTIMAL) if result.bound == result.cost.total else result
    reason = why_infeasible(instance)
    if reason or result.bound == math.inf:
        reason = reason or "The exact method proved that no plan satisfies all the rules."
        return replace(result, status=Status.INFEASIBLE, reason=reason)
    return replace(result, status=Status.NOT_FOUND, reason=_advice(parameters))


def _advice(parameters: Parameters) -> str:
    if parameters.algorithm is Algorithm.EXACT:
        return "The run ended with neither a plan nor a proof that there is none: allow more time."
    if parameters.algorithm.has_population and parameters.scope is Scope.ROUTES:
        return "No feasible plan was found with the ranking's schedule: try the scope 'full'."
    return "No feasible plan was found: run for longer, or let the exact method decide whether there is one."


def _proof(
    instance: Instance, parameters: Parameters, stop: StopSignal | None, start: Plan | None
) -> Iterator[Snapshot]:
    from irp.exact import check_provable, prove  # SCIP is slow to load, and most runs do not need it

    check_provable(instance)
    limit, spent = parameters.time_limit or EXACT_TIME_LIMIT, 0.0
    if start is None:
        search = Parameters(seed=parameters.seed, generations=START_GENERATIONS, time_limit=START_SHARE * limit)
        last = deque(snapshots(instance, search, stop=stop), maxlen=1)[0]
        start, spent = last.best.plan if last.best else None, last.seconds
    found = best = None
    for snapshot in prove(instance, time_limit=max(limit - spent, 0.01), start=start, stop=stop):
        if snapshot.best and snapshot.best is not found:
            found, best = snapshot.best, replace(snapshot.best, seconds=snapshot.best.seconds + spent)
        yield replace(snapshot, best=best, seconds=snapshot.seconds + spent)
