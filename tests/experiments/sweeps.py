"""Sweeps with chosen costs, so that what they should conclude is known."""

from irp.experiments.findings import findings_of
from irp.experiments.sweeps.axes import Axis, parse_axis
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


def modelled(vary, cost_of, instances=1, seeds=3, customers=20, **base):
    """The findings of a grid whose costs are `cost_of(setting, instance's number)`."""
    networks = tuple(triangle(name=f"Net {number}", capacity=80 + number) for number in range(instances))
    sweep = Sweep(instances=networks, axes=tuple(map(parse_axis, vary.split())), runs=seeds, base=Parameters(**base))
    records = (
        record(job.instance, cost_of(job.parameters, int(job.name[4:])), parameters=job.parameters, customers=customers)
        for job in sweep.jobs()
    )
    return findings_of(sweep, list(records))
