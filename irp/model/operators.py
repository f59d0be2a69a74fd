"""The operators that a run chooses from. The first of each kind is the paper's."""

from collections.abc import Callable
from enum import StrEnum
from functools import cached_property
from typing import Any, Self

OWN = "own:"
START = "start"  # what made a plan that the user gave, or HAIR's first solution


class Operator(StrEnum):
    """Each member is written as its name, its label and what it does."""

    label: str
    description: str

    def __new__(cls, name: str, label: str = "", description: str = "") -> Self:
        member = str.__new__(cls, name)
        member._value_, member.label, member.description = name, label, description
        return member

    @classmethod
    def papers(cls) -> Self:
        return next(iter(cls))

    @cached_property
    def number(self) -> int:
        """What compiled code knows it by."""
        return list(type(self)).index(self)

    @property
    def is_papers(self) -> bool:
        return self is self.papers()


class Crossover(Operator):
    OX = "ox", "Order crossover", "Keep a stretch of one parent's order, and fill in the rest in the other's order."
    REGION = "region", "Region crossover", "Take one region of the map from one parent, and the rest from the other."


class Mutation(Operator):
    SWAP = "swap", "Swap mutation", "Two random customers trade places, or a visit changes."
    NEIGHBOUR = "neighbour", "Neighbour mutation", "A customer is joined to a near neighbour, or a visit changes."


class Selection(Operator):
    UNIFORM = "uniform", "Uniform selection", "Every member is a parent once in each generation."
    TOURNAMENT = "tournament", "Tournament selection", "Each parent is the best of a few members drawn at random."


class Replacement(Operator):
    FAMILY = "family", "Family replacement", "The best two of two parents and their two children survive."
    CROWDING = "crowding", "Crowding", "A child competes only with the parent that it takes after."
    NICHE = (
        "niche",
        "Crowding with niches",
        "As crowding, but a child that VNS improved may take any like member's place.",
    )


class Neighbourhood(Operator):
    SWAP = "swap", "Successor swap", "The paper's move: swap a customer's successor with a near neighbour."
    TWO_OPT = "2-opt", "2-opt", "Cut two legs and reconnect them the other way, in one route or between two."
    OR_OPT = "or-opt", "Or-opt", "Move up to three consecutive stops next to a near neighbour."
    CUSTOMER = "customer", "Re-plan a customer", "Take one customer out and put it back with its best visits."
    GROUP = "group", "Re-plan a group", "Take several customers out and put them back one by one."
    PERIOD = "period", "Open or close a route", "Send a vehicle out in a period, or keep it at home."


class HairStep(Operator):
    """Not chosen, but counted: the four tabu moves, the steps that improve a new best plan, and the jump."""

    REMOVE = "remove", "Remove a visit", "One visit goes."
    INSERT = "insert", "Insert a visit", "One visit is added, at its cheapest place in that period's route."
    MOVE = "move", "Move a visit", "One visit goes to another period."
    TRADE = "trade", "Swap two visits", "Two customers trade the periods of one visit each."
    TOURS = "tours", "Shorten the tours", "Each route is improved as a travelling salesman's tour."
    REASSIGN = "reassign", "Program: reassign routes", "Routes go to other periods, and may lose customers."
    MERGE = "merge", "Program: merge routes", "Two consecutive routes become one, and the visits are repaired."
    REVISIT = "revisit", "Program: choose visits", "Each route keeps its period, and loses and gains customers."
    JUMP = "jump", "Jump", "Visits leave their usual periods, and the second program repairs the result."

    @property
    def is_program(self) -> bool:
        return self in (HairStep.REASSIGN, HairStep.MERGE, HairStep.REVISIT)


class OwnOperator(str):
    """A crossover or a mutation that a user wrote. As text it is "own:" and its name, which is all that files keep."""

    function: Callable[..., Any] | None = None
    description = "A Python function that was passed to this run."
    is_papers = False

    @classmethod
    def of(cls, function: Callable[..., Any]) -> Self:
        operator = cls(OWN + getattr(function, "__name__", type(function).__name__))
        operator.function = function
        return operator

    @property
    def name(self) -> str:
        return self.removeprefix(OWN)

    @property
    def label(self) -> str:
        return f"Your own {self.name}"
