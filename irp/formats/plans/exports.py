"""A result as tables for a spreadsheet."""

import math
from collections.abc import Sequence
from dataclasses import asdict, replace

import numpy as np

from irp.formats.cells.csv_files import rows_to_csv
from irp.formats.plans.plan_table import COLUMNS, FORBIDDEN, KEPT, LABEL_COLUMNS, PLAN
from irp.model import (
    ClosingStock,
    Evaluation,
    InputError,
    Instance,
    Plan,
    Result,
    Snapshot,
    Solution,
    evaluate,
)
from irp.model.evaluation import fixed_costs, leg_lengths
from irp.model.facts import Dimension, stated
from irp.model.labels import titled
from irp.model.plan import tour_of
from irp.model.roads import ROADS_CREDIT
from irp.model.units import decimals, rounded

Rows = list[list[object]]

_HISTORY = ("generation", "seconds", "best_cost", "mean_cost", "bound", "feasible_share", "diversity", "restarts")
_DIGITS = 6  # beyond those that are shown: enough to hide the noise of floating point, and nothing else


def required_plan(result: Result) -> Solution:
    if result.best is None:
        raise InputError("The run has no plan to write.")
    return result.best


def plan_csv(result: Result) -> bytes:
    """One row for each delivery, in driving order."""
    return deliveries_csv(result.instance, _locked_plan(result))


def deliveries_csv(instance: Instance, plan: Plan) -> bytes:
    return rows_to_csv(_deliveries(instance, plan))


def history_csv(result: Result) -> bytes:
    """One row for each snapshot that the run has kept. The first row of each best plan says what made it."""
    rows: Rows = [[*_HISTORY, "made_by"]]
    before = None
    for snapshot in result.history:
        made_by = snapshot.best.made_by if snapshot.best and snapshot.best != before else ()
        rows.append([*_history_row(snapshot), " ".join(made_by)])
        before = snapshot.best
    _add_column(rows, "cost_unit", [result.instance.units.cost] * (len(rows) - 1))
    if currents := [snapshot.current for snapshot in result.history if snapshot.current]:
        rows[0] += [f"current_{name}" for name in vars(currents[0])]
        for row, snapshot in zip(rows[1:], result.history, strict=True):
            row += [rounded(value, _DIGITS) for value in vars(snapshot.current).values()] if snapshot.current else []
    return rows_to_csv(rows)


def workbook(result: Result) -> bytes:
    """An Excel workbook with the sheets Deliveries, Routes, Stock, Costs and Run."""
    from irp.formats.cells.excel_files import rows_to_excel  # openpyxl is slow to import

    instance, plan = result.instance, _locked_plan(result)
    evaluation = evaluate(instance, plan)
    return rows_to_excel(
        {
            "Deliveries": _deliveries(instance, plan),
            "Routes": _routes(instance, plan, evaluation),
            "Stock": _stock(instance, evaluation),
            "Costs": _costs(instance, plan, evaluation),
            "Run": _run(result),
        }
    )


def _locked_plan(result: Result) -> Plan:
    """With the locks of the run's start, so that the table can be the next start."""
    plan = required_plan(result).plan
    return replace(plan, locks=result.start.locks) if result.start else plan


def _history_row(snapshot: Snapshot) -> list[object]:
    values = {**vars(snapshot), "best_cost": snapshot.best.cost.total if snapshot.best else None}
    cells = (values[column] for column in _HISTORY)
    return [rounded(cell, _DIGITS) if cell is not None and math.isfinite(cell) else None for cell in cells]


def _deliveries(instance: Instance, plan: Plan) -> Rows:
    rows: Rows = [[*COLUMNS, *_detail_headings(instance)]]
    for t, k, route in plan.routes():
        for stop, (i, amount) in enumerate(route, 1):
            rows.append([t + 1, _vehicle(instance, k), stop, i, instance.names[i], amount, *_details(instance, i)])
    forbidden = sorted(plan.locks.forbidden)
    rows += [[t + 1, None, None, i, instance.names[i], None, *_details(instance, i)] for t, i in forbidden]
    _number_trips(rows, instance, [k for _, k, _ in plan.stops()])
    _name_periods(rows, instance)
    _add_column(rows, LABEL_COLUMNS[1], [instance.units.quantity] * (len(rows) - 1))
    kept = [KEPT if (t, stop.customer) in plan.locks.kept else None for t, _, stop in plan.stops()]
    _add_column(rows, "locked", [*kept, *[FORBIDDEN] * len(forbidden)])
    return rows


def _vehicle(instance: Instance, slot: int) -> str | int:
    return instance.slot(slot).name if instance.fleet else slot + 1


def _number_trips(rows: Rows, instance: Instance, slots: Sequence[int]) -> None:
    if len(instance.slots) > instance.vehicles:
        undriven = [None] * (len(rows) - 1 - len(slots))
        _add_column(rows, "trip", [*(instance.slot(k).trip + 1 for k in slots), *undriven])


def _add_column(rows: Rows, heading: str, cells: Sequence[object]) -> None:
    """At the end, and only if it has something to say, so that the other columns stay where programs expect them."""
    if any(cells):
        for row, cell in zip(rows, [heading, *cells], strict=True):
            row.append(cell)


