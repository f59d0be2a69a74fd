"""Markers that say which operators made each drop of the best cost."""

from collections.abc import Sequence

from irp.algorithms import method_of
from irp.charts.figure import Trace, label
from irp.charts.palette import INK, MAKER_COLOURS
from irp.model import HairStep, Parameters, Snapshot, Units
from irp.model.operators import START
from irp.model.units import money, rounded

# The symbol, size and colour for each entry of a legend. They nest: a cross in a ring is a crossover, then VNS.
_LOOKS = {
    "New plan": ("square-open", 7, MAKER_COLOURS["seeding"]),
    "Crossover": ("x-thin-open", 5.5, MAKER_COLOURS["crossover"]),
    "Mutation": ("cross-thin-open", 7, MAKER_COLOURS["mutation"]),
    "Local search": ("circle-open", 11, MAKER_COLOURS["vns"]),
    "By program": ("diamond", 9, MAKER_COLOURS["program"]),
}
_PLAIN = ("x-thin-open", 5.5, INK)
_WORDS = {"seeding": "a new population", "vns": "VNS", START: "the start"}
_WORDS |= {step: f"“{step.label}”" for step in HairStep}


def made_by_words(made_by: Sequence[str]) -> str:
    return ", then ".join(_WORDS.get(name) or label(name) for name in made_by)


def drop_markers(history: Sequence[Snapshot], parameters: Parameters, x: Sequence[float], units: Units) -> list[Trace]:
    """A trace for each operator, at the places `x` of the snapshots. No traces if the run does not name any."""
    drops, before = [], None
    for place, snapshot in zip(x, history, strict=True):
        if (best := snapshot.best) and (before is None or best.cost.total < before):
            cost = best.cost.total
            saving = "" if before is None else f", down {money(before - cost, cost)}"
            making = f"Generation {best.generation:,}: by {made_by_words(best.made_by)}"
            words = f"<b>{label(units.money(cost))}</b>{saving}<br>{making}"
            drops.append((best.made_by, place, rounded(cost), words))
            before = cost
    if not any(made_by for made_by, *_ in drops):
        return []
    traces = []
    for name, makers in method_of(parameters).makers(parameters).items():
        symbol, size, colour = _LOOKS.get(name, _PLAIN)
        # An empty point keeps the operator in the legend, which would move the axes if it grew during the run.
        points = [point for made_by, *point in drops if set(makers) & set(made_by)] or [[None, None, ""]]
        places, costs, texts = map(list, zip(*points, strict=True))
        marker = {"symbol": symbol, "size": size, "color": colour, "line": {"width": 1.6}}
        look = {"type": "scatter", "mode": "markers", "marker": marker, "hoverinfo": "text"}
        traces.append(look | {"name": name, "x": places, "y": costs, "hovertext": texts})
    return traces
