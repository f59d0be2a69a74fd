"""A run as one HTML file that works offline."""

from itertools import groupby
from typing import Any

from irp import charts
from irp.algorithms.labels import describe_settings, operators_in_words, paper_parts
from irp.catalogue import best_known
from irp.charts.maps.routes import period_groups
from irp.charts.runs.known_costs import KnownCosts
from irp.model import Result, Solution, Status, evaluate
from irp.model.headline import headline
from irp.reports.page import render, section
from irp.reports.week import week_table
from irp.reports.words import describe_instance, duration, gap

MAX_CURVES = 25
MAX_GRID_CUSTOMERS = 200


def html_report(result: Result) -> str:
    """The headline numbers, interactive charts, the replay and the routes, with plotly.js inside."""
    return render(
        "run.html",
        _sections(result, result.best) if result.best else [],
        result=result,
        instance=result.instance,
        facts=describe_instance(result.instance),
        settings=describe_settings(result.parameters),
        operators=operators_in_words(result.parameters),
        paper_parts=paper_parts(result.parameters),
        week=week_table(result.instance, result.plan) if result.plan else "",
        improvements=_improvements(result),
        numbers=_numbers(result, result.best) if result.best else {},
    )


def _numbers(result: Result, best: Solution) -> dict[str, str]:
    money = result.instance.units.money
    numbers = {"Proven optimum" if result.status is Status.OPTIMAL else "Best cost": money(best.cost.total)}
    if result.instance.holding_assumed:
        title, given, assumed = headline(result.instance, best.cost)
        numbers = {title: money(given), "Holding, assumed": money(assumed)}
    if reference := best_known(result.instance):
        name = "Gap to the optimum" if reference.proven else "Gap to the best known"
        numbers[name] = gap(best.cost.total, reference.cost, reference.rounding)
    if not result.parameters.algorithm.proves:
        numbers["Generations"] = f"{result.generations:,}"
    elif result.bound:
        numbers["Bound"] = money(result.bound)
    time = "Search time, uncompiled" if result.uncompiled else "Search time"
    return numbers | {time: duration(result.seconds), "Best found after": duration(best.seconds)}


def _improvements(result: Result) -> list[Solution]:
    """Each best plan in turn, where it is known what made it."""
    plans = (best for best, _ in groupby(snapshot.best for snapshot in result.history))
    return [best for best in plans if best and best.made_by]


def _map_height(chart: charts.Figure) -> int:
    """What the panels need at the report's full width, with room for the title and the slider."""
    return 170 + min(560, round(1040 / chart["layout"]["meta"]["panels"]["aspect"]))


def _sections(result: Result, best: Solution) -> list[dict[str, Any]]:
    instance, evaluation = result.instance, evaluate(result.instance, best.plan)
    levels, units = KnownCosts.published(instance).levels, instance.units
    nodes = range(min(instance.size, MAX_CURVES) + 1)
    customers = range(1, min(instance.size, MAX_GRID_CUSTOMERS) + 1)
    periods = period_groups(instance)[0]
    replay = charts.replay(result, periods)

    def first(shown: int, total: int, nouns: str) -> str:
        return f" (the first {shown} of {total:,} {nouns})" if shown < total else ""

    sections = [
        (
            "Routes, and how they improved" + first(len(periods), instance.periods, "periods"),
            _map_height(replay),
            replay,
        ),
        ("The plan, period by period", 600, charts.drive(instance, best.plan)),
        (
            "Convergence" + ", with the assumed holding" * instance.holding_assumed,
            340,
            charts.convergence(result.history, result.parameters, levels=levels, units=units),
        ),
        (
            "Stock" + first(len(nodes) - 1, instance.size, "customers"),
            80 + 36 * len(nodes),
            charts.inventory_curves(instance, evaluation, nodes),
        ),
        ("Costs", 170, charts.plan_costs(instance, [("Best plan", best.plan)])),
        (
            "Deliveries" + first(len(customers), instance.size, "customers"),
            400,
            charts.delivery_grid(instance, evaluation, customers),
        ),
    ]
    if contributions := result.history[-1].contributions:
        title, draw = ("Penalties", charts.penalties) if result.history[-1].current else ("Diversity", charts.diversity)
        sections.append((title, 280, draw(result.history, result.parameters)))
        sections.append(("What each operator contributed", 340, charts.operator_contributions(contributions, units)))
    return [section(*item) for item in sections]
