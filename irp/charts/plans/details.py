"""A closer look at a plan: its costs, its loads and its deliveries."""

from collections.abc import Sequence
from dataclasses import asdict

import numpy as np

from irp.charts.figure import NO_UNITS, Figure, amount, axis, figure, hover_cost, in_period, label, quantity
from irp.charts.palette import BAD, COST_COLOURS, INK, PAPER, period_colour
from irp.charts.plans.stock import period_axis
from irp.model import Cost, Evaluation, Instance, Units
from irp.model.labels import titled, with_unit
from irp.model.units import decimals, rounded
from irp.model.wording import counted

COST_NAMES = {"transport": "Transport", "supplier_holding": "Supplier holding", "customer_holding": "Customer holding"}


def cost_split(costs: Sequence[tuple[str, Cost]], units: Units = NO_UNITS) -> Figure:
    """One stacked bar for each named plan."""
    rows = list(range(len(costs)))
    widest = max((cost.total for _, cost in costs), default=0) or 1
    bars = [
        {
            "type": "bar",
            "orientation": "h",
            "name": name,
            "y": rows,
            "x": [rounded(asdict(cost)[part]) for _, cost in costs],
            "marker": {"color": COST_COLOURS[part], "line": {"color": PAPER, "width": 1}},
            "texttemplate": f"%{{x:,.{decimals(widest) - 2}f}}",
            "textposition": "inside",
            "textangle": 0,
            "hovertemplate": f"{name}: {hover_cost('x', [widest], units.cost)}<extra></extra>",
        }
        for part, name in COST_NAMES.items()
    ]
    names = [f"{label(name)}<br><b>{label(units.money(cost.total))}</b>" for name, cost in costs]
    return figure(
        bars,
        " ".join(
            f"{name}: {units.money(cost.total)}, of which {units.money(cost.transport)} is transport."
            for name, cost in costs
        ),
        barmode="stack",
        bargap=0.35,
        legend={"traceorder": "normal"},
        xaxis=axis(label(titled("Cost", units.cost)), range=[0, 1.02 * widest], tickformat=",~r"),
        yaxis=axis("Plan", tickvals=rows, ticktext=names, range=[max(len(rows), 1) - 0.5, -0.5], showgrid=False),
    )


def vehicle_loads(instance: Instance, evaluation: Evaluation) -> Figure:
    """A bar for each vehicle in each period, against the capacity."""
    trips = [(period, k, load) for period, loads in enumerate(evaluation.loads) for k, load in enumerate(loads)]
    width = 0.8 / instance.vehicles
    bars = {
        "type": "bar",
        "x": [period + 1 + (k - (len(evaluation.loads[period]) - 1) / 2) * width for period, k, _ in trips],
        "y": [load for _, _, load in trips],
        "width": 0.9 * width,
        "marker": {"color": [period_colour(period) for period, _, _ in trips]},
        "text": [f"V{k + 1}" if instance.vehicles > 1 else amount(load) for _, k, load in trips],
        "textposition": "inside",
        "hovertext": [
            f"{label(instance.period_title(period))}, vehicle {k + 1}"
            f"<br>Carries {amount(load)} of {quantity(instance, instance.capacity)}"
            f"<br>Route costs {label(instance.units.money(evaluation.transport[period][k]))}"
            for period, k, load in trips
        ],
        "hoverinfo": "text",
        "showlegend": False,
    }
    capacity = {
        "type": "scatter",
        "mode": "lines",
        "name": f"Capacity, {quantity(instance, instance.capacity)}",
        "x": [0.5, instance.periods + 0.5],
        "y": [instance.capacity] * 2,
        "line": {"color": BAD, "dash": "dash", "width": 1.5},
        "hoverinfo": "skip",
    }
    load_axis = axis(label(titled("Load", instance.units.quantity)), range=[0, 1.08 * instance.capacity or 1])
    heaviest = max((load for _, _, load in trips), default=0)
    most = with_unit(amount(instance.capacity), instance.units.quantity)
    summary = f"{counted(len(trips), 'trip')}. The heaviest carries {amount(heaviest)} of {most}."
    return figure([bars, capacity], summary, xaxis=period_axis(instance), yaxis=load_axis, showlegend=True)


def delivery_grid(instance: Instance, evaluation: Evaluation, customers: Sequence[int] | None = None) -> Figure:
    """Who gets how much in which period: a larger dot is a larger delivery, with `customdata` [period, customer]."""
    customers = list(range(1, instance.size + 1) if customers is None else customers)
    delivered = evaluation.delivered[:, customers]
    periods, columns = (indices.tolist() for indices in np.nonzero(delivered > 0))
    quantities = delivered[periods, columns]
    largest = float(np.clip(min(900 / len(customers), 220 / instance.periods), 5, 30))
    made = list(zip(periods, columns, quantities.tolist(), strict=True))
    dots = {
        "type": "scatter",
        "mode": "markers+text" if largest >= 26 else "markers",
        "x": columns,
        "y": [period + 1 for period in periods],
        "text": [amount(each) for _, _, each in made],
        "textposition": "top center",
        "textfont": {"size": 10, "color": INK},
        "marker": {
            "color": [period_colour(period) for period in periods],
            "size": (3 + (largest - 6) * np.sqrt(quantities / (delivered.max() or 1))).clip(min=3).round(1).tolist(),
            "opacity": 1,
            "line": {"width": 0},
        },
        "customdata": [[period, customers[column]] for period, column, _ in made],
        "hovertext": [
            f"<b>{label(instance.names[customers[column]])}</b>"
            f"<br>Gets {quantity(instance, each)} {in_period(instance, period)}"
            for period, column, each in made
        ],
        "hoverinfo": "text",
    }
    ticks = list(range(0, len(customers), 1 + len(customers) // 61))
    names = [label(instance.names[customers[column]], 14) for column in ticks]
    unit, total = instance.units.quantity, amount(quantities.sum())
    return figure(
        [dots],
        f"These {len(customers)} customers get {len(made)} visits and {total} {unit or 'units'} in all.",
        xaxis=axis(
            label(titled("Customer", unit and f"deliveries in {unit}")),
            tickvals=ticks,
            ticktext=names,
            range=[-0.7, len(customers) - 0.3],
        ),
        yaxis=period_axis(instance, range=[instance.periods + 0.5, 0.3], showgrid=True),
        margin={"t": 8},
        uirevision=f"{instance.periods} {customers[0]} {len(customers)}",
    )
