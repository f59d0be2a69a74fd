"""Which runs can be made here. It stands apart from the methods, so that asking does not load Numba."""

from collections.abc import Collection, Iterable
from importlib import import_module

from irp.model.errors import InputError
from irp.model.instance import Instance
from irp.model.parameters import Algorithm, Parameters

MAX_VISITS = 6000  # customers times periods: every one is a variable of HAIR's integer programs

_NO_SCIP = "the solver SCIP, which is missing: pip install pyscipopt, which on Windows needs the x64 build of Python"


def has_scip() -> bool:
    try:
        import_module("pyscipopt")
    except ImportError:
        return False
    return True


def why_refused(instance: Instance, runs: Collection[Parameters]) -> str | None:
    """One sentence, if any of these runs cannot be made on the instance."""
    hair = any(parameters.algorithm is Algorithm.HAIR for parameters in runs)
    return _why_no_solver(runs) or (_why_not_hair(instance) if hair else None)


def check_methods(instance: Instance, runs: Collection[Parameters]) -> None:
    if reason := why_refused(instance, runs):
        raise InputError(reason, "algorithm")


def check_solver(runs: Iterable[Parameters]) -> None:
    """The part of `check_methods` that holds for any instance."""
    if reason := _why_no_solver(runs):
        raise InputError(reason, "algorithm")


def _why_no_solver(runs: Iterable[Parameters]) -> str | None:
    for parameters in runs:
        if parameters.algorithm is Algorithm.EXACT and not has_scip():
            return f"Proving an optimum needs {_NO_SCIP}."
        if parameters.algorithm is Algorithm.HAIR and parameters.mip_nodes and not has_scip():
            return f"Unless its MIP nodes are 0, HAIR needs {_NO_SCIP}."
    return None


def _why_not_hair(instance: Instance) -> str | None:
    if instance.vehicles > 1:
        return (
            f"HAIR plans for one vehicle, not {instance.vehicles}, because its moves and its integer programs know "
            "only one route in each period: use the MA for a fleet."
        )
    if (visits := instance.size * instance.periods) > MAX_VISITS:
        return (
            f"HAIR takes at most {MAX_VISITS:,} customers × periods, not {visits:,}, because its integer programs "
            "have a variable for each: use the MA."
        )
    return None
