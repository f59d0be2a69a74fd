"""Random instances: the recipe of the paper's section 4, and variations on it.

A recipe gives the same instance for ever, because links and commands name instances by their recipe. So every draw is
a `Random.random()`, the one sequence that Python promises never to change, and a new option needs a stream of its own.
"""

import math
from dataclasses import dataclass, replace
from enum import StrEnum
from random import Random
from typing import Annotated, Any

from irp.model.checkup import check_feasibility
from irp.model.errors import InputError, number, show, whole_number
from irp.model.facts import each_amount
from irp.model.fleet import MAX_TRIPS, VehicleKind
from irp.model.instance import MAX_CUSTOMERS, MAX_PERIODS, MAX_VEHICLES, Instance, Policy, check_size
from irp.model.nodes import Customer, Supplier
from irp.model.parameters import MAX_SEED
from irp.model.settings import Setting, check_settings
from irp.model.wording import listed

SIDE = 500  # of the square map
MAX_HOLDING = 100.0
MAX_COUNT = 1000  # of a family
SPEED = 300  # where anything takes time. A round of 20 customers then takes most of a working day
KINDS = {1: ["Vehicle"], 2: ["Van", "Lorry"], 3: ["Van", "Truck", "Lorry"]}  # from the smallest to the largest

Point = tuple[int, int]


class Layout(StrEnum):
    UNIFORM = "uniform"
    CLUSTERED = "clustered"
    RING = "ring"


class Demand(StrEnum):
    CONSTANT = "constant"
    SEASONAL = "seasonal"  # everyone's demand rises to one peak, in the middle of the horizon
    NOISY = "noisy"  # each customer's demand is drawn afresh in each period


def _holding_setting(title: str, whose: str) -> Setting:
    return Setting(title, f"{whose} to keep one unit for one period.", high=MAX_HOLDING)


@dataclass(frozen=True, kw_only=True)
class Recipe:
    """The defaults are the paper's."""

    customers: Annotated[int, Setting("Customers", "How many places to serve.", 1, MAX_CUSTOMERS)] = 20
    periods: Annotated[int, Setting("Periods", "How many days the plan covers.", 1, MAX_PERIODS)] = 3
    seed: Annotated[
        int, Setting("Instance seed", "The same seed and options always draw the same instance.", high=MAX_SEED)
    ] = 1
    layout: Annotated[
        Layout, Setting("Layout", "Scattered over a square, gathered in towns, or on a ring around the supplier.")
    ] = Layout.UNIFORM
    demand: Annotated[
        Demand, Setting("Demand", "The same in every period, rising to one peak for everyone, or drawn afresh.")
    ] = Demand.CONSTANT
    variation: Annotated[
        float,
        Setting(
            "Variation", "How far seasonal or noisy demand strays: 0.5 is up to half.", high=1, slider=1, step=0.05
        ),
    ] = 0.5
    holding_low: Annotated[float, _holding_setting("Holding, from", "The lowest cost for a customer")] = 0.01
    holding_high: Annotated[float, _holding_setting("Holding, to", "The highest cost for a customer")] = 0.05
    supplier_holding: Annotated[float, _holding_setting("Supplier holding", "The cost for the supplier")] = 0.03
    minimum_level: Annotated[
        float,
        Setting(
            "Minimum level", "Each customer's safety stock, in periods of its demand.", 0, 10, slider=10, step=0.25
        ),
    ] = 0.0
    capacity_factor: Annotated[
        float,
        Setting(
            "Capacity factor",
            "What the whole fleet carries, in periods of everyone's demand. Near 1 it is tight.",
            low=0.1,
            high=10,
        ),
    ] = 1.5
    vehicles: Annotated[int, Setting("Fleet", "How many vehicles share that capacity.", 1, MAX_VEHICLES)] = 1
    policy: Annotated[
        Policy, Setting("Delivery policy", "OU: a visit fills the customer up. ML: it brings any quantity that fits.")
    ] = Policy.OU
    size_ratio: Annotated[
        float, Setting("Size ratio", "How many times the largest of several vehicles holds the smallest.", 1, 10)
    ] = 1.0
    fixed_cost: Annotated[
        float, Setting("Fixed cost", "What an average vehicle costs in a period in which it drives.", high=10**6)
    ] = 0.0
    shift: Annotated[
        int, Setting("Shift, minutes", "The most that a vehicle works in a period; 0 is no limit.", high=1440, step=30)
    ] = 0
    trips: Annotated[int, Setting("Trips", "The most loads that a vehicle takes out in a period.", 1, MAX_TRIPS)] = 1
    unloading: Annotated[
        int, Setting("Unloading, minutes", "The average at a customer. Loading takes twice as long.", high=240, step=5)
    ] = 0
    closed_share: Annotated[
        float,
        Setting(
            "Closed days", "The chance that a customer is closed, if its stock can last.", high=1, slider=1, step=0.05
        ),
    ] = 0.0

    def __post_init__(self) -> None:
        check_size(self.customers, self.periods, self.vehicles)
        check_settings(self)
        number(self.holding_high, "The highest holding cost", "holding_high", self.holding_low, MAX_HOLDING)

    def replace(self, **changes: Any) -> "Recipe":
        return replace(self, **changes)

    def changes(self) -> dict[str, Any]:
        """The options, beyond the size and the seed, that are not the paper's."""
        paper = Recipe(customers=self.customers, periods=self.periods, seed=self.seed)
        return {field: value for field, value in vars(self).items() if value != getattr(paper, field)}


