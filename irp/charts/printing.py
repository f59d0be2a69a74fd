"""A figure of an experiment as a PDF or an SVG, fit for print.

Plotly can draw only in a browser. So Matplotlib draws the same figure's traces here, and no chart is written twice.
It knows what the charts of `experiments/findings.py` use: points, lines, bands, boxes and a heat map, on two axes.
"""

import html
import io
import math
import re
import threading
from collections.abc import Mapping
from typing import Any

import numpy as np

from irp.charts.figure import Figure, Trace
from irp.charts.palette import INK

FORMATS = ("pdf", "svg")
WIDTH, HEIGHT = 6.0, 3.4  # inches: about the text of a page, so that the letters keep their size
POINTS = 0.7  # for a pixel of the screen
LONG_TICKS = 70  # letters that fit side by side

_STYLE = {
    "font.size": 9,
    "text.parse_math": False,  # a name may hold dollar signs
    "pdf.fonttype": 42,  # TrueType, which publishers ask for
    "svg.hashsalt": "irp",  # so that the same runs give the same file
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.axisbelow": True,
    "grid.color": "0.9",
    "legend.frameon": False,
}
_MARKERS = {"circle": "o", "diamond": "D", "square": "s", "triangle-up": "^", "cross": "P", "triangle-down": "v"}
_DASHES = ("-", "--", ":", "-.", (0, (7, 2)), (0, (4, 1, 1, 1, 1, 1)))  # colour alone is lost in black and white
_DRAWING = threading.Lock()  # Matplotlib's style is global


def printed(figure: Figure, kind: str) -> bytes:
    import matplotlib.style  # slow to import
    from matplotlib.figure import Figure as Sheet

    layout = figure["layout"]
    with _DRAWING, matplotlib.style.context(["default", _STYLE]):
        height = min(max(HEIGHT, layout.get("height", 0) / 110), 8)
        sheet = Sheet(figsize=(WIDTH, height), layout="constrained")
        axes = sheet.add_subplot()
        for trace in figure["data"]:
            {"scatter": _scatter, "box": _box, "heatmap": _heat_map}[trace["type"]](axes, trace)
        _axis(axes, "x", layout["xaxis"])
        _axis(axes, "y", layout["yaxis"])
        for note in layout.get("annotations", ()):
            axes.text(0.5, 0.5, _text(note["text"]), transform=axes.transAxes, ha="center", va="center")
        if layout.get("showlegend"):
            _legend(sheet, axes, layout["legend"].get("title", {}).get("text", ""))
        sheet.savefig(data := io.BytesIO(), format=kind, metadata={"CreationDate" if kind == "pdf" else "Date": None})
    return data.getvalue()


def _scatter(axes: Any, trace: Trace) -> None:
    x, y, mode = np.array(trace["x"], float), np.array(trace["y"], float), trace["mode"]
    if "fill" in trace:
        axes.fill(x, y, color=_colour(trace["fillcolor"]), linewidth=0)
    elif mode == "text":
        for across, up, text in zip(x, y, trace["text"], strict=True):
            look = {"size": POINTS * trace["textfont"]["size"], "weight": "bold" if "<b>" in text else "normal"}
            axes.text(across, up, _text(text), ha="center", va="center", **look)
    else:
        line, marker = trace.get("line", {}), trace.get("marker", {})
        colour, in_legend = _colour((marker or line)["color"]), trace.get("showlegend", True)
        dash = _DASHES[sum(bool(each.get_gid()) for each in axes.lines) % len(_DASHES)]
        axes.plot(
            x,
            y,
            color=colour,
            alpha=marker.get("opacity"),
            linestyle=dash if "lines" in mode else "",
            linewidth=POINTS * line.get("width", 2),
            drawstyle="steps-post" if line.get("shape") == "hv" else "default",
            marker=_MARKERS[marker.get("symbol", "circle")] if "markers" in mode else "",
            markersize=POINTS * marker.get("size", 6),
            markeredgewidth=0,
            label=_text(trace["name"]) if in_legend else None,
            gid=f"series-{len(axes.lines)}" if in_legend else None,
        )
        if bars := trace.get("error_y"):
            axes.errorbar(x, y, bars["array"], fmt="none", ecolor=colour, elinewidth=1, capsize=3)


