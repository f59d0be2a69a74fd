"""A small still map, as SVG: a gallery of live charts would be slow to open."""

import numpy as np

from irp.charts.palette import ACCENT, MUTED, PANEL
from irp.charts.sheet import Sheet
from irp.model import Instance

WIDTH, HEIGHT = 300, 170


def thumbnail(instance: Instance) -> str:
    """It holds no text, and its colours suit both themes. A dot's area follows the customer's demand."""
    sheet = Sheet(instance)
    x, y = sheet.places(0)
    scale = min(WIDTH / sheet.width, HEIGHT / (sheet.height * sheet.stretch))
    across = WIDTH / 2 + (x - (x.min() + x.max()) / 2) * scale
    down = HEIGHT / 2 - (y - (y.min() + y.max()) / 2) * scale * sheet.stretch
    demand = instance.demand.mean(axis=0)
    radii = max(sheet.dot / 4, 1.6) * (0.6 + 0.8 * np.sqrt(demand / (demand.max() or 1)))
    dots = (f'<circle cx="{across[i]:.1f}" cy="{down[i]:.1f}" r="{radii[i]:.1f}"/>' for i in range(1, len(x)))
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {WIDTH} {HEIGHT}">'
        f'<rect width="{WIDTH}" height="{HEIGHT}" fill="{PANEL}"/>'
        f'<g fill="{ACCENT}" fill-opacity="0.85">{"".join(dots)}</g>'
        f'<rect x="{across[0] - 4.5:.1f}" y="{down[0] - 4.5:.1f}" width="9" height="9" fill="{MUTED}"/></svg>'
    )
