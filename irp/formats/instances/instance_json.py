"""Our own instance format, which holds everything that an Instance can."""

from typing import Annotated, Any, get_args, get_origin

from pydantic import Discriminator, Field, Tag, create_model

from irp.formats.cells.numerals import plain
from irp.formats.documents import Document, Record, Whole, body, checked
from irp.formats.messages import at
from irp.model import Customer, InputError, Instance, Supplier, Units, VehicleKind
from irp.model.closed_days import closed_periods
from irp.model.facts import Fact, facts_of, stated
from irp.model.instance import check_size

FORMAT = "irp-lab-instance"
# A version only adds keys. An instance is written in the first that can hold it, so that older releases read it too.
VERSION = max(fact.since for kind in (Instance, Supplier, Customer) for fact in facts_of(kind).values())

# The discriminator picks one reading, so that a fault is reported once and not for each.
_PerPeriod = Annotated[
    Annotated[float, Tag("(one)")] | Annotated[list[float], Tag("(each)")],
    Discriminator(lambda value: "(each)" if isinstance(value, list) else "(one)"),
]


def _json_type(fact: Fact) -> Any:
    """Only its shape. The model checks the value, and has the better words for a bad one."""
    if fact.per_period:
        return _PerPeriod
    if get_origin(fact.kind) is tuple:
        return list[str] if get_args(fact.kind)[0] is str else list[Any]
    return float if fact.is_number else str if fact.choices else fact.kind


def _record(kind: type, **others: Any) -> Any:
    """A key for each fact, and the `others`. Each is a type and a default."""
    keys: dict[str, Any] = {
        name: (_json_type(fact) | None if fact.default is None else _json_type(fact), fact.default)
        for name, fact in facts_of(kind).items()
    }
    return create_model(kind.__name__, __base__=Record, **keys | others)


class _Shape(Record):
    start: Whole = Field(alias="from")
    end: Whole = Field(alias="to")
    polyline: str


_OF_A_PLACE: dict[str, Any] = {"details": (dict[str, str], {}), "closed_weekly": (list[str], [])}
_Supplier = _record(Supplier, **_OF_A_PLACE)
_Customer = _record(Customer, name=(str | None, None), **_OF_A_PLACE)
_Kind = _record(VehicleKind)
_Instance = _record(
    Instance,
    name=(str | None, None),
    supplier=(_Supplier, ...),
    customers=(list[Any], ...),
    capacity=(float, None),
    fleet=(list[Any], []),
    durations=(list[list[Any]] | None, None),
    units=(_record(Units), {}),
    distances=(list[list[Any]] | None, None),
    road_shapes=(list[_Shape], []),
)


def instance_from(document: Document, default_name: str) -> Instance:
    record = checked(_Instance, body(document, FORMAT, VERSION))
    check_size(len(record.customers), record.periods, record.vehicles)
    with at("At supplier"):
        supplier = Supplier(**_place_fields(record.supplier))
    customers = tuple(_customer(item, i) for i, item in enumerate(record.customers))
    name = default_name if record.name is None else record.name
    fields: dict[str, Any] = dict(record)
    fields |= {"name": name, "supplier": supplier, "customers": customers, "units": dict(record.units)}
    fields["road_shapes"] = {(shape.start, shape.end): shape.polyline for shape in record.road_shapes}
    fields["fleet"] = tuple(_kind(item, i) for i, item in enumerate(record.fleet))
    if record.capacity is None:
        if not record.fleet:
            raise InputError("The JSON has no 'capacity'.")
        del fields["capacity"]
    return Instance(distance_matrix=fields.pop("distances"), duration_matrix=fields.pop("durations"), **fields)


def _kind(item: object, index: int) -> VehicleKind:
    record = checked(_Kind, item, f"fleet[{index}]")
    with at(f"At fleet[{index}]"):
        return VehicleKind(**dict(record))


def _place_fields(record: Record) -> dict[str, Any]:
    fields = dict(record)
    fields["closed"] = [*fields["closed"], *fields.pop("closed_weekly")]
    return fields


def _customer(item: object, index: int) -> Customer:
    record = checked(_Customer, item, f"customers[{index}]")
    with at(f"At customers[{index}]"):
        return Customer(
            **{**_place_fields(record), "name": f"Customer {index + 1}" if record.name is None else record.name}
        )


def instance_document(instance: Instance) -> Document:
    first, later = _facts_document(instance)
    additions = labels_document(instance) | _roads_document(instance)
    records = (instance, *instance.nodes, *instance.fleet)
    versions = [3 if "durations" in additions else 1, *(fact.since for each in records for fact, _ in stated(each))]
    if instance.fleet:
        first = {key: value for key, value in first.items() if key not in ("capacity", "vehicles")}
        first["fleet"] = [_facts_document(kind)[1] for kind in instance.fleet]
    return {
        "format": FORMAT,
        "version": max(2 if additions or instance.detail_headings else 1, *versions),
        **first,
        "cost_per_km": instance.cost_per_km,  # which has always kept its decimal point
        "supplier": _node_document(instance.supplier, instance),
        "customers": [_node_document(customer, instance) for customer in instance.customers],
        **later,
        **additions,
    }


def labels_document(instance: Instance) -> Document:
    """The names of the periods and the units, as far as there are any."""
    units = {kind: unit for kind, unit in vars(instance.units).items() if unit}
    return {key: value for key, value in {"period_names": list(instance.period_names), "units": units}.items() if value}


def _roads_document(instance: Instance) -> Document:
    document: Document = {}
    for key, matrix in (("distances", instance.distance_matrix), ("durations", instance.duration_matrix)):
        if matrix is not None:
            document[key] = [list(map(plain, row)) for row in matrix.array.tolist()]
    if shapes := instance.road_shapes:
        document["road_shapes"] = [{"from": start, "to": end, "polyline": shapes[start, end]} for start, end in shapes]
    return document


def _node_document(node: Supplier | Customer, instance: Instance) -> Document:
    first, later = _facts_document(node)
    if weekdays := [day for day in node.closed if isinstance(day, str)]:  # `closed` alone poses the whole problem
        later |= {"closed": closed_periods(node.closed, instance.period_names), "closed_weekly": weekdays}
    return first | ({"details": node.details} if node.details else {}) | later


def _facts_document(record: Instance | Supplier | Customer | VehicleKind) -> tuple[Document, Document]:
    """The keys of version 1, and the later ones."""
    facts = stated(record)
    first = {fact.name: _written(value) for fact, value in facts if fact.since == 1}
    return first, {fact.name: _written(value) for fact, value in facts if fact.since > 1}


def _written(value: Any) -> Any:
    if isinstance(value, tuple):
        return [*map(_written, value)]
    return plain(value) if isinstance(value, float) else value
