"""Our own instance format, which holds everything that an Instance can."""

from dataclasses import asdict
from typing import Annotated, Any

from pydantic import Discriminator, Field, Tag

from irp.formats.cells.numerals import plain
from irp.formats.documents import Document, Record, Whole, body, checked
from irp.formats.messages import at
from irp.model import ClosingStock, Customer, Instance, Supplier
from irp.model.instance import check_size

FORMAT = "irp-lab-instance"
VERSION = 2  # only adds keys. An instance that needs none of them is written as version 1, which every release reads

# The discriminator picks one reading, so that a fault is reported once and not for each.
_PerPeriod = Annotated[
    Annotated[float, Tag("(one)")] | Annotated[list[float], Tag("(each)")],
    Discriminator(lambda value: "(each)" if isinstance(value, list) else "(one)"),
]


class _Node(Record):
    x: float
    y: float
    start: float
    holding: float
    details: dict[str, str] = Field(default_factory=dict)


class _Supplier(_Node):
    name: str = "Supplier"
    production: _PerPeriod


class _Customer(_Node):
    name: str | None = None
    maximum: float
    minimum: float = 0
    demand: _PerPeriod
    closing: float | None = None


class _Units(Record):
    cost: str = ""
    quantity: str = ""
    distance: str = ""


class _Shape(Record):
    start: Whole = Field(alias="from")
    end: Whole = Field(alias="to")
    polyline: str


class _Instance(Record):
    name: str | None = None
    description: str = ""
    periods: float
    capacity: float
    vehicles: float = 1
    policy: str = "ou"
    initial_holding: bool = True
    round_distances: bool = False
    cost_per_km: float | None = None
    supplier: _Supplier
    customers: list[Any]
    period_names: list[str] = Field(default_factory=list)
    units: _Units = Field(default_factory=lambda: _Units())
    distances: list[list[Any]] | None = None
    road_shapes: list[_Shape] = Field(default_factory=list)


def instance_from(document: Document, default_name: str) -> Instance:
    record = checked(_Instance, body(document, FORMAT, VERSION))
    check_size(len(record.customers), record.periods, record.vehicles)
    with at("At supplier"):
        supplier = Supplier(**dict(record.supplier))
    customers = tuple(_customer(item, i) for i, item in enumerate(record.customers))
    name = default_name if record.name is None else record.name
    fields: dict[str, Any] = dict(record)
    fields |= {"name": name, "supplier": supplier, "customers": customers, "units": dict(record.units)}
    fields["road_shapes"] = {(shape.start, shape.end): shape.polyline for shape in record.road_shapes}
    return Instance(distance_matrix=fields.pop("distances"), **fields)


def _customer(item: object, index: int) -> Customer:
    record = checked(_Customer, item, f"customers[{index}]")
    with at(f"At customers[{index}]"):
        return Customer(**{**dict(record), "name": f"Customer {index + 1}" if record.name is None else record.name})


def instance_document(instance: Instance) -> Document:
    additions = _additions(instance)
    in_nodes = instance.detail_headings or instance.closing_stock is not ClosingStock.NONE
    return {
        "format": FORMAT,
        "version": VERSION if additions or in_nodes else 1,
        "name": instance.name,
        "description": instance.description,
        "periods": instance.periods,
        "capacity": plain(instance.capacity),
        "vehicles": instance.vehicles,
        "policy": instance.policy.value,
        "initial_holding": bool(instance.initial_holding),
        "round_distances": bool(instance.round_distances),
        "cost_per_km": instance.cost_per_km,
        "supplier": _node_document(instance.supplier),
        "customers": [_node_document(customer) for customer in instance.customers],
        **additions,
    }


def labels_document(instance: Instance) -> Document:
    """The names of the periods and the units, as far as there are any."""
    units = {kind: unit for kind, unit in vars(instance.units).items() if unit}
    return {key: value for key, value in {"period_names": list(instance.period_names), "units": units}.items() if value}


def _additions(instance: Instance) -> Document:
    document = labels_document(instance)
    if instance.distance_matrix is not None:
        document["distances"] = [list(map(plain, row)) for row in instance.distance_matrix.array.tolist()]
    if shapes := instance.road_shapes:
        document["road_shapes"] = [{"from": start, "to": end, "polyline": shapes[start, end]} for start, end in shapes]
    return document


def _node_document(node: Supplier | Customer) -> Document:
    def written(value: Any) -> Any:
        if isinstance(value, tuple):
            return [plain(amount) for amount in value]
        return value if isinstance(value, str | dict) else plain(value)

    return {field: written(value) for field, value in asdict(node).items() if value not in ({}, None)}
