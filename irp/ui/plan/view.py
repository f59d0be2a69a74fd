"""What the browser is told: the setting once, and the view after each edit. The other end is assets/js/planner.js."""

from itertools import pairwise
from typing import TYPE_CHECKING, Any, NamedTuple

from irp.charts.figure import amount, quantity
from irp.charts.maps.grid import MapGrid
from irp.charts.maps.plan_map import tank_places
from irp.charts.maps.routes import bare_map
from irp.charts.palette import period_colour, trip_colour
from irp.model import Instance, Rule
from irp.model.evaluation import tolerance
from irp.model.headline import headline
from irp.model.units import magnitude, money, negligible
from irp.model.wording import counted
from irp.planning.difference import cost_parts, difference
from irp.planning.draft import Draft

if TYPE_CHECKING:
    from irp.ui.plan.desk import Desk

MOST_FAULTS = 3000
DRY = (Rule.MINIMUM, Rule.CLOSING, Rule.SUPPLIER_STOCK)


class Said(NamedTuple):
    """Of the last edit."""

    words: str = ""
    change: dict[str, Any] | None = None  # of the cost
    trouble: bool = False


def change_said(words: str, before: Draft, after: Draft) -> Said:
    """With what it cost or saved. That is the whole cost, which the solver and the hints go by."""
    old, new, instance = before.evaluation, after.evaluation, after.instance
    more = new.cost.total - old.cost.total
    if abs(more) < negligible(new.cost.total):
        return Said(f"{words}.")
    driving = new.cost.transport - old.cost.transport
    stock = "assumed holding" if instance.holding_assumed else "holding"
    parts = f"transport {_signed(driving, new.cost.total)}, {stock} {_signed(more - driving, new.cost.total)}"
    size = instance.units.money(abs(more), new.cost.total)
    return Said(
        f"{words}: {parts}.", {"words": f"Cost {size} more" if more > 0 else f"Saved {size}", "saved": more < 0}
    )


def setting_of(instance: Instance) -> dict[str, Any]:
    usual, periods = instance.demand.mean(axis=0), range(instance.periods)
    full, nodes = instance.maximum, range(1, instance.size + 1)
    facts = [f"has {amount(instance.start[i])} of {amount(full[i])}, uses {amount(usual[i])}" for i in nodes]
    about = [f"Holds {quantity(instance, full[i])}, and uses {amount(usual[i])} a period" for i in nodes]
    return {
        "names": instance.names,
        "facts": [f"has {amount(instance.start[0])}, makes {amount(instance.production.mean())}", *facts],
        "maximum": [0, *full[1:].tolist()],
        "minimum": instance.minimum,
        "closing": instance.least_stock[-1],
        "unit": instance.units.quantity,
        "closed": ~instance.can_visit * 1,
        "periods": [
            {
                "title": instance.period_title(t),
                "mark": instance.period_names[t] if instance.period_names else str(t + 1),
                "colour": period_colour(t),
            }
            for t in periods
        ],
        "slots": len(instance.slots),
        "places": tank_places(MapGrid(instance)),
        "map": bare_map(instance, about),
    }


def view_of(desk: "Desk") -> dict[str, Any]:
    solver, history, hint = desk.solver, desk.history, desk.hint
    draft = desk.shown
    said = desk.said if draft is desk.draft else change_said("So far", desk.draft, draft)
    return {
        "desk": desk.id,
        "heard": desk.heard,
        "revision": desk.revision,
        "beginnings": desk.beginnings,
        **_numbers(draft),
        **_cells(draft),
        "routes": [_routes(draft, period) for period in range(draft.instance.periods)],
        "verdict": (desk.judge and desk.judge(draft)) or _verdict(draft),
        "said": said._asdict(),
        "undo": history.past[-1].words if history.past else None,
        "redo": history.future[-1].words if history.future else None,
        "hint": hint and {"visits": hint.visits, "step": bool(hint.step)},
        "run": (run := solver.run) and {"progress": run.progress, "words": run.delay or "Improving the rest."},
        "rival": _rival(desk, draft),
    }


