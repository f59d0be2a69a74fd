"""Which instances are small enough to try."""

from irp.model import Algorithm, InputError, Instance, Parameters
from irp.model.instance import MAX_CUSTOMERS
from irp.model.method_limits import check_solver

MAX_VARIABLES = 50_000


def count_variables(customers: int, periods: int) -> int:
    """The edges and the intervals, which outnumber the rest. The size of the fleet does not matter."""
    edges = periods * customers * (customers + 1) // 2
    intervals = customers * periods * (periods + 1) // 2
    return edges + intervals


def check_provable(instance: Instance) -> None:
    """Refuse without building a model, if SCIP is missing or the instance is far too large."""
    check_solver([Parameters(algorithm=Algorithm.EXACT)])
    if count_variables(instance.size, instance.periods) > MAX_VARIABLES:
        most = max(size for size in range(MAX_CUSTOMERS) if count_variables(size, instance.periods) <= MAX_VARIABLES)
        horizon = "1 period" if instance.periods == 1 else f"{instance.periods} periods"
        raise InputError(
            f"This instance is far too large to prove: over {horizon} the exact method takes at most {most} "
            f"customers, not {instance.size:,}.",
            "algorithm",
        )
