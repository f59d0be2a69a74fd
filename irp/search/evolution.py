"""The one loop behind the GA and the MA."""

from collections.abc import Callable, Iterator
from contextlib import ExitStack, closing
from itertools import count

from irp.model import Algorithm, Instance, Parameters, Snapshot, StopSignal
from irp.search.clock import Clock
from irp.search.population import Population
from irp.search.progress import Progress


def evolve(
    instance: Instance, parameters: Parameters, stop: StopSignal | None = None, cores: Callable[[], int] | None = None
) -> Iterator[Snapshot]:
    """A snapshot of the first population, then one after each generation. The clock waits for the reader."""
    parameters = parameters.resolved(instance)
    pvns = parameters.pvns if parameters.algorithm is Algorithm.MA else 0.0
    with ExitStack() as at_end:
        clock = at_end.enter_context(closing(Clock(parameters.time_limit, stop or StopSignal())))
        with clock:
            population = at_end.enter_context(closing(Population(instance, parameters, clock, cores)))
            progress = Progress(instance, parameters, population, clock)
        for generation in count():
            with clock:
                if generation == 0 or progress.has_stalled():
                    population.seed(is_restart=generation > 0)
                    progress.start_afresh()
                else:
                    families = population.select()
                    children = population.cross(families, parameters.pc)
                    population.mutate(children, parameters.pm)
                    population.improve(children, pvns)
                    population.replace(families)
                finished = generation == parameters.generations or clock.is_over()
                snapshot = progress.snapshot(generation)
            yield snapshot
            if finished:
                return
