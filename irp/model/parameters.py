"""The settings of a run."""

from dataclasses import dataclass, replace
from enum import StrEnum
from typing import Any

from irp.model.errors import InputError, choice, number, whole_number
from irp.model.instance import Instance

MAX_POPULATION = 1000
MAX_GENERATIONS = 10**9
MAX_SEED = 2**32 - 1
MAX_TIME_LIMIT = 10**6
EXACT_TIME_LIMIT = 60.0


class Algorithm(StrEnum):
    GA = "ga"
    MA = "ma"
    EXACT = "exact"


class Scope(StrEnum):
    FULL = "full"  # the schedule evolves with the routes
    ROUTES = "routes"  # the ranking fixes the schedule, as the paper prints it


class Neighbourhood(StrEnum):
    SWAP = "swap"
    TWO_OPT = "2-opt"
    OR_OPT = "or-opt"
    CUSTOMER = "customer"
    GROUP = "group"
    PERIOD = "period"

    @property
    def label(self) -> str:
        return _NEIGHBOURHOOD_WORDS[self][0]

    @property
    def description(self) -> str:
        return _NEIGHBOURHOOD_WORDS[self][1]


_NEIGHBOURHOOD_WORDS = {
    Neighbourhood.SWAP: ("Successor swap", "The paper's move: swap a customer's successor with a near neighbour."),
    Neighbourhood.TWO_OPT: ("2-opt", "Cut two legs and reconnect them the other way, in one route or between two."),
    Neighbourhood.OR_OPT: ("Or-opt", "Move up to three consecutive stops next to a near neighbour."),
    Neighbourhood.CUSTOMER: ("Re-plan a customer", "Take one customer out and put it back with its best visits."),
    Neighbourhood.GROUP: ("Re-plan a group", "Take several customers out and put them back one by one."),
    Neighbourhood.PERIOD: ("Open or close a route", "Send a vehicle out in a period, or keep it at home."),
}


@dataclass(frozen=True, kw_only=True)
class Parameters:
    """The defaults are the paper's. A population or generations of None follow the size of the instance."""

    algorithm: Algorithm = Algorithm.MA
    scope: Scope = Scope.FULL
    pc: float = 0.5
    pm: float = 0.1
    pvns: float = 0.1
    population: int | None = None
    generations: int | None = None
    time_limit: float | None = None
    seed: int = 1
    neighbourhoods: tuple[Neighbourhood, ...] = tuple(Neighbourhood)
    restart_after: int = 60  # generations without progress before the population starts afresh; 0 for never

    def __post_init__(self) -> None:
        names = [self.neighbourhoods] if isinstance(self.neighbourhoods, str) else self.neighbourhoods
        chosen = {choice(name, Neighbourhood, "A neighbourhood", "neighbourhoods") for name in names}
        checked = {
            "algorithm": choice(self.algorithm, Algorithm, "The algorithm", "algorithm"),
            "scope": choice(self.scope, Scope, "The scope", "scope"),
            "pc": number(self.pc, "Pc", "pc", 0, 1),
            "pm": number(self.pm, "Pm", "pm", 0, 1),
            "pvns": number(self.pvns, "Pvns", "pvns", 0, 1),
            "seed": whole_number(self.seed, "The seed", "seed", 0, MAX_SEED),
            "neighbourhoods": tuple(name for name in Neighbourhood if name in chosen),
            "restart_after": whole_number(self.restart_after, "Restart after", "restart_after", 0, MAX_GENERATIONS),
        }
        if self.population is not None:
            checked["population"] = whole_number(self.population, "The population", "population", 2, MAX_POPULATION)
        if self.generations is not None:
            checked["generations"] = whole_number(self.generations, "Generations", "generations", 0, MAX_GENERATIONS)
        if self.time_limit is not None:
            checked["time_limit"] = number(self.time_limit, "The time limit", "time_limit", 0, MAX_TIME_LIMIT)
            if self.time_limit == 0:
                raise InputError("The time limit must be more than 0 seconds.", "time_limit")
        for field, value in checked.items():
            object.__setattr__(self, field, value)

    def replace(self, **changes: Any) -> "Parameters":
        return replace(self, **changes)

    def resolved(self, instance: Instance) -> "Parameters":
        """With the defaults for this instance filled in. Generations stay None if a time limit alone was given."""
        if self.algorithm is Algorithm.EXACT:
            return self.replace(time_limit=self.time_limit or EXACT_TIME_LIMIT)
        generations = self.generations
        if generations is None and self.time_limit is None:
            generations = 200 if instance.size <= 20 else 400 if instance.size <= 50 else 1000
        return self.replace(population=self.population or (50 if instance.size <= 50 else 100), generations=generations)


PRESETS = {
    "Paper's settings": Parameters(),
    "As printed": Parameters(scope=Scope.ROUTES, neighbourhoods=(Neighbourhood.SWAP,), restart_after=0),
    "Quick": Parameters(population=20, generations=40, pvns=0.2),
    "Thorough": Parameters(time_limit=60, pvns=0.2),
}
