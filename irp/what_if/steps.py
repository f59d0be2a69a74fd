"""A change to an instance that can be made by degrees."""

import math
from collections.abc import Callable
from typing import NamedTuple

from irp.model import Instance
from irp.model.units import LARGEST_AMOUNT, tidy


class Easing(NamedTuple):
    by: Callable[[Instance, int], Instance]  # a number of steps. 0 changes nothing
    most: int  # more steps cannot help
    topic: str = ""  # of those that share one, only the first that helps is offered


class Steps(NamedTuple):
    """Round numbers: the multiples of this size."""

    size: float

    def raised(self, amount: float, steps: int) -> float:
        if not steps:
            return amount
        return min(tidy((math.floor(tidy(amount / self.size)) + steps) * self.size), LARGEST_AMOUNT)

    def up_to(self, amount: float, limit: float) -> int:
        return math.ceil((limit - amount) / self.size) + 1 if limit > amount else 0
