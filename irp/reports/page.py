"""What the HTML reports share. Each is one file that works offline."""

from functools import cache
from pathlib import Path
from typing import Any

from jinja2 import Environment, FileSystemLoader

from irp.charts.figure import Figure, amount, to_json
from irp.charts.palette import period_colour
from irp.model.labels import titled
from irp.model.timetable import clock
from irp.model.units import money


def section(title: str, height: int, chart: Figure, about: str = "") -> dict[str, Any]:
    summary = chart["layout"]["meta"].get("summary")
    # With "<" written as an escape, nothing in a name can end the script element that holds the figure.
    figure = to_json(chart).replace("<", "\\u003c")
    alt = ". ".join(filter(None, [title, summary]))
    return {"title": title, "about": about, "alt": alt, "height": height, "figure": figure}


def render(template: str, sections: list[dict[str, Any]], **values: Any) -> str:
    from plotly.offline import get_plotlyjs

    plotly_js = get_plotlyjs() if sections else ""
    return _environment().get_template(template).render(sections=sections, plotly_js=plotly_js, **values)


@cache
def _environment() -> Environment:
    environment = Environment(loader=FileSystemLoader(Path(__file__).with_name("templates")), autoescape=True)
    environment.filters |= {"amount": amount, "clock": clock, "colour": period_colour, "money": money, "titled": titled}
    return environment
