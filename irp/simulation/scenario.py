"""The settings of a simulation."""

from dataclasses import dataclass, replace
from enum import StrEnum
from typing import Annotated, Any

import numpy as np

from irp.model import Instance
from irp.model.distances import Floats
from irp.model.errors import InputError
from irp.model.instance import MAX_DAYS
from irp.model.parameters import MAX_SEED
from irp.model.reach import in_reach
from irp.model.settings import Setting, check_settings
from irp.model.units import magnitude
from irp.model.wording import counted

USUAL_DAYS = 30
MAX_PRICE = 1e15
LOOK_AHEADS = (4, 12)  # the least and the most that are chosen for an instance


class Strategy(StrEnum):
    REORDER = "reorder"
    FIXED = "fixed"
    ROLLING = "rolling"
    HINDSIGHT = "hindsight"

    @property
    def label(self) -> str:
        labels = {"reorder": "Reorder point", "fixed": "Fixed plan", "rolling": "Rolling plan"}
        return labels.get(self, "Hindsight")

    @property
    def words(self) -> str:
        """For a sentence."""
        return "hindsight" if self is Strategy.HINDSIGHT else f"the {self.label.lower()}"

    @property
    def gist(self) -> str:
        return {
            "reorder": "visit whoever is low today",
            "fixed": "plan once, and stick to it",
            "rolling": "plan ahead again each morning",
            "hindsight": "plan with all the demand known",
        }[self]


@dataclass(frozen=True, kw_only=True)
class Scenario:
    """What is None follows the instance."""

    strategy: Annotated[Strategy, Setting("Strategy", "How each day's routes are chosen.")] = Strategy.ROLLING
    days: Annotated[
        int,
        Setting(
            "Days", "How long the simulation lasts. A demand table is by default lived through whole.", 1, MAX_DAYS
        ),
    ] = USUAL_DAYS
    variation: Annotated[
        float,
        Setting(
            "Variation of demand",
            "How far a day's demand strays from its forecast: the standard deviation, as a share of the forecast.",
            high=3,
        ),
    ] = 0.3
    seed: Annotated[int, Setting("Seed", "The same seed gives the same days, to every strategy.", high=MAX_SEED)] = 1
    shortage_cost: Annotated[
        float | None,
        Setting(
            "Price of a shortage",
            "Paid for each unit of demand that is not met.",
            high=MAX_PRICE,
            unset="twice what a unit costs at the dearest customer, if a van drives out for it alone",
        ),
    ] = None
    safety_stock: Annotated[
        float | None,
        Setting(
            "Safety stock",
            "What a plan means to leave in each tank at the end of a day, in days of that customer's forecast. A "
            "minimum level counts towards it.",
            high=60,
            unset="tuned for each customer",
        ),
    ] = None
    look_ahead: Annotated[
        int | None,
        Setting(
            "Look-ahead",
            "How many days each morning's rolling plan covers. The other strategies do not use it.",
            low=1,
            high=30,
            unset="twice the days that the longest tank lasts, from {} to {}".format(*LOOK_AHEADS),
        ),
    ] = None
    transshipment: Annotated[
        bool,
        Setting(
            "Transfers between customers",
            "Lateral transshipment: a customer that is short gets a neighbour's stock, by someone else's van.",
        ),
    ] = False
    transfer_rate: Annotated[
        float,
        Setting(
            "Transfer rate",
            "A transfer costs its quantity times its distance times this. One dearer than the lost sale is not made.",
            high=MAX_PRICE,
        ),
    ] = 0.01

    def __post_init__(self) -> None:
        check_settings(self)

    def replace(self, **changes: Any) -> "Scenario":
        return replace(self, **changes)

    def resolved(self, instance: Instance) -> "Scenario":
        price = usual_shortage_cost(instance) if self.shortage_cost is None else self.shortage_cost
        return self.replace(shortage_cost=price, look_ahead=self.look_ahead or usual_look_ahead(instance))


def days_to_live(asked: int | None, history: Floats | None) -> int:
    """By default, all the days of a demand table."""
    if asked is None:
        return USUAL_DAYS if history is None else len(history)
    if history is not None and Scenario(days=asked).days > len(history):
        covered = f"The demand table covers {counted(len(history), 'day')}"
        raise InputError(f"{covered}, so {asked} cannot be simulated.", "days")
    return asked


def days_of_cover(instance: Instance) -> Floats:
    """[node]: how long a full tank lasts above its minimum, or 0 where nothing is used."""
    usual = instance.demand.mean(axis=0)
    return np.divide(instance.maximum - instance.minimum, usual, out=np.zeros_like(usual), where=usual > 0)


def usual_look_ahead(instance: Instance) -> int:
    """A plan should see the tanks out twice, or it misjudges what a visit saves."""
    return int(np.clip(np.ceil(2 * days_of_cover(instance).max()), *LOOK_AHEADS))


def lone_trips(instance: Instance) -> Floats:
    """[kind, node]: what it costs to send that vehicle out for this customer alone. Infinite beyond its shift."""
    there_and_back = instance.distances[0] + instance.distances[:, 0]
    costs = [kind.cost_factor * there_and_back + kind.fixed_cost for kind in instance.kinds]
    return np.where(in_reach(instance), costs, np.inf)


def usual_shortage_cost(instance: Instance) -> float:
    """Twice what a unit costs at the dearest customer, if the van drives out for it alone and it lies there until used.

    So even that customer is better served than abandoned. Of unlike vehicles, the cheapest for it is sent.
    """
    usual, usable = instance.demand.mean(axis=0), instance.maximum - instance.minimum
    cheapest = np.full_like(usual, np.inf)
    for kind, trip in zip(instance.kinds, lone_trips(instance), strict=True):
        drop = np.minimum(np.minimum(np.maximum(usable, usual), kind.capacity), USUAL_DAYS * usual)
        served = drop > 0
        kept = instance.holding[served] * (drop + instance.minimum)[served] / usual[served]
        cheapest[served] = np.minimum(cheapest[served], trip[served] / drop[served] + kept)
    price = 2 * float(cheapest[np.isfinite(cheapest)].max(initial=0))
    return min(round(price, 1 - magnitude(price)), MAX_PRICE) or 1.0
