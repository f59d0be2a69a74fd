"""Driving against storing: one customer's saw tooth, and what each choice costs."""

from collections.abc import Mapping

from irp.charts.figure import Figure, amount, axis, figure
from irp.charts.palette import COST_COLOURS, INK, PAPER, translucent
from irp.charts.plans.stock import after_deliveries, period_axis
from irp.model import Cost, Evaluation, Instance


def saw_tooth(instance: Instance, evaluation: Evaluation, customer: int) -> Figure:
    """The stock in units. The bars are what is left at the end of each period, on which holding cost is paid."""
    stock, served = evaluation.stock[:, customer].tolist(), after_deliveries(evaluation)[:, customer].tolist()
    periods = range(instance.periods)
    visits = [t for t in periods if evaluation.delivered[t, customer]]
    kept = {
        "type": "bar",
        "name": "Left at the end of a period: you pay to hold it",
        "x": [t + 1 for t in periods],
        "y": stock[1:],
        "marker": {"color": translucent(COST_COLOURS["customer_holding"], 0.6)},
        "hovertemplate": "%{y} left after period %{x}<extra></extra>",
    }
    level = {
        "type": "scatter",
        "mode": "lines",
        "name": "Stock",
        "x": [0.5, *(x for t in periods for x in (t + 0.5, t + 1.5))],
        "y": [stock[0], *(y for t in periods for y in (served[t], stock[t + 1]))],
        "line": {"color": INK, "width": 2},
        "hoverinfo": "skip",
    }
    deliveries = {
        "type": "scatter",
        "mode": "markers",
        "name": "Visit: you pay to drive",
        "x": [t + 0.5 for t in visits],
        "y": [served[t] for t in visits],
        "marker": {"color": COST_COLOURS["transport"], "size": 13, "line": {"color": PAPER, "width": 1.5}},
        "hovertext": [f"Brings {amount(evaluation.delivered[t, customer])} in period {t + 1}" for t in visits],
        "hoverinfo": "text",
    }
    return figure(
        [kept, level, deliveries],
        xaxis=period_axis(instance, range=[0.3, instance.periods + 0.6]),
        yaxis=axis("Units in stock", range=[0, 1.08 * instance.maximum[customer]]),
        bargap=0.06,
    )


def cost_by_choice(costs: Mapping[int, Cost], chosen: int, title: str) -> Figure:
    """A stacked bar for each choice, with the chosen one in full colour. A bar's `customdata` is its choice."""
    choices, totals = list(costs), [cost.total for cost in costs.values()]
    parts = (
        ("Transport", "transport", [cost.transport for cost in costs.values()]),
        ("Holding", "customer_holding", [cost.total - cost.transport for cost in costs.values()]),
    )
    bars = [
        {
            "type": "bar",
            "name": name,
            "x": choices,
            "y": heights,
            "customdata": choices,
            "marker": {"color": COST_COLOURS[part], "opacity": [1 if choice == chosen else 0.4 for choice in choices]},
            "hovertemplate": f"{name}: %{{y:,.0f}}<extra></extra>",
        }
        for name, part, heights in parts
    ]
    sums = {
        "type": "scatter",
        "mode": "text",
        "x": choices,
        "y": totals,
        "text": [f"<b>{amount(cost.total)}</b>" if c == chosen else amount(cost.total) for c, cost in costs.items()],
        "textposition": "top center",
        "showlegend": False,
        "hoverinfo": "skip",
    }
    return figure(
        [*bars, sums],
        barmode="stack",
        legend={"traceorder": "normal"},
        xaxis=axis(title, dtick=1, range=[min(choices) - 0.6, max(choices) + 0.6]),
        yaxis=axis("Total cost", range=[0, 1.15 * max(totals)]),
    )
