"""Sweeps with chosen costs, so that what they should conclude is known."""

from irp.experiments.findings import findings_of
from irp.experiments.sweeps.axes import Axis
from irp.experiments.sweeps.sweep import Sweep
from irp.model import Parameters
from tests.experiments.fakes import record
from tests.support import triangle


def records_of(costs, instance=None):
    """`costs` maps a value of Pvns to the cost of each seed."""
    return [
        record(instance, cost, parameters=Parameters(pvns=pvns, seed=seed))
        for pvns, column in costs.items()
        for seed, cost in enumerate(column, 1)
    ]


def pvns_sweep(values, *instances):
    return Sweep(instances=instances or (triangle(),), axes=(Axis("pvns", tuple(values)),), runs=8)


def findings_from(costs, **options):
    return findings_of(pvns_sweep(costs), records_of(costs), **options)
