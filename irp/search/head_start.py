"""The first generations of a run as plain Python, to watch while the kernels compile. They are the very same."""

from collections.abc import Iterator
from contextlib import closing, suppress
from dataclasses import replace
from threading import Thread

from irp.model import Instance, OwnOperator, Parameters, Snapshot, StopSignal
from irp.search.compilation import compile_kernels
from irp.search.evolution import evolve
from irp.search.jit import uncompiled

MOST_GENES = 150_000  # in a population. Plain Python would take seconds just to copy more, and Stop would wait for that


def gets_head_start(instance: Instance, parameters: Parameters) -> bool:
    """A time limit means compiled time, and a user's own operator must not be called twice for one child."""
    genes = (parameters.population or 0) * instance.size * instance.periods
    own = any(isinstance(operator, OwnOperator) for operator in parameters.operators.values())
    return not parameters.time_limit and not own and genes <= MOST_GENES and compile_kernels.is_needed()


def evolve_uncompiled(instance: Instance, parameters: Parameters, stop: StopSignal) -> Iterator[Snapshot]:
    """It ends as soon as the kernels are ready, and drops the generation that it was making."""
    ready = StopSignal()
    Thread(target=_compile, args=(ready,), name="head start", daemon=True).start()
    with closing(evolve(instance, parameters.replace(threads=1), stop, until=ready)) as run:
        while True:
            with uncompiled():
                snapshot = next(run, None)
            if snapshot is None or ready.is_set():
                return
            yield replace(snapshot, uncompiled=True)


def _compile(ready: StopSignal) -> None:
    with suppress(Exception):  # the compiled run meets it again, and reports it
        compile_kernels()
    ready.set()
