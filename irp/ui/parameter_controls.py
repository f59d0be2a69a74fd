"""Controls for the settings of a run."""

from collections.abc import Callable
from typing import Any

import streamlit as st

from irp.model import PRESETS, Algorithm, Instance, Parameters, Scope
from irp.model.parameters import MAX_SEED
from irp.ui.background.compilation import start_compiling_hair
from irp.ui.hair_controls import HAIR_ROUND, hair_controls
from irp.ui.more_controls import Load, Save, more_controls, setting
from irp.ui.presets import preset_name, with_preset
from irp.ui.state.controls import bound, optional_number

HELP = {
    "algorithm": "**GA**, the genetic algorithm, breeds plans by crossover and mutation. "
    "**MA**, the memetic algorithm, also polishes some children with a local search, VNS. "
    "**HAIR**, the paper's rival, moves a single solution by tabu search, helped by integer programs.",
    "scope": "**Full** evolves who is visited when, as well as the order of visits. **Routes** is the algorithm as the "
    "paper prints it: the ranking fixes the schedule, and only the order evolves.",
    "pc": "The chance that two parents are crossed rather than copied.",
    "pm": "The chance that a child gets a small random change.",
    "pvns": "The chance that a child is polished by local search. At 0, the MA is the GA.",
    "population": "How many plans evolve together. Empty: the paper's number for an instance of this size.",
    "generations": f"How many rounds of breeding. For HAIR, {HAIR_ROUND}. "
    "Empty: the paper's number, or until the time limit if there is one.",
    "time_limit": "Stop after this many seconds of search. Pauses and the pace do not count.",
    "seed": "The same seed and settings always give the same run, unless a time limit ends it.",
}
PRESET_HELP = {
    "Shallow": "a brief local search, so that the evolution does the work and the dials matter",
    "Deep": "a long local search, for the cheapest plans",
    "Paper's settings": "the paper's four operators, with a schedule that evolves",
    "As printed": "also the paper's fixed schedule and its one move",
    "Quick": "a small, short run",
    "Thorough": "a minute of search",
}

Binder = Callable[[str], dict[str, Any]]


def parameter_controls(instance: Instance, load: Load, save: Save, key: str, limits: bool = True) -> Parameters:
    """Draw every setting in a narrow column. The settings live with the caller, behind `load` and `save`.

    Without `limits`, the generations, the time limit and the presets that set them are left to the caller.
    """

    def field(name: str) -> dict[str, Any]:
        return {"help": HELP[name], **setting(load, save, key, name)}

    parameters = load()
    hair = parameters.algorithm is Algorithm.HAIR
    if limits:
        _presets(load, save, key, disabled=hair)
    left, right = st.columns([6, 5], gap="xsmall", wrap=False)
    switch: dict[str, Any] = {"required": True, "width": "stretch", "wrap": False}
    bound(
        left.segmented_control,
        "Algorithm",
        [Algorithm.GA, Algorithm.MA, Algorithm.HAIR],
        format_func=str.upper,
        **switch,
        **field("algorithm"),
    )
    bound(
        right.segmented_control, "Scope", list(Scope), format_func=str.title, disabled=hair, **switch, **field("scope")
    )
    if hair:
        start_compiling_hair()
        hair_controls(instance, load, save, key)
        _budget(parameters.resolved(instance), field, limits)
        return parameters
    no_vns = parameters.algorithm is Algorithm.GA
    bound(st.slider, "Crossover, Pc", 0.0, 1.0, step=0.01, **field("pc"))
    bound(st.slider, "Mutation, Pm", 0.0, 1.0, step=0.01, **field("pm"))
    bound(st.slider, "Local search, Pvns", 0.0, 1.0, step=0.01, disabled=no_vns, **field("pvns"))
    _budget(parameters.resolved(instance), field, limits)
    more_controls(instance, load, save, key)
    return parameters


def _presets(load: Load, save: Save, key: str, disabled: bool) -> None:
    bound(
        st.pills,
        "Preset",
        list(PRESETS),
        wrap=True,
        disabled=disabled,
        help="For the GA and the MA.\n" + "".join(f"\n- **{name}**: {about}." for name, about in PRESET_HELP.items()),
        key=f"{key}_preset",
        value=None if disabled else preset_name(load()),
        save=lambda name: name and save(with_preset(name, load())),
    )


def _budget(resolved: Parameters, field: Binder, limits: bool) -> None:
    if resolved.algorithm.has_population:
        left, right = st.columns(2, gap="xsmall", wrap=False)
        usual = str(resolved.population)
        with left:
            optional_number("Population", placeholder=usual, **field("population"))
    else:
        right = st.container()
    bound(right.number_input, "Seed", 0, MAX_SEED, **field("seed"))
    if limits:
        left, right = st.columns(2, gap="xsmall", wrap=False)
        usual = str(resolved.generations or "No limit")
        with left:
            optional_number("Generations", placeholder=usual, **field("generations"))
        with right:
            optional_number("Time limit, s", placeholder="None", **field("time_limit"))