def _numbers(draft: Draft) -> dict[str, Any]:
    instance, played = draft.instance, draft.evaluation
    first, total = headline(instance, played.cost), played.cost.total
    *parts, _ = cost_parts(instance, played).items()
    split = " + ".join(f"{money(cost, total)} {name.lower()}" for name, cost in parts)
    return {
        "label": first.label,
        "cost": instance.units.money(first.cost),
        "split": f"and {money(first.assumed, total)} of assumed holding" if first.assumed else split,
        "feasible": played.feasible,
    }


def _verdict(draft: Draft) -> str:
    faults = draft.evaluation.violations
    dry = {fault.node for fault in faults if fault.rule is Rule.MINIMUM}
    low = {fault.node for fault in faults if fault.rule is Rule.CLOSING} - dry
    others = sum(fault.rule not in (Rule.MINIMUM, Rule.CLOSING) for fault in faults)
    short = [f"{counted(len(dry), 'customer')} run{'s' * (len(dry) == 1)} short"] * bool(dry)
    short += [f"{counted(len(low), 'customer')} end{'s' * (len(low) == 1)} too low"] * bool(low)
    broken = [counted(others, "other fault" if short else "fault")] * bool(others)
    return ", and ".join(short + broken) or "Keeps every rule"


def _cells(draft: Draft) -> dict[str, Any]:
    played, digits = draft.evaluation, -2 - magnitude(tolerance(draft.instance))
    faults = sorted(played.violations, key=lambda fault: fault.rule in DRY)[:MOST_FAULTS]
    return {
        "stock": played.stock.round(digits),
        "delivered": played.delivered.round(digits),
        "typed": list(draft.typed),
        "locked": [*draft.locks.kept, *draft.locks.forbidden],
        "faults": [[each.period, each.node, each.slot, each.rule in DRY, each.message] for each in faults],
    }


def _routes(draft: Draft, period: int) -> list[dict[str, Any]]:
    instance, played, tours = draft.instance, draft.evaluation, draft.tours[period]
    loads, minutes = ([*each[period], *[0.0] * len(tours)] for each in (played.loads, played.minutes))
    routes = []
    for k, tour in enumerate(tours):
        slot = instance.slot(k)
        route = {"title": slot.title, "vehicle": slot.vehicle, "kind": slot.kind.name, "load": loads[k]}
        route |= {"capacity": slot.kind.capacity, "colour": trip_colour(instance, period, k)}
        if instance.timed:  # up to the end of this trip
            route |= {"minutes": sum(minutes[k - slot.trip : k + 1]), "shift": slot.kind.shift}
        routes.append(route | _way(instance, tour))
    return routes


def _way(instance: Instance, tour: tuple[int, ...]) -> dict[str, Any]:
    if not (tour and instance.road_shapes):
        return {"stops": tour}
    grid = MapGrid(instance)
    return {"stops": tour, "bends": [grid.bends(leg) for leg in pairwise((0, *tour, 0))]}


def _rival(desk: "Desk", draft: Draft) -> dict[str, Any] | None:
    run, plan, instance = desk.solver.rival, desk.solver.rival_plan, draft.instance
    if not run:
        return None
    moving = run.moving
    if not plan:
        words = run.delay or "The solver is searching." if moving else run.error or "The solver found no plan."
        return {"moving": moving, "words": words, "parts": [], "differ": [], "routes": []}
    found, total = difference(instance, draft.in_slots, plan), draft.evaluation.cost.total
    differing = counted(len(found.only_mine), "visit"), len(found.only_theirs)
    return {
        "moving": moving,
        "name": run.parameters.algorithm.label + ", so far" * moving,
        "words": "The solver leaves out {} of yours (struck through), and makes {} that you do not (+). "
        "Its routes are dashed on the map.".format(*differing),
        "parts": [
            [name, money(mine, total), money(theirs, total), _signed(mine - theirs, total)]
            for name, mine, theirs in found.parts
        ],
        "differ": [*found.only_mine, *found.only_theirs],
        "routes": [
            [_way(instance, tuple(i for i, _ in route)) for route in routes if route] for routes in plan.periods
        ],
    }


def _signed(more: float, beside: float) -> str:
    return "0" if abs(more) < negligible(beside) else f"{'+' if more > 0 else '−'}{money(abs(more), beside)}"
