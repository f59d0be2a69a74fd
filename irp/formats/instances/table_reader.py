"""From a table with a row for each place to an instance."""

from typing import Any

from irp.formats.cells.rows import Row, Sheet
from irp.formats.cells.table import Table, find_table
from irp.formats.instances.headings import instance_heading
from irp.formats.instances.settings import read_settings
from irp.formats.messages import placed, quoted
from irp.model import Customer, InputError, Instance, Supplier
from irp.model.errors import number, show
from irp.model.instance import MAX_CUSTOMERS, MAX_PERIODS
from irp.model.nodes import PerPeriod
from irp.model.wording import listed

COLUMNS = "name, x, y, start, max, min, demand, holding, production"

_REQUIRED = {"periods": "the number of periods", "capacity": "the vehicle capacity"}


class Unsaid(InputError):
    """The table is sound, but whoever loads it has to give these options."""

    def __init__(self, *needs: str) -> None:
        missing = listed([_REQUIRED[field] for field in needs])
        super().__init__(f"A table needs {missing}, and this one does not say.", needs[0])
        self.needs = needs

    def __reduce__(self) -> tuple[type["Unsaid"], tuple[str, ...]]:
        return Unsaid, self.needs


def find_instance_table(sheets: list[Sheet]) -> Table | None:
    too_many = f"The table has more than the limit of {MAX_CUSTOMERS} customers."
    return find_table(sheets, instance_heading, MAX_CUSTOMERS + 1, too_many)


def instance_from_table(table: Table, name: str, options: dict[str, Any]) -> Instance:
    _check_columns(table)
    _check_unique(table)
    supplier_row = _supplier_row(table)
    supplier = _node(table, supplier_row, Supplier)
    customers = tuple(_node(table, row, Customer) for row in table.rows if row is not supplier_row)
    if not customers:
        raise InputError("The table has a supplier but no customers.")

    settings: dict[str, Any] = {"name": name, "cost_per_km": 1.0 if "lat" in table.columns else None}
    settings |= read_settings(table, options) | options
    for key in ("demand", "production"):
        if (count := len(_series(table, key))) and settings.setdefault("periods", count) != count:
            raise InputError(f"The table has {key} columns for {count} periods, not {settings['periods']}.", "periods")
    if missing := [field for field in _REQUIRED if field not in settings]:
        raise Unsaid(*missing)
    check_cost_per_km(settings["cost_per_km"], geographic="lat" in table.columns)
    return Instance(supplier=supplier, customers=customers, **settings)


def check_cost_per_km(cost_per_km: float | None, *, geographic: bool) -> None:
    if cost_per_km is not None and not geographic:
        raise InputError("A cost per km needs the columns lat and lon, but this instance has x and y.", "cost_per_km")


def _check_columns(table: Table) -> None:
    keys = {key.partition("_")[0] for key in table.columns}
    if keys >= {"x", "y", "lat", "lon"}:
        raise InputError("The table has both x, y and lat, lon, so remove the pair that distances should not use.")
    position = ("lat", "lon") if "lat" in keys or ("lon" in keys and "x" not in keys) else ("x", "y")
    needed = ("id" if "id" in keys else "name", *position, "start", "max", "demand", "holding", "production")
    if missing := [repr(key) for key in needed if key not in keys]:
        raise InputError(f"{table.line(table.header)}: the header has no column {listed(missing, 'or')}.")
    for key in ("demand", "production"):
        found = [column for column in table.columns if column.startswith(f"{key}_")]
        if len(found) > MAX_PERIODS:
            raise InputError(f"The table has {key} for more than the limit of {MAX_PERIODS} periods.")
        if gaps := [column for column in _series(table, key) if column not in found]:
            raise InputError(f"The {key} columns must be numbered from 1 without gaps, but {gaps[0]} is missing.")
    if not table.rows:
        raise InputError("The table has a header but no rows.")


def _series(table: Table, key: str) -> list[str]:
    """The columns key_1, key_2, and so on."""
    count = sum(column.startswith(f"{key}_") for column in table.columns)
    return [f"{key}_{period}" for period in range(1, count + 1)]


def _check_unique(table: Table) -> None:
    """Without a column of ids, the names are the ids."""
    key = "id" if "id" in table.columns else "name"
    first_use: dict[str, Row] = {}
    for row in table.rows:
        if (text := table.text(row, key)) and first_use.setdefault(text, row) is not row:
            earlier = table.line(first_use[text]).lower()
            raise InputError(f"{table.place(row, key)}: the {key} {quoted(text)} is already used on {earlier}.")


def _amounts(table: Table, row: Row, key: str) -> list[float]:
    """Whatever the row has under key, key_1, key_2, and so on."""
    return [table.number(row, column) for column in (key, *_series(table, key)) if table.has(row, column)]


def _supplier_row(table: Table) -> Row:
    """The row with a production. People also write a production of 0 for customers."""
    filled = [row for row in table.rows if _amounts(table, row, "production")]
    producing = [row for row in filled if any(_amounts(table, row, "production"))]
    rows = producing or [row for row in filled if not any(_amounts(table, row, "demand") + _amounts(table, row, "max"))]
    if not rows:
        raise InputError("The table has no supplier: exactly one row must have a production.")
    if len(rows) > 1:
        first, second = table.line(rows[0]).lower(), table.place(rows[1], "production")
        raise InputError(f"{second}: only the supplier may have a production, and {first} already has one.")
    for key in ("max", "min", "demand", *_series(table, "demand")):
        if table.has(rows[0], key) and (amount := table.number(rows[0], key)):
            place = table.place(rows[0], key)
            raise InputError(f"{place}: this cell must be empty in the supplier's row, not {show(amount)}.")
    return rows[0]


def _node(table: Table, row: Row, kind: Any) -> Any:
    columns = {"x": "lon", "y": "lat"} if "lat" in table.columns else {"x": "x", "y": "y"}
    columns |= {"start": "start", "holding": "holding"}
    if kind is Customer:
        columns |= {"maximum": "max"} | ({"minimum": "min"} if table.has(row, "min") else {})
    values: dict[str, Any] = {field: table.number(row, key) for field, key in columns.items()}
    flow = "demand" if kind is Customer else "production"
    values[flow] = _per_period(table, row, flow)
    name = table.text(row, "name" if "name" in table.columns else "id")
    try:
        if not name:
            raise InputError("The name is missing.", "name")
        if "lat" in table.columns:
            number(values["x"], "The longitude", "x", -180, 180)
            number(values["y"], "The latitude", "y", -90, 90)
        return kind(name=name, **values)
    except InputError as error:
        raise placed(error, table.place(row, columns.get(error.field or "", error.field))) from None


def _per_period(table: Table, row: Row, key: str) -> PerPeriod:
    series = _series(table, key)
    if key in table.columns and not any(table.has(row, column) for column in series):
        return table.number(row, key)
    if table.has(row, key):
        raise InputError(f"{table.line(row)}: both {key} and {key}_1 onwards are filled in, so keep only one of them.")
    amounts = tuple(table.number(row, column) for column in series)
    for column, amount in zip(series, amounts, strict=True):
        if amount < 0:
            raise InputError(f"{table.place(row, column)}: the {key} must be at least 0, not {show(amount)}.")
    return amounts
