"""A result as tables for a spreadsheet."""

import math
from dataclasses import asdict

import numpy as np

from irp.formats.cells.csv_files import rows_to_csv
from irp.formats.cells.headers import PLAIN
from irp.formats.plans.plan_table import plan_heading
from irp.formats.runs.first_release import FIRST_VNS, by_first_search
from irp.model import Algorithm, Evaluation, InputError, Instance, Plan, Result, Snapshot, Solution, evaluate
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
    return rows_to_csv(_deliveries(result.instance, required_plan(result).plan))


def history_csv(result: Result) -> bytes:
    """One row for each snapshot that the run has kept. The first row of each best plan says what made it."""
    rows: Rows = [[*_HISTORY, "made_by"]]
    before = None
    for snapshot in result.history:
        made_by = snapshot.best.made_by if snapshot.best and snapshot.best != before else ()
        rows.append([*_history_row(snapshot), " ".join(made_by)])
        before = snapshot.best
    return rows_to_csv(rows)


def workbook(result: Result) -> bytes:
    """An Excel workbook with the sheets Deliveries, Routes, Stock, Costs and Run."""
    from irp.formats.cells.excel_files import rows_to_excel  # openpyxl is slow to import

    instance, plan = result.instance, required_plan(result).plan
    evaluation = evaluate(instance, plan)
    return rows_to_excel(
        {
            "Deliveries": _deliveries(instance, plan),
            "Routes": _routes(instance, plan, evaluation),
            "Stock": _stock(instance, evaluation),
            "Costs": _costs(instance, evaluation),
            "Run": _run(result),
        }
    )


def _history_row(snapshot: Snapshot) -> list[object]:
    values = {**vars(snapshot), "best_cost": snapshot.best.cost.total if snapshot.best else None}
    cells = (values[column] for column in _HISTORY)
    return [rounded(cell, _DIGITS) if cell is not None and math.isfinite(cell) else None for cell in cells]


def _deliveries(instance: Instance, plan: Plan) -> Rows:
    rows: Rows = [["period", "vehicle", "stop", "customer", "name", "quantity", *_detail_headings(instance)]]
    for period, routes in enumerate(plan.periods, 1):
        for vehicle, route in enumerate(routes, 1):
            for stop, (i, amount) in enumerate(route, 1):
                rows.append([period, vehicle, stop, i, instance.names[i], amount, *_details(instance, i)])
    return rows


def _detail_headings(instance: Instance) -> list[str]:
    """One that would be taken for one of ours on reading gets a word in front."""
    meanings = {heading: plan_heading(heading) for heading in instance.detail_headings}
    return [
        f"Other {heading}" if meaning and meaning.doubt == PLAIN and meaning.key != "id" else heading
        for heading, meaning in meanings.items()
    ]


def _details(instance: Instance, node: int) -> list[str | None]:
    place = instance.customers[node - 1] if node else instance.supplier
    return [place.details.get(heading) for heading in instance.detail_headings]


def _routes(instance: Instance, plan: Plan, evaluation: Evaluation) -> Rows:
    rows: Rows = [["period", "vehicle", "stops", "load", "capacity", "transport", "tour"]]
    for t, routes in enumerate(plan.periods):
        for k, route in enumerate(routes):
            tour = " → ".join(instance.names[i] for i in (0, *(stop.customer for stop in route), 0))
            load, transport = rounded(evaluation.loads[t][k], _DIGITS), rounded(evaluation.transport[t][k], _DIGITS)
            rows.append([t + 1, k + 1, len(route), load, instance.capacity, transport, tour])
    return rows


def _stock(instance: Instance, evaluation: Evaluation) -> Rows:
    rows: Rows = [["id", "name", "min", "max", "start", *(f"end of period {t + 1}" for t in range(instance.periods))]]
    rows[0] += _detail_headings(instance)
    for i, levels in enumerate(evaluation.stock.round(decimals(instance.maximum[1:].max()) + _DIGITS).T.tolist()):
        limits = (instance.customers[i - 1].minimum, instance.customers[i - 1].maximum) if i else (None, None)
        rows.append([i, instance.names[i], *limits, *levels, *_details(instance, i)])
    return rows


def _costs(instance: Instance, evaluation: Evaluation) -> Rows:
    holding = np.maximum(evaluation.stock, 0) * instance.holding
    parts = zip([0.0, *map(sum, evaluation.transport)], holding[:, 0], holding[:, 1:].sum(axis=1), strict=True)
    costs: dict[object, tuple[float, ...]] = dict(zip(["start", *range(1, instance.periods + 1)], parts, strict=True))
    if not instance.initial_holding:
        del costs["start"]
    costs["total"] = tuple(asdict(evaluation.cost).values())
    rows: Rows = [["period", "transport", "supplier holding", "customer holding", "total"]]
    digits = decimals(evaluation.cost.total) + _DIGITS
    return rows + [[when, *(round(float(part), digits) for part in (*row, sum(row)))] for when, row in costs.items()]


def _run(result: Result) -> Rows:
    instance, parameters = result.instance, result.parameters.resolved(result.instance)
    rules = ("periods", "vehicles", "capacity", "policy", "initial_holding", "round_distances", "cost_per_km")
    facts = {
        "instance": instance.name,
        **{rule: getattr(instance, rule) for rule in rules},
        **vars(parameters),
        "neighbourhoods": ", ".join(parameters.neighbourhoods),
        "status": result.status,
        "bound": result.bound if result.bound is not None and math.isfinite(result.bound) else None,
        "generations run": result.generations,
        "seconds": round(result.seconds, 3),
    }
    if by_first_search(result.parameters):
        facts["vns_depth"] = FIRST_VNS if parameters.algorithm is Algorithm.MA else None
    return [
        ["setting", "value"],
        *([key.replace("_", " "), value] for key, value in facts.items() if value is not None),
    ]