def _box(axes: Any, trace: Trace) -> None:
    if not (values := trace["y"]):
        return
    place, width, line = trace["x"][0], trace["width"], {"color": _colour(trace["line"]["color"])}
    box = {"facecolor": _colour(trace["fillcolor"]), "edgecolor": line["color"]}
    looks = {"boxprops": box, "medianprops": line | {"linewidth": 2}, "whiskerprops": line, "capprops": line}
    axes.boxplot(values, positions=[place], widths=width, patch_artist=True, showfliers=False, **looks)
    spread = np.random.default_rng(0).uniform(-0.3, 0.3, len(values)) * width
    axes.plot(place + spread, values, "o", markersize=3.5, markeredgewidth=0, alpha=0.75, **line)


def _heat_map(axes: Any, trace: Trace) -> None:
    from matplotlib.colors import LinearSegmentedColormap

    shades, cells = [_on_white(_colour(colour)) for _, colour in trace["colorscale"]], np.array(trace["z"], float)
    looks = {"cmap": LinearSegmentedColormap.from_list("", shades), "edgecolors": "white", "linewidth": 1.5}
    edges = (np.arange(count + 1) - 0.5 for count in cells.shape[::-1])
    mesh = axes.pcolormesh(*edges, cells, vmin=trace.get("zmin"), vmax=trace.get("zmax"), **looks)
    key = axes.figure.colorbar(mesh, label=trace["colorbar"]["title"]["text"], format="{x:g}%")
    key.solids.set(rasterized=False, edgecolor="face")


def _axis(axes: Any, name: str, options: Mapping[str, Any]) -> None:
    from matplotlib.ticker import PercentFormatter

    axis, limit = getattr(axes, f"{name}axis"), getattr(axes, f"set_{name}lim")
    axis.set_label_text(_text(options["title"]["text"]))
    axis.grid(options.get("showgrid", True))
    if "tickvals" in options:
        texts = list(map(_text, options["ticktext"]))
        widest = max((len(line) for text in texts for line in text.split("\n")), default=0)
        slanted = name == "x" and len(texts) * (widest + 1) > LONG_TICKS
        looks = {"rotation": 35, "ha": "right", "rotation_mode": "anchor"} if slanted else {}
        axis.set_ticks(options["tickvals"], texts, **looks)
    elif options.get("ticksuffix") == "%":
        axis.set_major_formatter(PercentFormatter())
    if "range" in options:
        limit(options["range"])
    elif options.get("rangemode") == "tozero":
        limit(0, None)


def _legend(sheet: Any, axes: Any, title: str) -> None:
    if series := [line for line in axes.lines if line.get_gid()]:
        names = [line.get_label() for line in series]
        rows = math.ceil(len(names) / max(1, LONG_TICKS // (max(map(len, names)) + 6)))
        columns = math.ceil(len(names) / rows)
        sheet.legend(series, names, title=_text(title), loc="outside upper center", ncols=columns, labelcolor=INK)


def _text(markup: str) -> str:
    """Users' own tags were escaped by `label`, and so survive. A letter that the font lacks becomes a box."""
    from matplotlib.font_manager import findfont, get_font

    text, font = html.unescape(re.sub(r"<[^>]*>", "", markup.replace("<br>", "\n"))), get_font(findfont("DejaVu Sans"))
    return "".join(letter if letter == "\n" or font.get_char_index(ord(letter)) else "□" for letter in text)


def _colour(css: str) -> Any:
    if not css.startswith("rgba"):
        return css
    *rgb, opacity = map(float, css[5:-1].split(","))
    return *(part / 255 for part in rgb), opacity


def _on_white(colour: tuple[float, ...]) -> list[float]:
    *rgb, opacity = colour
    return [1 - opacity * (1 - part) for part in rgb]
