"""What a proof needs: the solver SCIP, and an instance that is small enough to try."""

from importlib import import_module

from irp.model import InputError, Instance
from irp.model.instance import MAX_CUSTOMERS
from irp.model.wording import counted

NO_SCIP = "the solver SCIP, which is missing: pip install pyscipopt, which on Windows needs the x64 build of Python"
MAX_VARIABLES = 50_000


def matters_who_drives(instance: Instance) -> bool:
    """Otherwise every trip is like every other, and the model need only count them."""
    kind, *others = instance.kinds
    return bool(others or kind.fixed_cost or kind.cost_factor != 1 or kind.shift is not None)


def count_variables(customers: int, periods: int, slots: int = 0) -> int:
    """The edges, the legs of any slots that are told apart, and the intervals. These outnumber the rest."""
    edges = (1 + 2 * slots) * periods * customers * (customers + 1) // 2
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
    slots = len(instance.slots) if matters_who_drives(instance) else 0
    if count_variables(instance.size, instance.periods, slots) <= MAX_VARIABLES:
        return None
    most = max(size for size in range(MAX_CUSTOMERS) if count_variables(size, instance.periods, slots) <= MAX_VARIABLES)
    horizon = counted(instance.periods, "period") + (f" and with {counted(slots, 'trip')} in each" if slots else "")
    return (
        f"This instance is far too large to prove: over {horizon} the exact method takes at most "
        f"{counted(most, 'customer')}, not {instance.size:,}."
    )


def check_provable(instance: Instance) -> None:
    """Refuse without building a model."""
    if reason := why_no_solver() or why_too_large(instance):
        raise InputError(reason, "algorithm")
