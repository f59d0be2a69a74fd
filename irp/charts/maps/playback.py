"""The play button and the slider of an animated figure, and the replay of a run's best plans."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from irp.charts.figure import Figure, label
from irp.charts.maps.routes import route_map
from irp.charts.palette import ACCENT, FADED, GRID, INK, PAPER
from irp.model import Instance, Plan, Result, Solution

MAX_REPLAY_STOPS = 60_000
MAX_REPLAY_PLANS = 60


def animated(chart: Figure, frames: list[dict[str, Any]], stops: dict[int, str], milliseconds: int) -> Figure:
    """Add frames, Play and Pause, and a slider with these labelled stops, by the number of their frame."""

    def timing(duration: int) -> dict[str, Any]:
        return {"mode": "immediate", "frame": {"duration": duration, "redraw": True}, "transition": {"duration": 0}}

    below = {"y": 0, "yanchor": "top", "font": {"color": INK}, "bordercolor": FADED}
    buttons = [
        {"label": "▶ Play", "method": "animate", "args": [None, timing(milliseconds) | {"fromcurrent": True}]},
        {"label": "Pause", "method": "animate", "args": [[None], timing(0)]},
    ]
    steps = [{"label": text, "method": "animate", "args": [[str(frame)], timing(0)]} for frame, text in stops.items()]
    menu = {"type": "buttons", "direction": "left", "showactive": False, "x": 0, "xanchor": "left", "pad": {"t": 48}}
    slider = {"pad": {"t": 50, "l": 150}, "currentvalue": {"visible": False}, "ticklen": 3, "minorticklen": 0}
    controls = {
        "updatemenus": [below | menu | {"buttons": buttons, "bgcolor": PAPER}],
        "sliders": [below | slider | {"steps": steps, "bgcolor": GRID, "activebgcolor": ACCENT, "tickcolor": FADED}],
    }
    named = [frame | {"name": str(number)} for number, frame in enumerate(frames)]
    return Figure(data=chart["data"], layout=chart["layout"] | controls, frames=named)


def replay(result: Result, periods: Sequence[int] | None = None, aspect: float = 2.0) -> Figure:
    """The route map of each new best plan in turn. It opens on the last."""
    bests = improvements(result, MAX_REPLAY_PLANS)
    maps = [route_map(result.instance, best.plan, periods, aspect=aspect) for best in bests]
    for best, chart in zip(bests, maps, strict=True):
        caption = f"Generation {best.generation:,}: <b>{label(result.instance.units.money(best.cost.total))}</b>"
        chart["layout"]["title"] = {"text": caption, "font": {"size": 14}}
        chart["layout"]["margin"]["t"] = 56
    frames = [
        {"data": m["data"], "layout": {name: m["layout"][name] for name in ("annotations", "title")}} for m in maps
    ]
    chart = animated(maps[-1], frames, {number: f"{best.generation:,}" for number, best in enumerate(bests)}, 450)
    chart["layout"]["sliders"][0]["active"] = len(frames) - 1
    return chart


def improvements(result: Result, most: int) -> list[Solution]:
    """Its best plans from the first to the last, evenly thinned if there are too many to draw."""
    bests = list({snapshot.best.cost.total: snapshot.best for snapshot in result.history if snapshot.best}.values())
    room = MAX_REPLAY_STOPS // (result.instance.size * min(result.instance.periods, 12))
    count = min(len(bests), max(2, min(room, most)))
    return [bests[round(index)] for index in np.linspace(0, len(bests) - 1, count)]


def turn_of(instance: Instance, plan: Plan, period: int, slot: int) -> tuple[float, float]:
    """From which share of its period to which a trip is acted out: a vehicle's trips come one after another."""
    driver = instance.slot(slot)
    first = slot - driver.trip
    made = [bool(route) for route in plan.periods[period][first : first + driver.kind.trips]]
    before = sum(made[: driver.trip])
    return before / sum(made), (before + 1) / sum(made)
