"""Figures as plain dicts, which cost a tenth of Plotly's own objects, and the look that they share."""

import html
import json
from collections.abc import Iterable, Mapping
from typing import Any

from irp.charts.palette import GRID, INK, MUTED, PAPER, SERIES
from irp.model import Instance, Units
from irp.model.labels import with_unit
from irp.model.units import decimals, money

Trace = dict[str, Any]
NO_UNITS = Units()


class Figure(dict[str, Any]):
    """Plotly's `data`, `layout` and perhaps `frames`."""

    def to_plotly(self) -> Any:
        import plotly.graph_objects as go

        return go.Figure(dict(self)).update_layout(template="none")

    def show(self) -> None:
        self.to_plotly().show()

    def _ipython_display_(self) -> None:
        self.show()


def figure(data: Iterable[Trace], summary: str = "", **layout: Any) -> Figure:
    """Traces on the shared layout. A dict in `layout` is merged into the shared one of that name.

    `summary` tells in plain text what the figure shows, for those who cannot see it.
    """
    shared = base_layout() | {"meta": {"summary": summary}}
    merged = {
        name: shared[name] | value if isinstance(value, dict) and name in shared else value
        for name, value in layout.items()
    }
    return Figure(data=list(data), layout=shared | merged)


def base_layout() -> dict[str, Any]:
    return {
        "paper_bgcolor": PAPER,
        "plot_bgcolor": PAPER,
        "font": {"color": INK, "size": 12},
        "colorway": list(SERIES),
        "margin": {"l": 8, "r": 8, "t": 28, "b": 8},
        "legend": {"orientation": "h", "x": 0, "y": 1, "yanchor": "bottom", "bgcolor": "rgba(0,0,0,0)"},
        "hovermode": "closest",
        "hoverlabel": {"bgcolor": PAPER, "bordercolor": MUTED, "font": {"color": INK}, "align": "left"},
        "modebar": {"bgcolor": PAPER, "color": MUTED, "activecolor": INK},
        "uirevision": "keep",
    }


def axis(title: str, **options: Any) -> dict[str, Any]:
    look = {"gridcolor": GRID, "linecolor": GRID, "zeroline": False, "automargin": True}
    return {"title": {"text": title, "standoff": 6, "font": {"size": 12}}, **look, **options}


def label(text: object, longest: int = 60) -> str:
    """Users' text, safe for any label. Plotly would read tags in it, and fill in %{...}."""
    words = " ".join(str(text).split())
    short = words if len(words) <= longest else words[: longest - 1] + "…"
    return html.escape(short, quote=False).replace("%{", "&#37;{")


def amount(value: float, beside: float | None = None) -> str:
    """A quantity for reading: 1,250 or 12.5. Beside a larger one, rounding noise is 0."""
    return money(value, beside).rstrip("0").rstrip(".")


def quantity(instance: Instance, value: float, beside: float | None = None) -> str:
    """With its unit, for a label."""
    return label(with_unit(amount(value, beside), instance.units.quantity))


def in_period(instance: Instance, period: int) -> str:
    """For a label."""
    return f"in {label(instance.period_words(period))}"


def vehicle_mark(instance: Instance, slot: int) -> str:
    """Short enough for a badge on a map: "L" for Lorry and "V2" for Van 2, or else the vehicle's number."""
    driver, initials = instance.slot(slot), {kind.name.strip()[0].upper() for kind in instance.kinds}
    if len(instance.kinds) == 1 or len(initials) < len(instance.kinds) or not all(map(str.isalpha, initials)):
        return str(driver.vehicle + 1)
    return driver.name.strip()[0].upper() + (driver.name.rpartition(" ")[2] if driver.kind.count > 1 else "")


def hover_cost(axis: str, costs: Iterable[float | None], unit: str = "") -> str:
    """The part of a hovertemplate that shows one of these costs."""
    return with_unit(f"%{{{axis}:,.{decimals(max(filter(None, costs), default=0))}f}}", label(unit))


def to_json(chart: Mapping[str, Any] | str) -> str:
    """NumPy values become plain ones, and NaN and infinity become gaps."""
    try:
        return json.dumps(chart, separators=(",", ":"), allow_nan=False, default=lambda array: array.tolist())
    except (ValueError, AttributeError):
        from plotly.io.json import to_json_plotly  # slower, but knows every type

        return json.dumps(json.loads(to_json_plotly(chart)))
