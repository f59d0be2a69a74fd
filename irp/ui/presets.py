"""The presets as a visitor meets them, and the threads that a visitor's runs may use."""

from typing import NamedTuple

from irp.model import PRESETS, Instance, Parameters
from irp.model.parameters import MAX_THREADS, SETTINGS
from irp.ui.background.cores import CORES

ALL_THREADS = min(CORES.count, MAX_THREADS)
OPENING = PRESETS["Shallow"].replace(threads=ALL_THREADS)  # what the Solve page starts with


class Offer(NamedTuple):
    aim: str
    about: str


AIMS = {
    "Shallow": Offer(
        "Watch it evolve", "a brief local search, so that the evolution does the work and the dials matter"
    ),
    "Deep": Offer("Find the best plan", "a long local search, for the cheapest plans"),
}
PAPERS = {
    "Paper's settings": Offer("Its operators", "the paper's four operators, with a schedule that evolves"),
    "As printed": Offer("All of it, as printed", "also its fixed schedule and its one move"),
}
OFFERED = AIMS | PAPERS


def with_preset(name: str, parameters: Parameters) -> Parameters:
    """A preset sets everything but the algorithm, the seed, the threads and other algorithms' settings."""
    kept = ("algorithm", "seed", "threads", *(field for field in SETTINGS if field not in PRESETS[name].in_use))
    return PRESETS[name].replace(**{field: getattr(parameters, field) for field in kept})


def preset_name(parameters: Parameters) -> str | None:
    return next((name for name in OFFERED if with_preset(name, parameters) == parameters), None)


def as_preset(parameters: Parameters, instance: Instance) -> Parameters:
    """Links and files spell out what a preset leaves to the instance and the scope. The sidebar still names it."""
    if preset_name(parameters):
        return parameters
    presets = (with_preset(name, parameters) for name in OFFERED)
    wanted = parameters.resolved(instance).in_use
    return next((preset for preset in presets if preset.resolved(instance).in_use == wanted), parameters)
