"""The problem, its rules, and the plain records of a run. Imports nothing else of ours."""

from irp.model.errors import InputError, InputWarning
from irp.model.evaluation import Cost, Evaluation, Rule, Violation, evaluate
from irp.model.fleet import VehicleKind
from irp.model.history import History
from irp.model.infeasibility import why_infeasible
from irp.model.instance import ClosingStock, Instance, Policy
from irp.model.labels import Units
from irp.model.locks import Locks
from irp.model.measure import Measure
from irp.model.members import Members
from irp.model.nodes import Customer, Supplier
from irp.model.operators import Crossover, HairStep, Mutation, Neighbourhood, OwnOperator, Replacement, Selection
from irp.model.parameters import PRESETS, Algorithm, Parameters, Scope
from irp.model.plan import Plan, Route, Stop, order_up_to
from irp.model.result import Contribution, Current, Result, Snapshot, Solution, Status
from irp.model.stop_signal import StopSignal

__all__ = [
    "PRESETS",
    "Algorithm",
    "ClosingStock",
    "Contribution",
    "Cost",
    "Crossover",
    "Current",
    "Customer",
    "Evaluation",
    "HairStep",
    "History",
    "InputError",
    "InputWarning",
    "Instance",
    "Locks",
    "Measure",
    "Members",
    "Mutation",
    "Neighbourhood",
    "OwnOperator",
    "Parameters",
    "Plan",
    "Policy",
    "Replacement",
    "Result",
    "Route",
    "Rule",
    "Scope",
    "Selection",
    "Snapshot",
    "Solution",
    "Status",
    "Stop",
    "StopSignal",
    "Supplier",
    "Units",
    "VehicleKind",
    "Violation",
    "evaluate",
    "order_up_to",
    "why_infeasible",
]
