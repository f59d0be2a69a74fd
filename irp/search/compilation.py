"""The one-off compilation of the kernels, kept apart so that it never counts as search time."""

from typing import Any

from irp.model import Customer, Instance, Parameters, Replacement, Supplier
from irp.search.compiler import Compilation
from irp.search.evolution import evolve

TINY = Instance(
    supplier=Supplier(x=0, y=0, start=1, production=1, holding=0),
    customers=(Customer(name="A", x=1, y=0, start=0, maximum=1, demand=1, holding=0),),
    periods=1,
    capacity=1,
)


@Compilation
def compile_kernels() -> None:
    _rehearse(replacement=Replacement.FAMILY)
    _rehearse(replacement=Replacement.NICHE)


kernels_ready = compile_kernels.is_done


@Compilation
def compile_for_own_operators() -> None:
    """Those that only a user's own crossover or mutation needs."""
    _rehearse(crossover=lambda instance, tours, other, rng: tours, mutation=lambda instance, tours, rng: tours)


def _rehearse(**settings: Any) -> None:
    list(evolve(TINY, Parameters(population=2, generations=1, pc=1, pm=1, pvns=1, **settings)))