def generate(recipe: Recipe | None = None, **settings: Any) -> Instance:
    """An instance that is sure to have a plan: `generate(customers=30, periods=6, layout="ring")`.

    Raises InputError, with the reason, for a recipe that leaves the vehicles too small.
    """
    instance = draw(recipe := (recipe or Recipe()).replace(**settings))
    feasibility = check_feasibility(instance)
    if feasibility.plan is not None:
        return instance
    remedies = {
        "a longer shift": recipe.shift,
        "a larger capacity factor": True,
        "fewer vehicles": recipe.vehicles > 1 and not recipe.shift,
        "fewer closed days": recipe.closed_share,
    }
    remedy = listed([words for words, helps in remedies.items() if helps], "or")
    if feasibility.reason:
        raise InputError(f"This recipe has no plan without {remedy}. {feasibility.reason}", "capacity_factor")
    raise InputError(f"This recipe is so tight that it may have no plan: choose {remedy}.", "capacity_factor")


def generate_family(recipe: Recipe, count: int) -> tuple[Instance, ...]:
    """With consecutive seeds, from the recipe's own."""
    seeds = range(recipe.seed, recipe.seed + whole_number(count, "The count", "count", 1, MAX_COUNT))
    recipes = [recipe.replace(seed=seed) for seed in seeds]  # a last seed past the limit is refused at once
    return tuple(map(generate, recipes))


def draw(recipe: Recipe) -> Instance:
    """The instance of a recipe, whether it has a plan or not."""
    (x, y), *places = _places(recipe)
    sizes = _stream(recipe, "sizes")
    usual = [(_integer(sizes, 10, 100), _integer(sizes, 2, 3)) for _ in places]
    costs, noise = _stream(recipe, "holding"), _stream(recipe, "noise")
    customers = []
    for i, (place, (demand, periods_held)) in enumerate(zip(places, usual, strict=True), 1):
        minimum = round(recipe.minimum_level * demand)
        maximum = minimum + periods_held * demand
        customers.append(
            Customer(
                name=f"Customer {i}",
                x=place[0],
                y=place[1],
                start=maximum - demand,
                maximum=maximum,
                minimum=minimum,
                demand=tuple(round(demand * (1 + swing)) for swing in _swings(recipe, noise)),
                holding=_holding(recipe, costs),
            )
        )
    minutes, days = _stream(recipe, "unloading"), _stream(recipe, "closed")
    if recipe.unloading or recipe.closed_share:
        customers = [
            replace(c, service=round(recipe.unloading * (0.5 + minutes.random())), closed=_closed(recipe, c, days))
            for c in customers
        ]
    production = tuple(map(sum, zip(*(customer.demand for customer in customers), strict=True)))
    start = sum(customer.maximum for customer in customers)
    fleet_capacity = round(recipe.capacity_factor * sum(demand for demand, _ in usual), 6)
    instance = Instance(
        name=f"Generated {recipe.customers}×{recipe.periods}, seed {recipe.seed}",
        description=_description(recipe),
        supplier=Supplier(
            x=x, y=y, start=start, production=production, holding=recipe.supplier_holding, service=2 * recipe.unloading
        ),
        customers=tuple(customers),
        periods=recipe.periods,
        capacity=math.floor(fleet_capacity / recipe.vehicles),
        vehicles=recipe.vehicles,
        policy=recipe.policy,
        round_distances=True,
        speed=SPEED if recipe.shift or recipe.unloading else None,
    )
    fleet = _fleet(recipe, fleet_capacity)
    return instance if fleet == instance.kinds else instance.replace(fleet=fleet)


