"""Markers that say which operators made each drop of the best cost."""

from collections.abc import Sequence

from irp.charts.figure import Trace, label
from irp.charts.palette import INK, MAKER_COLOURS
from irp.model import HairStep, Snapshot, Units
from irp.model.operators import START
from irp.model.units import money, rounded

# The shapes differ as well as the colours, and they nest: a cross in a ring is a crossover, then VNS.
MAKERS = {
    "seeding": ("New plan", "a new population", "square-open", 7),
    "crossover": ("Crossover", "crossover", "x-thin-open", 5.5),
    "mutation": ("Mutation", "mutation", "cross-thin-open", 7),
    "vns": ("VNS", "VNS", "circle-open", 11),
}
_WORDS = {name: words for name, (_, words, *_) in MAKERS.items()} | {START: "the start"}
_WORDS |= {step: f"“{step.label}”" for step in HairStep}

# A name, the makers that it stands for, and its symbol, size and colour.
Mark = tuple[str, tuple[str, ...], str, float, str]
_MARKS: list[Mark] = [(name, (key,), shape, size, MAKER_COLOURS[key]) for key, (name, _, shape, size) in MAKERS.items()]
_HAIR_MARKS: list[Mark] = [
    ("By moves", tuple(step for step in HairStep if not step.is_program), "x-thin-open", 5.5, INK),
    ("By program", tuple(step for step in HairStep if step.is_program), "diamond", 9, MAKER_COLOURS["program"]),
]


def made_by_words(made_by: Sequence[str]) -> str:
    return ", then ".join(_WORDS.get(name) or label(name) for name in made_by)


def drop_markers(history: Sequence[Snapshot], x: Sequence[float], units: Units) -> list[Trace]:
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
    for name, makers, symbol, size, colour in _HAIR_MARKS if history[0].current else _MARKS:
        # An empty point keeps the operator in the legend, which would move the axes if it grew during the run.
        points = [point for made_by, *point in drops if set(makers) & set(made_by)] or [[None, None, ""]]
        places, costs, texts = map(list, zip(*points, strict=True))
        marker = {"symbol": symbol, "size": size, "color": colour, "line": {"width": 1.6}}
        look = {"type": "scatter", "mode": "markers", "marker": marker, "hoverinfo": "text"}
        traces.append(look | {"name": name, "x": places, "y": costs, "hovertext": texts})
    return traces
