"""The four ways to choose a day's routes. Only `hindsight` is ever handed the true demand."""

from collections.abc import Callable

import numpy as np

from irp.model import ClosingStock, Instance, Parameters, Plan, Policy, Route, StopSignal
from irp.model.distances import Floats
from irp.model.instance import MAX_PERIODS
from irp.simulation.calendar import calendar, until_next_visit
from irp.simulation.day import live_through
from irp.simulation.demand import repeated
from irp.simulation.loading import Morning
from irp.simulation.planning import plan_ahead
from irp.simulation.scenario import Scenario, days_of_cover, usual_look_ahead
from irp.simulation.stock_levels import stock_levels

# Counted in generations and not in seconds, so that a simulation repeats on any machine.
DAILY_SEARCH = Parameters(population=8, generations=7, pvns=0.5)
LONG_SEARCH = Parameters(population=10, generations=50, pvns=0.5)
# In standard deviations of a day's demand.
AMPLE = 4.0  # a safety stock that is hardly ever used up
DOUBT = 0.7 * np.sqrt([0, 1, 2, 3])  # what a rolling plan adds to the safety stock today, tomorrow, and so on
# The least that a plan leaves in a tank at the end: this share of what could be left, up to so many days of demand.
CLOSING_SHARE, CLOSING_DAYS = 1 / 3, 2

Decide = Callable[[int, Floats], tuple[Route, ...]]
"""From the day, counted from 0, and the morning's stock, to the day's routes. It is asked for every day in turn."""


def reorder(instance: Instance, scenario: Scenario, stop: StopSignal) -> Decide:
    """Visit whoever would fall below its safety stock today, or on the closed days that follow."""

    def decide(day: int, stock: Floats) -> tuple[Route, ...]:
        return dispatch(instance, scenario, day, stock, due(instance, scenario, day, stock), stop)

    return decide


def due(instance: Instance, scenario: Scenario, day: int, stock: Floats) -> list[int]:
    today = calendar(instance).on(day)
    is_low = stock < stock_levels(instance, scenario).reorder_point(instance, today) * (1 - 1e-9)
    return (np.flatnonzero((is_low & today.can_visit)[1:]) + 1).tolist()


def dispatch(
    instance: Instance, scenario: Scenario, day: int, stock: Floats, chosen: list[int], stop: StopSignal
) -> tuple[Route, ...]:
    """Good routes and the usual quantities for these customers, whether a rule or a person chose them."""
    levels, today = stock_levels(instance, scenario), calendar(instance).on(day)
    needed, wanted = levels.reorder_point(instance, today), levels.target(instance, today)
    return Morning(instance, day, stock, today.demand).dispatch(chosen, needed, wanted, stop)


def rolling(instance: Instance, scenario: Scenario, stop: StopSignal) -> Decide:
    """Each morning plan the coming days, starting from yesterday's plan, and drive only the first."""
    levels, ahead = stock_levels(instance, scenario), np.arange(scenario.look_ahead or 1)
    ample = AMPLE * scenario.variation
    safety, worth_a_trip = levels.safety, stock_levels(instance, scenario, own_trip=True).safety
    if scenario.safety_stock is None:  # a far day is less sure, and a plan that cuts it fine is overturned
        safety = np.minimum(safety, ample) + scenario.variation * DOUBT.take(ahead, mode="clip")[:, None]
    plan: Plan | None = None

    def decide(day: int, stock: Floats) -> tuple[Route, ...]:
        nonlocal plan
        forecast, outlook = repeated(instance.demand, day, len(ahead)), calendar(instance).on(day + ahead)
        today, target = outlook.on(0), levels.target(instance, outlook.on(0))
        # A reserve includes what is used on the closed days that follow, even where the plan ends before them.
        while_closed = outlook.demand - forecast
        reserves = np.maximum(instance.minimum, safety * outlook.spread)
        reserves[-1] = np.maximum(reserves[-1], instance.least_stock[-1] - while_closed[-1])
        if plan and not all(plan.periods[:-1]):  # the vans do not pass every day, so a small risk is better borne
            reserves[0] = np.minimum(reserves[0], np.maximum(instance.minimum, worth_a_trip * today.spread))
        needed = today.demand + reserves[0]
        if instance.policy is Policy.ML:  # where the van must call anyway, more safety costs no driving
            generous = np.maximum(reserves[0], np.minimum(target - today.demand, ample * today.spread))
            reserves[0] = np.where(stock < needed, generous, reserves[0])
        reserves += while_closed
        start = plan and Plan((*plan.periods[1:], ()))
        plan = plan_ahead(instance, day, stock, forecast, reserves, DAILY_SEARCH.replace(seed=day), stop, start)
        return Morning(instance, day, stock, today.demand).follow(plan.periods[0], needed, top_up=target)

    return decide


def fixed(instance: Instance, scenario: Scenario, stop: StopSignal) -> Decide:
    """Plan once on the forecast, and drive those routes whatever happens."""
    forecast, safety = repeated(instance.demand, 0, scenario.days), stock_levels(instance, scenario).safety
    if scenario.safety_stock is None:  # nobody looks at a tank between two visits, so its surprises add up
        safety = np.minimum(safety, AMPLE * scenario.variation) * np.sqrt(np.maximum(days_of_cover(instance), 1))
    return _planned_once(instance, scenario, forecast, np.maximum(instance.minimum, safety * forecast), stop)


def hindsight(instance: Instance, scenario: Scenario, demand: Floats, stop: StopSignal) -> Decide:
    """Plan once on the true demand, which needs no safety stock."""
    return _planned_once(instance, scenario, demand, np.tile(instance.minimum, (len(demand), 1)), stop)


def _closing_reserve(instance: Instance) -> Floats:
    """[node]: a plan that knows the end must not win by emptying the tanks."""
    if instance.closing_stock is not ClosingStock.NONE:
        return instance.least_stock[-1]
    usual = instance.demand.mean(axis=0)
    most = np.maximum(instance.maximum - instance.minimum - usual, 0)
    return instance.minimum + np.minimum(CLOSING_SHARE * most, CLOSING_DAYS * usual)


def _planned_once(instance: Instance, scenario: Scenario, demand: Floats, reserves: Floats, stop: StopSignal) -> Decide:
    """In windows, where the days are too many for one plan. The end of each window is planned again with the next."""
    reserves[-1] = np.maximum(reserves[-1], _closing_reserve(instance))
    planned: list[tuple[Route, ...]] = []
    expected_stock, no_transfers = instance.start, scenario.replace(transshipment=False)
    needed = until_next_visit(demand, calendar(instance).can_visit)

    def decide(day: int, stock: Floats) -> tuple[Route, ...]:
        nonlocal expected_stock
        if day == len(planned):
            days = slice(day, day + MAX_PERIODS)
            plan = plan_ahead(instance, day, expected_stock, demand[days], reserves[days], LONG_SEARCH, stop)
            planned.extend(plan.periods if days.stop >= len(demand) else plan.periods[: -usual_look_ahead(instance)])
        as_expected = Morning(instance, day, expected_stock, needed[day]).follow(planned[day], needed[day])
        expected_stock = live_through(instance, no_transfers, day, expected_stock, as_expected, demand[day]).stock
        return Morning(instance, day, stock, needed[day]).follow(planned[day], needed[day], keep_idle=True)

    return decide