def _fleet(recipe: Recipe, fleet_capacity: float) -> tuple[VehicleKind, ...]:
    """A vehicle that holds four times as much costs twice as much."""
    names = KINDS[min(recipe.vehicles, len(KINDS)) if recipe.size_ratio > 1 else 1]
    sizes = [1 + (recipe.size_ratio - 1) * k / max(len(names) - 1, 1) for k in range(len(names))]
    counts = [len(range(k, recipe.vehicles, len(names))) for k in range(len(names))]
    whole = math.fsum(size * count for size, count in zip(sizes, counts, strict=True))
    factors = [round(math.sqrt(size * recipe.vehicles / whole), 2) for size in sizes]
    return tuple(
        VehicleKind(
            name=name,
            capacity=math.floor(fleet_capacity * size / whole),
            count=count,
            fixed_cost=round(recipe.fixed_cost * factor, 2),
            cost_factor=factor,
            shift=recipe.shift or None,
            trips=recipe.trips,
        )
        for name, size, count, factor in zip(names, sizes, counts, factors, strict=True)
    )


def _closed(recipe: Recipe, customer: Customer, rng: Random) -> tuple[int, ...]:
    """Only on days that it can get through, if it is filled whenever it is open."""
    closed, stock = [], customer.start
    for period, demand in enumerate(each_amount(customer.demand), 1):
        if rng.random() < recipe.closed_share and stock - demand >= customer.minimum:
            closed.append(period)
        else:
            stock = customer.maximum
        stock -= demand
    return tuple(closed)


def _stream(recipe: Recipe, purpose: str) -> Random:
    """With one stream a purpose, changing the layout leaves the demands as they were, and so on."""
    return Random(f"{purpose} {recipe.seed}")


def _integer(rng: Random, low: int, high: int) -> int:
    return low + int(rng.random() * (high - low + 1))


def _holding(recipe: Recipe, rng: Random) -> float:
    """One of five evenly spaced costs: 0.01, 0.02, ... 0.05 by default, as in the public benchmark."""
    step = (recipe.holding_high - recipe.holding_low) / 4
    return round(recipe.holding_low + step * _integer(rng, 0, 4), 10)


def _swings(recipe: Recipe, rng: Random) -> list[float]:
    """For each period, the share by which one customer's demand exceeds its usual level."""
    periods = range(recipe.periods)
    if recipe.demand is Demand.NOISY:
        return [recipe.variation * (2 * rng.random() - 1) for _ in periods]
    if recipe.demand is Demand.SEASONAL and recipe.periods > 1:
        # Rounded, so that the last digit of a platform's cosine cannot tip a demand that ends in .5.
        return [-recipe.variation * round(math.cos(math.tau * t / recipe.periods), 6) for t in periods]
    return [0.0 for _ in periods]


def _places(recipe: Recipe) -> list[Point]:
    """The supplier's place, then the customers'."""
    rng = _stream(recipe, "places")
    centre = (SIDE // 2, SIDE // 2)
    if recipe.layout is Layout.UNIFORM:
        return [(_integer(rng, 0, SIDE), _integer(rng, 0, SIDE)) for _ in range(recipe.customers + 1)]
    if recipe.layout is Layout.RING:
        return [centre, *(_away(centre, rng.random(), 200 + 45 * rng.random()) for _ in range(recipe.customers))]
    count = min(7, max(2, round(math.sqrt(recipe.customers / 2))))
    turn = rng.random()
    towns = [_away(centre, turn + (k + 0.3 * rng.random()) / count, 130 + 65 * rng.random()) for k in range(count)]
    around = (_away(towns[i % count], rng.random(), 55 * math.sqrt(rng.random())) for i in range(recipe.customers))
    return [centre, *around]


def _away(point: Point, turns: float, distance: float) -> Point:
    angle = math.tau * turns
    return round(point[0] + distance * math.cos(angle)), round(point[1] + distance * math.sin(angle))


def _description(recipe: Recipe) -> str:
    changes = [
        f"{field.replace('_', ' ')} {show(value) if isinstance(value, float) else value}"
        for field, value in recipe.changes().items()
        if field not in ("vehicles", "policy")  # the instance shows these itself, and they can be changed later
    ]
    return "Drawn from the paper's recipe" + (f", with {', '.join(changes)}." if changes else ".")
