"""A Plotly chart that updates in place: no flicker, zoom is kept, and it follows the theme."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import streamlit as st

from irp.charts.figure import to_json
from irp.charts.palette import INK, PAPER
from irp.ui.router import ASSETS

_mount = st.components.v2.component(
    "live_chart",
    html='<div class="live-chart" role="figure"></div>',
    js=(ASSETS / "live_chart.js").read_text(encoding="utf-8"),
    isolate_styles=False,  # Plotly puts its styles in the document's head
)


@dataclass(frozen=True)
class Click:
    x: float | None  # on the axes
    y: float | None
    item: Any = None  # the `customdata` of the point that was hit, if any


def live_chart(
    figure: Mapping[str, Any] | Callable[[], Mapping[str, Any]],
    *,
    key: str,
    alt: str = "Chart",
    height: int | str | None = None,
    version: object = None,
    autoplay: bool = False,
    on_click: Callable[[Click], object] | None = None,
) -> None:
    """Draw a figure from irp.charts, with its animation frames if it has any.

    `height` is in pixels or any CSS length; by default the layout's, or 360. `alt` names the chart for screen readers.
    Pass a function and a `version` to build the figure only when the version changes; the browser then redraws nothing.
    `on_click` is a callback, for clicks on a point or anywhere between the axes.
    Zoom is kept for as long as the layout's `uirevision` stays the same.
    """
    built = st.session_state.setdefault("built_charts", {})
    if version is None or key not in built or built[key][0] != version:
        built[key] = version, to_json(figure() if callable(figure) else figure)
    options = {"alt": alt, "height": height, "autoplay": autoplay, "clicks": bool(on_click)}
    data = {"figure": built[key][1], "ink": INK, "paper": PAPER, **options}

    def clicked() -> None:
        if on_click and (click := st.session_state[key].get("click")):
            on_click(Click(click.get("x"), click.get("y"), click.get("item")))

    _mount(key=key, data=data, on_click_change=clicked)
