"""An Inventory Routing instance: the network, the fleet, the horizon and the cost conventions."""

import hashlib
from dataclasses import dataclass, fields, replace
from enum import StrEnum
from functools import cached_property
from typing import Any, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from irp.model.distances import Floats, euclidean, great_circle_km
from irp.model.errors import InputError, choice, number, whole_number
from irp.model.nodes import LARGEST_AMOUNT, Customer, Supplier

MAX_CUSTOMERS = 2000
MAX_PERIODS = 60
MAX_VEHICLES = 50

Node = TypeVar("Node", Supplier, Customer)

# The fields that make variants of one network. The sidebar and a link can set each of them.
RULES = ("policy", "vehicles", "initial_holding", "round_distances")


class Policy(StrEnum):
    OU = "ou"  # order-up-to: a visit fills the customer to its maximum
    ML = "ml"  # maximum-level: any quantity that fits

    @property
    def label(self) -> str:
        return "Order-up-to" if self is Policy.OU else "Maximum-level"


def check_size(customers: object, periods: object, vehicles: object = 1) -> tuple[int, int, int]:
    """Refuse a size beyond the limits. Readers call this before they allocate anything."""
    return (
        whole_number(customers, "The number of customers", "customers", 1, MAX_CUSTOMERS),
        whole_number(periods, "The number of periods", "periods", 1, MAX_PERIODS),
        whole_number(vehicles, "The number of vehicles", "vehicles", 1, MAX_VEHICLES),
    )


@dataclass(frozen=True, kw_only=True, repr=False)
class Instance:
    """Immutable: make a variant with `instance.replace(vehicles=2)`.

    In every array, node 0 is the supplier and nodes 1..n are the customers. Periods count from 0 in arrays, and
    from 1 in words.
    """

    name: str = "Unnamed"
    description: str = ""
    supplier: Supplier
    customers: tuple[Customer, ...]
    periods: int
    capacity: float  # of each vehicle
    vehicles: int = 1
    policy: Policy = Policy.OU
    initial_holding: bool = True  # is holding cost charged on the starting stock?
    round_distances: bool = False
    cost_per_km: float | None = None  # when set, x is longitude and y is latitude

    def __post_init__(self) -> None:
        _, periods, vehicles = check_size(len(self.customers), self.periods, self.vehicles)
        checked = {
            "periods": periods,
            "vehicles": vehicles,
            "capacity": number(self.capacity, "The vehicle capacity", "capacity", 0, LARGEST_AMOUNT),
            "policy": choice(self.policy, Policy, "The policy", "policy"),
            "supplier": _fit_horizon(self.supplier, "production", periods),
            "customers": tuple(_fit_horizon(customer, "demand", periods) for customer in self.customers),
        }
        if self.cost_per_km is not None:
            checked["cost_per_km"] = number(self.cost_per_km, "The cost per km", "cost_per_km", 0, LARGEST_AMOUNT)
            for node in self.nodes:
                number(node.x, f"The longitude of {node.name}", "x", -180, 180)
                number(node.y, f"The latitude of {node.name}", "y", -90, 90)
        for field, value in checked.items():
            object.__setattr__(self, field, value)

    def __repr__(self) -> str:
        size = f"customers={self.size}, periods={self.periods}, vehicles={self.vehicles}"
        return f"<Instance {self.name!r}: {size}, policy={self.policy}>"

    def __getstate__(self) -> dict[str, Any]:
        """Send workers the fields alone: the cached distances can be 32 MB."""
        return {field.name: getattr(self, field.name) for field in fields(self)}

    def replace(self, **changes: Any) -> "Instance":
        return replace(self, **changes)

    @property
    def size(self) -> int:
        """The number of customers."""
        return len(self.customers)

    @property
    def nodes(self) -> tuple[Supplier | Customer, ...]:
        return (self.supplier, *self.customers)

    @property
    def geographic(self) -> bool:
        return self.cost_per_km is not None

    @cached_property
    def names(self) -> tuple[str, ...]:
        return tuple(node.name for node in self.nodes)

    @cached_property
    def detail_headings(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(heading for node in self.nodes for heading in node.details))

    @cached_property
    def x(self) -> Floats:
        return _read_only([node.x for node in self.nodes])

    @cached_property
    def y(self) -> Floats:
        return _read_only([node.y for node in self.nodes])

    @cached_property
    def start(self) -> Floats:
        return _read_only([node.start for node in self.nodes])

    @cached_property
    def holding(self) -> Floats:
        return _read_only([node.holding for node in self.nodes])

    @cached_property
    def maximum(self) -> Floats:
        return _read_only([np.inf, *(customer.maximum for customer in self.customers)])

    @cached_property
    def minimum(self) -> Floats:
        return _read_only([0, *(customer.minimum for customer in self.customers)])

    @cached_property
    def demand(self) -> Floats:
        """[period, node]; 0 for the supplier."""
        amounts = (0.0, *(customer.demand for customer in self.customers))
        return _read_only(np.column_stack([np.broadcast_to(amount, self.periods) for amount in amounts]))

    @cached_property
    def production(self) -> Floats:
        """[period]"""
        return _read_only(np.broadcast_to(self.supplier.production, self.periods))

    @cached_property
    def distances(self) -> Floats:
        """[node, node]: the cost of driving from one to the other."""
        if self.cost_per_km is None:
            exact = euclidean(self.x, self.y)
        else:
            exact = great_circle_km(self.x, self.y) * self.cost_per_km
        return _read_only(np.floor(exact + 0.5) if self.round_distances else exact)

    @cached_property
    def fingerprint(self) -> str:
        """Equal for instances that pose the same problem, whatever their names and their order of customers."""
        columns = (self.x, self.y, self.start, self.maximum, self.minimum, self.holding, *self.demand)
        supplier, *customers = np.column_stack(columns).tolist()
        rules = (self.capacity, self.vehicles, self.policy.value, self.cost_per_km)
        conventions = (bool(self.initial_holding), bool(self.round_distances))
        content = (supplier, sorted(customers), self.production.tolist(), rules, conventions)
        return hashlib.sha256(repr(content).encode()).hexdigest()[:16]


def _fit_horizon(node: Node, field: str, periods: int) -> Node:
    """Check a per-period amount against the horizon, and store a constant one as a single number."""
    amounts = getattr(node, field)
    if not isinstance(amounts, tuple):
        return node
    if len(amounts) != periods:
        raise InputError(f"The {field} of {node.name} covers {len(amounts)} periods, not {periods}.", field)
    return replace(node, **{field: amounts[0]}) if len(set(amounts)) == 1 else node


def _read_only(values: ArrayLike) -> Floats:
    array = np.array(values, dtype=np.float64)
    array.flags.writeable = False
    return array
