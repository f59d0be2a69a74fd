"""Lesson 10: three dials against uncertain demand, each tried at several values on the same days."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cache
from typing import NamedTuple

from irp.catalogue.samples import SIMULATION_SAMPLE, load_sample
from irp.experiments.simulations.summary import against
from irp.lessons.common.records import Question
from irp.lessons.common.wording import brief, spending
from irp.model import Instance
from irp.simulation.day import COST_TITLES
from irp.simulation.record import Simulation, percent
from irp.simulation.scenario import Scenario, Strategy

CUSTOMERS = 12
USUAL_PRICE = 20


@cache
def network() -> Instance:
    """Half of the sample, so that a whole chart is ready in seconds."""
    whole = load_sample(SIMULATION_SAMPLE)
    half = whole.replace(customers=whole.customers[:CUSTOMERS])
    daily = float(half.demand[0].sum())
    return half.replace(supplier=replace(half.supplier, production=daily, start=4 * daily))


class Experiment(NamedTuple):
    title: str
    introduction: str
    axis: str
    trials: dict[str, Scenario]  # by their labels on the axis
    finding: Callable[[Sequence[Simulation]], str]
    question: Question

    def scenarios(self, variation: float, price: float, seed: int) -> list[Scenario]:
        return [trial.replace(variation=variation, shortage_cost=price, seed=seed) for trial in self.trials.values()]


def cheapest(simulations: Sequence[Simulation]) -> Simulation:
    return min(simulations, key=lambda simulation: simulation.cost.total)


def _compared(one: Simulation, other: Simulation, name: str) -> str:
    """Chance moves every part of the cost, so a finding reads its causes off the bars."""
    parts = {title.lower(): getattr(one.cost, part) - getattr(other.cost, part) for part, title in COST_TITLES.items()}
    return f"costs {against(one.cost, other.cost)} {name}: {spending(parts, decimals=0)}."


def _on_safety(simulations: Sequence[Simulation]) -> str:
    none, best, most = simulations[0], cheapest(simulations), simulations[-1]
    met = f"It meets {percent(best.fill_rate)} of the demand"
    if best is none:
        found = f"Here no safety stock is best. {met}."
    else:
        days = best.scenario.safety_stock
        found = f"A safety stock of {days:g} day{'s' * (days != 1)} is cheapest. {met}, and "
        found += _compared(best, none, "having none")
    return found if best is most else f"{found}\n\nThe largest {_compared(most, best, 'the best')}"


def _on_look_ahead(simulations: Sequence[Simulation]) -> str:
    blind, best = simulations[0], cheapest(simulations)
    if best is blind:
        return "Here looking further than today gains nothing."
    trips = [sum(len(day.routes) for day in each.days) for each in (best, blind)]
    saving = f"costs {against(best.cost, blind.cost)} looking at today alone"
    luck = "In so few days, part of each bar is luck: try other seeds."
    return f"Looking {best.scenario.look_ahead} days ahead {saving}, with {trips[0]} trips against {trips[1]}. {luck}"


def _on_transfers(simulations: Sequence[Simulation]) -> str:
    off, *rates = simulations
    if off.fill_rate == 1:
        return "Nobody runs short, so there is nothing to transfer."
    used = [each for each in rates if each.cost.transshipment]
    if not used:
        return "No transfer is made at any of these rates: the lost sale is cheaper."
    best, unused = cheapest(used), rates[len(used) :]
    verdict = "Transfers pay here." if best.cost.total < off.cost.total else "Transfers do not pay on these days."
    found = f"At their best rate, {best.scenario.transfer_rate:g}, it {_compared(best, off, 'without them')}"
    limit = f" From {unused[0].scenario.transfer_rate:g} on, none is made: the lost sale is cheaper." if unused else ""
    return f"{verdict} {found}{limit}"


_REORDER = Scenario(strategy=Strategy.REORDER, days=90, safety_stock=0)

EXPERIMENTS = {
    "safety": Experiment(
        "Safety stock",
        "So far, demand was known. Now it strays from the **forecast**, and demand that is not met is lost, at "
        "a price. The rule that firms use is a **reorder point**: visit whoever would end the day with less than a "
        "**safety stock**. Each bar is that rule on the same 90 days, for twelve tanks that last four to six days.",
        "Safety stock, in days of demand",
        {brief(days): _REORDER.replace(safety_stock=days) for days in (0, 0.2, 0.4, 0.6, 1, 1.5, 2)},
        _on_safety,
        Question(
            "Safety stock hardly changes the cost of holding here. Why is it not free?",
            "It takes up room. A tank that must keep a day in reserve has a day less to give, so the van comes more "
            "often. In inventory routing, safety is paid for in driving. Raise the price of a shortage or the "
            "variation, and more of it becomes worth buying.",
        ),
    ),
    "ahead": Experiment(
        "Looking ahead",
        "A reorder point never asks who else will soon be low. A **rolling plan** does: each morning the MA plans the "
        "coming days from the true stock, and only the first day is driven. Each bar looks further ahead on the same "
        "30 days, and the first is as short-sighted as a reorder point.",
        "Look-ahead, in days",
        {str(days): Scenario(look_ahead=days) for days in (1, 2, 3, 4, 6, 9, 12)},
        _on_look_ahead,
        Question(
            "Why plan several days, and then throw all but one away?",
            "They are what tells whether to fill a tank early today, while the van is passing. A plan that ends "
            "before the tanks run low sees the cost of that visit, but not the trip that it saves. Tomorrow the true "
            "stock will differ, so those days are planned again.",
        ),
    ),
    "transfers": Experiment(
        "Transfers",
        "With **lateral transshipment**, a customer that is short is helped from a neighbour's tank. A transfer costs "
        "its quantity × its distance × a rate. Each bar is a reorder point with no safety stock, on the same 90 days.",
        "Transfer rate",
        {"None": _REORDER}
        | {f"{rate:g}": _REORDER.replace(transshipment=True, transfer_rate=rate) for rate in (0.01, 0.03, 0.1, 0.3, 1)},
        _on_transfers,
        Question(
            "When do transfers not pay?",
            "When nobody runs short, as with little variation or much safety stock. And when the rate × the distance "
            "to a neighbour is more than the price of the lost sale. Even a cheap transfer is no gift: the neighbour "
            "now needs its own visit sooner.",
        ),
    ),
}
