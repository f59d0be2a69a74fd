"""Plotly charts that update in place: no flicker, zoom is kept, and they follow the theme."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, TypeVar

from irp.charts.palette import INK, PAPER
from irp.ui.live.component import browser_module
from irp.ui.live.feed import Content, Feed, channel
from irp.ui.state.controls import listen

S = TypeVar("S")
Height = int | str | None

CHART = '<div class="live-chart" role="figure"></div>'
_chart = browser_module("chart", CHART)
_plan_map = browser_module(
    "plan_map",
    f"""<div class="plan-map">{CHART}<p class="map-caption"></p>
    <div class="map-corner"><span class="tile-failure" role="status">The street map could not be loaded.</span>
    <span class="scale-bar"></span><label class="tile-switch" title="Your browser fetches it from a map server, which
    then sees the area that you look at."><input type="checkbox">Street map</label></div>
    <a class="tile-credit" target="_blank" rel="noopener"></a>
    <div class="period-strip" role="group" aria-label="Periods"></div></div>""",
)


@dataclass(frozen=True)
class Click:
    x: float | None  # on the axes
    y: float | None
    item: Any = None  # the `customdata` of the point that was hit, if any


OnClick = Callable[[Click], object] | None


def live_chart(
    figure: Mapping[str, Any] | Callable[[], Mapping[str, Any]],
    *,
    key: str,
    alt: str,
    height: Height = None,
    version: object = None,
    on_click: OnClick = None,
) -> None:
    """Draw a figure from irp.charts.

    `height` is in pixels or any CSS length; by default the layout's, or 360. Screen readers get `alt`, and then the
    figure's summary. Pass a function and a `version` to build the figure only when the version changes.
    `on_click` is an action, for clicks on a point or anywhere between the axes.
    Zoom is kept for as long as the layout's `uirevision` stays the same.
    """
    content = channel().data(key, Content(figure if callable(figure) else lambda: figure, version))
    _chart(**_arguments(content, alt, height, on_click))


def fed_chart(
    feed: Feed[S],
    part: Callable[[S], Content],
    *,
    key: str,
    alt: str,
    height: Height = None,
    on_click: OnClick = None,
    minor: bool = False,
) -> None:
    """A live chart that a feed keeps up to date. A `minor` one is drawn less often, to leave time for the others."""
    _chart(**_arguments(feed.add(key, part) | {"minor": minor}, alt, height, on_click))


def fed_plan_map(
    feed: Feed[S],
    part: Callable[[S], Content],
    *,
    key: str,
    alt: str,
    height: Height,
    on_view: Callable[..., object],
    on_click: OnClick = None,
) -> None:
    """A figure of `charts.plan_map`, with its tanks, strip of periods and Play. `on_view` gets changes of a MapView."""

    def picked(period: object) -> None:
        on_view(
            **{"period": max(period, 0), "side_by_side": False} if isinstance(period, int) else {"side_by_side": True}
        )

    listen(f"{key} pick", picked)
    listen(f"{key} tiles", lambda on: on_view(tiles=on is True))
    _plan_map(**_arguments(feed.add(key, part), alt, height, on_click))


def _arguments(content: dict[str, Any], alt: str, height: Height, on_click: OnClick) -> dict[str, Any]:
    if on_click:
        listen(content["key"], lambda click: on_click(Click(click.get("x"), click.get("y"), click.get("item"))))
    data = content | {"ink": INK, "paper": PAPER, "alt": alt, "height": height, "clicks": bool(on_click)}
    return {"key": content["key"], "data": data}
