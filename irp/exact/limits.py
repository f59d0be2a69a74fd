"""What a proof needs: the solver SCIP, and an instance that is small enough to try."""

from importlib import import_module

from irp.model import InputError, Instance
from irp.model.instance import MAX_CUSTOMERS

NO_SCIP = "the solver SCIP, which is missing: pip install pyscipopt, which on Windows needs the x64 build of Python"
MAX_VARIABLES = 50_000


def count_variables(customers: int, periods: int) -> int:
    """The edges and the intervals, which outnumber the rest. The size of the fleet does not matter."""
    edges = periods * customers * (customers + 1) // 2
    intervals = customers * periods * (periods + 1) // 2
    return edges + intervals


def has_scip() -> bool:
    try:
        import_module("pyscipopt")
    except ImportError:
        return False
    return True


def why_no_solver() -> str | None:
    return None if has_scip() else f"Proving an optimum needs {NO_SCIP}."


def why_too_large(instance: Instance) -> str | None:
    if count_variables(instance.size, instance.periods) <= MAX_VARIABLES:
        return None
    most = max(size for size in range(MAX_CUSTOMERS) if count_variables(size, instance.periods) <= MAX_VARIABLES)
    horizon = "1 period" if instance.periods == 1 else f"{instance.periods} periods"
    return (
        f"This instance is far too large to prove: over {horizon} the exact method takes at most {most} customers, "
        f"not {instance.size:,}."
    )


def check_provable(instance: Instance) -> None:
    """Refuse without building a model."""
    if reason := why_no_solver() or why_too_large(instance):
        raise InputError(reason, "algorithm")
