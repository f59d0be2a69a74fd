"""Drawing marks and words with Pillow, for the frames of a GIF."""

import copy
from collections.abc import Iterable
from functools import cache
from importlib.util import find_spec
from io import BytesIO
from pathlib import Path

import numpy as np
from PIL import Image, ImageColor, ImageDraw, ImageFont

from irp.charts.maps.sketch import Mark
from irp.charts.palette import ACCENT, MUTED, PANEL, SERIES, VEHICLE_COLOURS

FINE = 2  # Pillow draws jagged lines, so it draws this much larger, and the picture is then reduced
SHADES = 14  # of each colour, for its edges
NO_LETTER = "\uffff"  # every font draws its empty box for this


class Slide:
    def __init__(self, size: tuple[int, int]) -> None:
        self.image = Image.new("RGB", (FINE * size[0], FINE * size[1]), "white")

    def copy(self) -> "Slide":
        return copy.deepcopy(self)

    def draw(self, marks: Iterable[Mark], at: tuple[float, float] = (0, 0)) -> None:
        pen = ImageDraw.Draw(self.image)
        for mark in marks:
            points, colour, size = FINE * (mark.points + at), _on_white(mark.colour), FINE * mark.size
            if mark.shape == "box":
                pen.rectangle(points.ravel().tolist(), colour)
            elif mark.shape == "line":
                pen.line(points.ravel().tolist(), colour, round(size), joint="curve")
            else:
                for box in np.hstack([points - size / 2, points + size / 2]).tolist():
                    pen.ellipse(box, colour)

    def write(
        self,
        text: str,
        at: tuple[float, float],
        size: int,
        colour: str,
        *,
        room: float = np.inf,
        bold: bool = False,
        otherwise: str = "",
    ) -> None:
        """On one line, shrunk and then cut to fit its room. `otherwise` is for a script that the font lacks."""
        text, font = " ".join(text.split())[:200], _font(FINE * size, bold)
        if any(bytes(font.getmask(letter)) == bytes(font.getmask(NO_LETTER)) for letter in set(text) - {" "}):
            text = otherwise
        if (length := font.getlength(text)) > FINE * room:
            font = _font(int(FINE * size * max(FINE * room / length, 0.55)) - 1, bold)
        while font.getlength(text) > FINE * room and len(text) > 1:
            text = text[:-2] + "…"
        ImageDraw.Draw(self.image).text((FINE * at[0], FINE * at[1]), text, colour, font, anchor="ls")

    def picture(self) -> Image.Image:
        return self.image.reduce(FINE)


def gif(pictures: Iterable[Image.Image], milliseconds: list[int]) -> bytes:
    """It plays in a loop."""
    first, *rest = (picture.quantize(palette=_palette(), dither=Image.Dither.NONE) for picture in pictures)
    first.save(file := BytesIO(), "GIF", save_all=True, append_images=rest, duration=milliseconds, loop=0)
    return file.getvalue()


def _font(size: int, bold: bool) -> ImageFont.FreeTypeFont:
    """The dashboard's own, which has Greek and Cyrillic too. Without Streamlit there is only Pillow's."""
    if not (path := _dashboard_font()):
        return ImageFont.load_default(size)  # type: ignore[return-value]
    font = ImageFont.truetype(path, size)
    font.set_variation_by_axes([650 if bold else 400])
    return font


@cache
def _dashboard_font() -> Path | None:
    streamlit = find_spec("streamlit")
    folder = Path(streamlit.origin).with_name("static") if streamlit and streamlit.origin else None
    return next(folder.rglob("SourceSans*Upright*.woff2"), None) if folder else None


@cache
def _on_white(colour: str) -> tuple[int, ...]:
    if not colour.startswith("rgba("):
        return ImageColor.getrgb(colour)
    *parts, opacity = map(float, colour.removeprefix("rgba(").removesuffix(")").split(","))
    return tuple(round(255 + opacity * (part - 255)) for part in parts)


@cache
def _palette() -> Image.Image:
    """One for all the frames, so that no colour flickers."""
    colours = dict.fromkeys((*SERIES, *VEHICLE_COLOURS, ACCENT, MUTED))
    shades = np.vstack([np.linspace(_on_white(colour), _on_white(PANEL), SHADES) for colour in colours])
    palette = Image.new("P", (1, 1))
    palette.putpalette([255, 255, 255, *shades.round().astype(int).ravel().tolist()])
    return palette
