"""Each algorithm as one object. Everything above this folder asks that object, and never which algorithm it has.

Importing these does not load Numba or SCIP: each imports its search only when it runs.
"""

from collections.abc import Iterable

from irp.algorithms.branch_and_cut import BranchAndCut
from irp.algorithms.genetic import Genetic, Memetic
from irp.algorithms.hair import Hair
from irp.algorithms.method import Method
from irp.model import Algorithm, InputError, Instance, Parameters

METHODS: dict[Algorithm, Method] = {
    Algorithm.GA: Genetic(),
    Algorithm.MA: Memetic(),
    Algorithm.HAIR: Hair(),
    Algorithm.EXACT: BranchAndCut(),
}


def method_of(parameters: Parameters) -> Method:
    return METHODS[parameters.algorithm]


def why_refused(instance: Instance | None, runs: Iterable[Parameters]) -> str | None:
    """One sentence, if any of these runs cannot be made: on this instance, or else on any."""
    for parameters in runs:
        method = method_of(parameters)
        if reason := method.why_unavailable(parameters) or (instance and method.why_not_on(instance)):
            return reason
    return None


def check_runs(instance: Instance | None, runs: Iterable[Parameters]) -> None:
    if reason := why_refused(instance, runs):
        raise InputError(reason, "algorithm")