def _name_periods(rows: Rows, instance: Instance) -> None:
    """Of a table whose first column is the period."""
    names: dict[object, str] = dict(enumerate(instance.period_names, 1))
    _add_column(rows, LABEL_COLUMNS[0], [names.get(row[0]) for row in rows[1:]])


def _detail_headings(instance: Instance) -> list[str]:
    """One that would be taken for one of ours on reading gets a word in front."""
    meanings = {heading: PLAN.meaning(heading) for heading in instance.detail_headings}
    return [
        f"Other {heading}" if meaning and meaning.usual and meaning.key != "id" else heading
        for heading, meaning in meanings.items()
    ]


def _details(instance: Instance, node: int) -> list[str | None]:
    place = instance.customers[node - 1] if node else instance.supplier
    return [place.details.get(heading) for heading in instance.detail_headings]


def _routes(instance: Instance, plan: Plan, evaluation: Evaluation) -> Rows:
    units = instance.units
    amounts = (titled("load", units.quantity), titled("capacity", units.quantity), titled("transport", units.cost))
    rows: Rows = [["period", "vehicle", "stops", *amounts, "tour"]]
    driven = list(plan.routes())
    for t, k, route in driven:
        tour = " → ".join(instance.names[i] for i in tour_of(route))
        load, transport = rounded(evaluation.loads[t][k], _DIGITS), rounded(evaluation.transport[t][k], _DIGITS)
        rows.append([t + 1, _vehicle(instance, k), len(route), load, instance.slot(k).kind.capacity, transport, tour])
    _number_trips(rows, instance, [k for _, k, _ in driven])
    _add_column(rows, "minutes", [round(evaluation.minutes[t][k], _DIGITS) for t, k, _ in driven])
    fixed = [
        cost
        for routes in plan.periods
        for route, cost in zip(routes, fixed_costs(instance, routes), strict=True)
        if route
    ]
    _add_column(rows, titled("of which fixed", units.cost), fixed)
    if instance.distance_unit or instance.distance_matrix:
        lengths = (sum(leg_lengths(instance, route)) for _, _, route in driven)
        _add_column(rows, titled("distance", instance.distance_unit), [rounded(each, _DIGITS) for each in lengths])
    _name_periods(rows, instance)
    return rows


def _stock(instance: Instance, evaluation: Evaluation) -> Rows:
    amounts = ("min", "max", "start", *(f"end of {instance.period_words(t)}" for t in range(instance.periods)))
    rows: Rows = [["id", "name", *(titled(heading, instance.units.quantity) for heading in amounts)]]
    rows[0] += _detail_headings(instance)
    for i, levels in enumerate(evaluation.stock.round(decimals(instance.maximum[1:].max()) + _DIGITS).T.tolist()):
        limits = (instance.customers[i - 1].minimum, instance.customers[i - 1].maximum) if i else (None, None)
        rows.append([i, instance.names[i], *limits, *levels, *_details(instance, i)])
    _add_column(rows, titled("closing", instance.units.quantity), [None, *(c.closing for c in instance.customers)])
    return rows


def _costs(instance: Instance, plan: Plan, evaluation: Evaluation) -> Rows:
    holding = np.maximum(evaluation.stock, 0) * instance.holding
    parts = zip([0.0, *map(sum, evaluation.transport)], holding[:, 0], holding[:, 1:].sum(axis=1), strict=True)
    costs: dict[object, tuple[float, ...]] = dict(zip(["start", *range(1, instance.periods + 1)], parts, strict=True))
    if not instance.initial_holding:
        del costs["start"]
    costs["total"] = tuple(asdict(evaluation.cost).values())
    assumed = "assumed " * instance.holding_assumed
    headings = ("transport", f"{assumed}supplier holding", f"{assumed}customer holding", "total")
    rows: Rows = [["period", *(titled(heading, instance.units.cost) for heading in headings)]]
    digits = decimals(evaluation.cost.total) + _DIGITS
    rows += [[when, *(round(float(part), digits) for part in (*row, sum(row)))] for when, row in costs.items()]
    fixed: dict[object, float] = {t: sum(fixed_costs(instance, routes)) for t, routes in enumerate(plan.periods, 1)}
    fixed["total"] = evaluation.fixed_cost
    _add_column(rows, titled("fixed part of transport", instance.units.cost), [fixed.get(when, 0) for when in costs])
    _name_periods(rows, instance)
    return rows


def _run(result: Result) -> Rows:
    instance, parameters = result.instance, result.parameters
    rules = [(fact, value) for fact, value in stated(instance) if fact.dimension is not Dimension.LABEL]
    facts = {
        "instance": instance.name,
        **{fact.name: fact.text(value) if fact.parse else value for fact, value in rules},
        "fleet": instance.fleet_words if instance.fleet else None,
        "closing stock": None if instance.closing_stock is ClosingStock.NONE else instance.closing_stock,
        "roads": ROADS_CREDIT if instance.road_shapes else None,
        **{f"{kind} unit": unit or None for kind, unit in vars(instance.units).items()},
        **{name: ", ".join(v) if isinstance(v, tuple) else v for name, v in parameters.in_use.items()},
        "status": result.status,
        "bound": result.bound if result.bound is not None and math.isfinite(result.bound) else None,
        "generations run": result.generations,
        "uncompiled seconds" if result.uncompiled else "seconds": round(result.seconds, 3),
    }
    return [
        ["setting", "value"],
        *([key.replace("_", " "), value] for key, value in facts.items() if value is not None),
    ]
