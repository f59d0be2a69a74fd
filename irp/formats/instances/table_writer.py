"""From an instance to a table."""

from collections.abc import Sequence

from irp.formats.cells.csv_files import rows_to_csv
from irp.formats.instances.headings import PLACES
from irp.formats.instances.road_sheets import road_sheets
from irp.formats.instances.settings import settings_rows
from irp.model import ClosingStock, Customer, InputError, Instance, Supplier

TEMPLATE = Instance(
    name="My network",
    description="One row for each place. The supplier is the row with a production.",
    supplier=Supplier(name="Depot", x=50, y=50, start=300, production=90, holding=0.03),
    customers=(
        Customer(name="Harbour", x=10, y=20, start=40, maximum=60, demand=20, holding=0.02),
        Customer(name="Mill", x=80, y=35, start=30, maximum=90, minimum=10, demand=30, holding=0.04),
        Customer(name="Station", x=60, y=90, start=80, maximum=120, demand=40, holding=0.01),
    ),
    periods=3,
    capacity=200,
)


def table_bytes(instance: Instance, suffix: str) -> bytes:
    settings = settings_rows(instance)
    columns = table_columns(instance)
    rows: list[Sequence[object]] = [*settings, list(columns), *zip(*columns.values(), strict=True)]
    if suffix == ".csv":
        if instance.distance_matrix is not None or instance.road_shapes:
            raise InputError("A .csv file cannot hold a distance matrix or roads: save it as .json or .xlsx instead.")
        return rows_to_csv(rows)

    from irp.formats.cells.excel_files import rows_to_excel  # openpyxl is slow to import

    labels = columns["name"] if len(set(instance.names)) == len(instance.names) else next(iter(columns.values()))
    return rows_to_excel({"Instance": rows, **road_sheets(instance, labels)}, header_row=len(settings))


def table_columns(instance: Instance) -> dict[str, list[object]]:
    x, y = instance.x.tolist(), instance.y.tolist()
    nobody: list[object] = [None] * instance.size
    columns: dict[str, list[object]] = {}
    details: dict[str, list[object]] = {
        heading: [node.details.get(heading) for node in instance.nodes] for heading in instance.detail_headings
    }
    if own_ids := _own_ids(details):
        columns[own_ids] = details.pop(own_ids)
    elif len(set(instance.names)) < len(instance.names):
        columns["id"] = list(range(instance.size + 1))
    columns["name"] = list(instance.names)
    columns |= {"lat": y, "lon": x} if instance.geographic else {"x": x, "y": y}
    columns["start"] = instance.start.tolist()
    columns["max"] = [None, *instance.maximum[1:].tolist()]
    columns["min"] = [None, *instance.minimum[1:].tolist()]
    if instance.closing_stock is not ClosingStock.NONE:
        columns["closing"] = [None, *(customer.closing for customer in instance.customers)]
    columns |= _by_period("demand", [[None, *demand[1:]] for demand in instance.demand.tolist()])
    columns["holding"] = instance.holding.tolist()
    columns |= _by_period("production", [[amount, *nobody] for amount in instance.production.tolist()])
    return columns | {_free(heading): cells for heading, cells in details.items()}


def _own_ids(details: dict[str, list[object]]) -> str | None:
    """The heading of the user's ids, if they tell all the places apart."""
    for heading, cells in details.items():
        if (meaning := PLACES.meaning(heading)) and meaning.key == "id" and len(set(cells) - {None}) == len(cells):
            return heading
    return None


def _free(heading: str) -> str:
    """A heading that would be taken for one of ours on reading gets a word in front."""
    meaning = PLACES.meaning(heading)
    clashes = meaning and (meaning.key in ("id", "closing") or (meaning.usual and meaning.key != "period"))
    return f"Other {heading}" if clashes else heading


def _by_period(key: str, periods: list[list[object]]) -> dict[str, list[object]]:
    if all(column == periods[0] for column in periods):
        return {key: periods[0]}
    return {f"{key}_{period}": column for period, column in enumerate(periods, 1)}
