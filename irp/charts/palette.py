"""Colours that colour-blind readers can tell apart, on a light page and on a dark one."""

from irp.algorithms import METHODS
from irp.model import Instance

# On a page, the live chart swaps these two for the theme's text and background colours.
INK = "#1f2430"
PAPER = "#fffffe"

ACCENT = "#6461ee"
MUTED = "#8a91a3"
FADED = "rgba(138,145,163,0.45)"
GRID = "rgba(138,145,163,0.2)"
PANEL = "rgba(138,145,163,0.09)"
STREET = "rgba(138,145,163,0.32)"
GOOD = "#009e73"
BAD = "#d55e00"

# After the schemes of Okabe and Ito, and of Paul Tol.
SERIES = ("#2b7fd0", "#e69f00", "#009e73", "#cc79a7", "#d55e00", "#56b4e9", "#8f6bd6", "#999933", "#44aa99", "#aa4499")

ALGORITHM_COLOURS = {algorithm: method.colour for algorithm, method in METHODS.items()}
STRATEGY_COLOURS = {"reorder": "#d99400", "fixed": "#cc79a7", "rolling": ACCENT, "hindsight": "#6f7686"}
RIVAL_COLOURS = ("#cc79a7", "#56b4e9", "#999933", "#6f7686", "#aa4499", "#e6b800", "#8c564b")
MAKER_COLOURS = {"seeding": MUTED, "crossover": BAD, "mutation": "#2b9fd8", "vns": INK, "program": "#2b7fd0"}
EARLIER_COLOURS = ("#6f7686", "#cc79a7", "#e69f00", "#56b4e9", "#999933")
COST_COLOURS = {"transport": ACCENT, "fixed": "#a9a7f6", "supplier_holding": MUTED, "customer_holding": "#e0a339"}

VEHICLE_COLOURS = ("#3274d9", "#e69f00", "#009e73", "#c2368a", "#56b4e9", "#c9500a", INK)
VEHICLE_DASHES = ("solid", "7px,3px", "2px,3px", "9px,3px,2px,3px", "14px,4px")


def period_colour(period: int) -> str:
    """Periods count from 0."""
    return SERIES[period % len(SERIES)]


def trip_colour(instance: Instance, period: int, slot: int) -> str:
    """A fleet's routes cross each other, so there colour tells the vehicles apart, and not the periods."""
    if instance.vehicles == 1:
        return period_colour(period)
    return VEHICLE_COLOURS[instance.slot(slot).vehicle % len(VEHICLE_COLOURS)]


def vehicle_dash(vehicle: int) -> str:
    """Where colour is taken by the period, a vehicle is known by its line."""
    return VEHICLE_DASHES[vehicle % len(VEHICLE_DASHES)]


def translucent(colour: str, opacity: float) -> str:
    red, green, blue = bytes.fromhex(colour.removeprefix("#"))
    return f"rgba({red},{green},{blue},{opacity})"
