"""Simulations as JSON and as tables. Customers and days count from 1."""

import json
from collections.abc import Callable, Sequence
from dataclasses import asdict
from functools import partial
from pathlib import PurePath
from typing import Any

import numpy as np

from irp.experiments.simulations.study import SimulationRecord
from irp.experiments.simulations.summary import StrategySummary, conclusion, summarise
from irp.formats.cells.csv_files import rows_to_csv
from irp.formats.demand import demand_rows
from irp.formats.files import AnyPath
from irp.model import InputError
from irp.model.units import rounded
from irp.model.wording import listed
from irp.simulation.day import Day, SimulationCost
from irp.simulation.record import Simulation
from irp.simulation.scenario import Scenario

Rows = list[list[object]]

SUFFIXES = (".json", ".csv", ".xlsx")
_COSTS = ("total", "transport", "holding", "shortage", "transshipment")
_tidy = partial(rounded, more=6)  # hides the noise of floating point, and nothing else


def suffix_of(path: AnyPath) -> str:
    if (suffix := PurePath(path).suffix.lower()) not in SUFFIXES:
        raise InputError(f"Cannot write {path}: its name must end in {listed(SUFFIXES, 'or')}.")
    return suffix


def simulation_bytes(simulation: Simulation, suffix: str, player: str | None = None) -> bytes:
    """A `player` chose the customers, and is named in place of the strategy."""
    settings = asdict(simulation.scenario) | ({"strategy": player} if player else {})
    return _written(
        suffix,
        lambda: simulation_document(simulation) | {"settings": settings},
        lambda: _simulation_sheets(simulation, settings),
    )


def study_bytes(records: Sequence[SimulationRecord], suffix: str) -> bytes:
    return _written(suffix, partial(study_document, records), partial(_study_sheets, records))


def _written(suffix: str, document: Callable[[], object], sheets: Callable[[], dict[str, Rows]]) -> bytes:
    """A CSV file has the first sheet."""
    if suffix == ".json":
        return json.dumps(document()).encode()
    if suffix == ".csv":
        return rows_to_csv(next(iter(sheets().values())))

    from irp.formats.cells.excel_files import rows_to_excel  # openpyxl is slow to import

    return rows_to_excel(sheets())


def simulation_document(simulation: Simulation) -> dict[str, Any]:
    return {
        "instance": simulation.instance.name,
        **_outcome(SimulationRecord.of(simulation)),
        "own_demand": simulation.own_demand,
        "customers": simulation.instance.names[1:],
        "days": list(map(_day, simulation.days)),
    }


def study_document(records: Sequence[SimulationRecord]) -> dict[str, Any]:
    summaries = summarise(records)
    return {
        "conclusion": conclusion(summaries),
        "strategies": list(map(_summary, summaries)),
        "runs": [_outcome(record) for record in records if not record.failed],
    }


def _costs(cost: SimulationCost) -> dict[str, float]:
    return {part: getattr(cost, part) for part in _COSTS}


def _outcome(record: SimulationRecord) -> dict[str, Any]:
    return {
        "settings": asdict(record.scenario),
        "cost": _costs(record.cost),
        "fill_rate": record.fill_rate,
        "closing_stock": record.closing_stock,
        "seconds": round(record.seconds, 4),
    }


def _summary(summary: StrategySummary) -> dict[str, Any]:
    return {
        "strategy": summary.strategy,
        "transshipment": summary.transshipment,
        "runs": len(summary.runs),
        "cost": _costs(summary.cost),
        "cost_interval": summary.interval("cost.total"),
        "fill_rate": summary.fill_rate,
        "fill_rate_interval": summary.fill_rate_interval,
        "closing_stock": summary.closing_stock,
    }


def _day(day: Day) -> dict[str, Any]:
    return {
        "routes": [[stop._asdict() for stop in route] for route in day.routes],
        "demand": day.demand[1:].tolist(),
        "lost": day.lost[1:].tolist(),
        "transfers": [dict(zip(("from", "to", "quantity"), transfer, strict=True)) for transfer in day.transfers],
        "stock": day.stock[1:].tolist(),
        "supplier_stock": float(day.stock[0]),
        "cost": _costs(day.cost),
    }


def _cost_cells(cost: SimulationCost) -> list[float]:
    return list(map(_tidy, _costs(cost).values()))


def _simulation_sheets(simulation: Simulation, settings: dict[str, Any]) -> dict[str, Rows]:
    instance, names, days = simulation.instance, simulation.instance.names, list(enumerate(simulation.days, 1))
    totals: Rows = [["day", *(f"{part}_cost" for part in _COSTS), "stops", "delivered", "demand", "lost", "stock"]]
    has_trips = len(instance.slots) > instance.vehicles
    deliveries: Rows = [["day", "vehicle", "stop", "customer", "name", "quantity", *["trip"] * has_trips]]
    transfers: Rows = [["day", "from", "from_name", "to", "to_name", "quantity"]]
    for number, day in days:
        amounts = (_tidy(float(each[1:].sum())) for each in (day.delivered, day.demand, day.lost, day.stock))
        totals.append([number, *_cost_cells(day.cost), sum(map(len, day.routes)), *amounts])
        for slot, route in zip(instance.slots, day.routes, strict=False):
            vehicle, trip = slot.name if instance.fleet else slot.vehicle + 1, [slot.trip + 1] * has_trips
            for place, (i, quantity) in enumerate(route, 1):
                deliveries.append([number, vehicle, place, i, names[i], _tidy(quantity), *trip])
        transfers += [[number, i, names[i], j, names[j], _tidy(q)] for i, j, q in day.transfers]

    def by_customer(kind: str) -> Rows:
        amounts = np.array([getattr(day, kind) for _, day in days]).reshape(-1, len(names))
        (_, *headings), *rows = demand_rows(instance, np.vectorize(_tidy, otypes=[float])(amounts))
        return [["name", *(str(heading).replace("demand", kind) for heading in headings)], *rows]

    facts = {"instance": instance.name, **settings, "own_demand": simulation.own_demand}
    facts |= {f"{kind}_unit": unit for kind, unit in vars(instance.units).items() if unit}
    facts |= {"total_cost": _tidy(simulation.cost.total), "fill_rate": _tidy(simulation.fill_rate)}
    facts |= {"closing_stock": _tidy(simulation.closing_stock), "days": len(days)}
    return {
        "Days": totals,
        "Deliveries": deliveries,
        "Transfers": transfers,
        **{kind.capitalize(): by_customer(kind) for kind in ("demand", "lost", "stock")},
        "Simulation": [["setting", "value"], *([key, value] for key, value in facts.items() if value is not None)],
    }


def _study_sheets(records: Sequence[SimulationRecord]) -> dict[str, Rows]:
    outcomes = [*(f"{part}_cost" for part in _COSTS), "fill_rate", "closing_stock"]

    def cells(each: SimulationRecord | StrategySummary) -> list[float]:
        return [*_cost_cells(each.cost), _tidy(each.fill_rate), _tidy(each.closing_stock)]

    runs: Rows = [[*vars(Scenario()), *outcomes, "seconds"]]
    runs += [[*vars(run.scenario).values(), *cells(run), round(run.seconds, 3)] for run in records if not run.failed]
    summaries = summarise(records)
    means: Rows = [["strategy", "transshipment", "runs", *outcomes]]
    means += [[each.strategy, each.transshipment, len(each.runs), *cells(each)] for each in summaries]
    return {"Runs": runs, "Means": means, "Conclusion": [["conclusion"], [conclusion(summaries)]]}
