"""The one loop behind the GA and the MA."""

from collections.abc import Callable, Generator
from contextlib import ExitStack, closing
from itertools import count

from irp.model import Algorithm, Instance, Parameters, Plan, Snapshot, StopSignal
from irp.search.clock import Clock
from irp.search.population import Population
from irp.search.progress import Progress


def evolve(
    instance: Instance,
    parameters: Parameters,
    stop: StopSignal | None = None,
    cores: Callable[[], int] | None = None,
    until: StopSignal | None = None,
    start: Plan | None = None,
) -> Generator[Snapshot, None, None]:
    """A snapshot of the first population, then one after each generation. The clock waits for the reader."""
    parameters = parameters.resolved(instance)
    with ExitStack() as at_end:
        clock = at_end.enter_context(
            closing(Clock(parameters.time_limit, stop or StopSignal(), until, parameters.effort))
        )
        with clock:
            population = at_end.enter_context(closing(Population(instance, parameters, clock, cores, start)))
            progress = Progress(instance, parameters, population, clock)
        for generation in count():
            with clock:
                if generation == 0 or progress.has_stalled():
                    population.seed(is_restart=generation > 0)
                    progress.start_afresh()
                else:
                    next_generation(population, parameters)
                finished = generation == parameters.generations or clock.is_over()
                snapshot = progress.snapshot(generation)
            yield snapshot
            if finished or snapshot.progress == 1:  # the snapshot may have used up the effort
                return


def next_generation(population: Population, parameters: Parameters) -> None:
    families = population.select()
    children = population.cross(families, parameters.pc)
    population.mutate(children, parameters.pm)
    population.improve(children, parameters.pvns if parameters.algorithm is Algorithm.MA else 0.0)
    population.replace(families)


def fittest_plan(instance: Instance, parameters: Parameters, stop: StopSignal, start: Plan | None = None) -> Plan:
    """The best member after a short run that nobody watches. If none is feasible, the least overloaded."""
    with closing(Population(instance, parameters, Clock(None, stop), start=start)) as population:
        population.seed()
        for _ in range(population.parameters.generations or 0):
            next_generation(population, parameters)
        return population.plan(population.leader())
