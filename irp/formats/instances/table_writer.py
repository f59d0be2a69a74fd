"""From an instance to a table."""

from collections.abc import Sequence
from typing import Any

from irp.formats.cells.csv_files import rows_to_csv
from irp.formats.instances.fleet import VEHICLES, fleet_rows
from irp.formats.instances.headings import PLACES
from irp.formats.instances.road_sheets import road_sheets
from irp.formats.instances.settings import settings_rows
from irp.model import Customer, InputError, Instance, Supplier
from irp.model.facts import Fact
from irp.model.nodes import PLACE_FACTS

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
        if instance.duration_matrix is not None:
            raise InputError("A .csv file cannot hold a table of durations: save it as .json or .xlsx instead.")
        return rows_to_csv([*rows, [], *fleet_rows(instance.fleet)] if instance.fleet else rows)

    from irp.formats.cells.excel_files import rows_to_excel  # openpyxl is slow to import

    labels = columns["name"] if len(set(instance.names)) == len(instance.names) else next(iter(columns.values()))
    fleet = {VEHICLES.sheet: fleet_rows(instance.fleet)} if instance.fleet else {}
    return rows_to_excel({"Instance": rows, **fleet, **road_sheets(instance, labels)}, header_row=len(settings))


def table_columns(instance: Instance) -> dict[str, list[object]]:
    columns: dict[str, list[object]] = {}
    details: dict[str, list[object]] = {
        heading: [node.details.get(heading) for node in instance.nodes] for heading in instance.detail_headings
    }
    if own_ids := _own_ids(details):
        columns[own_ids] = details.pop(own_ids)
    elif len(set(instance.names)) < len(instance.names):
        columns["id"] = list(range(instance.size + 1))
    for fact, values in instance.columns().items():
        if fact.name == "x" and instance.geographic:
            columns |= {"lat": instance.y.tolist(), "lon": values}
        elif not (fact.name == "y" and instance.geographic):
            columns |= _columns(fact, values, instance.periods)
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
    left_out = ["id", "open_on", *(fact.key for fact in PLACE_FACTS.values() if fact.since > 1)]  # unless they are used
    clashes = meaning and (meaning.key in left_out or (meaning.usual and meaning.key != "period"))
    return f"Other {heading}" if clashes else heading


def _columns(fact: Fact, values: list[Any], periods: int) -> dict[str, list[object]]:
    if not (fact.per_period and any(isinstance(value, tuple) for value in values)):
        return {fact.key: [*map(fact.cell, values)]}
    rows = [value if isinstance(value, tuple) else [value] * periods for value in values]
    return {f"{fact.key}_{period + 1}": [row[period] for row in rows] for period in range(periods)}
