"""A closer look at a plan: its costs and its deliveries."""

from collections.abc import Sequence
from dataclasses import asdict

import numpy as np

from irp.charts.figure import NO_UNITS, Figure, amount, axis, figure, hover_cost, in_period, label, quantity
from irp.charts.palette import COST_COLOURS, INK, PAPER, period_colour
from irp.charts.plans.stock import period_axis
from irp.model import Cost, Evaluation, Instance, Plan, Units, evaluate
from irp.model.labels import titled
from irp.model.units import decimals, rounded

COST_NAMES = {"transport": "Transport", "supplier_holding": "Supplier holding", "customer_holding": "Customer holding"}


def plan_costs(instance: Instance, plans: Sequence[tuple[str, Plan]]) -> Figure:
    """The split of each named plan, with fixed costs and assumed holding costs apart."""
    priced = [(name, evaluate(instance, plan)) for name, plan in plans]
    fixed = [each.fixed_cost for _, each in priced] if any(kind.fixed_cost for kind in instance.kinds) else None
    costs = [(name, each.cost) for name, each in priced]
    return cost_split(costs, instance.units, fixed=fixed, assumed=instance.holding_assumed)


def cost_split(
    costs: Sequence[tuple[str, Cost]],
    units: Units = NO_UNITS,
    *,
    fixed: Sequence[float] | None = None,
    assumed: bool = False,
) -> Figure:
    """One stacked bar for each named plan. `fixed` is a part of each one's transport, and holding may be `assumed`."""
    titles, parts = dict(COST_NAMES), {part: [asdict(cost)[part] for _, cost in costs] for part in COST_NAMES}
    if fixed is not None:
        titles = {"transport": "Driving", "fixed": "Fixed costs"} | dict(list(titles.items())[1:])
        parts |= {"transport": np.subtract(parts["transport"], fixed).tolist(), "fixed": list(fixed)}
    guessed = ("supplier_holding", "customer_holding") if assumed else ()
    titles |= {part: f"{titles[part]}, assumed" for part in guessed}
    rows = list(range(len(costs)))
    widest = max((cost.total for _, cost in costs), default=0) or 1
    bars = [
        {
            "type": "bar",
            "orientation": "h",
            "name": name,
            "y": rows,
            "x": list(map(rounded, parts[part])),
            "marker": {"color": COST_COLOURS[part], "line": {"color": PAPER, "width": 1}},
            "opacity": 0.45 if part in guessed else 1,
            "texttemplate": f"%{{x:,.{decimals(widest) - 2}f}}",
            "textposition": "inside",
            "textangle": 0,
            "hovertemplate": f"{name}: {hover_cost('x', [widest], units.cost)}<extra></extra>",
        }
        for part, name in titles.items()
    ]
    names = [
        f"{label(name)}<br><b>{label(units.money(cost.transport if assumed else cost.total))}</b>"
        + "<br>for transport" * assumed
        for name, cost in costs
    ]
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
