"""An instance and a result as a notebook's cell shows them: a line of facts, and a table."""

from html import escape
from typing import Any

import pandas as pd

from irp.model.errors import show
from irp.model.evaluation import evaluate
from irp.model.instance import Instance
from irp.model.labels import titled, with_unit
from irp.model.plan import Route
from irp.model.result import Result
from irp.model.units import money
from irp.model.wording import counted

MOST_ROWS = 12
MOST_STOPS = 40


def instance_html(instance: Instance) -> str:
    capacity = with_unit(show(instance.capacity), instance.units.quantity)
    facts = [
        counted(instance.size, "customer"),
        counted(instance.periods, "period"),
        f"{counted(instance.vehicles, 'vehicle')} of capacity {capacity}",
        instance.policy.label.lower(),
    ]
    rows = [
        {
            "Node": i,
            "Name": instance.names[i],
            "Starting stock": show(instance.start[i]),
            "Minimum": show(instance.minimum[i]) if i else "",
            "Maximum": show(instance.maximum[i]) if i else "",
            "Demand a period": _range(instance.demand[:, i]) if i else f"makes {_range(instance.production)}",
            "Holding cost": show(instance.holding[i]),
        }
        for i in range(instance.size + 1)
    ]
    return _cell(instance.name, [" · ".join(facts), instance.description], rows)


def result_html(result: Result) -> str:
    instance, parameters, cost = result.instance, result.parameters, result.cost
    search = f"{parameters.algorithm.upper()}, seed {parameters.seed}: {counted(result.generations, 'generation')}"
    run = f"{'Branch-and-cut' if parameters.algorithm == 'exact' else search} in {result.seconds:.2f} s."
    if not (cost and result.plan):
        return _cell(f"{instance.name}: no plan", [result.reason or "", run], [])
    transport, holding = (money(part, cost.total) for part in (cost.transport, cost.total - cost.transport))
    priced = evaluate(instance, result.plan)
    rows = [
        {
            "Period": instance.period_names[t] if instance.period_names else t + 1,
            **({"Vehicle": k + 1} if instance.vehicles > 1 else {}),
            titled("Load", instance.units.quantity): show(round(priced.loads[t][k], 6)),
            titled("Transport", instance.units.cost): money(priced.transport[t][k], cost.total),
            "Stops, with what each gets": _stops(instance, route),
        }
        for t, routes in enumerate(result.plan.periods)
        for k, route in enumerate(routes)
    ]
    title = f"{instance.name}: {instance.units.money(cost.total)}, {result.status}"
    return _cell(title, [f"{transport} for transport and {holding} for holding. {run}"], rows)


def _range(amounts: Any) -> str:
    return " to ".join(dict.fromkeys(map(show, (min(amounts), max(amounts)))))


def _stops(instance: Instance, route: Route) -> str:
    stops = [f"{instance.names[i]} ({show(round(quantity, 6))})" for i, quantity in route[:MOST_STOPS]]
    return " → ".join([*stops, f"{len(route) - MOST_STOPS} more"] if len(route) > MOST_STOPS else stops)


def _cell(title: str, lines: list[str], rows: list[dict[str, Any]]) -> str:
    paragraphs = "".join(f"<p>{escape(line)}</p>" for line in lines if line)
    table = pd.DataFrame(rows).to_html(index=False, max_rows=MOST_ROWS, border=0) if rows else ""
    # The classes keep a notebook from reading a name with $ in it as a formula.
    return f'<div class="tex2jax_ignore mathjax_ignore"><p><b>{escape(title)}</b></p>{paragraphs}{table}</div>'
