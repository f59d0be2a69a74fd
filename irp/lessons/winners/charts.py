"""The figures of lesson 12."""

from collections.abc import Sequence

from irp.charts.figure import Figure, Trace, axis, figure
from irp.charts.palette import ACCENT, BAD, FADED, MUTED
from irp.lessons.winners.logic import Trial
from irp.model.distances import Floats
from irp.model.wording import counted


def two_rankings(names: Sequence[str], found: Trial) -> Figure:
    """The settings in the order of the trial, each with its gap there and on the other instances."""
    order = sorted(range(len(names)), key=lambda each: (found.tried[each], each != found.winner))
    rows = [f"<b>★ {names[each]}</b>" if each == found.winner else names[each] for each in order]

    def dots(name: str, gaps: Floats, colour: str, symbol: str) -> Trace:
        look = {"marker": {"color": colour, "size": 11, "symbol": symbol}, "hovertemplate": "%{x:.3f}%"}
        return {"type": "scatter", "mode": "markers", "name": name, "x": gaps[order].tolist(), "y": places, **look}

    places = list(range(len(names)))
    links = {
        "type": "scatter",
        "mode": "lines",
        "x": [gap for each in order for gap in (found.tried[each], found.new[each], None)],
        "y": [place for place in places for _ in range(3)],
        "line": {"color": FADED, "width": 2},
        "showlegend": False,
        "hoverinfo": "skip",
    }
    tried = dots(f"On the {counted(found.count, 'instance')} tried", found.tried, ACCENT, "circle")
    return figure(
        [links, tried, dots("On the others", found.new, BAD, "diamond")],
        f"{names[found.winner]} won the trial, and {names[int(found.new.argmin())]} is best on the other instances.",
        xaxis=axis("Mean gap to the optimum", ticksuffix="%"),
        yaxis=axis("Setting", tickvals=places, ticktext=rows, range=[len(names) - 0.5, -0.5]),
        showlegend=True,
    )


def promise_and_outcome(means: Floats, count: int) -> Figure:
    counts, (promised, delivered) = list(range(1, len(means) + 1)), means[count - 1]
    looks = (("On the instances tried", ACCENT, "circle"), ("On the others", BAD, "diamond"))
    lines = [
        {
            "type": "scatter",
            "mode": "lines+markers",
            "name": name,
            "x": counts,
            "y": gaps.tolist(),
            "customdata": counts,
            "line": {"color": colour, "width": 2},
            "marker": {"symbol": symbol, "size": 6},
            "hovertemplate": "%{y:.3f}%",
        }
        for (name, colour, symbol), gaps in zip(looks, means.T, strict=True)
    ]
    now = {"type": "line", "x0": count, "x1": count, "yref": "paper", "y0": 0, "y1": 1}
    return figure(
        lines,
        f"With {count} tried, the winner has {promised:.2f}% there and {delivered:.2f}% on the others.",
        xaxis=axis("Instances tried", dtick=1, showgrid=False),
        yaxis=axis("The winner's mean gap", ticksuffix="%", rangemode="tozero"),
        shapes=[now | {"line": {"color": MUTED, "dash": "dot", "width": 1.5}}],
        showlegend=True,
    )
