"""The sample instances."""

from dataclasses import dataclass
from functools import cache
from pathlib import Path

from irp.formats import load_instance
from irp.model import InputError, Instance

LANDING_SAMPLE = "market-towns"
SIMULATION_SAMPLE = "heating-oil"

# What each sample teaches, in the order of the gallery.
TEACHES = {
    "market-towns": "Good timing saves a whole trip",
    "village-bakery": "An early visit can pay",
    "kotka-groceries": "Full vans make a hard puzzle",
    "gas-bottles": "A fleet divides the map",
    "farm-fuel": "Shifts and closed days shape a week",
    "road-salt": "Cheap stock: come seldom",
    "flower-shops": "Dear stock in the shops: come often",
    "full-warehouse": "Dear stock at the supplier: ship it out",
    "helsinki-cafes": "One-way streets shape a route",
    "ring-road": "The map decides the order",
    "four-valleys": "Neighbours are served together",
    "two-vans": "A part load can beat a full one",
    "small-van": "A tight van spreads the visits",
    "ice-cream-summer": "Stock up before the peak",
    "pharmacies": "Uneven demand, and a safety stock",
    "olive-oil": "Real places, priced by the kilometre",
    "heating-oil": "Large tanks leave much to plan",
    "milk-round": "Full tanks must fit the vehicles",
    "vending-machines": "Too large to prove, so search",
    "metropolis": "A large network takes time",
}

# A wheel carries the folder inside the package; a checkout has it beside the package.
_PACKAGED = Path(__file__).parents[1] / "sample_instances"
SAMPLE_FOLDER = _PACKAGED if _PACKAGED.is_dir() else Path(__file__).parents[2] / "sample_instances"


@dataclass(frozen=True)
class Sample:
    key: str  # the name of its file, without the extension; links use it
    instance: Instance


@cache
def samples() -> tuple[Sample, ...]:
    """All the samples, the smallest first."""
    found = (Sample(path.stem, load_instance(path)) for path in SAMPLE_FOLDER.glob("*.json"))
    return tuple(sorted(found, key=lambda sample: (sample.instance.size, sample.key)))


def sample(key: str) -> Sample:
    for candidate in samples():
        if candidate.key == key:
            return candidate
    raise InputError(f"The sample must be one of {', '.join(s.key for s in samples())}, not {key!r}.", "sample")


def load_sample(key: str) -> Instance:
    """A sample's instance, by a key such as "market-towns"."""
    return sample(key).instance
