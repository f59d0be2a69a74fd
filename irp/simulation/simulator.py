"""The loop: each morning a strategy decides, and then the day happens."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from time import perf_counter
from typing import Any

from irp.formats.demand import DemandSource, load_demand
from irp.model import Instance, StopSignal
from irp.model.distances import Floats
from irp.search import compile_kernels
from irp.simulation import strategies
from irp.simulation.day import Day, live_through
from irp.simulation.demand import true_demand
from irp.simulation.record import Simulation
from irp.simulation.scenario import Scenario, Strategy, days_to_live

_BLIND = {Strategy.REORDER: strategies.reorder, Strategy.FIXED: strategies.fixed, Strategy.ROLLING: strategies.rolling}


def simulate(
    instance: Instance,
    strategy: str = "rolling",
    *,
    days: int | None = None,
    demand: DemandSource | None = None,
    demand_layout: Mapping[str, Any] | None = None,
    stop: StopSignal | None = None,
    on_day: Callable[[Day], object] | None = None,
    **settings: Any,
) -> Simulation:
    """Live through days of uncertain demand: `simulate(instance, "reorder", variation=0.5, seed=3)`.

    The settings are variation, seed, shortage_cost, safety_stock, look_ahead, transshipment and transfer_rate.
    `demand` is the true demand, in place of random days: a table's path, a DataFrame, or a list for each name.
    `demand_layout` may give that table's `sheet`, `header_row`, `columns` and `encoding`.
    """
    history = None if demand is None else load_demand(demand, instance, demand_layout)
    scenario = Scenario().replace(strategy=strategy, days=days_to_live(days, history), **settings)
    return run_to_the_end(instance, scenario, history, stop, on_day)


def run_to_the_end(
    instance: Instance,
    scenario: Scenario,
    history: Floats | None = None,
    stop: StopSignal | None = None,
    on_day: Callable[[Day], object] | None = None,
) -> Simulation:
    for simulation in day_by_day(instance, scenario, history, stop):
        if on_day and simulation.days:
            on_day(simulation.days[-1])
    return simulation


def day_by_day(
    instance: Instance, scenario: Scenario, history: Floats | None = None, stop: StopSignal | None = None
) -> Iterator[Simulation]:
    """The simulation before its first day, and after each. Its clock waits for the reader."""
    scenario, stop = scenario.resolved(instance), stop or StopSignal()
    demand = demand_of(instance, scenario, history)
    simulation = Simulation(instance, scenario, own_demand=history is not None)
    yield simulation
    compile_kernels()
    began, stock = perf_counter(), instance.start
    if scenario.strategy is Strategy.HINDSIGHT:
        decide = strategies.hindsight(instance, scenario, demand, stop)
    else:
        decide = _BLIND[scenario.strategy](instance, scenario, stop)
    for day in range(scenario.days):
        routes = decide(day, stock)
        if stop.is_set():  # its search was cut short, so this is not the day that the strategy would have had
            return
        today = live_through(instance, scenario, day, stock, routes, demand[day])
        seconds = simulation.seconds + perf_counter() - began
        yield (simulation := replace(simulation, days=(*simulation.days, today), seconds=seconds))
        began, stock = perf_counter(), today.stock


def demand_of(instance: Instance, scenario: Scenario, history: Floats | None) -> Floats:
    if history is None:
        return true_demand(instance, scenario.days, scenario.variation, scenario.seed)
    return history[: scenario.days]
